//! What comes before and after a division by a normalized divisor: the shifts, and the top limb of the quotient.

use sunder_core::{Context, Result};

use crate::{
    arith::{compare, trimmed},
    passes::{shl, shr_assign, sub_assign},
};

/// The scratch that [`div_rem`] needs for a dividend of `len` limbs and a divisor of `n`.
pub(super) fn scratch_len(len: usize, n: usize) -> usize {
    len + (len + 2).saturating_sub(n)
}

/// The trimmed quotient and remainder of `a` by d / 2^shift, where `divide(q, u)` divides by the normalized `d`.
#[inline]
pub(super) fn div_rem<'a>(
    scratch: &'a mut [u64],
    a: &[u64],
    d: &[u64],
    shift: u32,
    cx: &Context,
    divide: impl FnOnce(&mut [u64], &mut [u64]) -> Result<()>,
) -> Result<(&'a [u64], &'a [u64])> {
    let (a, n) = (trimmed(a), d.len());
    let Some(lower) = a.len().checked_sub(n) else {
        scratch[..a.len()].copy_from_slice(a);
        return Ok((&[], &scratch[..a.len()]));
    };
    let (u, rest) = scratch.split_at_mut(a.len() + 1);
    let q = &mut rest[..=lower];
    u[a.len()] = shl(&mut u[..a.len()], a, shift, cx);
    if u[a.len()] == 0 {
        // The top limb of the quotient is 0 or 1, which a comparison tells.
        let top = &mut u[lower..a.len()];
        q[lower] = u64::from(compare(top, d).is_ge());
        if q[lower] == 1 {
            sub_assign(top, d, cx);
        }
        divide(&mut q[..lower], &mut u[..a.len()])?;
    } else {
        divide(q, u)?;
    }
    if shift != 0 {
        shr_assign(&mut u[..n], shift, cx);
    }
    Ok((trimmed(q), trimmed(&u[..n])))
}
