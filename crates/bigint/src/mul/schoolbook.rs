//! The schoolbook product: one row for each limb of the shorter factor, Θ(mn).

use sunder_core::Context;

use crate::arith::addmul_1;

pub(super) fn mul(r: &mut [u64], a: &[u64], b: &[u64], cx: &Context) {
    r[..a.len()].fill(0);
    for (i, &factor) in b.iter().enumerate() {
        r[i + a.len()] = addmul_1(&mut r[i..i + a.len()], a, factor, cx);
    }
}
