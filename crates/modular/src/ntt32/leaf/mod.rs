//! The vector loops of the transform.
//!
//! Values are reduced lazily (Harvey): below 4p on the way down, and below 2p on the way up. Every slice of words
//! starts on a register's boundary and holds whole registers.

pub(super) mod butterflies;
pub(super) mod convert;
pub(super) mod residues;

use super::{
    lanes::{Factor, Lanes},
    twiddles::Twiddles,
};

/// The constants of a loop, in registers.
#[derive(Clone, Copy)]
struct Field<'a, S: Lanes> {
    simd: S,
    p: S::Words,
    twice: S::Words,
    values: &'a [u32],
    quotients: &'a [u32],
}

impl<'a, S: Lanes> Field<'a, S> {
    #[inline(always)]
    fn new(simd: S, twiddles: &'a Twiddles) -> Self {
        let (p, values) = (twiddles.prime.value(), &twiddles.values[..]);
        let quotients = &twiddles.quotients[..values.len()];
        Self { simd, p: simd.splat(p), twice: simd.splat(2 * p), values, quotients }
    }

    #[inline(always)]
    fn twiddle(self, block: usize) -> Factor<S::Words> {
        self.simd.spread(Factor { value: self.values[block], quotient: self.quotients[block] })
    }

    /// From any word to below 2p.
    #[inline(always)]
    fn mul(self, a: S::Words, w: Factor<S::Words>) -> S::Words {
        self.simd.mul_mod(a, w, self.p)
    }

    /// From below 4p to below 2p.
    #[inline(always)]
    fn shrink(self, a: S::Words) -> S::Words {
        self.simd.shrink(a, self.twice)
    }

    /// From below 2p to below p.
    #[inline(always)]
    fn settle(self, a: S::Words) -> S::Words {
        self.simd.shrink(a, self.p)
    }

    /// From below 2p to below 4p.
    #[inline(always)]
    fn add(self, a: S::Words, b: S::Words) -> S::Words {
        self.simd.add(a, b)
    }

    /// From below 2p to below 4p.
    #[inline(always)]
    fn sub(self, a: S::Words, b: S::Words) -> S::Words {
        self.simd.sub(self.simd.add(a, self.twice), b)
    }
}
