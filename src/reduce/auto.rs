//! The portfolio: the cheap methods first, then a race of the dear ones, until the bounds meet.

use super::best::Best;
use super::{Options, Reduction, grid};
use crate::base::{Budget, Result};
use crate::word::Nfa;

pub(super) fn portfolio(nfa: &Nfa, options: &Options, budget: &Budget) -> Result<Reduction> {
    let best = Best::new(nfa, budget);
    best.attempt(0.3, |budget| {
        nfa.shrink_by_simulation(budget).map(|nfa| best.offer(nfa))
    })?;
    if let Some(dfa) = best.attempt(0.4, |budget| best.nfa().dfa_either_way(budget))? {
        grid::search(dfa, Vec::new(), options, &best)?;
    }
    Ok(best.finish(options))
}
