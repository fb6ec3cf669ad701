//! How much memory the process uses, and how much the machine has.

#![allow(unsafe_code)]

/// The resident size of this process in bytes, or 0 where the system does not tell.
pub(crate) fn in_use() -> usize {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem)
}

/// The machine's memory in bytes, or that of the container if it has less.
pub(crate) fn installed() -> usize {
    let container = [
        "/sys/fs/cgroup/memory.max",
        "/sys/fs/cgroup/memory/memory.limit_in_bytes",
    ]
    .iter()
    .find_map(|file| std::fs::read_to_string(file).ok()?.trim().parse().ok());
    physical()
        .unwrap_or(usize::MAX)
        .min(container.unwrap_or(usize::MAX))
}

/// The same, or the cap of `ulimit -v` if that is lower.
pub(super) fn available() -> usize {
    installed().min(address_space().unwrap_or(usize::MAX))
}

#[cfg(unix)]
fn address_space() -> Option<usize> {
    let mut cap = libc::rlimit {
        rlim_cur: 0,
        rlim_max: 0,
    };
    // SAFETY: it writes to `cap` alone.
    let is_known = unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut cap) } == 0;
    usize::try_from(cap.rlim_cur).ok().filter(|_| is_known)
}

#[cfg(not(unix))]
fn address_space() -> Option<usize> {
    None
}

#[cfg(unix)]
fn physical() -> Option<usize> {
    // SAFETY: `sysconf` only reads a setting of the system.
    let (pages, size) = unsafe {
        (
            libc::sysconf(libc::_SC_PHYS_PAGES),
            libc::sysconf(libc::_SC_PAGESIZE),
        )
    };
    usize::try_from(pages)
        .ok()?
        .checked_mul(usize::try_from(size).ok()?)
}

#[cfg(not(unix))]
fn physical() -> Option<usize> {
    None
}
