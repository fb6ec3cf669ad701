//! Ctrl-C, and the signals with which schedulers and `kill` end a process.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

use super::watchdog;
use crate::base::{Interrupter, leftovers};

/// The first signal ends a search and the second the check of its result.
const PATIENCE: usize = 2;

static RECEIVED: AtomicUsize = AtomicUsize::new(0);

static EXIT_AT_ONCE: AtomicBool = AtomicBool::new(false);

/// Makes each signal interrupt the budget, so that the run ends in good order.
pub(super) fn forward_to(interrupter: Interrupter) {
    let under_nohup = ignore_hangups();
    // Without a handler a signal still ends the process, so a failure here is no reason to stop.
    let _ = ctrlc::set_handler(move || {
        let received = RECEIVED.fetch_add(1, SeqCst) + 1;
        if received > PATIENCE || EXIT_AT_ONCE.load(SeqCst) {
            leftovers::remove_all();
            watchdog::exit_now();
        }
        interrupter.interrupt();
    });
    if under_nohup {
        ignore_hangups();
    }
}

/// Forgets the signals so far, as the shell does before each command.
pub(super) fn forgive() {
    RECEIVED.store(0, SeqCst);
}

/// Runs a step that watches no budget and leaves nothing to clean up, such as writing to a full pipe.
pub(super) fn exit_at_once_during<T>(step: impl FnOnce() -> T) -> T {
    EXIT_AT_ONCE.store(true, SeqCst);
    let result = step();
    EXIT_AT_ONCE.store(false, SeqCst);
    result
}

/// Returns whether hangups were ignored already, which installing the handler would undo.
fn ignore_hangups() -> bool {
    #[cfg(unix)]
    // SAFETY: ignoring a signal installs no code, and touches no memory.
    return unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) == libc::SIG_IGN };
    #[cfg(not(unix))]
    false
}
