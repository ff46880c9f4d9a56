//! Division of a few limbs, where the calls and copies around the general method would cost more than its rows.

use sunder_core::{Context, cutoffs::bigint::DIV_STRIPS};

use super::{limb::TopLimbs, rows, strips::PRECISION};

/// The most limbs of a dividend.
pub(super) const LONGEST: usize = 32;

/// Whether [`div_rem`] takes a dividend of `len` limbs and a divisor of `n`.
#[inline]
pub(super) fn applies(len: usize, n: usize, cx: &Context) -> bool {
    2 <= n && n <= len && len <= LONGEST && (n < PRECISION || len - n < cx.cutoff(&DIV_STRIPS))
}

/// As [`super::div_rem_with`], on operands that passed its checks and to which this [`applies`].
pub(super) fn div_rem(q: &mut [u64], r: &mut [u64], a: &[u64], b: &[u64], cx: &Context) {
    let (len, n, mut u) = (a.len(), b.len(), [0; LONGEST + 1]);
    let shift = b[n - 1].leading_zeros();
    // The remainder's place holds the normalized divisor meanwhile.
    shl(r, b, shift);
    u[len] = shl(&mut u, a, shift);
    q[len - n] = 0;
    let steps = len - n + usize::from(a[len - 1] >= b[n - 1]);
    rows::divide(&mut q[..steps], &mut u[..steps + n], r, TopLimbs::of(r), cx);
    let mut above = 0;
    for (r, &limb) in r.iter_mut().zip(&u[..n]).rev() {
        (*r, above) = (limb >> shift | above << 1 << (63 - shift), limb);
    }
}

/// Shifts limb by limb: a vector would wait for the single stores before it. Returns the bits shifted out.
#[inline(always)]
fn shl(r: &mut [u64], a: &[u64], bits: u32) -> u64 {
    r.iter_mut().zip(a).fold(0, |carried, (r, &limb)| {
        *r = limb << bits | carried;
        limb >> 1 >> (63 - bits)
    })
}
