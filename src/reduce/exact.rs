//! The methods that ask a solver, through the counterexample-guided loop.

use std::time::{Duration, Instant};

use super::{Method, Options, Reduction, grid};
use crate::base::{Budget, Result};
use crate::certificate::Certificate;
use crate::encoding::{Encoding, Kind};
use crate::solver::Solver;
use crate::synthesis::{self, Settings};
use crate::word::Nfa;

/// The search for groups gets this much time more than the loop took.
const GROUPS_TIME: Duration = Duration::from_secs(1);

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
    let start = Instant::now();
    let outcome = synthesis::minimize(nfa, kind, &settings, options.seed, budget)?;
    let certify = || {
        outcome
            .evidence
            .certificate(outcome.lower_bound, nfa, budget)
    };
    let mut certificate = options.certificate.then(certify).transpose()?;
    if let Some(by_runs) = certificate.as_mut().filter(|it| it.runs.is_some()) {
        let (time, share) = (start.elapsed() + GROUPS_TIME, budget.share(0.25));
        let time = share.remaining().map_or(time, |left| left.min(time));
        prefer_groups(by_runs, &outcome.nfa, &share.with_timeout(time))?;
    }
    Ok(Reduction {
        lower_bound: Some(outcome.lower_bound),
        certificate,
        statistics: Some(outcome.statistics),
        ..Reduction::of(outcome.nfa)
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
    let found = grid::minimize(nfa, &options, budget)?.certificate;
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
