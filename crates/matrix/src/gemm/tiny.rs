//! Products so small that choosing a plan would take as long as their arithmetic.

use std::marker::PhantomData;

use sunder_core::Context;

use super::{
    Product, Scalar,
    leaf::{Job, Kernels, Source},
    scalar::Entry,
    tiles::{self, Buffer},
    turned,
};
use crate::view::{Grid, Sides};

/// The longest side of a product that runs without a plan, a power of two.
const TINY: usize = 32;

/// Whether [`multiply`] takes the product.
#[inline]
pub(super) fn applies<T: Scalar>(product: &Product<'_, T>) -> bool {
    let Sides { m, n, k } = product.sides();
    let longest = m.wrapping_sub(1) | n.wrapping_sub(1) | k.wrapping_sub(1);
    longest < TINY && product.c.strides().1 == 1 && !product.scaling.alpha.is_zero()
}

/// A product that [`applies`]. The caller writes it in the form that the tiles read, so that it is never copied.
pub struct Tiny<'a, T> {
    /// Valid for the whole product, except that the rows of B need not be contiguous.
    job: Job<T>,
    shape: (usize, usize),
    borrow: PhantomData<Product<'a, T>>,
}

impl<'a, T: Scalar> Tiny<'a, T> {
    /// # Safety
    /// The product must be one that [`applies`].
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
    #[inline(never)]
    fn with_copy<T: Entry>(tiny: &mut Tiny<'_, T>, kernels: &Kernels<T>) {
        let (mut buffer, pitch) = (Buffer::<[[T; TINY]; TINY]>::new(), kernels.vectors(tiny.shape.1) * kernels.lanes);
        // SAFETY: TINY entries are whole vectors, so the rows fit the buffer. With the copy the job is valid.
        unsafe {
            kernels.copy(&Source::plain(tiny.b()), buffer.start(), pitch);
            (tiny.job.b, tiny.job.b_strides) = (buffer.start(), (pitch as isize, 1));
            tiles::cover(&mut tiny.job, tiny.shape, kernels);
        }
    }
    match (tiny.shape, tiny.job.depth) {
        ((2, 2), 2) => in_scalars::<T, 2>(tiny),
        ((3, 3), 3) if const { T::PARTS == 1 } => in_scalars::<T, 3>(tiny),
        _ if tiny.job.b_strides.1 != 1 => {
            let kernels = Kernels::of(cx.arch());
            if turned::rows(&tiny.job, tiny.shape, kernels) != tiny.shape.0 {
                return with_copy(tiny, kernels);
            }
            // SAFETY: all rows are to be turned.
            unsafe { turned::cover(&mut tiny.job, tiny.shape, kernels) }
        }
        // SAFETY: the rows of B are contiguous, so the job is valid.
        _ => unsafe { tiles::cover(&mut tiny.job, tiny.shape, Kernels::of(cx.arch())) },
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
