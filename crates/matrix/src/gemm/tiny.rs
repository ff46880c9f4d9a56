//! Products so small that choosing a plan would take as long as their arithmetic.

use std::marker::PhantomData;

use sunder_core::{Context, cutoffs::matrix::PACKED};

use super::{
    Product, Scalar,
    leaf::{Job, Kernels, Source},
    scalar::Entry,
    sliver,
    tiles::Buffer,
    turned,
};
use crate::view::{Grid, Sides};

/// The longest side of a product that runs without a plan or a look at the cutoffs, a power of two.
const TINY: usize = 32;
/// The longest side of any that runs without a plan, whole vectors of each type.
const SMALL: usize = 48;

/// Whether [`multiply`] takes the product.
#[inline]
pub(super) fn applies<T: Scalar>(product: &Product<'_, T>) -> bool {
    let Sides { m, n, k } = product.sides();
    let longest = m.wrapping_sub(1) | n.wrapping_sub(1) | k.wrapping_sub(1);
    longest < TINY && product.c.strides().1 == 1 && !product.scaling.alpha.is_zero()
}

/// A product that needs no plan. The caller writes it in the form that the tiles read, so that it is never copied.
pub struct Tiny<'a, T> {
    /// Valid for the whole product, except that the rows of B need not be contiguous.
    job: Job<T>,
    shape: (usize, usize),
    borrow: PhantomData<Product<'a, T>>,
}

impl<'a, T: Scalar> Tiny<'a, T> {
    /// # Safety
    /// No side may be empty, and the rows of C must be contiguous. To be [multiplied](multiply), it must be one that [`applies`].
    #[inline(always)]
    pub(super) unsafe fn new(Product { c, a, b, scaling, conjugate }: Product<'a, T>) -> Self {
        let job = Job::new(c.grid(), a.grid(), b.grid(), scaling, conjugate);
        Self { job, shape: c.shape(), borrow: PhantomData }
    }

    #[inline(always)]
    fn b(&self) -> Grid<T> {
        Grid::new(self.job.b, (self.job.depth, self.shape.1), self.job.b_strides)
    }
}

/// Runs the product.
///
/// # Safety
/// It must not have run before, since that spends its job.
#[inline]
pub(super) unsafe fn multiply<T: Entry>(tiny: &mut Tiny<'_, T>, cx: &Context) {
    match (tiny.shape, tiny.job.depth) {
        ((2, 2), 2) => in_scalars::<T, 2>(tiny),
        ((3, 3), 3) if const { T::PARTS == 1 } => in_scalars::<T, 3>(tiny),
        // SAFETY: the contract is the caller's.
        _ => unsafe { in_tiles::<T, TINY>(tiny, false, Kernels::of(cx.arch())) },
    }
}

/// Runs a product with no empty side if it is not much larger than a tiny one. Says whether it did.
#[inline]
pub(super) fn try_small<T: Entry>(product: &mut Product<'_, T>, cx: &Context) -> bool {
    let sides @ Sides { m, n, k } = product.sides();
    if m.max(n).max(k) > SMALL.min(cx.cutoff(&PACKED) - 1) || product.c.strides().1 != 1 {
        return false;
    }
    let Product { ref mut c, a, b, scaling, conjugate } = *product;
    let kernels = Kernels::of(cx.arch());
    // SAFETY: the rows of C are contiguous, and the product is new and no longer than that.
    unsafe {
        let small = &mut Tiny::new(Product { c: c.view_mut(), a, b, scaling, conjugate });
        in_tiles::<T, SMALL>(small, sliver::pays(sides, kernels, cx), kernels);
    }
    true
}

/// # Safety
/// As for [`multiply`], and no side is longer than `SIDE`. It `has_sliver` only where that [`sliver::pays`].
#[inline(always)]
unsafe fn in_tiles<T: Entry, const SIDE: usize>(tiny: &mut Tiny<'_, T>, has_sliver: bool, kernels: &Kernels<T>) {
    // SAFETY: with contiguous rows in B the job is valid, and turned tiles need none.
    unsafe {
        if tiny.job.b_strides.1 == 1 {
            sliver::cover(&mut tiny.job, tiny.shape, has_sliver, kernels);
        } else if turned::rows(&tiny.job, tiny.shape, kernels) == tiny.shape.0 {
            turned::cover(&mut tiny.job, tiny.shape, kernels);
        } else {
            with_copy::<T, SIDE>(tiny, has_sliver, kernels);
        }
    }
}

/// # Safety
/// As for [`in_tiles`].
#[inline(never)]
unsafe fn with_copy<T: Entry, const SIDE: usize>(tiny: &mut Tiny<'_, T>, has_sliver: bool, kernels: &Kernels<T>) {
    let (mut buffer, pitch) = (Buffer::<[[T; SIDE]; SIDE]>::new(), kernels.vectors(tiny.shape.1) * kernels.lanes);
    // SAFETY: SIDE entries are whole vectors, so the rows fit the buffer. With the copy the job is valid.
    unsafe {
        kernels.copy(&Source::plain(tiny.b()), buffer.start(), pitch);
        (tiny.job.b, tiny.job.b_strides) = (buffer.start(), (pitch as isize, 1));
        sliver::cover(&mut tiny.job, tiny.shape, SIDE > TINY && has_sliver, kernels);
    }
}

/// A square product so small that it is done before a tile would be set up.
#[inline(never)]
fn in_scalars<T: Entry, const SIDE: usize>(tiny: &mut Tiny<'_, T>) {
    let (job, mut factors) = (&tiny.job, [[[T::zero(); SIDE]; SIDE]; 2]);
    assert!((tiny.shape, job.depth) == ((SIDE, SIDE), SIDE));
    for (index, grid) in [Grid::new(job.a, tiny.shape, job.a_strides), tiny.b()].into_iter().enumerate() {
        for at in 0..SIDE * SIDE {
            // SAFETY: the position is inside the factor, by the assertion.
            factors[index][at / SIDE][at % SIDE] =
                unsafe { *grid.at(at / SIDE, at % SIDE) }.conjugate_if(job.conjugate[index]);
        }
    }
    let ([a, b], mut sums) = (factors, factors[0]);
    for at in 0..SIDE * SIDE {
        let (row, col) = (at / SIDE, at % SIDE);
        sums[row][col] = (1..SIDE).fold(a[row][0] * b[0][col], |sum, step| sum + a[row][step] * b[step][col]);
    }
    let (c, scaling) = (Grid::new(job.c, tiny.shape, (job.c_stride, 1)), job.scaling);
    for (at, &sum) in sums.as_flattened().iter().enumerate() {
        // SAFETY: the position is inside the output, which is borrowed exclusively.
        scaling.apply(unsafe { &mut *c.at(at / SIDE, at % SIDE) }, sum);
    }
}
