//! The roots of unity, in tables whose size does not depend on the transform's length.
//!
//! Node j of the recursion splits x^2n - w[j]² into its children 2j and 2j + 1: x^n - w[j] and x^n + w[j]. So w[2^s]
//! has order 2^(s+2), and w[i + j] = w[i] w[j] if i and j share no bit. That gives the roots beyond the tables.

use super::{leaf::Leaves, prime::Prime};

/// How many nodes have their roots stored. At least an eighth of the longest block.
const STORED: usize = 2048;
/// How many entries each of the two coarse tables has.
const COARSE: usize = 512;
/// Short runs of roots are read and written as one whole vector.
const PADDING: usize = 8;

/// The roots of one prime in one direction.
pub(super) struct Roots {
    /// w[j].
    all: Vec<f64>,
    /// w[j] / p.
    quotients: Vec<f64>,
    /// w[2j] and w[2j + 1], apart so that a vector of nodes reads them without a shuffle.
    children: [Vec<f64>; 2],
    /// w[j STORED] and w[j STORED COARSE].
    coarse: [Vec<f64>; 2],
}

/// The roots of all nodes from one node down to those of eight points.
#[derive(Clone, Copy)]
pub(super) struct Subtree<'a> {
    /// The top node's root is at `top`, and the children of j are at 2j and 2j + 1.
    pub all: &'a [f64],
    pub top: usize,
    /// The roots in `all` over p, for the nodes of 16 to 64 points.
    pub quotients: &'a [f64],
    /// The roots of the two children of each node of eight points.
    pub children: [&'a [f64]; 2],
}

impl Roots {
    /// The roots and their inverses.
    pub fn both_ways(prime: &Prime) -> [Self; 2] {
        let (p, order) = (prime.modulus, prime.two_adicity());
        let mut candidates = (2..).map(f64::from);
        let non_square = candidates.find(|&x| prime.pow(x, p / 2) == -1.0).expect("half of the residues are");
        let root = prime.pow(non_square, p >> order);
        [root, prime.pow(root, p - 2)].map(|root| Self::new(prime, root))
    }

    /// The tables from a root of the highest order. Entries that would need a higher one are never read.
    fn new(prime: &Prime, root: f64) -> Self {
        let of_bit = |bit: u32| prime.pow(root, 1 << prime.two_adicity().saturating_sub(bit + 2));
        let table = |first: f64, lowest_bit: u32, len: usize| {
            let mut table = vec![first];
            for bit in 0..len.ilog2() {
                let factor = of_bit(lowest_bit + bit);
                (0..table.len()).for_each(|j| table.push(prime.mul(table[j], factor)));
            }
            table.extend([0.0; PADDING]);
            table
        };
        let all = table(1.0, 0, STORED);
        Self {
            quotients: all.iter().map(|root| root * prime.reciprocal).collect(),
            all,
            children: [1.0, of_bit(0)].map(|first| table(first, 1, STORED)),
            coarse: [STORED, STORED * COARSE].map(|step| table(1.0, step.ilog2(), COARSE)),
        }
    }

    /// w[j] without the bits of j that index the stored roots.
    fn coarse(&self, prime: &Prime, j: usize) -> f64 {
        let (low, high) = (self.coarse[0][j / STORED % COARSE], j / STORED / COARSE);
        if high == 0 { low } else { prime.mul(low, self.coarse[1][high]) }
    }

    /// w[j].
    pub fn get(&self, prime: &Prime, j: usize) -> f64 {
        if j < STORED { self.all[j] } else { prime.mul(self.all[j % STORED], self.coarse(prime, j)) }
    }

    /// The roots of the top `layers` layers, at most three, of `node`, laid out as if it were node 1.
    pub fn top_layers(&self, prime: &Prime, node: usize, layers: u32) -> [f64; 8] {
        let mut roots = [0.0; 8];
        for layer in 0..layers {
            for j in 0..1 << layer {
                roots[(1 << layer) + j] = self.get(prime, (node << layer) + j);
            }
        }
        roots
    }

    /// How much room [`Roots::subtree`] needs for a node of `len` points.
    pub fn room(node: usize, len: usize) -> usize {
        if (node + 1) * (len / 8) <= STORED { 0 } else { 5 * (len / 8) }
    }

    /// The roots below a node of `len` points: the tables themselves, or products of them written to `room`.
    #[inline]
    pub fn subtree<'a>(&'a self, leaves: Leaves, node: usize, len: usize, room: &'a mut [f64]) -> Subtree<'a> {
        let (lowest, first) = (len / 8, node * (len / 8));
        if Self::room(node, len) == 0 {
            let children = self.children.each_ref().map(|table| &table[first..first + lowest]);
            return Subtree { all: &self.all, top: node, quotients: &self.quotients, children };
        }
        let (all, room) = room.split_at_mut(2 * lowest);
        let (quotients, children) = room.split_at_mut(lowest);
        // A short level spills into the next ones, which are written after it.
        for level in 0..=lowest.ilog2() {
            let (count, first) = (1 << level, node << level);
            let factor = self.coarse(leaves.prime, first);
            leaves.scale(&mut all[count..][..count.max(PADDING)], &self.all[first % STORED..], factor);
        }
        let factor = self.coarse(leaves.prime, 2 * (first - first % STORED));
        let (even, odd) = children.split_at_mut(lowest);
        leaves.scale(even, &self.children[0][first % STORED..], factor);
        leaves.scale(odd, &self.children[1][first % STORED..], factor);
        quotients.iter_mut().zip(&*all).for_each(|(quotient, root)| *quotient = root * leaves.prime.reciprocal);
        Subtree { all, top: 1, quotients, children: [even, odd] }
    }
}
