//! The shape of a radix tree, and the powers of the base at which it splits.

use sunder_core::{Context, Result, memory};

use crate::{
    arith::{bit_len, mul_1_assign, trimmed},
    factor::Factor,
};

/// A complete binary tree whose leaves hold `leaf` chunks each. A node of n chunks fits in n limbs.
#[derive(Clone, Copy)]
pub(super) struct Tree {
    leaf: usize,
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
    let (mut limbs, twos) = (memory::vec_with_capacity(chunks + 1)?, base.trailing_zeros() as usize);
    limbs.push(1 << (twos * chunks % 64));
    for _ in 0..chunks {
        let top = mul_1_assign(&mut limbs, base >> twos, 0, cx);
        limbs.extend((top != 0).then_some(top));
    }
    Ok((limbs, twos * chunks / 64))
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
