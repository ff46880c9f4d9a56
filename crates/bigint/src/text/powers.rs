//! The shape of a radix tree, and the powers of the base at which it splits.

use sunder_core::{Context, Result, memory};

use crate::{
    arith::{bit_len, mul_1_assign, trimmed},
    factor::Factor,
    mul::mul_with,
};

/// The exponent from which a square, with its allocation, is quicker than products with one limb.
const SQUARED_FROM: usize = 20;

/// A complete binary tree whose leaves hold `leaf` chunks each. A node of n chunks fits in n limbs.
#[derive(Clone, Copy)]
pub(super) struct Tree {
    pub(super) leaf: usize,
    depth: usize,
}

/// base^chunks = factor·B^zeros. In decimal the zeros are three limbs in ten, and no product needs to see them.
pub(super) struct Power {
    pub(super) factor: Factor<Vec<u64>>,
    pub(super) zeros: usize,
    pub(super) chunks: usize,
}

impl Tree {
    /// The lowest tree for `chunks` chunks whose leaves are shorter than `cutoff`, which is at least 2.
    pub(super) fn new(chunks: usize, cutoff: usize) -> Self {
        let depth = if chunks < cutoff { 0 } else { chunks.div_ceil(cutoff - 1).next_power_of_two().ilog2() as usize };
        Self { leaf: chunks.div_ceil(1 << depth), depth }
    }

    /// The chunks in all leaves.
    pub(super) fn chunks(self) -> usize {
        self.leaf << self.depth
    }

    /// The power that splits the nodes of each level, from the lowest.
    ///
    /// `prepare(limbs, zeros, chunks)` makes the factors of all but the top level, which has only one node.
    pub(super) fn powers(
        self,
        base: u64,
        prepare: &dyn Fn(Vec<u64>, usize, usize) -> Result<Factor<Vec<u64>>>,
        cx: &Context,
    ) -> Result<Vec<Power>> {
        let mut powers: Vec<Power> = Vec::with_capacity(self.depth);
        for level in 0..self.depth {
            let (limbs, zeros) = powers.last().map_or_else(|| lowest(base, self.leaf, cx), |below| below.square(cx))?;
            let chunks = self.leaf << level;
            let factor = if level + 1 == self.depth { Factor::plain(limbs) } else { prepare(limbs, zeros, chunks)? };
            powers.push(Power { factor, zeros, chunks });
        }
        Ok(powers)
    }
}

/// The limbs and zeros of base^chunks.
fn lowest(base: u64, chunks: usize, cx: &Context) -> Result<(Vec<u64>, usize)> {
    let twos = base.trailing_zeros() as usize;
    let mut limbs = power_of_limb(base >> twos, chunks, cx)?;
    scale(&mut limbs, 1 << (twos * chunks % 64), cx);
    Ok((limbs, twos * chunks / 64))
}

/// limb^exponent, with room for one limb more.
fn power_of_limb(limb: u64, exponent: usize, cx: &Context) -> Result<Vec<u64>> {
    let (mut limbs, mut left) = (memory::vec_with_capacity(exponent + 1)?, exponent);
    if exponent < SQUARED_FROM {
        limbs.push(1);
    } else {
        let root = power_of_limb(limb, exponent / 2, cx)?;
        limbs.resize(2 * root.len(), 0);
        mul_with(&mut limbs, &root, &root, cx)?;
        limbs.truncate(trimmed(&limbs).len());
        left %= 2;
    }
    (0..left).for_each(|_| scale(&mut limbs, limb, cx));
    Ok(limbs)
}

fn scale(limbs: &mut Vec<u64>, factor: u64, cx: &Context) {
    let top = mul_1_assign(limbs, factor, 0, cx);
    limbs.extend((top != 0).then_some(top));
}

impl Power {
    pub(super) fn bit_len(&self) -> u64 {
        bit_len(self.factor.limbs()) + 64 * self.zeros as u64
    }

    /// The limbs and zeros of the square.
    fn square(&self, cx: &Context) -> Result<(Vec<u64>, usize)> {
        let mut limbs = memory::zeroed_vec(2 * self.factor.limbs().len())?;
        self.factor.square(&mut limbs, cx)?;
        limbs.truncate(trimmed(&limbs).len());
        let more_zeros = usize::from(limbs[0] == 0);
        limbs.drain(..more_zeros);
        Ok((limbs, 2 * self.zeros + more_zeros))
    }
}
