//! 16 cells.

use std::arch::aarch64::*;

use bytemuck::must_cast;
use sunder_simd::Neon;

use super::{Bytes, MOST_NARROWED, Narrow};
use crate::leaf::lanes::intrinsics;

impl Bytes for Neon {
    type Bytes = int8x16_t;

    intrinsics! {
        fn splat_byte(byte: i8) -> int8x16_t { vdupq_n_s8(byte) }
        fn clamp_bytes(a: int8x16_t, least: int8x16_t, most: int8x16_t) -> int8x16_t {
            vminq_s8(vmaxq_s8(a, least), most)
        }
        fn count_greater(counts: [int8x16_t; 2], a: int8x16_t, b: int8x16_t, _ones: int8x16_t) -> [int8x16_t; 2] {
            let greater = must_cast(vcgtq_s8(a, b));
            [vsubq_s8(counts[0], greater), vsubq_s8(counts[1], greater)]
        }
        fn set_of_greater(a: int8x16_t, b: int8x16_t) -> u64 {
            let bits = vandq_u8(vcgtq_s8(a, b), must_cast([[1u8, 2, 4, 8, 16, 32, 64, 128]; 2]));
            u64::from(vaddv_u8(vget_low_u8(bits))) | u64::from(vaddv_u8(vget_high_u8(bits))) << 8
        }
        fn look_up(table: [i8; 16], indices: int8x16_t) -> int8x16_t {
            vqtbl1q_s8(must_cast(table), must_cast(indices))
        }
    }
}

/// [`Narrow::narrow`] of 32-bit words.
#[inline(always)]
fn pack(_: Neon, [a, b, c, d]: [int32x4_t; 4]) -> int8x16_t {
    // SAFETY: the token proves the instructions.
    unsafe {
        let (low, high) = (vqmovun_high_s32(vqmovun_s32(a), b), vqmovun_high_s32(vqmovun_s32(c), d));
        veorq_s8(must_cast(vqmovn_high_u16(vqmovn_u16(low), high)), vdupq_n_s8(i8::MIN))
    }
}

impl Narrow<i32> for Neon {
    intrinsics! {
        fn and(a: int32x4_t, b: int32x4_t) -> int32x4_t { vandq_s32(a, b) }
        fn shift_right(a: int32x4_t, bits: u32) -> int32x4_t {
            must_cast(vshlq_u32(must_cast(a), vdupq_n_s32(-(bits as i32))))
        }
        fn clamped_sum(a: int32x4_t, b: int32x4_t, least: int32x4_t, most: int32x4_t) -> int32x4_t {
            must_cast(vminq_f32(must_cast(most), vmaxq_f32(must_cast(least), vaddq_f32(must_cast(a), must_cast(b)))))
        }
    }

    #[inline(always)]
    fn narrow(self, &[a, b, c, d, ..]: &[int32x4_t; MOST_NARROWED]) -> int8x16_t {
        pack(self, [a, b, c, d])
    }
}

impl Narrow<i64> for Neon {
    intrinsics! {
        fn and(a: int64x2_t, b: int64x2_t) -> int64x2_t { vandq_s64(a, b) }
        fn shift_right(a: int64x2_t, bits: u32) -> int64x2_t {
            must_cast(vshlq_u64(must_cast(a), vdupq_n_s64(-i64::from(bits))))
        }
        fn clamped_sum(a: int64x2_t, b: int64x2_t, least: int64x2_t, most: int64x2_t) -> int64x2_t {
            must_cast(vminq_f64(must_cast(most), vmaxq_f64(must_cast(least), vaddq_f64(must_cast(a), must_cast(b)))))
        }
    }

    #[inline(always)]
    fn narrow(self, words: &[int64x2_t; MOST_NARROWED]) -> int8x16_t {
        // SAFETY: `self` proves the instructions.
        let halved = |i: usize| unsafe { vqmovn_high_s64(vqmovn_s64(words[2 * i]), words[2 * i + 1]) };
        pack(self, [halved(0), halved(1), halved(2), halved(3)])
    }
}
