//! The `automin` command line.

#![warn(clippy::undocumented_unsafe_blocks)]

use std::alloc::{GlobalAlloc, Layout, System};

fn main() -> std::process::ExitCode {
    automin::cli::main()
}

/// The system's allocator. A refusal, as under `ulimit -v`, ends the run like `--memory` does.
struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        automin::cli::allocation_failed();
    }
    block
}

/// Asks for huge pages under a large block, since page faults are a third of reading a large file.
/// Zeroed blocks are left alone: they are often touched in a few places only.
#[inline]
fn dense(block: *mut u8, size: usize) -> *mut u8 {
    let block = granted(block);
    #[cfg(target_os = "linux")]
    if size >= 4 << 20 {
        // Advice for only a part of the mapping would split it, and then growing would copy.
        let before = block.addr() % 4096;
        let start = block.wrapping_sub(before).cast();
        // SAFETY: this advice changes no content, and a refusal does no harm.
        unsafe { libc::madvise(start, before + size + 8, libc::MADV_HUGEPAGE) };
    }
    #[cfg(not(target_os = "linux"))]
    let _ = size;
    block
}

// SAFETY: each call goes to `System` with the caller's own arguments, and none unwinds.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract of this method.
        dense(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract of this method.
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the contract of this method.
        dense(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the contract of this method.
        unsafe { System.dealloc(block, layout) }
    }
}
