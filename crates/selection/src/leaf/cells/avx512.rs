//! 64 cells. A pack works within each quarter of a vector, so a permutation restores the order afterwards.

use bytemuck::must_cast;
use sunder_simd::{Avx512, x86::*};

use super::{Bytes, MOST_NARROWED, Narrow};
use crate::leaf::lanes::{avx512::indices, intrinsics};

impl Bytes for Avx512 {
    type Bytes = __m512i;

    intrinsics! {
        fn splat_byte(byte: i8) -> __m512i { _mm512_set1_epi8(byte) }
        fn clamp_bytes(a: __m512i, least: __m512i, most: __m512i) -> __m512i {
            _mm512_min_epi8(_mm512_max_epi8(a, least), most)
        }
        fn count_greater(counts: [__m512i; 2], a: __m512i, b: __m512i, ones: __m512i) -> [__m512i; 2] {
            let ([first, second], greater) = (counts, _mm512_cmpgt_epi8_mask(a, b));
            // The second sum saturates only because the compiler would make three instructions of two like ones.
            [_mm512_mask_add_epi8(first, greater, first, ones), _mm512_mask_adds_epu8(second, greater, second, ones)]
        }
        fn set_of_greater(a: __m512i, b: __m512i) -> u64 { _mm512_cmpgt_epi8_mask(a, b) }
        fn look_up(table: [i8; 16], indices: __m512i) -> __m512i { _mm512_shuffle_epi8(must_cast([table; 4]), indices) }
    }
}

/// [`Narrow::narrow`] of 32-bit words, but that each quarter of the result comes from that quarter of the four vectors.
#[inline(always)]
fn pack(_: Avx512, [a, b, c, d]: [__m512i; 4]) -> __m512i {
    // SAFETY: the token proves the instructions.
    unsafe {
        let unsigned = _mm512_packus_epi16(_mm512_packs_epi32(a, b), _mm512_packs_epi32(c, d));
        _mm512_xor_si512(unsigned, _mm512_set1_epi8(i8::MIN))
    }
}

impl Narrow<i32> for Avx512 {
    intrinsics! {
        fn and(a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn shift_right(a: __m512i, bits: u32) -> __m512i { _mm512_srlv_epi32(a, _mm512_set1_epi32(bits as i32)) }
        fn clamped_sum(a: __m512i, b: __m512i, least: __m512i, most: __m512i) -> __m512i {
            let sum = _mm512_add_ps(must_cast(a), must_cast(b));
            must_cast(_mm512_min_ps(must_cast(most), _mm512_max_ps(must_cast(least), sum)))
        }
    }

    #[inline(always)]
    fn narrow(self, &[a, b, c, d, ..]: &[__m512i; MOST_NARROWED]) -> __m512i {
        let in_order = indices!([i32; 16], |quad| quad % 4 * 4 + quad / 4);
        // SAFETY: `self` proves the instruction.
        unsafe { _mm512_permutexvar_epi32(in_order, pack(self, [a, b, c, d])) }
    }
}

impl Narrow<i64> for Avx512 {
    intrinsics! {
        fn and(a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn shift_right(a: __m512i, bits: u32) -> __m512i { _mm512_srlv_epi64(a, _mm512_set1_epi64(bits.into())) }
        fn clamped_sum(a: __m512i, b: __m512i, least: __m512i, most: __m512i) -> __m512i {
            let sum = _mm512_add_pd(must_cast(a), must_cast(b));
            must_cast(_mm512_min_pd(must_cast(most), _mm512_max_pd(must_cast(least), sum)))
        }
    }

    /// The halves of each word saturate apart, as for AVX2.
    #[inline(always)]
    fn narrow(self, &[a, b, c, d, e, f, g, h]: &[__m512i; MOST_NARROWED]) -> __m512i {
        let in_order = indices!([i16; 32], |pair| pair % 4 * 8 + pair / 4);
        // SAFETY: `self` proves the instructions.
        unsafe {
            let halves = [
                _mm512_packs_epi32(a, b),
                _mm512_packs_epi32(c, d),
                _mm512_packs_epi32(e, f),
                _mm512_packs_epi32(g, h),
            ];
            _mm512_permutexvar_epi16(in_order, pack(self, halves))
        }
    }
}
