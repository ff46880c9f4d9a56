//! Evaluation down the product tree.
//!
//! A node with the product P = L · R needs only a mod P, and a leaf's values are those of its remainder. Instead of the
//! remainder, each node holds the first deg P digits of the fraction (a mod P) / P in powers of 1/x (Bernstein's scaled
//! remainder tree). That fraction times R is the left child's, but for a whole part, so no node divides but the root.
//!
//! T(n) = 2 T(n/2) + Θ(n log n), so Θ(n log² n).

use sunder_core::{Result, Scratch};

use super::{
    horner::horner,
    tree::{Node, work},
};
use crate::modular::{mul::Needs, ring::Ring};

/// Fewer points than this are not worth a tree of their own, however short the polynomial.
const LEAST_BATCH: usize = 64;

impl Ring<'_> {
    pub(super) fn evaluate(self, values: &mut [u64], a: &[u64], points: &[u64]) -> Result<()> {
        // Above the degree of `a`, a tree would only hand it down unchanged.
        self.in_pieces(values, a.len().next_power_of_two().max(LEAST_BATCH), &|values, start| {
            self.evaluate_on(self.tree(&points[start..start + values.len()])?.root(), values, a)
        })
    }

    pub(super) fn evaluate_on(self, root: Node, values: &mut [u64], a: &[u64]) -> Result<()> {
        // The digits of a / P come from the top down, and the last n of them lie after the point.
        let (terms, mut digits) = (a.len(), Scratch::try_new(a.len())?);
        let algorithm = self.choose_division(terms, root.product().len());
        let (dividend, divisor) = (self.reversed(a, terms)?, self.reversed(root.product(), terms)?);
        self.series_quotient(algorithm, &mut digits, &dividend, &divisor, 1)?;
        drop((dividend, divisor));
        let mut fraction = self.table(values.len(), |i| if i < terms { digits[terms - 1 - i] } else { 0 })?;
        drop(digits);
        self.descend(root, &mut fraction, values, true)
    }

    /// Takes the node's `fraction`, the least digit first, and `spare` room as long. Leaves the values in `spare` if
    /// `into_spare`, and otherwise in `fraction`.
    fn descend(self, node: Node, fraction: &mut [u64], spare: &mut [u64], into_spare: bool) -> Result<()> {
        let n = node.points.len();
        let Some([left, right]) = node.children() else {
            self.schoolbook(spare, n, fraction, node.product())?;
            horner(fraction, spare, node.points, self.modulus);
            if into_spare {
                spare.copy_from_slice(fraction);
            }
            return Ok(());
        };
        let (for_left, for_right) = spare.split_at_mut(left.points.len());
        {
            let plan = self.plan(Needs {
                terms: n,
                factors: [n, left.product().len()],
                window: right.product().len(),
                products: 1,
            })?;
            let fraction = plan.prepare(fraction)?;
            self.fork(
                n,
                || plan.mul(for_left, right.points.len(), right.product(), &fraction),
                || plan.mul(for_right, left.points.len(), left.product(), &fraction),
            )?;
        }
        let (left_spare, right_spare) = fraction.split_at_mut(left.points.len());
        self.fork(
            work(n),
            || self.descend(left, for_left, left_spare, !into_spare),
            || self.descend(right, for_right, right_spare, !into_spare),
        )
    }
}
