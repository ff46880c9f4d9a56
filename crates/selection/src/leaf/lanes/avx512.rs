//! 512-bit vectors.
//!
//! On Zen 4, a compress to memory is microcoded and a zero-masked one waits for its destination. So a split stays in
//! registers, and merges into a vector that it depends on anyway. On Intel, minimum and maximum share one port, so the
//! maximum is the exclusive or of the other three values.

use bytemuck::must_cast;
use sunder_simd::{Avx512, x86::*};

use super::{Lanes, intrinsics, split_row, split_table};

/// The ternary logic of `a ^ b ^ c`.
const XOR_OF_ALL: i32 = 0x96;

/// One byte a lane: a shift spreads them without the shuffle port, and a permutation ignores the higher bits.
static SPLITS_OF_8: [[u8; 8]; 256] = split_table();

/// The vector of `$lanes` indices of type `$word`, as a constant.
macro_rules! indices {
    ([$word:ty; $lanes:literal], |$lane:ident| $index:expr) => {
        const {
            let mut indices = [0; $lanes];
            let mut $lane = 0;
            while $lane < $lanes {
                indices[$lane] = ($index) as $word;
                $lane += 1;
            }
            must_cast::<[$word; $lanes], __m512i>(indices)
        }
    };
}
pub(in crate::leaf) use indices;

/// Where a trade of groups finds `lane` of its first or second result, among the `2 * lanes` of its arguments.
const fn traded(lane: usize, lanes: usize, group: usize, second: bool) -> usize {
    (lane & !group) + if second { group } else { 0 } + if lane & group == 0 { 0 } else { lanes }
}

impl Lanes<i32> for Avx512 {
    type Vector = __m512i;
    type Mask = __mmask16;

    #[inline(always)]
    fn without(self, a: __mmask16, b: __mmask16) -> __mmask16 {
        a & !b
    }

    #[inline(always)]
    fn set_of(self, mask: __mmask16) -> u32 {
        mask.into()
    }

    intrinsics! {
        fn splat(word: i32) -> __m512i { _mm512_set1_epi32(word) }
        fn add(a: __m512i, b: __m512i) -> __m512i { _mm512_add_epi32(a, b) }
        fn flip_negative(a: __m512i, bits: __m512i) -> __m512i {
            _mm512_xor_si512(a, _mm512_and_si512(_mm512_srai_epi32::<31>(a), bits))
        }
        fn equal(a: __m512i, b: __m512i) -> __mmask16 { _mm512_cmpeq_epi32_mask(a, b) }
        fn greater(a: __m512i, b: __m512i) -> __mmask16 { _mm512_cmpgt_epi32_mask(a, b) }
        fn greater_as_floats(a: __m512i, b: __m512i) -> __mmask16 {
            _mm512_cmp_ps_mask::<_CMP_NLE_UQ>(must_cast(a), must_cast(b))
        }
        fn select(mask: __mmask16, chosen: __m512i, otherwise: __m512i) -> __m512i {
            _mm512_mask_blend_epi32(mask, otherwise, chosen)
        }
        fn count(counts: __m512i, mask: __mmask16, ones: __m512i) -> __m512i {
            _mm512_mask_add_epi32(counts, mask, counts, ones)
        }
        fn sort_pair(a: __m512i, b: __m512i) -> (__m512i, __m512i) {
            let least = _mm512_min_epi32(a, b);
            (least, _mm512_ternarylogic_epi32::<XOR_OF_ALL>(a, b, least))
        }
        fn mirror<const GROUP>(a: __m512i) -> __m512i {
            _mm512_permutexvar_epi32(indices!([i32; 16], |lane| lane ^ (GROUP - 1)), a)
        }
        fn trade<const GROUP>(a: __m512i, b: __m512i) -> (__m512i, __m512i) {
            (
                _mm512_permutex2var_epi32(a, indices!([i32; 16], |lane| traded(lane, 16, GROUP, false)), b),
                _mm512_permutex2var_epi32(a, indices!([i32; 16], |lane| traded(lane, 16, GROUP, true)), b),
            )
        }
        fn pack(a: __m512i, members: u32) -> __m512i { _mm512_mask_compress_epi32(a, members as __mmask16, a) }
    }

    /// A table for 16 lanes would not fit the cache. Mirroring the highs to the top costs less than a masked store.
    #[inline(always)]
    fn split(self, a: __m512i, highs: u32, skipped: usize) -> __m512i {
        let on_top = Lanes::<i32>::mirror::<16>(self, Lanes::<i32>::pack(self, a, highs));
        // SAFETY: `self` proves the instruction.
        unsafe { _mm512_mask_compress_epi32(on_top, (!highs & u32::MAX << skipped) as __mmask16, a) }
    }
}

impl Lanes<i64> for Avx512 {
    type Vector = __m512i;
    type Mask = __mmask8;

    #[inline(always)]
    fn without(self, a: __mmask8, b: __mmask8) -> __mmask8 {
        a & !b
    }

    #[inline(always)]
    fn set_of(self, mask: __mmask8) -> u32 {
        mask.into()
    }

    intrinsics! {
        fn splat(word: i64) -> __m512i { _mm512_set1_epi64(word) }
        fn add(a: __m512i, b: __m512i) -> __m512i { _mm512_add_epi64(a, b) }
        fn flip_negative(a: __m512i, bits: __m512i) -> __m512i {
            _mm512_xor_si512(a, _mm512_and_si512(_mm512_srai_epi64::<63>(a), bits))
        }
        fn equal(a: __m512i, b: __m512i) -> __mmask8 { _mm512_cmpeq_epi64_mask(a, b) }
        fn greater(a: __m512i, b: __m512i) -> __mmask8 { _mm512_cmpgt_epi64_mask(a, b) }
        fn greater_as_floats(a: __m512i, b: __m512i) -> __mmask8 {
            _mm512_cmp_pd_mask::<_CMP_NLE_UQ>(must_cast(a), must_cast(b))
        }
        fn select(mask: __mmask8, chosen: __m512i, otherwise: __m512i) -> __m512i {
            _mm512_mask_blend_epi64(mask, otherwise, chosen)
        }
        fn count(counts: __m512i, mask: __mmask8, ones: __m512i) -> __m512i {
            _mm512_mask_add_epi64(counts, mask, counts, ones)
        }
        fn sort_pair(a: __m512i, b: __m512i) -> (__m512i, __m512i) {
            let least = _mm512_min_epi64(a, b);
            (least, _mm512_ternarylogic_epi64::<XOR_OF_ALL>(a, b, least))
        }
        fn mirror<const GROUP>(a: __m512i) -> __m512i {
            _mm512_permutexvar_epi64(indices!([i64; 8], |lane| lane ^ (GROUP - 1)), a)
        }
        fn trade<const GROUP>(a: __m512i, b: __m512i) -> (__m512i, __m512i) {
            (
                _mm512_permutex2var_epi64(a, indices!([i64; 8], |lane| traded(lane, 8, GROUP, false)), b),
                _mm512_permutex2var_epi64(a, indices!([i64; 8], |lane| traded(lane, 8, GROUP, true)), b),
            )
        }
        fn split(a: __m512i, highs: u32, skipped: usize) -> __m512i {
            let bytes = _mm512_set1_epi64(i64::from_le_bytes(split_row(&SPLITS_OF_8, highs, skipped)));
            _mm512_permutexvar_epi64(_mm512_srlv_epi64(bytes, indices!([i64; 8], |lane| 8 * lane)), a)
        }
    }
}
