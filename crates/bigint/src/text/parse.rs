//! From chunks to a number: the high half times a power of the base, plus the low half.
//!
//! T(n) = 2 T(n/2) + M(n/2) = O(M(n) log n). All products of a level share the transform of their power.

use sunder_core::{Context, Result, Scratch, cutoffs::bigint::TREE_THREADS};

use super::powers::{Power, Tree};
use crate::{
    arith::{mul_1_assign, trimmed},
    factor::Factor,
    passes::{add_assign, copy_padded},
};

/// Replaces the chunks of `tree` by the limbs of the number that they are the digits of.
pub(super) fn join_chunks(chunks: &mut [u64], tree: Tree, base: u64, cx: &Context) -> Result<()> {
    let powers = tree.powers(base, &|limbs, _, chunks| Factor::whole(limbs, chunks, cx), cx)?;
    let mut scratch = Scratch::try_new(chunks.len())?;
    join(chunks, &mut scratch, &powers, base, cx)
}

fn join(node: &mut [u64], scratch: &mut [u64], powers: &[Power], base: u64, cx: &Context) -> Result<()> {
    let Some((power, below)) = powers.split_last() else {
        horner(node, base, cx);
        return Ok(());
    };
    let parallel = node.len() >= cx.cutoff(&TREE_THREADS);
    let ((low, high), (for_low, for_high)) = (node.split_at_mut(power.chunks), scratch.split_at_mut(power.chunks));
    let halves = cx.join_if(parallel, || join(low, for_low, below, base, cx), || join(high, for_high, below, base, cx));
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

/// Horner's rule in place: the number grows into the room of the chunks that it has taken in.
fn horner(leaf: &mut [u64], base: u64, cx: &Context) {
    leaf.reverse();
    for i in 1..leaf.len() {
        let chunk = leaf[i];
        leaf[i] = mul_1_assign(&mut leaf[..i], base, chunk, cx);
    }
}
