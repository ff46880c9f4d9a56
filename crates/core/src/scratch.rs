//! Scratch memory, reused across calls because first touch of fresh pages is several times slower than a copy.
//!
//! Large buffers wait in one pool, which [`set_limit`] bounds and [`release`] empties. Each thread also keeps a few
//! small ones, 1 MiB at most, until it ends.

use std::{
    cell::RefCell,
    marker::PhantomData,
    mem,
    ops::{Deref, DerefMut},
    sync::{
        Mutex, MutexGuard,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
    thread,
    time::Duration,
};

use bytemuck::Pod;

use crate::{OrPanic, Result, memory};

const CACHE_LINE: usize = 64;
const LARGEST_LOCAL_BYTES: usize = 128 << 10;
const LOCAL_BLOCKS: usize = 8;

/// Bytes that start on a cache line somewhere in the first line of the vector.
type Block = Vec<u8>;

thread_local! {
    static LOCAL: RefCell<Vec<Block>> = const { RefCell::new(Vec::new()) };
}
/// Oldest first. Kernels only ever try this lock, so that neither contention nor a fork can stall them.
static POOL: Mutex<Vec<Block>> = Mutex::new(Vec::new());
static LIMIT: AtomicUsize = AtomicUsize::new(1 << 30);
static IN_USE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

/// A buffer of arbitrary values, aligned to 64 bytes, that returns to the pool when dropped.
#[doc(hidden)]
pub struct Scratch<T> {
    block: Block,
    len: usize,
    element: PhantomData<T>,
}

impl<T: Pod> Scratch<T> {
    /// A buffer of `len` values.
    ///
    /// # Errors
    /// If the memory cannot be allocated.
    pub fn try_new(len: usize) -> Result<Self> {
        const { assert!(align_of::<T>() <= CACHE_LINE) };
        let block = acquire(len.saturating_mul(size_of::<T>())).ok_or_else(|| memory::refused::<T>(len))?;
        Ok(Self { block, len, element: PhantomData })
    }

    /// A buffer of `len` values.
    ///
    /// # Panics
    /// If the memory cannot be allocated.
    #[track_caller]
    pub fn new(len: usize) -> Self {
        Self::try_new(len).or_panic()
    }
}

impl<T> Scratch<T> {
    #[inline]
    fn padding(&self) -> usize {
        self.block.as_ptr().addr().wrapping_neg() % CACHE_LINE
    }
}

impl<T: Pod> Deref for Scratch<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: `acquire` left room for the padding and `len` values; the bytes are initialised, and any are a `T`.
        unsafe { std::slice::from_raw_parts(self.block.as_ptr().add(self.padding()).cast(), self.len) }
    }
}

impl<T: Pod> DerefMut for Scratch<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        let padding = self.padding();
        // SAFETY: as in `deref`; a `Pod` has no padding bytes, so the block stays initialised.
        unsafe { std::slice::from_raw_parts_mut(self.block.as_mut_ptr().add(padding).cast(), self.len) }
    }
}

impl<T> Drop for Scratch<T> {
    fn drop(&mut self) {
        give_back(mem::take(&mut self.block), self.len * size_of::<T>());
    }
}

fn acquire(bytes: usize) -> Option<Block> {
    let needed = bytes.checked_add(CACHE_LINE)?;
    if bytes <= LARGEST_LOCAL_BYTES {
        let kept = LOCAL.try_with(|local| take_best_fit(&mut local.borrow_mut(), needed)).ok().flatten();
        return kept.or_else(|| memory::zeroed_vec(bytes.next_power_of_two() + CACHE_LINE).ok());
    }
    let kept = POOL.try_lock().ok().and_then(|mut pool| take_best_fit(&mut pool, needed));
    // Four sizes an octave let near sizes share a block; the surplus is never touched.
    let rounded = needed.checked_next_multiple_of(1 << (needed.ilog2() - 2))?;
    let block = kept.or_else(|| memory::zeroed_vec(rounded).ok()).or_else(|| {
        drop(POOL.try_lock().map(|mut pool| mem::take(&mut *pool)));
        memory::zeroed_vec(needed).ok()
    })?;
    PEAK.fetch_max(IN_USE.fetch_add(bytes, Relaxed) + bytes, Relaxed);
    Some(block)
}

fn take_best_fit(blocks: &mut Vec<Block>, needed: usize) -> Option<Block> {
    let fitting = blocks.iter().enumerate().rev().filter(|(_, block)| block.len() >= needed);
    let (index, _) = fitting.min_by_key(|(_, block)| block.len())?;
    Some(blocks.remove(index))
}

fn give_back(block: Block, bytes: usize) {
    if bytes <= LARGEST_LOCAL_BYTES {
        // A thread that is ending has no list any more, and frees the block.
        let _ = LOCAL.try_with(|local| {
            let mut local = local.borrow_mut();
            if local.len() == LOCAL_BLOCKS {
                local.remove(0);
            }
            local.push(block);
        });
        return;
    }
    IN_USE.fetch_sub(bytes, Relaxed);
    if block.len() <= LIMIT.load(Relaxed)
        && let Ok(mut pool) = POOL.try_lock()
    {
        pool.push(block);
        evict(&mut pool);
    }
}

fn evict(pool: &mut Vec<Block>) {
    while total_bytes(pool) > LIMIT.load(Relaxed) {
        pool.remove(0);
    }
}

fn total_bytes(pool: &[Block]) -> usize {
    pool.iter().map(Vec::len).sum()
}

/// The pool, unless it stays locked for a second: the child of a `fork` may have inherited a lock that nobody holds.
fn locked_pool() -> Option<MutexGuard<'static, Vec<Block>>> {
    (0..1000).find_map(|_| POOL.try_lock().inspect_err(|_| thread::sleep(Duration::from_millis(1))).ok())
}

/// Frees the pool's buffers, and this thread's small ones.
pub fn release() {
    drop(locked_pool().map(|mut pool| mem::take(&mut *pool)));
    let _ = LOCAL.try_with(RefCell::take);
}

/// Bounds the bytes that the pool keeps between calls. The default is 1 GiB.
pub fn set_limit(bytes: usize) {
    LIMIT.store(bytes, Relaxed);
    if let Some(mut pool) = locked_pool() {
        evict(&mut pool);
    }
}

/// The bytes that wait in the pool.
pub fn pooled_bytes() -> usize {
    locked_pool().map_or(0, |pool| total_bytes(&pool))
}

/// The most bytes in use at once, in buffers above 128 KiB, since the last call of this function.
#[doc(hidden)]
pub fn take_peak_bytes() -> usize {
    PEAK.swap(IN_USE.load(Relaxed), Relaxed)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_lock_that_is_never_given_back_stalls_nothing() {
        let _held = super::POOL.lock();
        assert_eq!(super::Scratch::<u8>::new(1 << 20).len(), 1 << 20);
        assert_eq!(super::pooled_bytes(), 0);
    }
}
