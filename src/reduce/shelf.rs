//! The best tree automaton or ω-automaton so far, and the run of the tasks that improve it.
//!
//! Unlike words, these kinds have no lower bound, so a search ends only with its tasks or its time.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::best::INPUT;
use super::check::{self, Checked};
use super::history::{Ending, History, Progress};
use super::scheduler::{self, Task, Turn};
use super::{Method, Options};
use crate::base::tuning::time::{AUTO, UNBOUNDED_SEARCH_SHARE};
use crate::base::{Budget, Result};

/// The least goes first. It begins with the number of states.
pub(super) type Rank = [usize; 3];

pub(super) struct Shelf<A> {
    standing: Mutex<Standing<A>>,
    rank: fn(&A) -> Rank,
    start: Instant,
    budget: Budget,
}

struct Standing<A> {
    best: Arc<A>,
    rank: Rank,
    task: &'static str,
    progress: Vec<Progress>,
}

impl<A> Shelf<A> {
    pub(super) fn new(first: A, rank: fn(&A) -> Rank, run: &Run) -> Self {
        let shelf = Self {
            standing: Mutex::new(Standing {
                rank: rank(&first),
                best: Arc::new(first),
                task: INPUT,
                progress: Vec::new(),
            }),
            rank,
            start: run.start,
            budget: run.budget.clone(),
        };
        shelf.announce(shelf.lock());
        shelf
    }

    fn lock(&self) -> MutexGuard<'_, Standing<A>> {
        self.standing.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn announce(&self, mut standing: MutexGuard<'_, Standing<A>>) {
        let progress = Progress {
            seconds: self.start.elapsed().as_micros() as f64 / 1e6,
            lower: 0,
            upper: standing.rank[0],
            task: standing.task,
        };
        progress.add_to(&mut standing.progress);
        drop(standing);
        self.budget.report(progress.event());
    }

    pub(super) fn best(&self) -> Arc<A> {
        Arc::clone(&self.lock().best)
    }

    /// Keeps a trim automaton for the language if it ranks before the best.
    pub(super) fn offer(&self, automaton: A, turn: &Turn) {
        let (rank, mut standing) = ((self.rank)(&automaton), self.lock());
        if rank >= standing.rank {
            return;
        }
        let has_fewer_states = rank[0] < standing.rank[0];
        (standing.best, standing.rank) = (Arc::new(automaton), rank);
        if has_fewer_states {
            standing.task = turn.name;
            self.announce(standing);
        } else {
            drop(standing);
        }
        turn.gained();
    }
}

/// Calls `work` on each new automaton that `latest` gives, and sleeps in between. `work` gets the
/// factor for its caps, and says whether it kept within them. If not, it goes on with twice as much.
pub(super) fn follow<A>(
    turn: &Turn,
    latest: impl Fn() -> Option<Arc<A>>,
    mut work: impl FnMut(&A, usize) -> Result<bool>,
) -> Result<()> {
    let (mut done, mut scale) = (None, 1_usize);
    loop {
        let is_new = |next: &Arc<A>| !done.as_ref().is_some_and(|done| Arc::ptr_eq(done, next));
        let next = turn.wait_for(|| latest().filter(is_new))?;
        match work(&next, scale)? {
            true => done = Some(next),
            false => scale = scale.saturating_mul(2),
        }
    }
}

/// One reduction, from its start to the check of its result.
pub(super) struct Run<'a> {
    options: &'a Options,
    start: Instant,
    pub(super) budget: Budget,
}

impl<'a> Run<'a> {
    pub(super) fn start(options: &'a Options, budget: &Budget) -> Self {
        let budget = match (options.method, budget.remaining()) {
            (Method::Auto, None) => budget.clone().with_timeout(AUTO),
            _ => budget.clone(),
        };
        Self {
            options,
            start: Instant::now(),
            budget,
        }
    }

    /// Runs `tasks` on a board that holds `shelf`, and gives the best automaton.
    pub(super) fn search<A: Clone, Board: Sync>(
        &self,
        tasks: &[&Task<Board>],
        board: &Board,
        shelf: &Shelf<A>,
    ) -> Result<(A, Option<History>)> {
        let options = self.options;
        let share = if options.verify {
            UNBOUNDED_SEARCH_SHARE
        } else {
            1.0
        };
        let (budget, cores) = (
            self.budget.share(share),
            (options.thread_count(), options.seed),
        );
        let lacked_memory = scheduler::run(tasks, board, cores, &budget)?;
        let mut standing = shelf.lock();
        let history = History {
            ended: Ending::of(&budget, lacked_memory),
            automaton_by: standing.task,
            bound_by: None,
            progress: std::mem::take(&mut standing.progress),
        };
        Ok((A::clone(&standing.best), Some(history)))
    }

    /// The seconds so far, and whether the check of the result then finished.
    pub(super) fn finish<A: Checked>(&self, input: &A, result: &A) -> Result<(f64, bool)> {
        let (seconds, options) = (self.start.elapsed().as_secs_f64(), self.options);
        let verified =
            options.verify && check::verify(input, result, options.method, &self.budget)?;
        Ok((seconds, verified))
    }
}
