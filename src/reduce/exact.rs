//! The methods that ask a solver, through the counterexample-guided loop.

use std::time::Instant;

use super::objective::{Objective, Weights};
use super::{Method, Options, Reduction, auto, thin};
use crate::base::tuning::time::{GROUPS_EXTRA, GROUPS_SHARE};
use crate::base::{Budget, Result};
use crate::certificate::Certificate;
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
    weights: &Weights,
    options: &Options,
    budget: &Budget,
) -> Result<Reduction> {
    let (kind, settings) = task(method, options);
    let start = Instant::now();
    let outcome = synthesis::minimize(nfa, kind, &settings, options.seed, budget)?;
    let certify = || {
        outcome
            .evidence
            .certificate(outcome.lower_bound, nfa, budget)
    };
    let mut certificate = options.certificate.then(certify).transpose()?;
    if let Some(by_runs) = certificate.as_mut().filter(|it| it.runs.is_some()) {
        let (time, share) = (start.elapsed() + GROUPS_EXTRA, budget.share(GROUPS_SHARE));
        let time = share.remaining().map_or(time, |left| left.min(time));
        prefer_groups(by_runs, &outcome.nfa, &share.with_timeout(time))?;
    }
    let mut result = outcome.nfa;
    if kind == Kind::Nfa {
        // The solver keeps whatever transitions it likes, so the input may be the thinner one.
        let rival = (nfa.state_count() <= result.state_count()).then_some(nfa);
        let thinned =
            |own| thin::thinned((own, nfa), weights, Objective::States, &budget.share(0.5));
        let both = rival.into_iter().chain([&result]).map(thinned);
        let both = both.collect::<Result<Vec<_>>>()?.into_iter();
        result = (both.min_by_key(|nfa| weights.size(nfa))).expect("the loop gave one");
    }
    Ok(Reduction {
        lower_bound: Some(outcome.lower_bound),
        certificate,
        statistics: Some(outcome.statistics),
        ..Reduction::of(result)
    })
}

/// Replaces the evidence by groups alone, which anyone can check, if a cover reaches its bound.
fn prefer_groups(certificate: &mut Certificate, nfa: &Nfa, budget: &Budget) -> Result<()> {
    let options = Options {
        certificate: true,
        threads: Some(1),
        ..Options::default()
    };
    let lower_bound = certificate.lower_bound;
    let found = auto::grid(nfa, Weights::even(nfa.alphabet()), &options, budget)?.certificate;
    let reaches = |found: &Certificate| {
        found.groups.iter().map(|group| group.states).sum::<usize>() >= lower_bound
    };
    if let Some(found) = found.filter(reaches) {
        *certificate = Certificate {
            lower_bound,
            runs: None,
            ..found
        };
    }
    Ok(())
}
