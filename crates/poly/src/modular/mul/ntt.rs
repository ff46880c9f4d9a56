//! The product by transform: evaluate both factors at roots of unity, multiply the values, and interpolate.
//!
//! T(n) = 2 T(n/2) + Θ(n) for each transform, so Θ(n log n). A prime below 2^30 with enough roots of unity is
//! transformed as it is. Any other modulus takes the exact product modulo several primes, and then its remainder.

use std::ptr;

use sunder_core::Result;
use sunder_modular::{ntt, ntt32};

use super::wrapped::Wrap;
use crate::{modular::ring::Ring, shape::product_len};

/// A long factor is taken in pieces of at least this many times the short one, so that little of each is overlap.
const PIECE_RATIO: usize = 8;
/// A shorter plan may be rounded up, and then does not wrap around.
const SHORTEST_WRAPPED: usize = 4 * ntt32::lanes::MAX_LANES;

impl Ring<'_> {
    /// Writes the first coefficients of a · b, where `b` is not empty and no longer than `a`.
    pub(super) fn ntt(self, r: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        let (terms, piece) = (product_len(a.len(), b.len()), (PIECE_RATIO * b.len()).next_power_of_two());
        let len = if terms <= piece { transform_len(terms, a.len()) } else { piece };
        let Some(plan) = ntt32::Plan::new(self.modulus, len, self.cx)? else {
            return ntt::mul_mod(r, a, b, self.modulus.value(), self.cx);
        };
        if terms > piece {
            let spectrum = plan.transform(b, self.cx)?;
            let task = |r: &mut [u64], skip, a: &[u64]| plan.mul(r, skip, a, &spectrum, self.cx);
            return self.in_overlapping_pieces(r, a, piece, b.len() - 1, &task);
        }
        let (low, _) = r.split_at_mut(len.min(r.len()));
        if ptr::eq(a, b) {
            plan.square(low, a, self.cx)?;
        } else {
            plan.mul(low, 0, a, &plan.transform(b, self.cx)?, self.cx)?;
        }
        self.undo_wrap(r, len, Wrap::One, a, b)
    }
}

/// All `terms` of a product, or the power of two below if it holds the `longer` factor and is cheaper.
fn transform_len(terms: usize, longer: usize) -> usize {
    let below = 1 << terms.ilog2();
    // Truncation takes passes over the next power of two, which cost as much as a fifth of the one below.
    if below >= longer.max(SHORTEST_WRAPPED) && terms - below < below / 5 { below } else { terms }
}
