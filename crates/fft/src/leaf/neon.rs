//! The moves of whole complex values on NEON.

use std::arch::aarch64::*;

use bytemuck::must_cast;
use num_complex::Complex;
use sunder_simd::{F32x4, F64x2, Neon, Vector};

use super::packed::{MAX_WIDTH, Packed};

impl Packed for F64x2 {
    #[inline(always)]
    fn splat_complex(simd: Neon, value: &Complex<f64>) -> Self {
        Self::from_slice(simd, &[value.re, value.im])
    }

    #[inline(always)]
    fn transpose_complex(_: &mut [Self; MAX_WIDTH]) {}
}

impl Packed for F32x4 {
    #[inline(always)]
    fn splat_complex(simd: Neon, value: &Complex<f32>) -> Self {
        // SAFETY: the token proves NEON.
        Self::from_raw(simd, unsafe { vreinterpretq_f32_f64(vdupq_n_f64(must_cast(*value))) })
    }

    #[inline(always)]
    fn transpose_pairs(self, b: Self) -> (Self, Self) {
        // SAFETY: `self` proves NEON.
        unsafe { (self.with_raw(vtrn1q_f32(self.raw(), b.raw())), self.with_raw(vtrn2q_f32(self.raw(), b.raw()))) }
    }

    #[inline(always)]
    fn transpose_complex(rows: &mut [Self; MAX_WIDTH]) {
        // SAFETY: the rows prove NEON.
        unsafe {
            let (a, b) = (vreinterpretq_f64_f32(rows[0].raw()), vreinterpretq_f64_f32(rows[1].raw()));
            rows[0] = rows[0].with_raw(vreinterpretq_f32_f64(vzip1q_f64(a, b)));
            rows[1] = rows[1].with_raw(vreinterpretq_f32_f64(vzip2q_f64(a, b)));
        }
    }
}
