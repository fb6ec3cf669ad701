//! The portfolio: the cheap methods first, then a race of the dear ones, until the bounds meet.

use super::best::Best;
use super::race::{Once, Task, race};
use super::{Options, Reduction, grid, prune};
use crate::base::{Budget, Event, Result};
use crate::word::{Direction, Nfa};

pub(super) fn portfolio(nfa: &Nfa, options: &Options, budget: &Budget) -> Result<Reduction> {
    let best = Best::new(nfa, budget);
    let mut dfa = best
        .attempt(0.2, |budget| nfa.small_dfa(budget))?
        .flatten()
        .map(|dfa| (Direction::Forward, dfa));
    let pruning = |share| {
        Once(move |best: &Best, budget: &Budget| prune::improve(best, &budget.share(share)))
    };
    let mut later: Vec<Box<dyn Task>> = Vec::new();
    if dfa.is_some() {
        later.push(Box::new(pruning(0.5)));
    } else {
        budget.report(Event::Stage("pruning and determinising"));
        best.attempt(0.3, |budget| {
            nfa.shrink_by_simulation(budget).map(|nfa| best.offer(nfa))
        })?;
        let determinizing = |best: &Best, budget: &Budget| {
            dfa = Some(grid::determinize(&best.nfa(), &budget.share(0.4))?);
            Ok(())
        };
        let bounding = |best: &Best, budget: &Budget| {
            grid::bound_by_words(options.seed, best, &budget.share(0.25))
        };
        let tasks: Vec<Box<dyn Task>> =
            vec![Box::new(Once(bounding)), Box::new(Once(determinizing))];
        race(tasks, options.thread_count(), &best)?;
        later.push(Box::new(pruning(if dfa.is_some() { 0.5 } else { 0.9 })));
    }
    grid::search(dfa, later, options, &best)?;
    Ok(best.finish(options))
}
