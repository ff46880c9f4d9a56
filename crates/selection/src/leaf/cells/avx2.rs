//! 32 cells. A pack works within each half of a vector, so a permutation restores the order afterwards.

use bytemuck::must_cast;
use sunder_simd::{Avx2, x86::*};

use super::{Bytes, MOST_NARROWED, Narrow};
use crate::leaf::lanes::intrinsics;

impl Bytes for Avx2 {
    type Bytes = __m256i;

    intrinsics! {
        fn splat_byte(byte: i8) -> __m256i { _mm256_set1_epi8(byte) }
        fn clamp_bytes(a: __m256i, least: __m256i, most: __m256i) -> __m256i {
            _mm256_min_epi8(_mm256_max_epi8(a, least), most)
        }
        fn count_greater(counts: [__m256i; 2], a: __m256i, b: __m256i, _ones: __m256i) -> [__m256i; 2] {
            let greater = _mm256_cmpgt_epi8(a, b);
            [_mm256_sub_epi8(counts[0], greater), _mm256_sub_epi8(counts[1], greater)]
        }
        fn set_of_greater(a: __m256i, b: __m256i) -> u64 {
            (_mm256_movemask_epi8(_mm256_cmpgt_epi8(a, b)) as u32).into()
        }
        fn look_up(table: [i8; 16], indices: __m256i) -> __m256i { _mm256_shuffle_epi8(must_cast([table; 2]), indices) }
    }
}

/// [`Narrow::narrow`] of 32-bit words, but that each half of the result comes from that half of the four vectors.
#[inline(always)]
fn pack(_: Avx2, [a, b, c, d]: [__m256i; 4]) -> __m256i {
    // SAFETY: the token proves the instructions.
    unsafe {
        let unsigned = _mm256_packus_epi16(_mm256_packs_epi32(a, b), _mm256_packs_epi32(c, d));
        _mm256_xor_si256(unsigned, _mm256_set1_epi8(i8::MIN))
    }
}

impl Narrow<i32> for Avx2 {
    intrinsics! {
        fn and(a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn shift_right(a: __m256i, bits: u32) -> __m256i { _mm256_srl_epi32(a, _mm_cvtsi32_si128(bits as i32)) }
        fn clamped_sum(a: __m256i, b: __m256i, least: __m256i, most: __m256i) -> __m256i {
            let sum = _mm256_add_ps(must_cast(a), must_cast(b));
            must_cast(_mm256_min_ps(must_cast(most), _mm256_max_ps(must_cast(least), sum)))
        }
    }

    #[inline(always)]
    fn narrow(self, &[a, b, c, d, ..]: &[__m256i; MOST_NARROWED]) -> __m256i {
        // SAFETY: `self` proves the instruction.
        unsafe { _mm256_permutevar8x32_epi32(pack(self, [a, b, c, d]), must_cast([0, 4, 1, 5, 2, 6, 3, 7])) }
    }
}

impl Narrow<i64> for Avx2 {
    intrinsics! {
        fn and(a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn shift_right(a: __m256i, bits: u32) -> __m256i { _mm256_srl_epi64(a, _mm_cvtsi32_si128(bits as i32)) }
        fn clamped_sum(a: __m256i, b: __m256i, least: __m256i, most: __m256i) -> __m256i {
            let sum = _mm256_add_pd(must_cast(a), must_cast(b));
            must_cast(_mm256_min_pd(must_cast(most), _mm256_max_pd(must_cast(least), sum)))
        }
    }

    /// Saturating both halves of a word keeps its sign, keeps it if it is from 0 to 255, and leaves a greater one so.
    #[inline(always)]
    fn narrow(self, &[a, b, c, d, e, f, g, h]: &[__m256i; MOST_NARROWED]) -> __m256i {
        const INTERLEAVE_PAIRS: [u8; 16] = [0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15];
        // SAFETY: `self` proves the instructions.
        unsafe {
            let halves = [
                _mm256_packs_epi32(a, b),
                _mm256_packs_epi32(c, d),
                _mm256_packs_epi32(e, f),
                _mm256_packs_epi32(g, h),
            ];
            let bytes = _mm256_permute4x64_epi64::<0b11_01_10_00>(pack(self, halves));
            _mm256_shuffle_epi8(bytes, must_cast([INTERLEAVE_PAIRS; 2]))
        }
    }
}
