//! The temporary files and child processes that exist right now.
//!
//! Their owners remove them when they are dropped. This list is for a process that has to end
//! without unwinding, and would otherwise leave them behind.

#![allow(unsafe_code)]

use std::io;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

#[derive(Clone, PartialEq)]
pub(crate) enum Leftover {
    File(PathBuf),
    Folder(PathBuf),
    /// A child that leads a process group of its own.
    ProcessGroup(u32),
}

static LIST: Mutex<Vec<Leftover>> = Mutex::new(Vec::new());

fn list() -> MutexGuard<'static, Vec<Leftover>> {
    LIST.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps a leftover on the list for as long as it lives.
pub(crate) struct Listed(Leftover);

/// Creates something and lists it in one step, which `remove_all` cannot come between.
pub(crate) fn create<T>(
    make: impl FnOnce() -> io::Result<T>,
    describe: impl FnOnce(&T) -> Leftover,
) -> io::Result<(T, Listed)> {
    let mut list = list();
    let made = make()?;
    let leftover = describe(&made);
    list.push(leftover.clone());
    Ok((made, Listed(leftover)))
}

impl Drop for Listed {
    fn drop(&mut self) {
        let mut list = list();
        if let Some(position) = list.iter().position(|other| *other == self.0) {
            list.remove(position);
        }
    }
}

/// Removes everything, newest first. The process must end next: the list stays locked.
#[cfg(feature = "cli")]
pub(crate) fn remove_all() {
    let list = list();
    for leftover in list.iter().rev() {
        // What is gone already needs no removing, and nothing else can be done about a failure.
        match leftover {
            Leftover::File(path) => drop(std::fs::remove_file(path)),
            Leftover::Folder(path) => drop(std::fs::remove_dir_all(path)),
            Leftover::ProcessGroup(leader) => kill_group(*leader),
        }
    }
    std::mem::forget(list);
}

/// Kills the group of a child that leads one. Only Unix has groups.
pub(crate) fn kill_group(leader: u32) {
    #[cfg(unix)]
    // SAFETY: it touches no memory, and the group is the one made for this child.
    unsafe {
        libc::killpg(leader as libc::pid_t, libc::SIGKILL);
    }
    #[cfg(not(unix))]
    let _ = leader;
}
