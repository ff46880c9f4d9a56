//! From a number to chunks by divisions: the quotient and remainder by a power of the base are the two halves.
//!
//! T(n) = 2 T(n/2) + D(n/2) = O(M(n) log n). All divisions of a level share their divisor.

use sunder_core::{Context, Result, cutoffs::bigint::TREE_THREADS};

use super::{powers::Tree, radix::Radix};
use crate::{div::Divisor, factor::Factor};

/// A power of the base, as a divisor and the zero limbs below it.
struct Level {
    divisor: Divisor,
    zeros: usize,
}

/// Replaces a number by its chunks, as many as `tree` has.
pub(super) fn split_into_chunks(number: &mut [u64], tree: Tree, radix: &Radix, cx: &Context) -> Result<()> {
    let powers = tree.powers(radix.base, &|limbs, _, _| Ok(Factor::plain(limbs)), cx)?;
    let mut levels = Vec::with_capacity(powers.len());
    for power in powers {
        let divisor = Divisor::for_uses(power.factor.limbs(), power.chunks, number.len() / (2 * power.chunks), cx)?;
        levels.push(Level { divisor, zeros: power.zeros });
    }
    split(number, &levels, radix, cx)
}

fn split(node: &mut [u64], levels: &[Level], radix: &Radix, cx: &Context) -> Result<()> {
    let Some((Level { divisor, zeros }, below)) = levels.split_last() else {
        peel([node], radix);
        return Ok(());
    };
    let (half, parallel) = (node.len() / 2, node.len() >= cx.cutoff(&TREE_THREADS));
    divisor.split(&mut node[*zeros..], half - zeros, cx)?;
    let (low, high) = node.split_at_mut(half);
    if below.is_empty() {
        peel([low, high], radix);
        return Ok(());
    }
    let halves = cx.join_if(parallel, || split(low, below, radix, cx), || split(high, below, radix, cx));
    halves.0.and(halves.1)
}

/// Divides by the base again and again, in place: each remainder takes the limb that its quotient has left.
fn peel<const N: usize>(mut leaves: [&mut [u64]; N], radix: &Radix) {
    for end in (1..leaves[0].len()).rev() {
        let remainders = radix.divisor.div_rem_each(leaves.each_mut().map(|leaf| &mut leaf[..=end]));
        leaves.iter_mut().zip(remainders).for_each(|(leaf, remainder)| leaf[end] = remainder);
    }
    leaves.iter_mut().for_each(|leaf| leaf.reverse());
}
