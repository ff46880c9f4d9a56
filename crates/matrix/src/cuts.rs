//! Cutting ranges and matrices into parts, for caches and for threads.

use std::ops::Range;

use sunder_core::{Context, cutoffs::matrix::THREADS};

use crate::MatrixViewMut;

/// How many multiply-adds of `f64` take as long as one step of a pass over memory.
const STEP_COST: usize = 32;

/// Consecutive ranges of `step` that cover `range`; the last may be shorter.
#[inline]
pub(crate) fn steps(range: Range<usize>, step: usize) -> impl Iterator<Item = Range<usize>> {
    steps_without_sliver(range, step, 0)
}

/// As [`steps`], but a last range of up to `sliver` joins the one before.
#[inline]
pub(crate) fn steps_without_sliver(
    range: Range<usize>,
    step: usize,
    sliver: usize,
) -> impl Iterator<Item = Range<usize>> {
    let mut start = range.start;
    std::iter::from_fn(move || {
        let part = start..if range.end - start <= step + sliver { range.end } else { start + step };
        start = part.end;
        (!part.is_empty()).then_some(part)
    })
}

/// The least step that covers `len` in as few steps as `most` does, so that the last is not a sliver.
#[inline]
pub(crate) fn even_step(len: usize, most: usize) -> usize {
    if len <= most { len } else { len.div_ceil(len.div_ceil(most)) }
}

/// How much of `left` to take next, up to `most`: the last two shares are made even.
#[inline]
pub(crate) fn next_share(left: usize, most: usize) -> usize {
    if left <= most { left } else { most.min(left.div_ceil(2)) }
}

/// A range cut between tiles into `count` parts, which differ by at most one tile. The longer ones are spread out and
/// include the last, whose last tile may be partial, so threads that take runs of parts get equal shares.
#[derive(Clone)]
pub(crate) struct Cuts {
    range: Range<usize>,
    tile: usize,
    pub count: usize,
}

impl Cuts {
    pub fn of(range: Range<usize>, tile: usize) -> Self {
        Self { range, tile, count: 1 }
    }

    pub fn tiles(&self) -> usize {
        self.range.len().div_ceil(self.tile)
    }

    /// `count` parts, or one for each tile if there are fewer.
    pub fn in_parts(self, count: usize) -> Self {
        Self { count: count.min(self.tiles()).max(1), ..self }
    }

    /// The fewest parts of at most `tiles` tiles.
    pub fn at_most(self, tiles: usize) -> Self {
        let count = self.tiles().div_ceil(tiles);
        self.in_parts(count)
    }

    pub fn get(&self, index: usize) -> Range<usize> {
        let (each, spare) = (self.tiles() / self.count, self.tiles() % self.count);
        let edge = |index: usize| {
            self.range.end.min(self.range.start + (index * each + index * spare / self.count) * self.tile)
        };
        edge(index)..edge(index + 1)
    }

    pub fn iter(self) -> impl Iterator<Item = Range<usize>> {
        (0..self.count).map(move |index| self.get(index))
    }
}

/// The threads worth using for `volume` multiply-adds, each of `weight` halves of one of `f64`.
#[inline]
pub(crate) fn threads_for(volume: usize, weight: usize, cx: &Context) -> usize {
    let grains = volume.saturating_mul(weight) / 2;
    if grains < cx.cutoff(&THREADS) { 1 } else { cx.threads().min((grains / cx.cutoff(&THREADS)).saturating_mul(4)) }
}

/// The tasks for such work if it can be cut freely: more than the threads where those are long, which evens out delays.
pub(crate) fn tasks_for(volume: usize, weight: usize, cx: &Context) -> usize {
    match threads_for(volume, weight, cx) {
        1 => 1,
        threads => threads * (volume.saturating_mul(weight) / 2 / threads / cx.cutoff(&THREADS)).max(1),
    }
}

/// The parts of short work for so many threads: several each, so that a late or slow one takes fewer.
pub(crate) fn parts_for(threads: usize) -> usize {
    if threads > 1 { 4 * threads } else { 1 }
}

/// The threads worth using for one pass over a matrix.
pub(crate) fn threads_for_pass((rows, cols): (usize, usize), cx: &Context) -> usize {
    threads_for(rows.saturating_mul(cols), 2 * STEP_COST, cx)
}

/// Runs `task`, on a thread of the pool if it is going to fork.
pub(crate) fn enter_if(parallel: bool, cx: &Context, task: &mut (dyn FnMut() + Send)) {
    if parallel { cx.enter(task) } else { task() }
}

/// Runs `task(rows, band)` on up to `count` bands of whole rows, cut at multiples of `tile`, in parallel.
pub(crate) fn for_bands<T: Send>(
    matrix: MatrixViewMut<'_, T>,
    (count, tile): (usize, usize),
    cx: &Context,
    task: &(dyn Fn(Range<usize>, MatrixViewMut<'_, T>) + Sync),
) {
    if count == 1 {
        return task(0..matrix.rows(), matrix);
    }
    let (cuts, grid) = (Cuts::of(0..matrix.rows(), tile).in_parts(count), matrix.grid());
    cx.for_each(cuts.count, |i| {
        // SAFETY: `matrix` is consumed, each index runs once, and different indices have different rows.
        task(cuts.get(i), unsafe { MatrixViewMut::from_grid(grid.block(cuts.get(i), ..)) });
    });
}
