//! From text to a number: the high half times a power of the base, plus the low half.
//!
//! T(n) = 2 T(n/2) + M(n/2) = O(M(n) log n). All products of a level share the transform of their power.

use sunder_core::{
    Result, Scratch,
    cutoffs::bigint::{PARSE_RECURSIVE, TREE_THREADS},
};

use super::{
    leaf::Leaves,
    powers::{Power, Tree},
};
use crate::{
    arith::trimmed,
    factor::Factor,
    passes::{add_assign, copy_padded},
};

/// The limbs of the number with these valid digits, which make `count` chunks, and perhaps zeros above them.
pub(super) fn parse(text: &[u8], count: usize, leaves: Leaves) -> Result<Scratch<u64>> {
    let (tree, cx) = (Tree::new(count, leaves.limit(&PARSE_RECURSIVE)), leaves.cx);
    let powers = tree.powers(leaves.radix.base, &|limbs, _, chunks| Factor::whole(limbs, chunks, cx), cx)?;
    let mut number = Scratch::try_new(tree.chunks())?;
    if powers.is_empty() {
        leaves.read(&mut number, text);
    } else {
        join(&mut number, text, &mut Scratch::try_new(tree.chunks())?, &powers, leaves)?;
    }
    Ok(number)
}

fn join(node: &mut [u64], text: &[u8], scratch: &mut [u64], powers: &[Power], leaves: Leaves) -> Result<()> {
    let Some((power, below)) = powers.split_last() else {
        leaves.read(node, text);
        return Ok(());
    };
    let (cx, parallel) = (leaves.cx, node.len() >= leaves.cx.cutoff(&TREE_THREADS));
    let (high_text, low_text) = text.split_at(text.len().saturating_sub(power.chunks * leaves.radix.digits));
    let ((low, high), (for_low, for_high)) = (node.split_at_mut(power.chunks), scratch.split_at_mut(power.chunks));
    let halves = cx.join_if(
        parallel,
        || join(low, low_text, for_low, below, leaves),
        || join(high, high_text, for_high, below, leaves),
    );
    halves.0.and(halves.1)?;

    let factor = trimmed(high);
    let product = &mut scratch[..factor.len() + power.factor.limbs().len()];
    if !factor.is_empty() {
        power.factor.mul(product, factor, cx)?;
        copy_padded(high, &[], cx);
        add_assign(&mut node[power.zeros..], product, cx);
    }
    Ok(())
}
