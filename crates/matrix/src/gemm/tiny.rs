//! Products so small that choosing a plan would take as long as their arithmetic.

use sunder_core::Context;

use super::{
    Product, Scalar,
    leaf::{Job, Kernels},
    scalar::Entry,
    tiles::{self, Buffer, copied},
};
use crate::view::{Grid, Sides};

/// The longest side of a product that runs without a plan, a power of two.
const TINY: usize = 16;

/// Whether [`multiply`] takes the product.
#[inline]
pub(super) fn applies<T: Scalar>(product: &Product<'_, T>) -> bool {
    let Sides { m, n, k } = product.sides();
    let longest = m.wrapping_sub(1) | n.wrapping_sub(1) | k.wrapping_sub(1);
    longest < TINY && product.c.strides().1 == 1 && !product.scaling.alpha.is_zero()
}

/// Runs a product that [`applies`].
#[inline]
pub(super) fn multiply<T: Entry>(product: &mut Product<'_, T>, cx: &Context) {
    #[inline(never)]
    fn with_copy<T: Entry>(product: &mut Product<'_, T>, kernels: &Kernels<T>) {
        assert!(applies(product));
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

/// # Safety
/// [`applies`] must hold, and `b` be the product's right factor or a copy of it, with contiguous rows.
#[inline(always)]
unsafe fn sweep<T: Entry>(product: &mut Product<'_, T>, b: Grid<T>, kernels: &Kernels<T>) {
    let c = product.c.grid();
    let job = &mut Job::new(c, product.a.grid(), b, product.scaling, product.conjugate);
    // SAFETY: the job is valid for the product, whose output is borrowed exclusively and has contiguous rows.
    unsafe { tiles::cover(job, (c.rows, c.cols), kernels) }
}
