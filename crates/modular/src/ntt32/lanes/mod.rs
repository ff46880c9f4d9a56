//! Modular arithmetic on vectors of 32-bit words.

#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
#[cfg(target_arch = "x86_64")]
mod x86;

use bytemuck::{Pod, cast_slice, pod_read_unaligned};
use sunder_simd::Simd;

/// The most words that any vector holds.
pub const MAX_LANES: usize = 16;

/// The integer vectors of an instruction set. Arithmetic is lane by lane, unsigned, and wraps.
pub trait Lanes: Simd {
    /// A register of 32-bit words.
    type Words: Pod;
    /// As many 64-bit sums, in an order of the instruction set's own.
    type Sums: Pod;
    /// How many words a register holds.
    const LANES: usize = size_of::<Self::Words>() / size_of::<u32>();

    /// `word` in every lane.
    fn splat(self, word: u32) -> Self::Words;
    /// a + b.
    fn add(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// a - b.
    fn sub(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// The lesser of a and b.
    fn min(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// The low word of a · b.
    fn mul_low(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// The high word of a · `factor`, whose lanes are all the same.
    fn mul_high(self, a: Self::Words, factor: Self::Words) -> Self::Words;

    /// Adds `window[i] · factor` to sum i. The window holds one word more than a register, whose value is ignored.
    fn accumulate(self, sums: Self::Sums, window: &[u32], factor: u32) -> Self::Sums;
    /// Takes `bound` · 2^32 from each sum that reaches it.
    fn shrink_sums(self, sums: Self::Sums, bound: u32) -> Self::Sums;
    /// The low and the high words of the sums.
    fn halves(self, sums: Self::Sums) -> (Self::Words, Self::Words);

    /// Each sum over 2^32 modulo m, given the `inverse` of m modulo 2^32: its high word, less up to m - 1.
    ///
    /// Montgomery's step takes off the multiple of m with the same low word.
    #[inline(always)]
    fn montgomery(self, sums: [Self::Sums; 2], inverse: Self::Words, m: Self::Words) -> [Self::Words; 2] {
        let mut rests = [m; 2];
        for (rest, sums) in rests.iter_mut().zip(sums) {
            let (low, high) = self.halves(sums);
            *rest = self.sub(high, self.mul_high(self.mul_low(low, inverse), m));
        }
        rests
    }

    /// Writes the words to the start of `to`, as 64-bit values.
    fn widen(self, words: Self::Words, to: &mut [u64]);

    /// The first words of `from`, aligned or not.
    #[inline(always)]
    fn read(self, from: &[u32]) -> Self::Words {
        pod_read_unaligned(cast_slice(&from[..Self::LANES]))
    }

    /// Takes `bound` from each word that reaches it.
    #[inline(always)]
    fn shrink(self, a: Self::Words, bound: Self::Words) -> Self::Words {
        self.min(a, self.sub(a, bound))
    }

    /// a · `factor` modulo m, below 2m, for any words a and m up to 2^31.
    ///
    /// The stored quotient is at most 1 under factor · 2^32 / m, so the estimate of a · factor / m is less than 2 under
    /// it, and the low words alone give the remainder (Shoup's product).
    #[inline(always)]
    fn mul_mod(self, a: Self::Words, factor: Factor<Self::Words>, m: Self::Words) -> Self::Words {
        self.sub(self.mul_low(a, factor.value), self.mul_low(self.mul_high(a, factor.quotient), m))
    }

    /// `factor` in every lane.
    #[inline(always)]
    fn spread(self, factor: Factor<u32>) -> Factor<Self::Words> {
        Factor { value: self.splat(factor.value), quotient: self.splat(factor.quotient) }
    }
}

/// A residue prepared for many products.
#[derive(Clone, Copy, Debug)]
pub struct Factor<T> {
    /// The residue.
    pub value: T,
    /// value · 2^32 / modulus, rounded down.
    pub quotient: T,
}

impl Factor<u32> {
    /// The reduced product with any word.
    #[inline(always)]
    pub(super) fn times(self, a: u32, m: u32) -> u32 {
        let estimate = ((u64::from(a) * u64::from(self.quotient)) >> 32) as u32;
        let rest = a.wrapping_mul(self.value).wrapping_sub(estimate.wrapping_mul(m));
        rest.min(rest.wrapping_sub(m))
    }
}

/// Copies residues below 2^32 to the start of `to`, and fills the rest with zeros.
#[inline(always)]
pub fn narrow(to: &mut [u32], from: &[u64]) {
    let (head, tail) = to.split_at_mut(from.len());
    for (word, &residue) in head.iter_mut().zip(from) {
        *word = residue as u32;
    }
    tail.fill(0);
}
