//! The schoolbook product: every limb of one factor times every limb of the other, Θ(mn).
//!
//! The leaves take tiles that stay in the first-level cache; larger products are cut into such tiles.

use sunder_core::Result;

use super::{four_products, leaf, lopsided, recursion::Recursion};

/// Sets `r` to a·b, where `b` is no longer than `a`.
pub(super) fn mul(r: &mut [u64], a: &[u64], b: &[u64], spare: &mut [u64], recursion: Recursion) -> Result<()> {
    if a.len() <= leaf::LONGEST || b.len() <= leaf::NARROW && !recursion.forks(a, b) {
        leaf::mul(r, a, b, recursion.cx);
        Ok(())
    } else if b.len() <= a.len().div_ceil(2) {
        lopsided::mul(r, a, b, b.len().max(leaf::LONGEST * 2 / 3), spare, recursion)
    } else {
        four_products::mul(r, a, b, spare, recursion)
    }
}
