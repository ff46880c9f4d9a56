//! Interpolation up the product tree.
//!
//! Lagrange's formula is P times the sum of the fractions weight_i / (x - x_i). The weights take one evaluation, of P'.
//! The fractions are added in pairs, A/L + B/R = (A·R + B·L) / (L·R), and the tree holds every denominator already.
//!
//! T(n) = 2 T(n/2) + Θ(n log n), so Θ(n log² n).

use sunder_core::{Result, Scratch};

use super::{
    lagrange::sum_of_quotients,
    tree::{Node, work},
};
use crate::modular::{mul::Needs, ring::Ring};

impl Ring<'_> {
    pub(super) fn interpolate(self, r: &mut [u64], points: &[u64], values: &[u64]) -> Result<()> {
        let tree = self.tree(points)?;
        let (mut derivative, mut weights) = (Scratch::try_new(points.len())?, Scratch::try_new(points.len())?);
        self.derivative(&mut derivative, tree.root().product());
        self.evaluate_on(tree.root(), &mut weights, &derivative)?;
        self.weigh(&mut weights, points, values)?;
        self.ascend(tree.root(), r, &mut derivative, &weights)
    }

    /// Writes the `numerator` of the sum of the node's fractions, with the help of `spare` room as long.
    fn ascend(self, node: Node, numerator: &mut [u64], spare: &mut [u64], weights: &[u64]) -> Result<()> {
        let Some([left, right]) = node.children() else {
            return sum_of_quotients(numerator, node.product(), node.points, weights, self.modulus);
        };
        let (n, middle) = (node.points.len(), left.points.len());
        let ((a, b), (a_spare, b_spare)) = (spare.split_at_mut(middle), numerator.split_at_mut(middle));
        self.fork(
            work(n),
            || self.ascend(left, a, a_spare, &weights[..middle]),
            || self.ascend(right, b, b_spare, &weights[middle..]),
        )?;
        let needs = Needs { terms: n, factors: [left.product().len(), right.product().len()], window: n, products: 2 };
        self.plan(needs)?.dot(numerator, [a, right.product()], [b, left.product()])
    }
}
