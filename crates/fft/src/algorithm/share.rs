//! Sharing independent pieces of work, and the scratch, between threads. No piece depends on who runs it.

use std::{
    ops::Range,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

use num_complex::Complex;
use sunder_core::Disjoint;

use super::Job;
use crate::{Float, table::whole_lines};

/// Pointwise work is cut at multiples of this, so that each value meets the same instructions on any number of threads.
const ALIGNMENT: usize = 16;
/// With fewer pieces than this for each thread, a last round that is not full would waste too much.
const PIECES_PER_THREAD: usize = 4;
/// The steps in which a worker goes through its share. Those that it has not reached are left for quicker workers.
const STEPS_PER_SHARE: usize = 32;

/// The next piece of a worker's share, on cache lines of its own.
#[repr(align(128))]
struct Next(AtomicUsize);

/// An address that tasks share, each touching its own values.
#[derive(Clone, Copy)]
pub struct Shared<E>(*mut E);

// SAFETY: following the address takes unsafe code, which must show that tasks do not meet.
unsafe impl<E: Send> Sync for Shared<E> {}

impl<E> Shared<E> {
    pub fn new(start: *mut E) -> Self {
        Self(start)
    }

    pub fn at(&self, offset: usize) -> *mut E {
        self.0.wrapping_add(offset)
    }
}

/// Threads that work side by side, each with its own scratch.
#[derive(Clone, Copy)]
pub struct Crew {
    workers: usize,
    /// The threads that each worker may use in turn.
    threads_each: usize,
    scratch_each: usize,
}

/// Does some pieces, with some scratch.
pub type Task<'a, T> = dyn Fn(Range<usize>, &mut [Complex<T>], &Job<T>) + Sync + 'a;

impl Crew {
    /// The crew for `pieces` that need `scratch(threads)` each, and that can use threads themselves if they are `large`.
    pub fn new<T>(threads: usize, pieces: usize, large: bool, scratch: impl Fn(usize) -> usize) -> Self {
        let one_by_one = large && pieces < PIECES_PER_THREAD * threads;
        let (workers, threads_each) = if one_by_one { (1, threads) } else { (threads.min(pieces).max(1), 1) };
        Self { workers, threads_each, scratch_each: whole_lines::<T>(scratch(threads_each)) }
    }

    pub fn scratch_len(self) -> usize {
        self.workers * self.scratch_each
    }

    /// Runs `task` on ranges that make up `0..pieces`. Each worker has a share in a row, and then helps with the others.
    pub fn run<T: Float>(self, pieces: usize, scratch: &mut [Complex<T>], job: &Job<T>, task: &Task<T>) {
        let job = &Job { threads: self.threads_each, ..*job };
        if self.workers == 1 {
            return task(0..pieces, scratch, job);
        }
        let scratch = Disjoint::new(scratch);
        let start = |worker: usize| (worker as u128 * pieces as u128 / self.workers as u128) as usize;
        let nexts = Vec::from_iter((0..self.workers).map(|worker| Next(start(worker).into())));
        let (step, started) = (pieces.div_ceil(self.workers * STEPS_PER_SHARE), AtomicUsize::new(0));
        job.cx.for_each(self.workers, |worker| {
            started.fetch_add(1, Relaxed);
            // SAFETY: each worker runs once, and has its own part.
            let scratch = unsafe { scratch.slice(worker * self.scratch_each..(worker + 1) * self.scratch_each) };
            // A share that nobody has started is better taken whole, as a branch of the fork.
            let others =
                (worker + 1..self.workers).chain(0..worker).take_while(|_| started.load(Relaxed) == self.workers);
            for share in [worker].into_iter().chain(others) {
                let (firsts, end) =
                    (std::iter::repeat_with(|| nexts[share].0.fetch_add(step, Relaxed)), start(share + 1));
                for first in firsts.take_while(|&first| first < end) {
                    task(first..end.min(first + step), scratch, job);
                }
            }
        });
    }
}

/// Runs `task` on ranges that make up `0..len`.
pub fn in_ranges<T>(len: usize, job: &Job<T>, task: &(dyn Fn(Range<usize>) + Sync)) {
    if job.threads == 1 || len <= ALIGNMENT {
        return task(0..len);
    }
    let each = len.div_ceil(job.threads).next_multiple_of(ALIGNMENT);
    job.cx.for_each(len.div_ceil(each), |i| task(i * each..len.min((i + 1) * each)));
}

/// Runs `task` on the parts of `values` and their ranges.
pub fn in_parts<T, E: Send>(values: &mut [E], job: &Job<T>, task: impl Fn(&mut [E], Range<usize>) + Sync) {
    let (len, values) = (values.len(), Disjoint::new(values));
    // SAFETY: the ranges do not meet.
    in_ranges(len, job, &|range| task(unsafe { values.slice(range.clone()) }, range));
}

/// Runs `task` on the index and the values of each row of `len`. The last row may be shorter.
pub fn in_rows<T, E: Send>(values: &mut [E], len: usize, job: &Job<T>, task: impl Fn(usize, &mut [E]) + Sync) {
    let (total, values) = (values.len(), Disjoint::new(values));
    in_ranges(total.div_ceil(len), job, &|rows| {
        // SAFETY: the ranges do not meet.
        rows.for_each(|i| task(i, unsafe { values.slice(i * len..total.min((i + 1) * len)) }));
    });
}
