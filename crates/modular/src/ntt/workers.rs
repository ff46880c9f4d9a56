//! Sharing the phases of a product between threads.

use sunder_core::{Context, cutoffs::ntt::THREADS};

use super::operand::UNIT;

/// More tasks than this for each thread in one sweep over all points only add overhead.
const TASKS_PER_THREAD: usize = 8;

type PairTask<'a> = &'a (dyn Fn(usize, &mut [f64], &mut [f64]) + Sync + 'a);

/// The threads of one product.
#[derive(Clone, Copy)]
pub(super) struct Workers<'a> {
    pub cx: &'a Context,
    /// The fewest points that are worth a fork.
    grain: usize,
    /// The points in a task of a sweep, which does far less to each point than a transform: a multiple of [`UNIT`].
    task_len: usize,
}

impl<'a> Workers<'a> {
    /// The workers for a product of `points` points. A small one never touches the pool.
    #[inline]
    pub fn new(points: usize, cx: &'a Context) -> Self {
        let cutoff = cx.cutoff(&THREADS);
        if points < cutoff || cx.threads() == 1 {
            return Self { cx, grain: usize::MAX, task_len: usize::MAX };
        }
        // Once the threads are awake, parts smaller than the cutoff are worth sharing.
        let grain = (cutoff / 2).max(2 * UNIT);
        Self { cx, grain, task_len: (points / (TASKS_PER_THREAD * cx.threads())).max(cutoff).next_multiple_of(UNIT) }
    }

    /// Whether a transform of `points` points is shared.
    #[inline]
    pub fn share(self, points: usize) -> bool {
        points >= self.grain
    }

    /// How many of `points` points one task of a sweep takes: all of them, or a multiple of [`UNIT`].
    #[inline]
    pub fn task_len(self, points: usize) -> usize {
        points.min(self.task_len)
    }

    /// Runs `phases` inside the pool if they fork, so that they pay for one hand-over.
    pub fn enter(self, phases: &mut (dyn FnMut() + Send)) {
        if self.grain == usize::MAX { phases() } else { self.cx.enter(phases) }
    }

    /// Runs `task(start, part)` on parts of a row, each of whose items stands for `weight` points of work.
    pub fn each_part(self, row: &mut [f64], weight: usize, task: &(dyn Fn(usize, &mut [f64]) + Sync)) {
        if weight * row.len() <= self.task_len {
            return task(0, row);
        }
        let len = (self.task_len / weight + 1).next_multiple_of(UNIT);
        self.cx.for_each_chunk(row, len, |i, part| task(i * len, part));
    }

    /// Runs `task(start, low, high)` on matching parts of two rows of one length.
    pub fn each_pair(self, low: &mut [f64], high: &mut [f64], task: PairTask) {
        self.halve(0, low, high, task);
    }

    fn halve(self, start: usize, low: &mut [f64], high: &mut [f64], task: PairTask) {
        if 2 * low.len() <= self.task_len {
            return task(start, low, high);
        }
        let middle = (low.len() / 2).next_multiple_of(UNIT);
        let ((low_0, low_1), (high_0, high_1)) = (low.split_at_mut(middle), high.split_at_mut(middle));
        self.cx.join(|| self.halve(start, low_0, high_0, task), || self.halve(start + middle, low_1, high_1, task));
    }
}
