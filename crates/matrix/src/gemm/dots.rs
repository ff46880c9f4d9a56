//! A few rows of A against a large B, which is read once, in the order in which it lies in memory. No heap is used.

use sunder_core::{
    Context,
    cutoffs::matrix::{BLOCK, STREAMS},
};
use sunder_simd::prefetch;

use super::{
    Product, Scaling,
    blocking::CACHE_LINE,
    direct::{STACK, copied},
    leaf::{Dots, Job, Kernels, MAX_DOTS},
    scalar::Entry,
    tiles::{self, Buffer},
};
use crate::{
    MatrixViewMut,
    cuts::{even_step, next_share, steps},
    view::{Grid, Sides},
};

/// The stack for a copy of A in [`by_columns`]; the rest is for C.
const STACK_FOR_A: usize = STACK / 4;
/// How far ahead, in bytes, [`by_columns`] prefetches each row of B.
const AHEAD: usize = 512;

/// The steps in a pass of [`by_columns`].
pub(super) fn streams<T: Entry>(sides: Sides, cx: &Context) -> usize {
    let room = STACK_FOR_A / CACHE_LINE / sides.m * (CACHE_LINE / size_of::<T>());
    even_step(sides.k, cx.cutoff(&STREAMS).min(room))
}

/// For a row-major B: a pass reads a few of its rows side by side, while C stays in a cache.
#[inline(never)]
pub(super) fn by_columns<T: Entry>(product: &mut Product<'_, T>, depth: usize, kernels: &Kernels<T>, cx: &Context) {
    let (Sides { m, n, k }, line) = (product.sides(), CACHE_LINE / size_of::<T>());
    let (mut copy_of_a, mut sums) = (Buffer::<STACK_FOR_A>::new(), Buffer::<{ STACK - STACK_FOR_A }>::new());
    let a_pitch = depth.next_multiple_of(line);
    assert!(product.b.grid().is_row_major() && m * a_pitch * size_of::<T>() <= STACK_FOR_A);
    let in_place = product.c.strides().1 == 1;
    let room = if in_place { cx.cutoff(&BLOCK) << 9 } else { STACK - STACK_FOR_A };
    for cols in steps(0..n, even_step(n.div_ceil(line), (room / CACHE_LINE / m).max(1)) * line) {
        let mut part = product.part(cols.clone(), 0..k);
        let (c, scaling) = match in_place {
            true => (part.c.grid(), part.scaling),
            false => (Grid::new(sums.start(), part.c.shape(), (cols.len() as isize, 1)), Scaling::overwrite()),
        };
        for steps in steps(0..k, depth) {
            let (a, b) = (part.a.grid().block(.., steps.clone()), part.b.grid().block(steps.clone(), ..));
            // SAFETY: the copy fits its buffer by the assertion, and the sums theirs by the choice of columns.
            unsafe {
                let a = copied(a, copy_of_a.start(), a_pitch, kernels);
                sweep_columns(Job::new(c, a, b, scaling.for_pass(steps.start == 0), part.conjugate), c, kernels);
            }
        }
        if !in_place {
            // SAFETY: the first pass initialised all of these.
            let sums = unsafe { std::slice::from_raw_parts(c.start, m * c.cols) };
            part.scaling.merge(part.c.view_mut(), sums, c.cols);
        }
    }
}

/// Runs the tiles column after column, and prefetches B before each.
///
/// # Safety
/// `first` must be the job at the top left of a valid product into the row-major `c`.
unsafe fn sweep_columns<T: Entry>(first: Job<T>, c: Grid<T>, kernels: &Kernels<T>) {
    let (mut job, next_rows) = (first, first.b_stride.wrapping_mul(first.depth as isize));
    for cols in steps(0..c.cols, kernels.usual * kernels.lanes) {
        for line in steps(cols.clone(), CACHE_LINE / size_of::<T>()) {
            // Near the end of these rows, the prefetches go to the start of the next ones.
            let mut ahead = match line.start + AHEAD / size_of::<T>() {
                col if col < c.cols => first.b.wrapping_add(col),
                col => first.b.wrapping_add(col - c.cols).wrapping_offset(next_rows),
            };
            for _ in 0..job.depth {
                prefetch(ahead);
                ahead = ahead.wrapping_offset(job.b_stride);
            }
        }
        (job.b, job.c) = (first.b.wrapping_add(cols.start), c.at(0, cols.start));
        // SAFETY: the column lies inside the product, and is at most one tile wide.
        unsafe { tiles::cover_column(&mut job, (c.rows, cols.len()), kernels) };
    }
}

/// The steps in a pass of [`dots`]: whole cache lines, as many as let A be copied.
pub(super) fn dot_depth<T: Entry>(sides: Sides) -> usize {
    let line = CACHE_LINE / size_of::<T>();
    even_step(sides.k.div_ceil(line), STACK / CACHE_LINE / sides.m - 1) * line
}

/// For a column-major B: each entry of C is a dot product of contiguous vectors.
#[inline(never)]
pub(super) fn dots<T: Entry>(product: &mut Product<'_, T>, depth: usize, kernels: &Kernels<T>) {
    let (Sides { m, n, k }, line) = (product.sides(), CACHE_LINE / size_of::<T>());
    let (mut buffer, pitch) = (Buffer::<STACK>::new(), (depth.div_ceil(line) | 1) * line);
    assert!(product.b.grid().is_column_major() && m * pitch * size_of::<T>() <= STACK);
    let (tallest, widest) = kernels.dot_shape;
    let mut out = [[T::zero(); MAX_DOTS]; MAX_DOTS];
    for steps in steps(0..k, depth) {
        let part = product.part(0..n, steps);
        let (c, mut a, b) = (part.c.grid(), part.a.grid(), part.b.grid());
        // A copy is aligned, which pays when it is read often.
        if !a.is_row_major() || m > 1 && n > 8 * widest {
            // SAFETY: the rows fit the buffer by the assertion.
            a = unsafe { copied(a, buffer.start(), pitch, kernels) };
        }
        let mut left = 0;
        while left < n {
            let cols = next_share(n - left, widest);
            let (mut top, mut next) = (0, left + cols);
            while top < m {
                let rows = next_share(m - top, tallest);
                let job = Dots {
                    a: a.at(top, 0),
                    b: b.at(0, left),
                    a_stride: a.row_stride,
                    b_stride: b.col_stride,
                    cols,
                    depth: a.cols,
                    conjugate: part.conjugate,
                    ahead: b.at(0, next.min(left + cols + widest - 1)),
                    out: &raw mut out,
                };
                // SAFETY: the rows of `a` and the columns of `b` are contiguous, and the tile lies inside the product.
                unsafe {
                    kernels.dots(&job, rows);
                    let tile = MatrixViewMut::from_grid(c.block(top..top + rows, left..left + cols));
                    part.scaling.merge(tile, out.as_flattened(), MAX_DOTS);
                }
                (top, next) = (top + rows, next + 1);
            }
            left += cols;
        }
    }
}
