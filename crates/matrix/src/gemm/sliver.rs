//! Where the last columns of a block go to the [leaves of slivers](super::leaf::Slivers) instead of a tile's last vector.

use sunder_core::{Context, cutoffs::matrix::SLIVER};

use super::{
    leaf::{Job, Kernels, SLIVER_SUMS},
    scalar::Entry,
    tiles,
};
use crate::view::{Grid, Sides};

/// Whether the product has a sliver. That may change the order of its sums, so a part of it must do as the whole does.
#[inline]
pub(super) fn pays<T: Entry>(Sides { m, n, k }: Sides, kernels: &Kernels<T>, cx: &Context) -> bool {
    // Beside a single vector the other tiles would wait for their loads, and half a vector of `f64` saves too little.
    let widest = kernels.lanes / if size_of::<T>() == size_of::<f32>() { 2 } else { 4 };
    let is_slim = n > 2 * kernels.lanes && (1..=widest).contains(&(n & (kernels.lanes - 1)));
    let (is_whole, least) = (2 * n <= kernels.lanes, cx.cutoff(&SLIVER));
    kernels.slivers.is_some() && k >= least && (is_whole || is_slim && m >= least)
}

/// If the whole product is a sliver that sums groups of steps: the cost of a step, in multiply-adds of vectors.
#[inline]
pub(super) fn cost<T: Entry>(sides: Sides, a: Grid<T>, kernels: &Kernels<T>, cx: &Context) -> Option<f32> {
    let of_tile = if 4 * sides.n <= kernels.lanes { 4.25 } else { 6.75 };
    let is_by_steps = sides.n < kernels.lanes && a.col_stride == 1 && pays(sides, kernels, cx);
    is_by_steps.then(|| sides.m.div_ceil(SLIVER_SUMS) as f32 * of_tile)
}

/// [`tiles::cover`], after a leaf of its own has taken the sliver if the block `has_one`.
///
/// # Safety
/// As for [`tiles::cover`]. If it `has_one`, the block is one of a product where that [`pays`], cut between vectors.
#[inline]
pub(super) unsafe fn cover<T: Entry>(
    job: &mut Job<T>,
    (rows, cols): (usize, usize),
    has_one: bool,
    kernels: &Kernels<T>,
) {
    // SAFETY: the caller vouches for the block, of which the tiles get the first columns.
    unsafe {
        let cols = if has_one { take(job, (rows, cols), kernels) } else { cols };
        if cols > 0 {
            tiles::cover(job, (rows, cols), kernels);
        }
    }
}

/// Computes the columns of a block that follow its whole vectors, if a leaf suits them. Returns the columns before.
///
/// # Safety
/// As for [`cover`] of a block that has a sliver.
#[inline]
unsafe fn take<T: Entry>(job: &Job<T>, (rows, cols): (usize, usize), kernels: &Kernels<T>) -> usize {
    let (Some(slivers), last_lanes @ 1..) = (&kernels.slivers, cols & (kernels.lanes - 1)) else { return cols };
    let is_quarter = usize::from(4 * last_lanes <= kernels.lanes);
    let leaf = match job.a_strides {
        (1, _) if rows >= SLIVER_SUMS * (2 << is_quarter) => slivers.by_rows[is_quarter],
        // Contiguous columns may also be turned, so they keep the usual order of the sums.
        (down, 1) if down != 1 => slivers.by_steps[is_quarter],
        _ => return cols,
    };
    let left = cols - last_lanes;
    // SAFETY: the table was found with a token, the layout and the shape are as the leaf needs, and the caller vouches
    // for the block.
    unsafe { leaf(&Job { b: job.b.add(left), c: job.c.add(left), down: rows, last_lanes, ..*job }) };
    left
}
