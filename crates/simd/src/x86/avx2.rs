//! The 256-bit vectors of AVX2.

use super::*;
use crate::{
    Avx2, Vector,
    vector::{lanewise, layout, register},
};

/// Implements the partial load and store with a mask of `$words` 32-bit words a lane.
macro_rules! partial {
    ($scalar:ty, $words:expr, $load:ident, $store:ident) => {
        #[inline(always)]
        unsafe fn load_partial(_: Avx2, from: *const $scalar, count: usize) -> Self {
            // SAFETY: the token proves AVX2; the mask covers only the values that the caller vouches for.
            Self(unsafe { $load(from, first_words($words * count)) })
        }

        #[inline(always)]
        unsafe fn store_partial(self, to: *mut $scalar, count: usize) {
            // SAFETY: `self` proves AVX2; the mask covers only the values that the caller vouches for.
            unsafe { $store(to, first_words($words * count), self.0) }
        }
    };
}

/// A mask of the first `count` 32-bit words.
///
/// # Safety
/// The processor must have AVX2.
#[inline(always)]
unsafe fn first_words(count: usize) -> __m256i {
    // SAFETY: the caller vouches for AVX2.
    unsafe { _mm256_cmpgt_epi32(_mm256_set1_epi32(count as i32), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7)) }
}

const LOW_HALVES: i32 = 0x20;
const HIGH_HALVES: i32 = 0x31;
const SWAP_MIDDLE_QUARTERS: i32 = 0b11_01_10_00;

register! {
    /// Eight `f32` in an AVX2 register.
    F32x8(__m256), Avx2, _mm256_add_ps, _mm256_sub_ps, _mm256_mul_ps, |a| _mm256_xor_ps(a, _mm256_set1_ps(-0.0))
}

impl Vector for F32x8 {
    layout!([f32; 8], Avx2, _mm256_set1_ps, _mm256_loadu_ps, _mm256_storeu_ps);
    partial!(f32, 1, _mm256_maskload_ps, _mm256_maskstore_ps);
    lanewise!(mul_add(b, c) = _mm256_fmadd_ps);
    lanewise!(mul_sub(b, c) = _mm256_fmsub_ps);
    lanewise!(neg_mul_add(b, c) = _mm256_fnmadd_ps);
    lanewise!(mul_add_sub(b, c) = _mm256_fmaddsub_ps);
    lanewise!(swap_pairs = |a| _mm256_permute_ps::<0b10_11_00_01>(a));
    lanewise!(dup_even() = _mm256_moveldup_ps);
    lanewise!(dup_odd() = _mm256_movehdup_ps);
    lanewise!(reverse = |a| _mm256_permutevar8x32_ps(a, _mm256_setr_epi32(7, 6, 5, 4, 3, 2, 1, 0)));
    lanewise!(interleave -> pair = |a, b| {
        let (low, high) = (_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b));
        (_mm256_permute2f128_ps::<LOW_HALVES>(low, high), _mm256_permute2f128_ps::<HIGH_HALVES>(low, high))
    });
    lanewise!(deinterleave -> pair = |a, b| {
        let even = _mm256_castps_pd(_mm256_shuffle_ps::<0b10_00_10_00>(a, b));
        let odd = _mm256_castps_pd(_mm256_shuffle_ps::<0b11_01_11_01>(a, b));
        (
            _mm256_castpd_ps(_mm256_permute4x64_pd::<SWAP_MIDDLE_QUARTERS>(even)),
            _mm256_castpd_ps(_mm256_permute4x64_pd::<SWAP_MIDDLE_QUARTERS>(odd)),
        )
    });

    #[inline(always)]
    fn transpose(rows: &mut [Self]) {
        let rows = &mut rows[..8];
        // SAFETY: the rows were made with an AVX2 token.
        unsafe {
            // Transpose the four 4x4 quadrants within their 128-bit halves, then swap the two off the diagonal.
            let mut quadrants = [rows[0].0; 8];
            for top in [0, 4] {
                let (a, b, c, d) = (rows[top].0, rows[top + 1].0, rows[top + 2].0, rows[top + 3].0);
                let (ab_low, ab_high) = (_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b));
                let (cd_low, cd_high) = (_mm256_unpacklo_ps(c, d), _mm256_unpackhi_ps(c, d));
                quadrants[top] = _mm256_shuffle_ps::<0b01_00_01_00>(ab_low, cd_low);
                quadrants[top + 1] = _mm256_shuffle_ps::<0b11_10_11_10>(ab_low, cd_low);
                quadrants[top + 2] = _mm256_shuffle_ps::<0b01_00_01_00>(ab_high, cd_high);
                quadrants[top + 3] = _mm256_shuffle_ps::<0b11_10_11_10>(ab_high, cd_high);
            }
            for i in 0..4 {
                rows[i].0 = _mm256_permute2f128_ps::<LOW_HALVES>(quadrants[i], quadrants[i + 4]);
                rows[i + 4].0 = _mm256_permute2f128_ps::<HIGH_HALVES>(quadrants[i], quadrants[i + 4]);
            }
        }
    }
}

