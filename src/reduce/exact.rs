//! The methods that ask a solver, through the counterexample-guided loop.

use super::{Method, Options, Reduction};
use crate::base::{Budget, Result};
use crate::encoding::{Encoding, Kind};
use crate::solver::Solver;
use crate::synthesis::{self, Settings};
use crate::word::Nfa;

/// What `method` asks of the loop.
pub(super) fn task(method: Method, options: &Options) -> (Kind, Settings) {
    let mut settings = options.synthesis.clone();
    if method == Method::QbfNfa {
        settings.encoding.get_or_insert(Encoding::Binary);
        settings.solver.get_or_insert_with(Solver::expansion);
    }
    let is_dfa = method.is_deterministic();
    (if is_dfa { Kind::Dfa } else { Kind::Nfa }, settings)
}

pub(super) fn minimize(
    method: Method,
    nfa: &Nfa,
    options: &Options,
    budget: &Budget,
) -> Result<Reduction> {
    let (kind, settings) = task(method, options);
    let outcome = synthesis::minimize(nfa, kind, &settings, options.seed, budget)?;
    Ok(Reduction {
        lower_bound: Some(outcome.lower_bound),
        statistics: Some(outcome.statistics),
        ..Reduction::of(outcome.nfa)
    })
}
