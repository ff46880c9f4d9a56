//! The product by transform: evaluate both factors at roots of unity, multiply the values, and interpolate.
//!
//! T(n) = 2 T(n/2) + Θ(n) for each transform, so Θ(n log n). A prime below 2^30 with enough roots of unity is
//! transformed as it is. Any other modulus takes the exact product modulo several primes, and then its remainder.

use std::ptr;

use sunder_core::Result;
use sunder_modular::{ntt, ntt32};

use crate::{modular::ring::Ring, shape::product_len};

/// A long factor is taken in pieces of at least this many times the short one, so that little of each is overlap.
const PIECE_RATIO: usize = 8;

impl Ring<'_> {
    /// Writes the first coefficients of a · b, where `b` is not empty and no longer than `a`.
    pub(super) fn ntt(self, r: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        let (terms, piece) = (product_len(a.len(), b.len()), (PIECE_RATIO * b.len()).next_power_of_two());
        match ntt32::Plan::new(self.modulus, terms.min(piece), self.cx)? {
            None => ntt::mul_mod(r, a, b, self.modulus.value(), self.cx),
            Some(plan) if ptr::eq(a, b) => plan.square(r, a, self.cx),
            Some(plan) => {
                let spectrum = plan.transform(b, self.cx)?;
                if terms <= piece {
                    return plan.mul(r, 0, a, &spectrum, self.cx);
                }
                self.in_overlapping_pieces(r, a, piece, b.len() - 1, &|r, skip, a| {
                    plan.mul(r, skip, a, &spectrum, self.cx)
                })
            }
        }
    }
}
