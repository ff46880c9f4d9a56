//! The roots of unity, in tables whose size does not depend on the transform's length.
//!
//! A tree of nodes starts from x^n - e(θ), where e(1) is a whole turn. Node j at depth d has the angle (θ + j') / 2^d,
//! where j' is j with its d bits reversed. So the angle is the sum of a part that the low bits of j decide, and one that
//! its high bits do: that gives the roots beyond the tables.

use once_cell::race::OnceBox;
use sunder_core::Scratch;

use super::{
    circle::{exact_root, product, rounded},
    shape::ODD,
};

/// How many depths a table has.
pub(super) const STORED_DEPTHS: u32 = 11;
/// The greatest depth that has roots.
pub(super) const DEEPEST: u32 = 2 * (STORED_DEPTHS - 1);
/// The nodes at a table's last depth.
pub(super) const WIDEST: usize = 1 << (STORED_DEPTHS - 1);
/// The distance between the parts of a table, which keeps them out of each other's cache sets.
pub(super) const PART: usize = 2 * WIDEST + 24;

/// The real and imaginary parts of w, w² and w³, where w⁴ is a node's root. Node j of depth d is at 2^d + j.
struct Table(Scratch<f64>);

impl Table {
    /// The table for θ = `angle` / `turn`, with every angle divided by 2^`shift`.
    ///
    /// An entry is a product of at most 11 exact roots, so it is within 0.29 · 2^-53 before it is rounded.
    #[cold]
    fn new(angle: usize, turn: usize, shift: u32) -> Box<Self> {
        let mut table = Scratch::new(6 * PART);
        for (power, parts) in (1..).zip(table.chunks_exact_mut(2 * PART)) {
            let mut of_index = vec![exact_root(0, 1)];
            for depth in 0..STORED_DEPTHS {
                let first = exact_root(power * angle, turn << (depth + 2 + shift));
                for (at, &root) in (1 << depth..).zip(&of_index) {
                    [parts[at], parts[PART + at]] = rounded(product(first, root));
                }
                let of_bit = exact_root(power, 1 << (depth + 3 + shift));
                (0..of_index.len()).for_each(|j| of_index.push(product(of_index[j], of_bit)));
            }
        }
        Box::new(Self(table))
    }
}

/// One node of the recursion.
#[derive(Clone, Copy)]
pub(super) struct Node {
    /// The odd factor of the length, and which part of that step the tree is.
    odd: usize,
    tree: usize,
    depth: u32,
    index: usize,
}

/// The roots of neighbouring nodes.
#[derive(Clone, Copy)]
pub(super) struct Roots {
    /// A table from the first of the nodes on.
    pub table: &'static [f64],
    /// What its entries are to be multiplied by.
    pub factors: Option<[[f64; 2]; 3]>,
}

impl Node {
    /// The top of a tree: x^n - i^`odd` e(`tree` / `odd`).
    pub fn top(odd: usize, tree: usize) -> Self {
        Self { odd, tree, depth: 0, index: 0 }
    }

    /// Descendant number `index`, `layers` below.
    #[inline]
    pub fn below(self, layers: u32, index: usize) -> Self {
        Self { depth: self.depth + layers, index: (self.index << layers) + index, ..self }
    }

    /// The roots of this node and those after it, up to the next multiple of [`WIDEST`].
    #[inline]
    pub fn roots(self) -> Roots {
        const TREES: usize = ODD[ODD.len() - 1].div_ceil(2).pow(2);
        static TABLES: [[OnceBox<Table>; 2]; TREES] = [const { [const { OnceBox::new() }; 2] }; TREES];
        static OF_LOW_BITS: OnceBox<Table> = OnceBox::new();

        let Self { odd, tree, depth, index } = self;
        let table = |far: bool| {
            let build = || Table::new((odd % 4 * odd + 4 * tree) % (4 * odd), 4 * odd, u32::from(far) * WIDEST.ilog2());
            &TABLES[(odd / 2).pow(2) + tree][usize::from(far)].get_or_init(build).0
        };
        if depth < STORED_DEPTHS {
            return Roots { table: &table(false)[(1 << depth) + index..], factors: None };
        }
        let far = &table(true)[((1 << depth) + index) / WIDEST..];
        let factors = Some([0, 2, 4].map(|part| [far[part * PART], far[(part + 1) * PART]]));
        Roots { table: &OF_LOW_BITS.get_or_init(|| Table::new(0, 1, 0)).0[WIDEST + index % WIDEST..], factors }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The distance from each entry to a root that is computed by itself, in units of 2^-62.
    #[test]
    fn entries_are_within_their_share() {
        for (angle, turn, shift) in [(0, 1, 0), (1, 4, 0), (1, 4, 10), (5, 12, 0), (13, 20, 10)] {
            let table = Table::new(angle, turn, shift).0;
            for (power, at) in (1..=3).flat_map(|power| (1..2 * WIDEST).map(move |at| (power, at))) {
                let depth = at.ilog2();
                let reversed = (at - (1 << depth)).reverse_bits().unbounded_shr(usize::BITS - depth);
                let exact = exact_root(power * (angle + reversed * turn), turn << (depth + 2 + shift));
                let [re, im] = [0, 1].map(|part| {
                    let entry = table[(2 * (power - 1) + part) * PART + at] * 2f64.powi(62);
                    (entry as i64 - exact[part]) as f64
                });
                assert!(re.hypot(im) <= 512.0 - 12.0, "w^{power} of node {at}");
            }
        }
    }
}
