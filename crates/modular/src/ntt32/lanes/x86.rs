//! AVX2 and AVX-512. Their widening product takes only the even words, so sums are held as even and odd lanes.

use bytemuck::cast_slice;
use sunder_simd::{Avx2, Avx512, x86::*};

use super::Lanes;

/// The shuffles that copy each odd word down, and each even word up.
const DOWN: i32 = 0b11_11_01_01;
const UP: i32 = 0b10_10_00_00;

/// Implements the methods that differ between the two widths only in their intrinsics' names.
macro_rules! arithmetic {
    ($words:ty, $splat:ident, $splat_wide:ident, $add:ident, $add_wide:ident, $sub:ident, $min:ident,
     $mul_low:ident, $mul_even:ident, $shuffle:ident) => {
        type Words = $words;
        type Sums = [$words; 2];

        #[inline(always)]
        fn splat(self, word: u32) -> $words {
            // SAFETY: the token proves the instruction set.
            unsafe { $splat(word as i32) }
        }

        arithmetic!($words: add = $add, sub = $sub, min = $min, mul_low = $mul_low);

        #[inline(always)]
        fn mul_high(self, a: $words, factor: $words) -> $words {
            // SAFETY: the token proves the instruction set.
            self.halves(unsafe { [$mul_even(a, factor), $mul_even($shuffle::<DOWN>(a), factor)] }).1
        }

        #[inline(always)]
        fn accumulate(self, [even, odd]: Self::Sums, window: &[u32], factor: u32) -> Self::Sums {
            // A load one word on brings the odd words down without a shuffle, and the next window shares it.
            let (at_even, at_odd, factor) = (self.read(window), self.read(&window[1..]), self.splat(factor));
            // SAFETY: the token proves the instruction set.
            unsafe { [$add_wide(even, $mul_even(at_even, factor)), $add_wide(odd, $mul_even(at_odd, factor))] }
        }

        #[inline(always)]
        fn montgomery(self, [[a, b], [c, d]]: [Self::Sums; 2], inverse: $words, m: $words) -> [$words; 2] {
            let mut multiples = [a, b, c, d];
            for factor in [inverse, m] {
                for multiple in &mut multiples {
                    // SAFETY: the token proves the instruction set.
                    *multiple = unsafe { $mul_even(*multiple, factor) };
                }
            }
            // The low words cancel, so nothing borrows from the high ones.
            let [e, f, g, h] = multiples;
            [self.halves([self.sub(a, e), self.sub(b, f)]).1, self.halves([self.sub(c, g), self.sub(d, h)]).1]
        }

        #[inline(always)]
        fn shrink_sums(self, [even, odd]: Self::Sums, bound: u32) -> Self::Sums {
            // SAFETY: the token proves the instruction set.
            let bound = unsafe { $splat_wide(i64::from(bound) << 32) };
            [self.shrink(even, bound), self.shrink(odd, bound)]
        }
    };
    ($words:ty: $($name:ident = $intrinsic:ident),+) => {$(
        #[inline(always)]
        fn $name(self, a: $words, b: $words) -> $words {
            // SAFETY: the token proves the instruction set.
            unsafe { $intrinsic(a, b) }
        }
    )+};
}

#[inline(always)]
fn write<T: bytemuck::Pod>(registers: [T; 2], to: &mut [u64]) {
    let values = cast_slice(&registers);
    to[..values.len()].copy_from_slice(values);
}

impl Lanes for Avx2 {
    arithmetic! {
        __m256i, _mm256_set1_epi32, _mm256_set1_epi64x, _mm256_add_epi32, _mm256_add_epi64, _mm256_sub_epi32,
        _mm256_min_epu32, _mm256_mullo_epi32, _mm256_mul_epu32, _mm256_shuffle_epi32
    }

    #[inline(always)]
    fn halves(self, [even, odd]: Self::Sums) -> (__m256i, __m256i) {
        // SAFETY: the token proves AVX2.
        unsafe {
            let low = _mm256_blend_epi32::<0xaa>(even, _mm256_shuffle_epi32::<UP>(odd));
            (low, _mm256_blend_epi32::<0xaa>(_mm256_shuffle_epi32::<DOWN>(even), odd))
        }
    }

    #[inline(always)]
    fn widen(self, words: __m256i, to: &mut [u64]) {
        let [low, high]: [__m128i; 2] = bytemuck::must_cast(words);
        // SAFETY: the token proves AVX2.
        write(unsafe { [_mm256_cvtepu32_epi64(low), _mm256_cvtepu32_epi64(high)] }, to);
    }
}

impl Lanes for Avx512 {
    arithmetic! {
        __m512i, _mm512_set1_epi32, _mm512_set1_epi64, _mm512_add_epi32, _mm512_add_epi64, _mm512_sub_epi32,
        _mm512_min_epu32, _mm512_mullo_epi32, _mm512_mul_epu32, _mm512_shuffle_epi32
    }

    #[inline(always)]
    fn halves(self, [even, odd]: Self::Sums) -> (__m512i, __m512i) {
        // SAFETY: the token proves AVX-512.
        unsafe {
            (_mm512_mask_shuffle_epi32::<UP>(even, 0xaaaa, odd), _mm512_mask_shuffle_epi32::<DOWN>(odd, 0x5555, even))
        }
    }

    #[inline(always)]
    fn widen(self, words: __m512i, to: &mut [u64]) {
        let [low, high]: [__m256i; 2] = bytemuck::must_cast(words);
        // SAFETY: the token proves AVX-512.
        write(unsafe { [_mm512_cvtepu32_epi64(low), _mm512_cvtepu32_epi64(high)] }, to);
    }
}