register! {
    /// Four `f64` in an AVX2 register.
    F64x4(__m256d), Avx2, _mm256_add_pd, _mm256_sub_pd, _mm256_mul_pd, |a| _mm256_xor_pd(a, _mm256_set1_pd(-0.0))
}

impl Vector for F64x4 {
    layout!([f64; 4], Avx2, _mm256_set1_pd, _mm256_loadu_pd, _mm256_storeu_pd);
    partial!(f64, 2, _mm256_maskload_pd, _mm256_maskstore_pd);
    lanewise!(mul_add(b, c) = _mm256_fmadd_pd);
    lanewise!(mul_sub(b, c) = _mm256_fmsub_pd);
    lanewise!(neg_mul_add(b, c) = _mm256_fnmadd_pd);
    lanewise!(mul_add_sub(b, c) = _mm256_fmaddsub_pd);
    lanewise!(swap_pairs = |a| _mm256_permute_pd::<0b0101>(a));
    lanewise!(dup_even() = _mm256_movedup_pd);
    lanewise!(dup_odd = |a| _mm256_permute_pd::<0b1111>(a));
    lanewise!(reverse = |a| _mm256_permute4x64_pd::<0b00_01_10_11>(a));
    lanewise!(interleave -> pair = |a, b| {
        let (low, high) = (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b));
        (_mm256_permute2f128_pd::<LOW_HALVES>(low, high), _mm256_permute2f128_pd::<HIGH_HALVES>(low, high))
    });
    lanewise!(deinterleave -> pair = |a, b| {
        let (low, high) = (_mm256_permute2f128_pd::<LOW_HALVES>(a, b), _mm256_permute2f128_pd::<HIGH_HALVES>(a, b));
        (_mm256_unpacklo_pd(low, high), _mm256_unpackhi_pd(low, high))
    });

    #[inline(always)]
    fn transpose(rows: &mut [Self]) {
        let rows = &mut rows[..4];
        // SAFETY: the rows were made with an AVX2 token.
        unsafe {
            let (a, b, c, d) = (rows[0].0, rows[1].0, rows[2].0, rows[3].0);
            let (ab_even, ab_odd) = (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b));
            let (cd_even, cd_odd) = (_mm256_unpacklo_pd(c, d), _mm256_unpackhi_pd(c, d));
            rows[0].0 = _mm256_permute2f128_pd::<LOW_HALVES>(ab_even, cd_even);
            rows[1].0 = _mm256_permute2f128_pd::<LOW_HALVES>(ab_odd, cd_odd);
            rows[2].0 = _mm256_permute2f128_pd::<HIGH_HALVES>(ab_even, cd_even);
            rows[3].0 = _mm256_permute2f128_pd::<HIGH_HALVES>(ab_odd, cd_odd);
        }
    }
}
