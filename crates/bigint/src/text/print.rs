//! From a number to cells by divisions: the quotient and remainder by a power of the base are the two halves.
//!
//! T(n) = 2 T(n/2) + D(n/2) = O(M(n) log n). All divisions of a level share their divisor.

use sunder_core::{Result, cutoffs::bigint::TREE_THREADS};

use super::{leaf::Leaves, powers::Tree};
use crate::{div::Divisor, factor::Factor};

/// A power of the base, as a divisor and the zero limbs below it.
struct Level {
    divisor: Divisor,
    zeros: usize,
}

/// Replaces a number by its cells, which have as many chunks as `tree`.
pub(super) fn split_into_cells(number: &mut [u64], tree: Tree, leaves: Leaves) -> Result<()> {
    let cx = leaves.cx;
    let powers = tree.powers(leaves.radix.base, &|limbs, _, _| Ok(Factor::plain(limbs)), cx)?;
    let mut levels = Vec::with_capacity(powers.len());
    for power in powers {
        let divisor = Divisor::for_uses(power.factor.limbs(), power.chunks, number.len() / (2 * power.chunks), cx)?;
        levels.push(Level { divisor, zeros: power.zeros });
    }
    split(number, &levels, leaves)
}

fn split(node: &mut [u64], levels: &[Level], leaves: Leaves) -> Result<()> {
    let cx = leaves.cx;
    let Some((Level { divisor, zeros }, below)) = levels.split_last() else {
        peel([node], leaves);
        return Ok(());
    };
    let (half, parallel) = (node.len() / 2, node.len() >= cx.cutoff(&TREE_THREADS));
    divisor.split(&mut node[*zeros..], half - zeros, cx)?;
    let (low, high) = node.split_at_mut(half);
    if below.is_empty() {
        peel([low, high], leaves);
        return Ok(());
    }
    let halves = cx.join_if(parallel, || split(low, below, leaves), || split(high, below, leaves));
    halves.0.and(halves.1)
}

/// Cuts nodes into chunks, unless vector leaves take them whole.
///
/// It divides by the base again and again, in place: each remainder takes the limb that its quotient has left.
fn peel<const N: usize>(mut nodes: [&mut [u64]; N], Leaves { radix, are_vectors, .. }: Leaves) {
    if are_vectors {
        return;
    }
    for end in (1..nodes[0].len()).rev() {
        let remainders = radix.divisor.div_rem_each(nodes.each_mut().map(|node| &mut node[..=end]));
        nodes.iter_mut().zip(remainders).for_each(|(node, remainder)| node[end] = remainder);
    }
    nodes.iter_mut().for_each(|node| node.reverse());
}
