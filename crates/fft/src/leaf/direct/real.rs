//! The ends of a real transform by its sums, in each direction.

use num_complex::Complex;
use sunder_simd::Simd;

use super::{Direct, Ends};
use crate::{
    Direction, Float,
    float::Sealed as _,
    leaf::{RealKernel, packed::Packed},
};

/// With s and d the sum and the difference of inputs j and n - j, the term is (s, -d), and the sums are the spectrum.
///
/// The signal holds `len` values and the spectrum `len / 2 + 1`.
struct Forward<V: Packed> {
    simd: V::Token,
    len: usize,
    spectrum: *mut Complex<V::Scalar>,
    signal: *const V::Scalar,
    scale: V::Scalar,
}

impl<V: Packed> Ends<V, 1> for Forward<V> {
    #[inline(always)]
    unsafe fn lone(&self, j: usize) -> [V; 1] {
        // SAFETY: j is below `len`.
        [V::splat_complex(self.simd, &unsafe { *self.signal.add(j) }.into())]
    }

    #[inline(always)]
    unsafe fn pair(&self, j: usize) -> [V; 1] {
        // SAFETY: j is from 1 to half of `len`.
        let (simd, a, b) = unsafe { (self.simd, *self.signal.add(j), *self.signal.add(self.len - j)) };
        [V::splat(simd, a).mul_add(V::quarter_turn(simd, Direction::Forward), V::splat(simd, b))]
    }

    #[inline(always)]
    unsafe fn write_lone(&self, k: usize, [sums]: [V; 1]) {
        // SAFETY: k is at most half of `len`.
        unsafe { *self.spectrum.add(k) = (sums.to_array()[0] * self.scale).into() }
    }

    #[inline(always)]
    unsafe fn write_pairs(&self, k: usize, [sums]: [V; 1]) {
        // SAFETY: the register ends by half of `len`.
        unsafe { (sums * V::splat(self.simd, self.scale)).write(self.spectrum.add(k)) }
    }
}

/// The terms are the spectrum. Each stands for its conjugate as well, so the scale is doubled and the lone ones halved.
///
/// The signal holds `len` values and the spectrum `len / 2 + 1`.
struct Inverse<V: Packed> {
    simd: V::Token,
    len: usize,
    signal: *mut V::Scalar,
    spectrum: *const Complex<V::Scalar>,
    scale: V::Scalar,
}

impl<V: Packed> Ends<V, 1> for Inverse<V> {
    #[inline(always)]
    unsafe fn lone(&self, j: usize) -> [V; 1] {
        // SAFETY: j is at most half of `len`.
        let lone = unsafe { (*self.spectrum.add(j)).re };
        [V::splat_complex(self.simd, &(lone * V::Scalar::of(0.5)).into())]
    }

    #[inline(always)]
    unsafe fn pair(&self, j: usize) -> [V; 1] {
        // SAFETY: j is at most half of `len`.
        [V::splat_complex(self.simd, unsafe { &*self.spectrum.add(j) })]
    }

    #[inline(always)]
    unsafe fn write_lone(&self, k: usize, [sums]: [V; 1]) {
        // SAFETY: k is below `len`.
        unsafe { *self.signal.add(k) = sums.to_array()[0] * self.scale }
    }

    #[inline(always)]
    unsafe fn write_pairs(&self, k: usize, [sums]: [V; 1]) {
        let sums = sums * V::splat(self.simd, self.scale);
        // Both halves of each are the same.
        let (cosines, sines) = sums.deinterleave(sums);
        // SAFETY: the outputs lie between 1 and half of `len`, and so their partners are below `len`.
        unsafe {
            (cosines - sines).write_first(self.signal.add(k), V::WIDTH);
            (cosines + sines).reverse().write_first(self.signal.add(self.len + 1 - V::WIDTH - k), V::WIDTH);
        }
    }
}

impl<V: Packed<Scalar = T>, T: Float, const R: usize, const LEN: usize> RealKernel<T> for Direct<V, R, LEN> {
    unsafe fn forward(&self, spectrum: *mut Complex<T>, signal: *const T, count: usize, scale: T) {
        kernel!(self.simd, (self, spectrum, signal, count, scale, ()), |this, spectrum, signal, count, scale, ()| {
            let (simd, len) = (this.simd, this.len());
            for i in 0..count {
                // SAFETY: the caller vouches for `count` signals and spectra.
                unsafe {
                    let (spectrum, signal) = (spectrum.add(i * (len / 2 + 1)), signal.add(i * len));
                    this.transform(&Forward::<V> { simd, len, spectrum, signal, scale });
                }
            }
        });
    }

    unsafe fn inverse(&self, signal: *mut T, spectrum: *const Complex<T>, count: usize, scale: T) {
        kernel!(self.simd, (self, signal, spectrum, count, scale, ()), |this, signal, spectrum, count, scale, ()| {
            let (simd, len) = (this.simd, this.len());
            for i in 0..count {
                // SAFETY: the caller vouches for `count` signals and spectra.
                unsafe {
                    let (signal, spectrum) = (signal.add(i * len), spectrum.add(i * (len / 2 + 1)));
                    this.transform(&Inverse::<V> { simd, len, signal, spectrum, scale: scale + scale });
                }
            }
        });
    }
}
