//! The methods that ask a solver, through the counterexample-guided loop.

use super::{Options, Reduction};
use crate::base::{Budget, Result};
use crate::encoding::Kind;
use crate::synthesis;
use crate::word::Nfa;

pub(super) fn minimize(
    nfa: &Nfa,
    kind: Kind,
    options: &Options,
    budget: &Budget,
) -> Result<Reduction> {
    let outcome = synthesis::minimize(nfa, kind, &options.synthesis, options.seed, budget)?;
    Ok(Reduction {
        lower_bound: Some(outcome.lower_bound),
        statistics: Some(outcome.statistics),
        ..Reduction::of(outcome.nfa)
    })
}
