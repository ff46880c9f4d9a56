//! The reciprocal by Newton's iteration, x ← x + x (1 - d x), which doubles the number of right limbs.
//!
//! R(k) = R(k/2) + two products, so R(k) = Θ(M(k)). The top half of d x is known to be 1, so the first product may wrap
//! around into limbs that are not needed, and both share the transform of x.

use sunder_core::{Context, Result, Scratch, cutoffs::bigint::RECIPROCAL_NEWTON};

use super::{DivAlgorithm, divide_normalized};
use crate::{
    arith::negate,
    factor::Factor,
    passes::{add_assign, copy_padded, sub_assign},
};

/// Sets the k + 1 limbs of `x` to B^k / δ, give or take 16, where δ in [1/2, 1) is the normalized `d` over B^len.
///
/// Cutting δ to k limbs costs 4 units, the error of the first product 2·2, and that of the second 2. The error of the
/// step before is squared, and falls a whole limb below the last.
pub(super) fn reciprocal(x: &mut [u64], d: &[u64], cx: &Context) -> Result<()> {
    let k = x.len() - 1;
    let d = &d[d.len().saturating_sub(k)..];
    if k < cx.cutoff(&RECIPROCAL_NEWTON) {
        let mut power = Scratch::try_new(x.len() + d.len())?;
        power.fill(0);
        power[k + d.len()] = 1;
        return divide_normalized(DivAlgorithm::without_reciprocal(x.len(), d.len(), cx), x, &mut power, d, cx);
    }
    let known = k / 2 + 1;
    let new = k - known;
    copy_padded(&mut x[..new], &[], cx);
    reciprocal(&mut x[new..], d, cx)?;

    let mut scratch = Scratch::try_new(2 * new + 3)?;
    let (excess, correction) = scratch.split_at_mut(new + 1);
    let estimate = Factor::cyclic(&x[new..], d.len().max(new + 1), k + 2, cx)?;
    // d x - 1 in units of B^-k, in two's complement. A short d leaves its low limbs zero.
    let missing = new.saturating_sub(d.len());
    excess[..missing].fill(0);
    estimate.window(&mut excess[missing..], d.len() + missing - new, d, cx)?;
    let too_small = (excess[new] as i64) < 0;
    if too_small {
        negate(excess);
    }
    estimate.window(correction, known, excess, cx)?;
    drop(estimate);
    // A correction of 0 may come as -1.
    if correction[new + 1] != u64::MAX {
        let apply = if too_small { add_assign } else { sub_assign };
        apply(x, correction, cx);
    }
    Ok(())
}
