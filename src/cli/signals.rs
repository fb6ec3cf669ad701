//! Ctrl-C, and the signals with which schedulers and `kill` end a process.

#![allow(unsafe_code)]

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

use crate::base::Interrupter;

/// The first signal ends a search and the second the check of its result.
const PATIENCE: usize = 2;

static RECEIVED: AtomicUsize = AtomicUsize::new(0);

static EXIT_AT_ONCE: AtomicBool = AtomicBool::new(false);

static MUST_EXIT: AtomicBool = AtomicBool::new(false);

static INTERRUPTER: OnceLock<Interrupter> = OnceLock::new();

/// Makes each signal interrupt the budget, so that the run ends in good order.
pub(super) fn forward_to(interrupter: Interrupter) {
    let _ = INTERRUPTER.set(interrupter);
    install();
}

/// It touches only atomics, as a signal handler must.
fn receive() {
    if RECEIVED.fetch_add(1, SeqCst) >= PATIENCE || EXIT_AT_ONCE.load(SeqCst) {
        MUST_EXIT.store(true, SeqCst);
    }
    if let Some(interrupter) = INTERRUPTER.get() {
        interrupter.interrupt();
    }
}

/// Whether the watchdog should end the process without waiting for the run.
pub(super) fn must_exit() -> bool {
    MUST_EXIT.load(SeqCst)
}

/// `ctrlc` would start a thread, which takes a tenth of the time of a trivial command.
#[cfg(unix)]
fn install() {
    extern "C" fn handler(_: libc::c_int) {
        receive();
    }
    let handler = handler as extern "C" fn(libc::c_int) as libc::sighandler_t;
    // SAFETY: the handler is safe to run at any point of any thread.
    unsafe {
        libc::signal(libc::SIGINT, handler);
        libc::signal(libc::SIGTERM, handler);
        // Under `nohup` a hangup stays ignored.
        if libc::signal(libc::SIGHUP, libc::SIG_IGN) != libc::SIG_IGN {
            libc::signal(libc::SIGHUP, handler);
        }
    }
}

#[cfg(not(unix))]
fn install() {
    // Without a handler a signal still ends the process, so a failure here is no reason to stop.
    let _ = ctrlc::set_handler(receive);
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
