//! The product by a complex transform, which rounds to the exact result: Θ(n log n).
//!
//! A transform of n terms multiplies modulo x^n + 1.

use sunder_core::{Result, cutoffs::poly};
use sunder_modular::{
    fft::{Plan, Product, Shape},
    ntt,
};

use super::{MulAlgorithm, Needs, wrapped::Wrap};
use crate::{modular::ring::Ring, shape::product_len};

/// The fixed cost of a product by transform, in terms.
const OVERHEAD: usize = 64;
/// The three transforms modulo one prime cost as much as this many transforms of one digit.
const TRANSFORMS_PER_PRIME: usize = 5;

impl Ring<'_> {
    /// A plan, unless transforms modulo primes have to serve or are cheaper, with room for `summands` products in a sum.
    pub(super) fn fft_plan(self, shape: Shape, factors: [usize; 2], products: usize, summands: f64) -> Option<Plan> {
        let plan = Plan::new(self.modulus, shape, factors, products, self.cx)?;
        let primes = ntt::primes_needed(self.modulus.value(), shape.terms(), summands, self.cx);
        // The primes have the higher fixed cost, which each transform that they save makes up for sooner.
        let saved = (4 * plan.digits() - 1).checked_sub(TRANSFORMS_PER_PRIME * primes);
        saved.is_none_or(|saved| factors[0].min(factors[1]) < self.cx.cutoff(&poly::NTT_EVEN) >> saved).then_some(plan)
    }

    /// Writes the first coefficients of a · b, at least as many as `a` has. `b` is not empty and no longer than `a`.
    pub(super) fn fft(self, r: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        let (terms, arch) = (product_len(a.len(), b.len()), self.cx.arch());
        let piece = Shape::above(piece_len(terms, b.len()), arch).map_or(terms, Shape::terms);
        if piece < a.len() {
            let needs = Needs { terms: piece, factors: [piece, b.len()], window: piece, products: 1 };
            let plan = self.plan_by(MulAlgorithm::Fft, needs)?;
            let prepared = plan.prepare(b)?;
            return self.in_overlapping_pieces(r, a, piece, b.len() - 1, &|r, skip, a| plan.mul(r, skip, a, &prepared));
        }
        let whole = Shape::above(terms, arch);
        let pays = |short: &Shape| {
            let cost = short.terms() + 2 * (terms - short.terms()) + OVERHEAD;
            a.len() <= short.terms() && whole.is_some_and(|whole| cost < whole.terms())
        };
        if let Some(shape) = Shape::below(terms, arch).filter(pays).or(whole)
            && let Some(plan) = self.fft_plan(shape, [a.len(), b.len()], 1, b.len() as f64 * ntt::TYPICAL_SHARE)
            && let (low, _) = r.split_at_mut(shape.terms().min(r.len()))
            && plan.mul(low, 0, Product::Pair([a, b]), self.cx)?
        {
            return self.undo_wrap(r, shape.terms(), Wrap::MinusOne, a, b);
        }
        self.ntt(r, a, b)
    }
}

/// A length for equal pieces of a product of `terms` coefficients, in which the overlap of `short` is a small part.
fn piece_len(terms: usize, short: usize) -> usize {
    terms.div_ceil(terms.div_ceil(8 * short + 8 * OVERHEAD)) + short - 1
}
