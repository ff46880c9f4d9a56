//! The conversions in AVX2, whose shuffles a compiler does not find.

use bytemuck::must_cast;
use sunder_simd::{Avx2, Simd, x86::*};

use super::digits::{REACH, ROUNDER, place};
use crate::mul::fft::shape::WIDEST;

/// For each width, the bytes that the lanes take from their half of a group, and their shifts.
static PLACES: [[__m256i; 2]; WIDEST + 1] = {
    let (mut places, mut i) = ([[[0u32; 8]; 2]; WIDEST + 1], 0);
    while i < 8 * places.len() {
        let (bits, digit) = (i / 8, i % 8);
        let (byte, shift) = place(digit, bits);
        places[bits][0][digit] = (byte - place(digit / 4 * 4, bits).0) as u32 * 0x0101_0101 + 0x0302_0100;
        places[bits][1][digit] = shift as u32;
        i += 1;
    }
    must_cast(places)
};

/// Fills `out` with groups of digits. `bytes` begins one below the first group.
pub(super) fn unpack_groups(avx2: Avx2, out: &mut [[f64; 8]], bytes: &[u8], bits: usize) {
    let ([sources, shifts], upper) = (&PLACES[bits], place(4, bits).0);
    assert!(out.len() * bits + REACH <= bytes.len());
    avx2.vectorize(
        #[inline(always)]
        move || {
            for (group, out) in out.iter_mut().enumerate() {
                // SAFETY: the token proves AVX2. The loads end within `REACH` of the group, as `upper` is at most 10.
                unsafe {
                    let group = bytes.as_ptr().add(group * bits);
                    let words =
                        _mm256_shuffle_epi8(_mm256_loadu2_m128i(group.add(upper).cast(), group.cast()), *sources);
                    let twice =
                        _mm256_sra_epi32(_mm256_sllv_epi32(words, *shifts), _mm_cvtsi32_si128(31 - bits as i32));
                    let digits = _mm256_srai_epi32::<1>(_mm256_add_epi32(twice, _mm256_set1_epi32(1)));
                    _mm256_storeu_pd(out.as_mut_ptr(), _mm256_cvtepi32_pd(_mm256_castsi256_si128(digits)));
                    _mm256_storeu_pd(out[4..].as_mut_ptr(), _mm256_cvtepi32_pd(_mm256_extracti128_si256::<1>(digits)));
                }
            }
        },
    );
}

/// Fills `out` with joined pairs of `coefficients`, four at a time, and returns the last one added to [`ROUNDER`].
pub(super) fn join(avx2: Avx2, out: &mut [i64], coefficients: &[f64], bits: u32, scale: f64, last: u64) -> u64 {
    // SAFETY: the token proves AVX2 and FMA, and each turn stays within its chunks.
    avx2.vectorize(
        #[inline(always)]
        move || unsafe {
            let splat = |word: u64| must_cast::<_, __m256i>([word; 4]);
            let (rounder, scale, shift) =
                (_mm256_set1_pd(ROUNDER), _mm256_set1_pd(scale), _mm_cvtsi32_si128(bits as i32));
            let (bias, mask) = (splat(ROUNDER.to_bits() + (ROUNDER.to_bits() >> bits)), splat((1 << bits) - 1));
            let mut below = splat(last);
            for (out, x) in out.as_chunks_mut::<4>().0.iter_mut().zip(coefficients.as_chunks::<8>().0) {
                let first = _mm256_fmadd_pd(_mm256_loadu2_m128d(x[4..].as_ptr(), x.as_ptr()), scale, rounder);
                let second = _mm256_fmadd_pd(_mm256_loadu2_m128d(x[6..].as_ptr(), x[2..].as_ptr()), scale, rounder);
                let (first, second) = (_mm256_castpd_si256(first), _mm256_castpd_si256(second));
                let (low, high) = (_mm256_unpacklo_epi64(first, second), _mm256_unpackhi_epi64(first, second));
                let rotated = _mm256_permute4x64_epi64::<0b10_01_00_11>(high);
                let from_below = _mm256_srl_epi64(_mm256_blend_epi32::<0b11>(rotated, below), shift);
                let own = _mm256_add_epi64(low, _mm256_sll_epi64(_mm256_and_si256(high, mask), shift));
                _mm256_storeu_si256(out.as_mut_ptr().cast(), _mm256_add_epi64(own, _mm256_sub_epi64(from_below, bias)));
                below = rotated;
            }
            must_cast::<_, [u64; 4]>(below)[0]
        },
    )
}
