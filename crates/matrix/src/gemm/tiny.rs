//! Products that need no heap: A and C stay where they are, and so does B unless a copy on the stack serves better.

use sunder_core::{
    Context,
    cutoffs::matrix::{BLOCK, COPY},
};

use super::{
    Product, Scalar,
    blocking::CACHE_LINE,
    leaf::{Job, Kernels, MAX_TILE_WIDTH, Source},
    scalar::Entry,
    tiles::{self, Buffer},
};
use crate::{
    cuts::{even_step, steps},
    view::{Grid, Sides},
};

/// The longest side of a product that runs without a plan, a power of two.
const TINY: usize = 16;
/// The stack that a product may use for copies.
pub(super) const STACK: usize = 64 << 10;
/// What a block may take of the smallest L1 cache, beside the operands that stream past it.
const L1_SHARE: usize = 20 << 10;
/// The most steps in a pass that leaves room for a copy one tile wide.
const DEPTH_OF_ONE_TILE: usize = STACK / (MAX_TILE_WIDTH + CACHE_LINE);

/// Whether [`tiny`] takes the product.
#[inline]
pub(super) fn is_tiny<T: Scalar>(product: &Product<'_, T>) -> bool {
    let Sides { m, n, k } = product.sides();
    let longest = m.wrapping_sub(1) | n.wrapping_sub(1) | k.wrapping_sub(1);
    longest < TINY && product.c.strides().1 == 1 && !product.scaling.alpha.is_zero()
}

/// Runs a product that [`is_tiny`].
#[inline]
pub(super) fn tiny<T: Entry>(product: &mut Product<'_, T>, cx: &Context) {
    #[inline(never)]
    fn with_copy<T: Entry>(product: &mut Product<'_, T>, kernels: &Kernels<T>) {
        assert!(is_tiny(product));
        let mut buffer = Buffer::<{ TINY * TINY * 16 }>::new();
        // SAFETY: a row of TINY entries is a whole number of vectors, and TINY such rows of any type fit the buffer.
        unsafe { sweep(product, copied(product.b.grid(), buffer.start(), TINY, kernels), kernels) }
    }
    match product.sides() {
        Sides { m: 2, n: 2, k: 2 } => return in_scalars::<T, 2>(product),
        Sides { m: 3, n: 3, k: 3 } if const { T::PARTS == 1 } => return in_scalars::<T, 3>(product),
        _ => {}
    }
    let (kernels, b) = (Kernels::of(cx.arch()), product.b.grid());
    if b.col_stride != 1 {
        return with_copy(product, kernels);
    }
    // SAFETY: this is the product's own factor.
    unsafe { sweep(product, b, kernels) }
}

/// A square product so small that it is done before a tile would be set up.
#[inline(always)]
fn in_scalars<T: Entry, const SIDE: usize>(product: &mut Product<'_, T>) {
    let Product { scaling, conjugate, .. } = *product;
    let (c, mut factors) = (product.c.grid(), [[[T::zero(); SIDE]; SIDE]; 2]);
    assert!((c.rows, c.cols, product.a.cols()) == (SIDE, SIDE, SIDE));
    for (index, grid) in [product.a.grid(), product.b.grid()].into_iter().enumerate() {
        for at in 0..SIDE * SIDE {
            // SAFETY: the position is inside the factor, by the assertion.
            factors[index][at / SIDE][at % SIDE] =
                unsafe { *grid.at(at / SIDE, at % SIDE) }.conjugate_if(conjugate[index]);
        }
    }
    let ([a, b], mut sums) = (factors, factors[0]);
    for at in 0..SIDE * SIDE {
        let (row, col) = (at / SIDE, at % SIDE);
        sums[row][col] = (1..SIDE).fold(a[row][0] * b[0][col], |sum, step| sum + a[row][step] * b[step][col]);
    }
    for (at, &sum) in sums.as_flattened().iter().enumerate() {
        // SAFETY: the position is inside the output, which is borrowed exclusively.
        scaling.apply(unsafe { &mut *c.at(at / SIDE, at % SIDE) }, sum);
    }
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
    let tile = kernels.usual * kernels.lanes;
    // A last block of one vector would run slowly, so it joins the one before if that fits the stack.
    let mut width = (room.saturating_sub(CACHE_LINE / size_of::<T>()) / tile).max(1) * tile;
    if pitch(n, kernels) <= room || n <= width + kernels.lanes && pitch(n, kernels) * depth * size_of::<T>() <= STACK {
        width = n;
    }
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

/// Runs the tiles of a product with no empty side.
///
/// # Safety
/// `b` must be the product's right factor or a copy of it, and row-major.
#[inline(always)]
unsafe fn sweep<T: Entry>(product: &mut Product<'_, T>, b: Grid<T>, kernels: &Kernels<T>) {
    let c = product.c.grid();
    let job = &mut Job::new(c, product.a.grid(), b, product.scaling, product.conjugate);
    // SAFETY: the job is valid for the product, whose output is borrowed exclusively.
    unsafe {
        match c.col_stride {
            1 => tiles::cover(job, (c.rows, c.cols), kernels),
            _ => tiles::cover_scattered(job, product.c.grid(), kernels),
        }
    }
}
