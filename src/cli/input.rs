//! Reading the files that a command names, within its budget.

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use crate::base::{Budget, Error, Result};
use crate::format::{self, Document};
use crate::word::Nfa;

const POLL_INTERVAL: Duration = Duration::from_millis(10);

/// Whether `path` stands for standard input or standard output.
pub(super) fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(super) fn read(path: &Path, budget: &Budget) -> Result<Document> {
    read_with(path, budget, super::reading::read)
}

/// Runs `reader` on a file or a pipe, and gives up when the budget ends.
pub(super) fn read_with<T: Send + 'static>(
    path: &Path,
    budget: &Budget,
    reader: fn(&Path, &Budget) -> Result<T>,
) -> Result<T> {
    if !is_dash(path) && path.is_file() {
        return reader(path, budget);
    }
    // A pipe or a terminal can block for ever, so this thread stays free to watch the budget.
    let (sender, receiver) = mpsc::channel();
    let (own_path, own_budget) = (path.to_owned(), budget.clone());
    let work = move || drop(sender.send(reader(&own_path, &own_budget)));
    let failure = |source| Error::io(format::input_name(path), source);
    thread::Builder::new().spawn(work).map_err(failure)?;
    receive(&receiver, budget)?.ok_or_else(|| failure(std::io::ErrorKind::UnexpectedEof.into()))?
}

/// `None` once the sender is gone.
pub(super) fn receive<T>(receiver: &mpsc::Receiver<T>, budget: &Budget) -> Result<Option<T>> {
    loop {
        match receiver.recv_timeout(POLL_INTERVAL) {
            Err(RecvTimeoutError::Timeout) => budget.check()?,
            received => return Ok(received.ok()),
        }
    }
}

pub(super) fn read_nfa(path: &Path, budget: &Budget) -> Result<Nfa> {
    read(path, budget)?.into_nfa(budget)
}
