//! Loads and stores of the vectors of one butterfly.

use std::marker::PhantomData;

use sunder_modular::fft::complex::Complex;
use sunder_simd::Vector;

use crate::mul::fft::transform::Points;

/// Points whose length has been checked once, for loads and stores of evenly spaced vectors.
#[derive(Clone, Copy)]
pub(super) struct Strided<'a> {
    re: *mut f64,
    im: *mut f64,
    points: PhantomData<&'a [f64]>,
}

// SAFETY: every access is unsafe, and its caller vouches that no other thread writes the same points.
unsafe impl Sync for Strided<'_> {}

impl<'a> Strided<'a> {
    /// Panics unless there are `len` points.
    #[inline(always)]
    pub(super) fn new([re, im]: Points<'a>, len: usize) -> Self {
        Self { re: re[..len].as_mut_ptr(), im: im[..len].as_mut_ptr(), points: PhantomData }
    }

    /// The `len` points from `start` on, for loads only. Panics unless there are so many.
    #[inline(always)]
    pub(super) fn reading([re, im]: [&'a [f64]; 2], start: usize, len: usize) -> Self {
        let (re, im) = (re[start..][..len].as_ptr(), im[start..][..len].as_ptr());
        Self { re: re.cast_mut(), im: im.cast_mut(), points: PhantomData }
    }

    /// # Safety
    /// The `N` vectors that start at `at`, `stride` apart, lie within the length, and no other thread writes them.
    #[inline(always)]
    pub(super) unsafe fn load<V: Vector<Scalar = f64>, const N: usize>(
        self,
        simd: V::Token,
        at: usize,
        stride: usize,
    ) -> [Complex<V>; N] {
        let mut x = [Complex::splat(simd, [0.0; 2]); N];
        for (j, x) in x.iter_mut().enumerate() {
            // SAFETY: the caller vouches for the places.
            unsafe {
                x.re = V::load(simd, self.re.add(at).add(j * stride));
                x.im = V::load(simd, self.im.add(at).add(j * stride));
            }
        }
        x
    }

    /// # Safety
    /// As for [`Strided::load`], and the points come from [`Strided::new`], and no other thread reads them.
    #[inline(always)]
    pub(super) unsafe fn store<V: Vector<Scalar = f64>, const N: usize>(
        self,
        at: usize,
        stride: usize,
        x: [Complex<V>; N],
    ) {
        for (j, x) in x.iter().enumerate() {
            // SAFETY: the caller vouches for the places, and for their being writable.
            unsafe {
                x.re.store(self.re.add(at).add(j * stride));
                x.im.store(self.im.add(at).add(j * stride));
            }
        }
    }
}
