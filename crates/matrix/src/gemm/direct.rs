//! Products that need no heap: A and C stay where they are, and so does B unless a copy on the stack serves better.

use sunder_core::{
    Context,
    cutoffs::matrix::{BLOCK, COPY},
};

use super::{
    Product,
    blocking::CACHE_LINE,
    leaf::{Job, Kernels, MAX_TILE_WIDTH, Source},
    scalar::Entry,
    tiles::{self, Buffer},
};
use crate::{
    cuts::{even_step, next_share, steps},
    view::{Grid, Sides},
};

/// The longest side of a product that runs without a plan.
pub(super) const TINY: usize = 16;
/// The stack that a product may use for copies.
pub(super) const STACK: usize = 64 << 10;
/// What a block may take of the smallest L1 cache, beside the operands that stream past it.
pub(super) const L1_SHARE: usize = 20 << 10;
/// The most steps in a pass that leaves room for a copy one tile wide.
const DEPTH_OF_ONE_TILE: usize = STACK / (MAX_TILE_WIDTH + CACHE_LINE);

/// Runs a product with sides from 1 to [`TINY`].
#[inline]
pub(super) fn tiny<T: Entry>(product: &mut Product<'_, T>, kernels: &Kernels<T>) {
    let b = product.b.grid();
    if b.is_row_major() {
        // SAFETY: this is the product's own factor.
        return unsafe { sweep(product, b, kernels) };
    }
    let mut buffer = Buffer::<{ TINY * TINY * 16 }>::new();
    // SAFETY: a row of TINY entries is a whole number of vectors, and TINY such rows of any type fit the buffer.
    unsafe { sweep(product, copied(b, buffer.start(), TINY, kernels), kernels) }
}

/// The steps in a pass of [`by_rows`]: as many as let all of B's columns be copied at once, but not few.
pub(super) fn depth<T: Entry>(sides: Sides, kernels: &Kernels<T>) -> usize {
    if sides.k <= DEPTH_OF_ONE_TILE {
        return sides.k;
    }
    even_step(sides.k, (STACK / size_of::<T>() / pitch(sides.n, kernels)).max(DEPTH_OF_ONE_TILE))
}

/// A block of B stays in a cache while the rows of A and C stream past it.
pub(super) fn by_rows<T: Entry>(product: &mut Product<'_, T>, depth: usize, kernels: &Kernels<T>, cx: &Context) {
    let (Sides { m, n, k }, b) = (product.sides(), product.b.grid());
    let spread = depth.saturating_mul(b.row_stride.unsigned_abs()).saturating_mul(size_of::<T>());
    let copies = !b.is_row_major() || m >= cx.cutoff(&COPY) && spread > L1_SHARE;
    // Narrow blocks stay in L1 but reread A, which pays only while that stays in L2.
    let rereading_is_cheap = m.saturating_mul(depth * size_of::<T>()) <= cx.cutoff(&BLOCK) << 10 && n <= 2 * depth;
    let room = if rereading_is_cheap { L1_SHARE } else { STACK } / size_of::<T>() / depth;
    let tile = kernels.widest * kernels.lanes;
    let width = match pitch(n, kernels) <= room {
        true => n,
        false => (room.saturating_sub(CACHE_LINE / size_of::<T>()) / tile).max(1) * tile,
    };
    if copies {
        return by_rows_with_copies(product, depth, width, kernels);
    }
    for depth in steps(0..k, depth) {
        for cols in steps(0..n, width) {
            let part = &mut product.part(cols, depth.clone());
            // SAFETY: this is the part's own factor.
            unsafe { sweep(part, part.b.grid(), kernels) };
        }
    }
}

#[inline(never)]
fn by_rows_with_copies<T: Entry>(product: &mut Product<'_, T>, depth: usize, width: usize, kernels: &Kernels<T>) {
    let Sides { n, k, .. } = product.sides();
    let (mut buffer, pitch) = (Buffer::<STACK>::new(), pitch(width.min(n), kernels));
    assert!(depth * pitch * size_of::<T>() <= STACK);
    for depth in steps(0..k, depth) {
        for cols in steps(0..n, width) {
            let part = &mut product.part(cols, depth.clone());
            // SAFETY: the pitch holds a row in whole vectors, and the rows fit the buffer by the assertion.
            unsafe { sweep(part, copied(part.b.grid(), buffer.start(), pitch, kernels), kernels) };
        }
    }
}

/// The entries between the rows of a copy: whole vectors, and no large power of two unless one tile reads them all.
#[inline]
pub(super) fn pitch<T: Entry>(cols: usize, kernels: &Kernels<T>) -> usize {
    let (vectors, line) = (kernels.vectors(cols), CACHE_LINE / size_of::<T>());
    if vectors <= kernels.widest { vectors * kernels.lanes } else { (cols.div_ceil(line) | 1) * line }
}

/// # Safety
/// As for [`Kernels::copy`].
#[inline]
pub(super) unsafe fn copied<T: Entry>(from: Grid<T>, to: *mut T, pitch: usize, kernels: &Kernels<T>) -> Grid<T> {
    // SAFETY: the caller vouches for both sides.
    unsafe { kernels.copy(&Source::plain(from), to, pitch) };
    Grid::new(to, (from.rows, from.cols), (pitch as isize, 1))
}

/// Runs the tiles of `product` row after row.
///
/// # Safety
/// `b` must be the product's right factor or a copy of it, and row-major.
#[inline(always)]
unsafe fn sweep<T: Entry>(product: &mut Product<'_, T>, b: Grid<T>, kernels: &Kernels<T>) {
    let (c, a, mut job) = (product.c.grid(), product.a.grid(), Job::first(product, b));
    let tallest = kernels.tallest(c.cols);
    let mut top = 0;
    while top < c.rows {
        let rows = next_share(c.rows - top, tallest);
        job.a = a.at(top, 0);
        let mut left = 0;
        while left < c.cols {
            let cols = (c.cols - left).min(next_share(kernels.vectors(c.cols - left), kernels.widest) * kernels.lanes);
            (job.b, job.c) = (b.start.wrapping_add(left), c.at(top, left));
            // SAFETY: the tile lies inside the product, and is no taller than the widest of its row may be.
            unsafe { tiles::run(kernels, &mut job, (rows, cols), c.col_stride) };
            left += cols;
        }
        top += rows;
    }
}
