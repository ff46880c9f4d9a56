//! The data movements of AVX2 and AVX-512.

use sunder_simd::{Avx2, Avx512, F64x4, F64x8, Vector, x86::*};

use super::{fused::Fused, unpack::Places};

impl Fused for Avx2 {
    const SCARCE_ISSUE_SLOTS: bool = true;

    #[inline(always)]
    unsafe fn load_digits(self, group: *const u8, places: &Places, first: usize) -> F64x4 {
        let zeros = F64x4::from_slice(self, &places.zeros[first..]);
        let masks = F64x4::from_slice(self, bytemuck::cast_slice(&places.masks[first..]));
        // SAFETY: the token proves AVX2, and the caller vouches for the group.
        unsafe {
            let words = if places.in_words {
                _mm256_loadu_pd(group.add(places.offsets[first] as usize).cast())
            } else {
                _mm256_setr_pd(
                    f64::from_bits(places.word(group, first)),
                    f64::from_bits(places.word(group, first + 1)),
                    f64::from_bits(places.word(group, first + 2)),
                    f64::from_bits(places.word(group, first + 3)),
                )
            };
            F64x4::from_raw(self, _mm256_xor_pd(_mm256_and_pd(words, masks.raw()), zeros.raw())) - zeros
        }
    }
}

impl Fused for Avx512 {
    #[inline(always)]
    unsafe fn load_digits(self, group: *const u8, places: &Places, _: usize) -> F64x8 {
        const AND_THEN_XOR: i32 = 0x6a;
        let zeros = F64x8::from_slice(self, &places.zeros);
        // SAFETY: the token proves AVX-512, and the caller vouches for the 128 bytes.
        unsafe {
            let (low, high) = (_mm512_loadu_si512(group.cast()), _mm512_loadu_si512(group.add(64).cast()));
            // Bytes cannot be permuted without VBMI: move pairs of them, then drop one where the offset is odd.
            let pairs = _mm512_permutex2var_epi16(low, bytemuck::must_cast(places.pairs), high);
            let odd = _mm512_and_si512(bytemuck::must_cast(places.offsets), _mm512_set1_epi64(1));
            let words = _mm512_srlv_epi64(pairs, _mm512_slli_epi64::<3>(odd));
            let (masks, zero_bits) = (bytemuck::must_cast(places.masks), _mm512_castpd_si512(zeros.raw()));
            let bits = _mm512_ternarylogic_epi64::<AND_THEN_XOR>(words, masks, zero_bits);
            F64x8::from_raw(self, _mm512_castsi512_pd(bits)) - zeros
        }
    }
}
