//! Sharing the phases of a product between threads.

use sunder_core::{Context, cutoffs::ntt::THREADS};

use super::operand::UNIT;

/// More tasks than this in one phase only add overhead.
const MOST_TASKS: usize = 256;

type PairTask<'a> = &'a (dyn Fn(usize, &mut [f64], &mut [f64]) + Sync + 'a);

/// The threads of one product.
#[derive(Clone, Copy)]
pub(super) struct Workers<'a> {
    pub cx: &'a Context,
    /// The fewest points that are worth a fork.
    grain: usize,
}

impl<'a> Workers<'a> {
    /// The workers for a product of `points` points. A small one never touches the pool.
    #[inline]
    pub fn new(points: usize, cx: &'a Context) -> Self {
        let cutoff = cx.cutoff(&THREADS);
        // Once the threads are awake, parts smaller than the cutoff are worth sharing.
        let grain = if points >= cutoff && cx.threads() > 1 { (cutoff / 2).max(2 * UNIT) } else { usize::MAX };
        Self { cx, grain }
    }

    #[inline]
    pub fn share(self, points: usize) -> bool {
        points >= self.grain
    }

    /// How many of `points` points one task takes: a multiple of [`UNIT`].
    #[inline]
    pub fn task_len(self, points: usize) -> usize {
        if self.share(points) { (self.grain / 2).max(points / MOST_TASKS).next_multiple_of(UNIT) } else { points }
    }

    /// Runs `phases` inside the pool if they fork, so that they pay for one hand-over.
    pub fn enter(self, phases: &mut (dyn FnMut() + Send)) {
        if self.grain == usize::MAX { phases() } else { self.cx.enter(phases) }
    }

    /// Runs `task(start, part)` on parts of a row, each of whose items stands for `weight` points of work.
    pub fn each_part(self, row: &mut [f64], weight: usize, task: &(dyn Fn(usize, &mut [f64]) + Sync)) {
        if !self.share(weight * row.len()) {
            return task(0, row);
        }
        let len = (self.task_len(weight * row.len()) / weight + 1).next_multiple_of(UNIT);
        self.cx.for_each_chunk(row, len, |i, part| task(i * len, part));
    }

    /// Runs `task(start, low, high)` on matching parts of two rows of one length.
    pub fn each_pair(self, low: &mut [f64], high: &mut [f64], task: PairTask) {
        self.halve(0, low, high, self.task_len(2 * low.len()), task);
    }

    fn halve(self, start: usize, low: &mut [f64], high: &mut [f64], task_len: usize, task: PairTask) {
        if 2 * low.len() <= task_len || low.len() <= UNIT {
            return task(start, low, high);
        }
        let middle = (low.len() / 2).next_multiple_of(UNIT);
        let ((low_0, low_1), (high_0, high_1)) = (low.split_at_mut(middle), high.split_at_mut(middle));
        self.cx.join(
            || self.halve(start, low_0, high_0, task_len, task),
            || self.halve(start + middle, low_1, high_1, task_len, task),
        );
    }
}
