//! NEON, whose widening products take the low and the high half of a register.

use std::arch::aarch64::*;

use bytemuck::cast_slice;
use sunder_simd::Neon;

use super::Lanes;

macro_rules! lanewise {
    ($($name:ident = $intrinsic:ident),+) => {$(
        #[inline(always)]
        fn $name(self, a: uint32x4_t, b: uint32x4_t) -> uint32x4_t {
            // SAFETY: the token proves NEON.
            unsafe { $intrinsic(a, b) }
        }
    )+};
}

impl Lanes for Neon {
    type Words = uint32x4_t;
    type Sums = [uint64x2_t; 2];

    lanewise!(add = vaddq_u32, sub = vsubq_u32, min = vminq_u32, mul_low = vmulq_u32);

    #[inline(always)]
    fn splat(self, word: u32) -> uint32x4_t {
        // SAFETY: the token proves NEON.
        unsafe { vdupq_n_u32(word) }
    }

    #[inline(always)]
    fn mul_high(self, a: uint32x4_t, factor: uint32x4_t) -> uint32x4_t {
        // SAFETY: the token proves NEON.
        self.halves(unsafe { [vmull_u32(vget_low_u32(a), vget_low_u32(factor)), vmull_high_u32(a, factor)] }).1
    }

    #[inline(always)]
    fn accumulate(self, [low, high]: Self::Sums, window: &[u32], factor: u32) -> Self::Sums {
        let words = self.read(window);
        // SAFETY: the token proves NEON.
        unsafe { [vmlal_n_u32(low, vget_low_u32(words), factor), vmlal_high_n_u32(high, words, factor)] }
    }

    #[inline(always)]
    fn shrink_sums(self, [low, high]: Self::Sums, bound: u32) -> Self::Sums {
        // SAFETY: the token proves NEON.
        unsafe {
            let bound = vreinterpretq_u32_u64(vdupq_n_u64(u64::from(bound) << 32));
            let shrunk = |sums| vreinterpretq_u64_u32(self.shrink(vreinterpretq_u32_u64(sums), bound));
            [shrunk(low), shrunk(high)]
        }
    }

    #[inline(always)]
    fn halves(self, [low, high]: Self::Sums) -> (uint32x4_t, uint32x4_t) {
        // SAFETY: the token proves NEON.
        unsafe {
            let (low, high) = (vreinterpretq_u32_u64(low), vreinterpretq_u32_u64(high));
            (vuzp1q_u32(low, high), vuzp2q_u32(low, high))
        }
    }

    #[inline(always)]
    fn widen(self, words: uint32x4_t, to: &mut [u64]) {
        // SAFETY: the token proves NEON.
        let halves = unsafe { [vmovl_u32(vget_low_u32(words)), vmovl_high_u32(words)] };
        to[..4].copy_from_slice(cast_slice(&halves));
    }
}
