//! The portfolio: the other methods in turn, keeping the smallest automaton and the best bound.

use super::{Method, Options, Reduction};
use crate::base::{Budget, Error, Event, Result};
use crate::word::Nfa;

/// Each method with its share of the time left. A residual automaton is never larger than the
/// minimal DFA, but needs both directions determinised.
const STAGES: [(Method, f64); 6] = [
    (Method::Simulation, 0.5),
    (Method::Hopcroft, 0.2),
    (Method::Brzozowski, 0.2),
    (Method::Residual, 0.3),
    (Method::ResidualBackward, 0.4),
    (Method::SatNfa, 1.0),
];

pub(super) fn portfolio(nfa: &Nfa, options: &Options, budget: &Budget) -> Result<Reduction> {
    let (mut best, mut lower) = (nfa.clone(), nfa.state_count().min(1));
    for (method, share) in STAGES {
        if lower == best.state_count() {
            break;
        }
        budget.report(Event::Bounds {
            lower,
            upper: best.state_count(),
        });
        let bound = match method.run(&best, options, &budget.share(share)) {
            Ok(found) => {
                if found.nfa.state_count() < best.state_count() {
                    best = found.nfa;
                }
                found.lower_bound
            }
            Err(Error::Exhausted { lower_bound, .. }) => lower_bound,
            Err(error) => return Err(error),
        };
        lower = lower.max(bound.filter(|_| !method.is_deterministic()).unwrap_or(0));
    }
    Ok(Reduction {
        lower_bound: Some(lower),
        ..Reduction::of(best)
    })
}
