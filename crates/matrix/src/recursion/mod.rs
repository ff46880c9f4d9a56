//! The algorithms that work over any kind of entry, and the choice among them.

mod algebra;
mod blocks;
mod strassen;
mod triple_loop;

pub(crate) use algebra::{Algebra, Operands, Sign, Update};
pub(crate) use strassen::{Combination, Quadrant, SEVEN_PRODUCTS};
use sunder_core::Context;

use crate::view::Sides;

/// An algorithm to call by name, for experiments. The other entry points choose for themselves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// One dot product after another on one thread: Θ(n³), and the baseline.
    TripleLoop,
    /// Eight products of half the size, at least once and then down to Strassen's cutoff: Θ(n³).
    BlockRecursion,
    /// The cache-blocked product on vector instructions: Θ(n³).
    Classical,
    /// Seven products of half the size, at least once and then down to its cutoff: Θ(n^2.81).
    Strassen,
    /// Three real products for a complex one. For other entries it is [`Algorithm::Classical`].
    ThreeM,
}

impl Algorithm {
    /// Every algorithm.
    pub const ALL: &[Algorithm] =
        &[Self::TripleLoop, Self::BlockRecursion, Self::Classical, Self::Strassen, Self::ThreeM];
}

/// An algorithm, and how many times it halves a given product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    TripleLoop,
    Blocks(u32),
    Classical,
    Strassen(u32),
}

impl Method {
    /// The named algorithm, or else Strassen's while the shortest side is at least `cutoff`.
    pub fn choose(by_name: Option<Algorithm>, sides: Sides, cutoff: usize) -> Self {
        let least = u32::from(by_name.is_some() && sides.shortest() > 1);
        let levels = (sides.shortest() / cutoff).checked_ilog2().map_or(least, |halvings| halvings + 1);
        match by_name {
            Some(Algorithm::TripleLoop) => Self::TripleLoop,
            Some(Algorithm::BlockRecursion) => Self::Blocks(levels),
            Some(Algorithm::Strassen) | None if levels > 0 => Self::Strassen(levels),
            _ => Self::Classical,
        }
    }

    fn strassen_levels(self) -> u32 {
        if let Self::Strassen(levels) = self { levels } else { 0 }
    }

    /// The sides of the classical products that do most of the work.
    pub fn leaf(self, sides: Sides) -> Sides {
        sides.halved(self.strassen_levels())
    }

    /// The entries of scratch that [`Method::run`] needs, given [`Algebra::leaf_levels`].
    pub fn scratch_len(self, sides: Sides, leaf_levels: u32) -> usize {
        strassen::scratch_len(sides, self.strassen_levels().saturating_sub(leaf_levels))
    }

    /// Runs a product with no empty side.
    pub fn run<T: Clone + Send + Sync>(
        self,
        algebra: &mut dyn Algebra<T>,
        operands: Operands<'_, T>,
        scratch: &mut [T],
        cx: &Context,
    ) {
        match self {
            Self::TripleLoop => triple_loop::multiply(algebra, operands),
            Self::Blocks(levels) => blocks::multiply(algebra, operands, levels, cx),
            Self::Classical => algebra.classical(operands, cx),
            Self::Strassen(levels) => strassen::multiply(algebra, operands, levels, scratch, cx),
        }
    }
}
