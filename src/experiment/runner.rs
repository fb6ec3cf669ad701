//! Runs any part of a plan on several cores, and writes each row as it finishes.

use std::fs;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::job::Job;
use super::journal::Journal;
use super::plan::{Plan, Run};
use super::row::Row;
use super::supervisor::Supervisor;
use crate::base::{self, Budget, Resource, Result};

pub(crate) struct Runner<'a> {
    pub(crate) plan: &'a Plan,
    /// The absolute path of the automin program.
    pub(crate) automin: &'a Path,
    /// How many runs go on at once.
    pub(crate) jobs: usize,
}

impl Runner<'_> {
    /// Does `runs`, which [`Plan::pending`] has chosen. After an error the finished rows remain.
    pub(crate) fn run(
        &self,
        runs: &[Run],
        journal: &mut Journal,
        on_row: &(dyn Fn(&Row) + Sync),
        budget: &Budget,
    ) -> Result<()> {
        journal.rewrite()?;
        let scratch = journal.scratch();
        let (journal, next, failure) = (Mutex::new(journal), AtomicUsize::new(0), OnceLock::new());
        let check = || match failure.get() {
            Some(_) => Err(Resource::Interrupted.into()),
            None => budget.check(),
        };
        let work = |number: usize| {
            let mut job = Job {
                plan: self.plan,
                automin: self.automin,
                supervisor: Supervisor::start(self.automin, self.plan.spec.folder())?,
                // The runs of a killed predecessor may still be using its folders.
                scratch: scratch.join(format!("{}-{number}", std::process::id())),
                default_memory: ((base::installed_memory() >> 20) * 3 / 4 / self.jobs).max(1)
                    as u64,
                budget,
                check: &check,
            };
            while let Some(&run) = runs.get(next.fetch_add(1, Relaxed)) {
                check()?;
                let row = job.run(run)?;
                journal
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .append(row.clone())?;
                on_row(&row);
            }
            Ok(())
        };
        std::thread::scope(|scope| {
            for number in 0..self.jobs.min(runs.len()) {
                let (work, failure) = (&work, &failure);
                scope.spawn(move || work(number).map_err(|error| failure.set(error).is_ok()));
            }
        });
        let _ = fs::remove_dir_all(&scratch);
        failure.into_inner().map_or(Ok(()), Err)
    }
}
