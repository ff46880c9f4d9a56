//! Arrays of words, for the compiler to vectorise as it can.

use std::array::from_fn;

use sunder_simd::Portable;

use super::Lanes;

type Words = [u32; 4];
type Sums = [u64; 4];

impl Lanes for Portable {
    type Words = Words;
    type Sums = Sums;

    #[inline(always)]
    fn splat(self, word: u32) -> Words {
        [word; 4]
    }

    #[inline(always)]
    fn add(self, a: Words, b: Words) -> Words {
        from_fn(|i| a[i].wrapping_add(b[i]))
    }

    #[inline(always)]
    fn sub(self, a: Words, b: Words) -> Words {
        from_fn(|i| a[i].wrapping_sub(b[i]))
    }

    #[inline(always)]
    fn min(self, a: Words, b: Words) -> Words {
        from_fn(|i| a[i].min(b[i]))
    }

    #[inline(always)]
    fn mul_low(self, a: Words, b: Words) -> Words {
        from_fn(|i| a[i].wrapping_mul(b[i]))
    }

    #[inline(always)]
    fn mul_high(self, a: Words, factor: Words) -> Words {
        from_fn(|i| ((u64::from(a[i]) * u64::from(factor[i])) >> 32) as u32)
    }

    #[inline(always)]
    fn accumulate(self, sums: Sums, window: &[u32], factor: u32) -> Sums {
        let words = self.read(window);
        from_fn(|i| sums[i] + u64::from(words[i]) * u64::from(factor))
    }

    #[inline(always)]
    fn shrink_sums(self, sums: Sums, bound: u32) -> Sums {
        from_fn(|i| sums[i].min(sums[i].wrapping_sub(u64::from(bound) << 32)))
    }

    #[inline(always)]
    fn halves(self, sums: Sums) -> (Words, Words) {
        (from_fn(|i| sums[i] as u32), from_fn(|i| (sums[i] >> 32) as u32))
    }

    #[inline(always)]
    fn widen(self, words: Words, to: &mut [u64]) {
        to[..4].copy_from_slice(&words.map(u64::from));
    }
}
