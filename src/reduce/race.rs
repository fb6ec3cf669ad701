//! Running several searches for better bounds at once, until the bounds meet or the budget ends.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::best::Best;
use crate::base::{Budget, Result};

/// A search that works in steps, each of a bounded effort that does not depend on the clock.
pub(super) trait Task: Send {
    /// Takes a step, and tells whether there is more to do.
    fn step(&mut self, best: &Best, budget: &Budget) -> Result<bool>;
}

/// A task that has one step.
pub(super) struct Once<F>(pub(super) F);

impl<F: FnMut(&Best, &Budget) -> Result<()> + Send> Task for Once<F> {
    fn step(&mut self, best: &Best, budget: &Budget) -> Result<bool> {
        (self.0)(best, budget).map(|()| false)
    }
}

/// On one thread the tasks take turns, so that the outcome is the same each time.
/// On more, a free thread takes the task that has had the least time.
pub(super) fn race(tasks: Vec<Box<dyn Task + '_>>, threads: usize, best: &Best) -> Result<()> {
    let threads = threads.min(tasks.len());
    let queue: VecDeque<_> = tasks
        .into_iter()
        .map(|task| (Duration::ZERO, task))
        .collect();
    let queue = Mutex::new(queue);
    let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let take = || {
        let mut queue = lock();
        let next = if threads > 1 {
            (0..queue.len()).min_by_key(|&index| queue[index].0)?
        } else {
            0
        };
        queue.remove(next)
    };
    let work = || -> Result<()> {
        while let Some((spent, mut task)) = take() {
            let start = Instant::now();
            let more = best.attempt(1.0, |budget| task.step(best, budget));
            if more.inspect_err(|_| best.budget.interrupter().interrupt())? == Some(true) {
                lock().push_back((spent + start.elapsed(), task));
            }
        }
        Ok(())
    };
    std::thread::scope(|scope| {
        // If a thread cannot be started, the others do its work.
        let others: Vec<_> = (1..threads)
            .filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, work).ok())
            .collect();
        let own = work();
        let joined = others.into_iter().map(|other| {
            other
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        });
        joined.fold(own, Result::and)
    })
}
