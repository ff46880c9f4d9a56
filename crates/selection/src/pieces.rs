//! Sharing one pass between threads, and joining the partitions of the pieces into one.

use std::ops::Range;

use sunder_core::{Context, Cutoff, Disjoint};

/// A thread that is held up leaves its later pieces to the others.
const PIECES_PER_THREAD: usize = 16;
/// A grain must repay waking a thread. Threads that are awake can share finer pieces.
const PIECES_PER_GRAIN: usize = 8;

/// A division of `0..len` into nearly equal ranges.
#[derive(Clone, Copy)]
pub struct Pieces {
    len: usize,
    count: usize,
}

impl Pieces {
    /// One piece below `grain`, and otherwise pieces of at least an eighth of it.
    #[inline]
    pub fn new(len: usize, grain: &Cutoff, cx: &Context) -> Self {
        let grain = cx.cutoff(grain);
        let threads = if len < grain { 1 } else { cx.threads() };
        let count =
            if threads == 1 { 1 } else { (len / grain.div_ceil(PIECES_PER_GRAIN)).min(PIECES_PER_THREAD * threads) };
        Self { len, count }
    }

    #[inline]
    pub fn count(self) -> usize {
        self.count
    }

    /// The threads that the pieces can keep busy.
    #[inline]
    pub fn threads(self, cx: &Context) -> usize {
        if self.count == 1 { 1 } else { cx.threads().min(self.count) }
    }

    /// The length of all pieces but the last ones, which may be shorter or empty.
    #[inline]
    pub fn step(self) -> usize {
        if self.count == 1 { self.len } else { self.len.div_ceil(self.count) }.max(1)
    }

    #[inline]
    pub fn range(self, piece: usize) -> Range<usize> {
        (piece * self.step()).min(self.len)..((piece + 1) * self.step()).min(self.len)
    }

    /// As many pieces, of another length.
    pub fn over(self, len: usize) -> Self {
        Self { len, ..self }
    }

    /// Runs `task(start, piece)` on each piece of `items`.
    pub fn for_each<T: Send>(self, items: &mut [T], cx: &Context, task: impl Fn(usize, &mut [T]) + Sync) {
        self.for_each_erased(items, cx, &task);
    }

    /// Not generic in the task, which is then compiled once and not for each of the two ways to call it.
    #[inline(never)]
    fn for_each_erased<T: Send>(self, items: &mut [T], cx: &Context, task: &(dyn Fn(usize, &mut [T]) + Sync)) {
        if self.count == 1 {
            return task(0, items);
        }
        cx.for_each_chunk(items, self.step(), |piece, items| task(piece * self.step(), items));
    }

    /// Joins the results of `task` on the pieces by the associative `fold`.
    pub fn reduce<R: Send>(
        self,
        cx: &Context,
        task: impl Fn(Range<usize>) -> R + Sync,
        fold: impl Fn(R, R) -> R + Sync,
    ) -> R {
        self.reduce_range(0..if self.count == 1 { 1 } else { self.len.div_ceil(self.step()) }, cx, &task, &fold)
    }

    #[inline(never)]
    fn reduce_range<R: Send>(
        self,
        pieces: Range<usize>,
        cx: &Context,
        task: &(dyn Fn(Range<usize>) -> R + Sync),
        fold: &(dyn Fn(R, R) -> R + Sync),
    ) -> R {
        if pieces.len() <= 1 {
            return task(self.range(pieces.start));
        }
        let (middle, reduce) = (pieces.start.midpoint(pieces.end), |pieces| self.reduce_range(pieces, cx, task, fold));
        let (first, second) = cx.join(|| reduce(pieces.start..middle), || reduce(middle..pieces.end));
        fold(first, second)
    }
}

/// Joins what two pieces counted.
pub fn add_counts<const N: usize>(a: [usize; N], b: [usize; N]) -> [usize; N] {
    std::array::from_fn(|i| a[i] + b[i])
}

/// A range that has been partitioned by itself: its first `lows` items are low.
pub struct Partitioned {
    pub range: Range<usize>,
    pub lows: usize,
}

/// Completes the partition of `items`, which `parts` cover without overlap, and returns the number of lows.
///
/// As many highs lie before the final boundary as lows lie after it; they change places, in parallel.
pub fn join_sides<T: Send>(items: &mut [T], parts: &[Partitioned], grain: &Cutoff, cx: &Context) -> usize {
    let boundary = parts.iter().map(|part| part.lows).sum();
    let swaps = plan_swaps(parts, boundary, cx.cutoff(grain).div_ceil(PIECES_PER_GRAIN));
    let items = Disjoint::new(items);
    cx.for_each(swaps.len(), |i| {
        let (highs, lows) = swaps[i].clone();
        // SAFETY: the parts do not overlap, and `plan_swaps` hands out each of their positions at most once.
        unsafe { items.slice(highs).swap_with_slice(items.slice(lows)) };
    });
    boundary
}

fn plan_swaps(parts: &[Partitioned], boundary: usize, longest: usize) -> Vec<(Range<usize>, Range<usize>)> {
    let early_highs = parts.iter().map(|part| part.range.start + part.lows..part.range.end.min(boundary));
    let mut late_lows = parts.iter().map(|part| part.range.start.max(boundary)..part.range.start + part.lows);
    let (mut swaps, mut lows) = (Vec::new(), 0..0);
    for mut highs in early_highs {
        while !highs.is_empty() {
            while lows.is_empty() {
                lows = late_lows.next().expect("a low for every misplaced high");
            }
            let len = highs.len().min(lows.len()).min(longest);
            swaps.push((highs.start..highs.start + len, lows.start..lows.start + len));
            highs.start += len;
            lows.start += len;
        }
    }
    swaps
}
