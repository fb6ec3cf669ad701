//! The portfolio: the cheap methods first, then a race of the dear ones, until the bounds meet.
//!
//! Building the matrix is work for one thread, so a second one prunes meanwhile, and then looks for
//! fooling sets until the race needs it.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::thread::{self, ScopedJoinHandle};
use std::time::Duration;

use super::best::Best;
use super::race::{Once, Task, race};
use super::{Options, Reduction, grid, prune};
use crate::base::{Budget, Event, Result};
use crate::word::{Dfa, Direction, Nfa};

/// Most inputs are settled within this time, and then pruning them would only take memory.
const HEAD_START: Duration = Duration::from_millis(50);

/// The searches for a fooling set end when so many in a row have not raised the bound.
const FRUITLESS_SEARCHES: u64 = 16;

pub(super) fn portfolio(nfa: &Nfa, options: &Options, budget: &Budget) -> Result<Reduction> {
    let best = Best::new(nfa, budget);
    let dfa = best.attempt(0.2, |budget| nfa.small_dfa(budget))?.flatten();
    let portfolio = Portfolio {
        best: &best,
        options,
        searches: AtomicU64::new(0),
        last_gain: AtomicU64::new(0),
    };
    portfolio.run(dfa)?;
    Ok(best.finish(options))
}

struct Portfolio<'a> {
    best: &'a Best,
    options: &'a Options,
    /// The searches for a fooling set that were begun, and how many were when one last gained.
    searches: AtomicU64,
    last_gain: AtomicU64,
}

impl Portfolio<'_> {
    fn run(&self, small_dfa: Option<Dfa>) -> Result<()> {
        let (best, threads) = (self.best, self.options.thread_count());
        let share = if small_dfa.is_some() { 0.5 } else { 0.9 };
        let (beside, until_race) = (best.budget.share(1.0), best.budget.share(1.0));
        let prune_and_bound = || {
            thread::park_timeout(HEAD_START);
            best.attempt(1.0, |_| prune::improve(best, &beside.share(share)))?;
            self.search_fooling_sets(&until_race)
        };
        thread::scope(|scope| {
            let spawn = || {
                thread::Builder::new()
                    .spawn_scoped(scope, prune_and_bound)
                    .ok()
            };
            let mut helper = (threads > 1).then(spawn).flatten();
            let free = threads - usize::from(helper.is_some());
            let outcome = self.start(small_dfa, free).and_then(|start| {
                let has_matrix = start.is_some();
                let pruning = Once(|best: &Best, budget: &Budget| match &helper {
                    None => prune::improve(best, &budget.share(if has_matrix { 0.5 } else { 0.9 })),
                    Some(_) => {
                        until_race.interrupter().interrupt();
                        helper.take().map_or(Ok(()), finish)
                    }
                });
                match start {
                    Some(start) => start.close_gap(Some(Box::new(pruning)), self.options, best),
                    None if free < threads => race(self.bounding(free), free, best),
                    None => {
                        let mut tasks: Vec<Box<dyn Task>> = vec![Box::new(pruning)];
                        tasks.extend(self.bounding(free));
                        race(tasks, free, best)
                    }
                }
            });
            if outcome.is_err() {
                beside.interrupter().interrupt();
            }
            until_race.interrupter().interrupt();
            outcome.and(helper.map_or(Ok(()), finish))
        })
    }

    /// Everything up to the first cover, on so many threads.
    fn start(&self, small_dfa: Option<Dfa>, threads: usize) -> Result<Option<grid::Start>> {
        let best = self.best;
        let mut dfa = small_dfa.map(|dfa| (Direction::Forward, dfa));
        if dfa.is_none() {
            best.budget
                .report(Event::Stage("pruning and determinising"));
            best.attempt(0.3, |budget| {
                let shrunk = best.nfa().shrink_by_simulation(budget);
                shrunk.map(|nfa| best.offer(nfa))
            })?;
            let determinizing = |best: &Best, budget: &Budget| {
                dfa = Some(grid::determinize(&best.nfa(), &budget.share(0.4))?);
                Ok(())
            };
            let bounding = |best: &Best, budget: &Budget| {
                grid::bound_by_words(self.options.seed, best, &budget.share(0.25))
            };
            let tasks: Vec<Box<dyn Task>> =
                vec![Box::new(Once(bounding)), Box::new(Once(determinizing))];
            race(tasks, threads, best)?;
        }
        grid::start(dfa, self.options, best)
    }

    fn bounding(&self, copies: usize) -> Vec<Box<dyn Task + '_>> {
        let task = |_: &Best, budget: &Budget| self.search_fooling_sets(budget);
        (0..copies).map(|_| Box::new(Once(task)) as _).collect()
    }

    /// Each search has a new seed, and the words of the best automaton at the time.
    fn search_fooling_sets(&self, budget: &Budget) -> Result<()> {
        loop {
            let (number, before) = (self.searches.fetch_add(1, Relaxed) + 1, self.best.lower());
            if number > self.last_gain.load(Relaxed) + FRUITLESS_SEARCHES {
                return Ok(());
            }
            let search = |_: &Budget| {
                budget.check()?;
                grid::bound_by_words(self.options.seed.wrapping_add(number), self.best, budget)
            };
            if self.best.attempt(1.0, search)?.is_none() {
                return Ok(());
            }
            if self.best.lower() > before {
                self.last_gain.store(self.searches.load(Relaxed), Relaxed);
            }
        }
    }
}

fn finish(helper: ScopedJoinHandle<Result<()>>) -> Result<()> {
    helper.thread().unpark();
    helper
        .join()
        .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
