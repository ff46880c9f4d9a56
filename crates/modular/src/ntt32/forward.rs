//! The forward transform: from a polynomial modulo x^2n - w² to its residues modulo x^n - w and x^n + w, recursively.
//!
//! T(n) = 2 T(n/2) + Θ(n), so Θ(n log n). Only the first `wanted` words are computed, and only blocks that hold some of
//! them are split, so that the cost follows the length of the product and not the next power of two.

use sunder_simd::dispatch;

use super::{
    leaf::{
        butterflies::{self, Step, halves},
        residues,
    },
    schedule::Schedule,
    shortest, width,
};

/// What happens to each finished block while it is still in the cache.
#[derive(Clone, Copy)]
pub(super) enum Then<'a> {
    Keep,
    Square,
    Multiply { by: &'a [u32], plus: Option<&'a [u32]> },
}

impl Schedule<'_> {
    /// Transforms the coefficients `a`, which fit in `data`.
    pub(super) fn forward(self, data: &mut [u32], block: usize, wanted: usize, a: &[u64], then: Then) {
        let half = data.len() / 2;
        if wanted == 0 {
        } else if a.len() <= half && half >= shortest(self.arch) {
            // A short polynomial is its own residue on both sides.
            let [low, high] = halves(data);
            self.fork(
                wanted,
                || self.forward(low, 2 * block, wanted.min(half), a, then),
                || self.forward(high, 2 * block + 1, wanted.saturating_sub(half), a, then),
            );
        } else {
            self.load(data, a);
            self.descend(data, block, wanted, then);
        }
    }

    fn descend(self, data: &mut [u32], block: usize, wanted: usize, then: Then) {
        let half = data.len() / 2;
        if wanted == data.len() {
            self.descend_whole(data, block, then);
        } else if wanted > 0 {
            let [low, high] = halves(data);
            self.step(Step::Split, [low, high], block);
            self.fork(
                wanted,
                || self.descend(low, 2 * block, wanted.min(half), then),
                || self.descend(high, 2 * block + 1, wanted.saturating_sub(half), then),
            );
        }
    }

    fn descend_whole(self, data: &mut [u32], block: usize, then: Then) {
        if !self.is_in_cache(data.len()) {
            self.double_step::<true>(data, block);
            return self.each_quarter(data, block, &|quarter, block| self.descend_whole(quarter, block, then));
        }
        dispatch!(self.arch, |simd| butterflies::descend(simd, self.twiddles, data, block));
        let words = block * data.len()..(block + 1) * data.len();
        let (by, plus) = match then {
            Then::Keep => return,
            Then::Square => (None, None),
            Then::Multiply { by, plus } => (Some(&by[words.clone()]), plus),
        };
        let first = words.start >> width(self.arch).ilog2();
        dispatch!(self.arch, |simd| residues::multiply(simd, self.twiddles, data, by, first));
        if let Some(plus) = plus {
            dispatch!(self.arch, |simd| residues::add(simd, self.twiddles, data, &plus[words]));
        }
    }
}
