//! The product tree: each node holds the product of x - x_i over its points, and its children share those points.
//!
//! T(n) = 2 T(n/2) + Θ(n log n), so Θ(n log² n) time, and Θ(n) memory on each of log n levels. The left child takes a
//! power of two, so that all but one node of a level fill their transforms exactly.

use sunder_core::{Result, Scratch, cutoffs::poly};
use sunder_modular::Modulus;

use crate::modular::{mul::Needs, ring::Ring};

/// A walk over a tree costs about as much for each point as a transform does for this many terms.
const TERMS_PER_POINT: usize = 32;

/// The cost of a walk over the tree of `points` points, in terms of a transform.
pub(super) fn work(points: usize) -> usize {
    points * TERMS_PER_POINT
}

fn left_share(points: usize) -> usize {
    points.next_power_of_two() / 2
}

/// How many coefficients a tree holds: the root's first, then the left subtree's, then the right one's.
fn room(points: usize, leaf: usize) -> usize {
    if points <= leaf {
        return points + 1;
    }
    let left = room(left_share(points), leaf);
    points + 1 + left + if points.is_power_of_two() { left } else { room(points - left_share(points), leaf) }
}

/// A tree over at least one point.
pub(super) struct Tree<'a> {
    points: &'a [u64],
    products: Scratch<u64>,
    leaf: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    pub(super) points: &'a [u64],
    products: &'a [u64],
    leaf: usize,
}

impl Tree<'_> {
    pub(super) fn root(&self) -> Node<'_> {
        Node { points: self.points, products: &self.products, leaf: self.leaf }
    }
}

impl<'a> Node<'a> {
    /// The product of x - x_i over the node's points.
    pub(super) fn product(self) -> &'a [u64] {
        &self.products[..=self.points.len()]
    }

    pub(super) fn children(self) -> Option<[Self; 2]> {
        let (n, leaf) = (self.points.len(), self.leaf);
        (n > leaf).then(|| {
            let (xs, ys) = self.points.split_at(left_share(n));
            let (left, right) = self.products[n + 1..].split_at(room(xs.len(), leaf));
            [Node { points: xs, products: left, leaf }, Node { points: ys, products: right, leaf }]
        })
    }
}

impl Ring<'_> {
    pub(super) fn tree(self, points: &[u64]) -> Result<Tree<'_>> {
        let leaf = self.cx.cutoff(&poly::TREE_LEAF);
        let mut products = Scratch::try_new(room(points.len(), leaf))?;
        self.grow(&mut products, points, leaf)?;
        Ok(Tree { points, products, leaf })
    }

    fn grow(self, products: &mut [u64], points: &[u64], leaf: usize) -> Result<()> {
        let n = points.len();
        let (product, below) = products.split_at_mut(n + 1);
        if n <= leaf {
            expand(product, points, self.modulus);
            return Ok(());
        }
        let (xs, ys) = points.split_at(left_share(n));
        let (left, right) = below.split_at_mut(room(xs.len(), leaf));
        self.fork(work(n), || self.grow(left, xs, leaf), || self.grow(right, ys, leaf))?;

        // The leading 1 may wrap around onto the constant term, so both are set apart.
        let plan = self.plan(Needs { terms: n, factors: [xs.len() + 1, ys.len() + 1], window: n, products: 1 })?;
        plan.product(&mut product[..n], 0, &left[..=xs.len()], &right[..=ys.len()])?;
        (product[0], product[n]) = (self.modulus.mul(left[0], right[0]), 1);
        Ok(())
    }
}

/// Multiplies out the product of x - x_i, one factor at a time.
pub(super) fn expand(product: &mut [u64], points: &[u64], modulus: Modulus) {
    product[0] = 1;
    for (degree, &point) in points.iter().enumerate() {
        let (root, mut lower) = (modulus.neg(point), 0);
        for coefficient in &mut product[..degree] {
            (*coefficient, lower) = (modulus.mul_add(root, *coefficient, lower), *coefficient);
        }
        (product[degree], product[degree + 1]) = (modulus.add(root, lower), 1);
    }
}
