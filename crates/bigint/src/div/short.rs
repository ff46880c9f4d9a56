//! Division of a few limbs, where the calls and copies around the general method would cost more than its rows.

use sunder_core::Context;

use super::{limb::TopLimbs, rows, schoolbook::strips_pay};
use crate::arith::{shl, shr};

/// The most limbs of a dividend.
pub(super) const LONGEST: usize = 32;

/// Whether [`div_rem`] takes a dividend of `len` limbs and a divisor of `n`.
#[inline]
pub(super) fn applies(len: usize, n: usize, cx: &Context) -> bool {
    2 <= n && n <= len && len <= LONGEST && !strips_pay(n, len - n, cx)
}

/// As [`super::div_rem_with`], on operands that passed its checks and to which this [`applies`].
pub(super) fn div_rem(q: &mut [u64], r: &mut [u64], a: &[u64], b: &[u64], cx: &Context) {
    let (len, n, mut u) = (a.len(), b.len(), [0; LONGEST + 1]);
    let shift = b[n - 1].leading_zeros();
    // The remainder's place holds the normalized divisor meanwhile.
    shl(r, b, shift);
    u[len] = shl(&mut u[..len], a, shift);
    q[len - n] = 0;
    let steps = len - n + usize::from(a[len - 1] >= b[n - 1]);
    rows::divide(&mut q[..steps], &mut u[..steps + n], r, TopLimbs::of(r), cx);
    shr(r, &u[..n], shift);
}
