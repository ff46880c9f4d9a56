//! The conversions in AVX-512, whose masked loads need no padded copy of a factor.

use bytemuck::must_cast;
use sunder_simd::{Avx512, Simd, x86::*};

use super::digits::ROUNDER;
use crate::mul::fft::shape::WIDEST;

/// For each width, the pairs of bytes that each lane takes, counted from one byte below the group, and the shifts that
/// take the digits to the top of their lanes.
static PLACES: [[__m512i; 2]; WIDEST + 1] = {
    let (mut places, mut i) = ([[[0u64; 8]; 2]; WIDEST + 1], 0);
    while i < 8 * places.len() {
        let (bits, digit) = (i / 8, i % 8);
        let below = (7 + digit * bits) as u64;
        places[bits][0][digit] = below / 16 * 0x0001_0001_0001_0001 + 0x0003_0002_0001_0000;
        places[bits][1][digit] = 63 - bits as u64 - below % 16;
        i += 1;
    }
    must_cast(places)
};

/// Fills `out` with the groups of digits of `bytes` from group `first` on, and then with zeros.
pub(super) fn unpack(avx512: Avx512, out: &mut [[f64; 8]], bytes: &[u8], first: usize, bits: usize) {
    const LOADED: usize = size_of::<__m256i>();
    let [sources, shifts] = &PLACES[bits];
    let (out, zeros) = out.split_at_mut((bytes.len() / bits + 1).saturating_sub(first).min(out.len()));
    zeros.as_flattened_mut().fill(0.0);
    // SAFETY: the token proves AVX-512. A load is either wholly within `bytes`, or masked to the part that is.
    avx512.vectorize(
        #[inline(always)]
        move || unsafe {
            let (sources, shifts) = (*sources, *shifts);
            let (down, one) = (_mm512_set1_epi64(63 - bits as i64), _mm512_set1_epi64(1));
            for (start, out) in (first..).map(|group| group * bits).zip(out) {
                let below = bytes.as_ptr().wrapping_add(start).wrapping_sub(1);
                let loaded = if start > 0 && start + LOADED <= bytes.len() {
                    _mm256_loadu_si256(below.cast())
                } else {
                    let within = (1u64 << (bytes.len() + 1 - start).min(LOADED)) - 1;
                    _mm256_maskz_loadu_epi8(within as u32 & !u32::from(start == 0), below.cast())
                };
                let words = _mm512_permutexvar_epi16(sources, _mm512_zextsi256_si512(loaded));
                let twice = _mm512_srav_epi64(_mm512_sllv_epi64(words, shifts), down);
                let digits = _mm512_srai_epi64::<1>(_mm512_add_epi64(twice, one));
                _mm512_storeu_pd(out.as_mut_ptr(), _mm512_cvtepi64_pd(digits));
            }
        },
    );
}

/// Fills `out` with joined pairs of `coefficients`, eight at a time, and returns the last one added to [`ROUNDER`].
pub(super) fn join(avx512: Avx512, out: &mut [i64], coefficients: &[f64], bits: u32, scale: f64, last: u64) -> u64 {
    // SAFETY: the token proves AVX-512, and each turn stays within its chunks.
    avx512.vectorize(
        #[inline(always)]
        move || unsafe {
            let splat = |word: u64| must_cast::<_, __m512i>([word; 8]);
            let (rounder, scale, shift) = (_mm512_set1_pd(ROUNDER), _mm512_set1_pd(scale), splat(bits.into()));
            let (bias, mask) = (splat(ROUNDER.to_bits() + (ROUNDER.to_bits() >> bits)), splat((1 << bits) - 1));
            let [even, odd] = must_cast([[0u64, 2, 4, 6, 8, 10, 12, 14], [1, 3, 5, 7, 9, 11, 13, 15]]);
            let mut below = splat(last);
            for (out, x) in out.as_chunks_mut::<8>().0.iter_mut().zip(coefficients.as_chunks::<16>().0) {
                let [first, second]: [__m512d; 2] = must_cast(*x);
                let first = _mm512_castpd_si512(_mm512_fmadd_pd(first, scale, rounder));
                let second = _mm512_castpd_si512(_mm512_fmadd_pd(second, scale, rounder));
                let low = _mm512_permutex2var_epi64(first, even, second);
                let high = _mm512_permutex2var_epi64(first, odd, second);
                let from_below = _mm512_srlv_epi64(_mm512_alignr_epi64::<7>(high, below), shift);
                let own = _mm512_add_epi64(low, _mm512_sllv_epi64(_mm512_and_si512(high, mask), shift));
                *out = must_cast(_mm512_add_epi64(own, _mm512_sub_epi64(from_below, bias)));
                below = high;
            }
            must_cast::<_, [u64; 8]>(below)[7]
        },
    )
}
