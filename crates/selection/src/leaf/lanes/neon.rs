//! 128-bit vectors. A split is one look-up of bytes from a table.

use std::arch::aarch64::*;

use bytemuck::must_cast;
use sunder_simd::Neon;

use super::{Lanes, intrinsics, split_row, split_table};

static SPLITS_OF_4: [[u8; 16]; 16] = split_table();
static SPLITS_OF_2: [[u8; 16]; 4] = split_table();

impl Lanes<i32> for Neon {
    type Vector = int32x4_t;
    type Mask = uint32x4_t;

    intrinsics! {
        fn splat(word: i32) -> int32x4_t { vdupq_n_s32(word) }
        fn add(a: int32x4_t, b: int32x4_t) -> int32x4_t { vaddq_s32(a, b) }
        fn flip_negative(a: int32x4_t, bits: int32x4_t) -> int32x4_t {
            veorq_s32(a, vandq_s32(vshrq_n_s32::<31>(a), bits))
        }
        fn equal(a: int32x4_t, b: int32x4_t) -> uint32x4_t { vceqq_s32(a, b) }
        fn greater(a: int32x4_t, b: int32x4_t) -> uint32x4_t { vcgtq_s32(a, b) }
        fn greater_as_floats(a: int32x4_t, b: int32x4_t) -> uint32x4_t {
            vmvnq_u32(vcleq_f32(must_cast(a), must_cast(b)))
        }
        fn without(a: uint32x4_t, b: uint32x4_t) -> uint32x4_t { vbicq_u32(a, b) }
        fn set_of(mask: uint32x4_t) -> u32 { vaddvq_u32(vandq_u32(mask, must_cast([1u32, 2, 4, 8]))) }
        fn select(mask: uint32x4_t, chosen: int32x4_t, otherwise: int32x4_t) -> int32x4_t {
            vbslq_s32(mask, chosen, otherwise)
        }
        fn count(counts: int32x4_t, mask: uint32x4_t, _ones: int32x4_t) -> int32x4_t {
            vsubq_s32(counts, must_cast(mask))
        }
        fn sort_pair(a: int32x4_t, b: int32x4_t) -> (int32x4_t, int32x4_t) { (vminq_s32(a, b), vmaxq_s32(a, b)) }
        fn mirror<const GROUP>(a: int32x4_t) -> int32x4_t {
            let pairs = vrev64q_s32(a);
            if GROUP == 2 { pairs } else { vextq_s32::<2>(pairs, pairs) }
        }
        fn trade<const GROUP>(a: int32x4_t, b: int32x4_t) -> (int32x4_t, int32x4_t) {
            if GROUP == 1 {
                (vtrn1q_s32(a, b), vtrn2q_s32(a, b))
            } else {
                let (a, b) = (must_cast(a), must_cast(b));
                (must_cast(vtrn1q_s64(a, b)), must_cast(vtrn2q_s64(a, b)))
            }
        }
        fn split(a: int32x4_t, highs: u32, skipped: usize) -> int32x4_t {
            must_cast(vqtbl1q_u8(must_cast(a), must_cast(split_row(&SPLITS_OF_4, highs, skipped))))
        }
    }
}

impl Lanes<i64> for Neon {
    type Vector = int64x2_t;
    type Mask = uint64x2_t;

    intrinsics! {
        fn splat(word: i64) -> int64x2_t { vdupq_n_s64(word) }
        fn add(a: int64x2_t, b: int64x2_t) -> int64x2_t { vaddq_s64(a, b) }
        fn flip_negative(a: int64x2_t, bits: int64x2_t) -> int64x2_t {
            veorq_s64(a, vandq_s64(vshrq_n_s64::<63>(a), bits))
        }
        fn equal(a: int64x2_t, b: int64x2_t) -> uint64x2_t { vceqq_s64(a, b) }
        fn greater(a: int64x2_t, b: int64x2_t) -> uint64x2_t { vcgtq_s64(a, b) }
        fn greater_as_floats(a: int64x2_t, b: int64x2_t) -> uint64x2_t {
            must_cast(vmvnq_u32(must_cast(vcleq_f64(must_cast(a), must_cast(b)))))
        }
        fn without(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t { vbicq_u64(a, b) }
        fn set_of(mask: uint64x2_t) -> u32 { vaddvq_u64(vandq_u64(mask, must_cast([1u64, 2]))) as u32 }
        fn select(mask: uint64x2_t, chosen: int64x2_t, otherwise: int64x2_t) -> int64x2_t {
            vbslq_s64(mask, chosen, otherwise)
        }
        fn count(counts: int64x2_t, mask: uint64x2_t, _ones: int64x2_t) -> int64x2_t {
            vsubq_s64(counts, must_cast(mask))
        }
        fn sort_pair(a: int64x2_t, b: int64x2_t) -> (int64x2_t, int64x2_t) {
            let swapped = vcgtq_s64(a, b);
            (vbslq_s64(swapped, b, a), vbslq_s64(swapped, a, b))
        }
        fn mirror<const GROUP>(a: int64x2_t) -> int64x2_t { vextq_s64::<1>(a, a) }
        fn trade<const GROUP>(a: int64x2_t, b: int64x2_t) -> (int64x2_t, int64x2_t) {
            (vtrn1q_s64(a, b), vtrn2q_s64(a, b))
        }
        fn split(a: int64x2_t, highs: u32, skipped: usize) -> int64x2_t {
            must_cast(vqtbl1q_u8(must_cast(a), must_cast(split_row(&SPLITS_OF_2, highs, skipped))))
        }
    }
}
