//! An allocator that counts, and refuses on request. A test program installs it with `#[global_allocator]`.

use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::Cell,
    hint::black_box,
};

/// Requests from this size up grow with the input, and must be allowed to fail. Smaller ones are bookkeeping.
pub const LARGE_BYTES: usize = 256 << 10;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    static LARGE_ONES_LEFT: Cell<usize> = const { Cell::new(usize::MAX) };
}

/// The system's allocator, watched thread by thread.
pub struct Watched;

fn admit(bytes: usize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    ALLOCATIONS.set(ALLOCATIONS.get() + 1);
    match LARGE_ONES_LEFT.get().checked_sub(usize::from(bytes >= LARGE_BYTES)) {
        Some(left) => {
            LARGE_ONES_LEFT.set(left);
            allocate()
        }
        None => std::ptr::null_mut(),
    }
}

// SAFETY: every call goes on to the system's allocator or reports failure, and the counters allocate nothing.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        admit(layout.size(), || unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        admit(layout.size(), || unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: the caller keeps the same contract, and the block came from the system's allocator.
        admit(if bytes > layout.size() { bytes } else { 0 }, || unsafe { System.realloc(block, layout, bytes) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block came from the system's allocator.
        unsafe { System.dealloc(block, layout) }
    }
}

/// How many allocations `task` asks for on this thread.
///
/// # Panics
/// If [`Watched`] is not the global allocator.
pub fn allocations_in<R>(task: impl FnOnce() -> R) -> usize {
    let before = ALLOCATIONS.get() + 1;
    black_box(Box::new(before));
    assert_eq!(ALLOCATIONS.get(), before, "the watched allocator is not installed");
    black_box(task());
    ALLOCATIONS.get() - before
}

/// Runs `task` while this thread is granted `granted` large allocations, and refused all further ones.
pub fn with_large_allocations<R>(granted: usize, task: impl FnOnce() -> R) -> R {
    struct Restore(usize);
    impl Drop for Restore {
        fn drop(&mut self) {
            LARGE_ONES_LEFT.set(self.0);
        }
    }
    let _restore = Restore(LARGE_ONES_LEFT.replace(granted));
    task()
}
