//! From a number to cells by a scaled remainder tree (Bernstein), in which products replace the divisions.
//!
//! A node holds its n chunks as a fraction y of n + 1 limbs, with y·base^n = number + θ. The high half has the same
//! fraction, cut short. The low half has the fractional part of y·base^(n/2): a middle product, at about 0.6 of the cost
//! of a division. T(n) = 2 T(n/2) + M(n/2) = O(M(n) log n), after one reciprocal.
//!
//! The digits are right as long as 0 < θ < 1. The spare limb keeps each error in θ below 2^-59, and θ starts in
//! [1/8, 7/8]. A low half inherits it. A high half's θ is the low half's fraction, and is moved back into that range.

use sunder_core::{Result, Scratch, cutoffs::bigint::TREE_THREADS};

use super::{
    leaf::Leaves,
    powers::{Power, Tree},
};
use crate::{
    arith::{add_1, mul_1_assign, sub_1},
    div::Divisor,
    factor::Factor,
    mul::mul_window,
};

/// Replaces a number by its cells, which have as many chunks as `tree`. The tree has more than one leaf.
pub(super) fn split_into_cells(number: &mut [u64], tree: Tree, leaves: Leaves) -> Result<()> {
    let cx = leaves.cx;
    let prepare = |limbs: Vec<u64>, zeros: usize, half: usize| {
        let fraction_len = 2 * half + 1 - zeros;
        let period = fraction_len.max(half + limbs.len() + 2);
        Factor::cyclic(limbs, fraction_len, period, cx)
    };
    let powers = tree.powers(leaves.radix.base, &prepare, cx)?;
    let top = powers.last().expect("the tree has a split");
    // One exact division first, so that a reciprocal of half the length serves.
    let (half, len) = (top.chunks, top.zeros + top.factor.limbs().len());
    let divisor = Divisor::with_block(top.factor.limbs(), half, cx)?;
    divisor.split(&mut number[top.zeros..], half - top.zeros, cx)?;
    let convert = |node: &mut [u64]| {
        let mut fraction = Scratch::try_new(half + 1)?;
        divisor.fraction(&mut fraction, &node[..len], cx)?;
        nudge(&mut fraction, top, true);
        split(node, &mut fraction, &powers, powers.len() - 1, leaves)
    };
    let (low, high) = number.split_at_mut(half);
    let halves = cx.join_if(2 * half >= cx.cutoff(&TREE_THREADS), || convert(low), || convert(high));
    halves.0.and(halves.1)
}

/// Sets the cells of a node that is `height` levels above the leaves.
fn split(chunks: &mut [u64], fraction: &mut [u64], powers: &[Power], height: usize, leaves: Leaves) -> Result<()> {
    let Some(below) = height.checked_sub(1) else { return finish(chunks, fraction, &powers[0], leaves) };
    let (power, cx) = (&powers[below], leaves.cx);
    let (half, parallel) = (power.chunks, chunks.len() >= cx.cutoff(&TREE_THREADS));
    let mut of_low = Scratch::try_new(half + 1)?;
    // The power's zero limbs move as many limbs of the fraction above the point.
    power.factor.window(&mut of_low, half - power.zeros, &fraction[..=2 * half - power.zeros], cx)?;
    let of_high = &mut fraction[half..];
    nudge(of_high, power, of_low[half] >> 63 == 0);

    let (low, high) = chunks.split_at_mut(half);
    let halves = cx.join_if(
        parallel,
        || split(low, &mut of_low, powers, below, leaves),
        || split(high, of_high, powers, below, leaves),
    );
    halves.0.and(halves.1)
}

/// Sets the cells of a leaf, which has as many chunks as `power`.
fn finish(leaf: &mut [u64], fraction: &mut [u64], power: &Power, leaves: Leaves) -> Result<()> {
    if leaves.are_vectors {
        // The limb below the point holds θ, which takes the window's error.
        let mut product = Scratch::try_new(leaf.len() + 1)?;
        mul_window(&mut product, leaf.len() - power.zeros, fraction, power.factor.limbs(), leaves.cx)?;
        leaf.copy_from_slice(&product[1..]);
    } else {
        for (dropped, chunk) in leaf.iter_mut().rev().enumerate() {
            *chunk = mul_1_assign(&mut fraction[dropped..], leaves.radix.base, 0, leaves.cx);
        }
    }
    Ok(())
}

/// Moves fraction·power up or down by between 1/8 and 1/4.
fn nudge(fraction: &mut [u64], power: &Power, up: bool) {
    let bit = 64 * fraction.len() as u64 - power.bit_len() - 2;
    let apply = if up { add_1 } else { sub_1 };
    apply(&mut fraction[(bit / 64) as usize..], 1 << (bit % 64));
}
