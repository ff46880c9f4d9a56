//! The schoolbook product: coefficient k is the sum of a[i] · b[k - i], reduced once.
//!
//! Θ(n²). Each coefficient stands alone, so any window of the product costs only its own sums, and the two halves of a
//! window can run in parallel.

use sunder_core::Result;

use super::leaf::{self, narrow};
use crate::modular::ring::{PRODUCTS_PER_TERM, Ring};

impl Ring<'_> {
    /// Writes the coefficients of a · b from `skip` on, with zeros past its end.
    pub(in crate::modular) fn schoolbook(self, r: &mut [u64], skip: usize, a: &[u64], b: &[u64]) -> Result<()> {
        let (r, skip, a, b) = self.essential(r, skip, a, b);
        let work = r.len().saturating_mul(b.len().max(PRODUCTS_PER_TERM)) / PRODUCTS_PER_TERM;
        if self.is_large(work) && r.len() >= 2 * narrow::BLOCK {
            let (low, high) = r.split_at_mut((r.len() / 2).next_multiple_of(narrow::BLOCK));
            let middle = skip + low.len();
            self.fork(work, || self.schoolbook(low, skip, a, b), || self.schoolbook(high, middle, a, b))
        } else {
            leaf::window(r, skip, a, b, self)
        }
    }
}
