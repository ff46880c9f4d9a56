//! The square root with remainder (Zimmermann).
//!
//! If s is the root of the top half and r its remainder, the next limbs of the root are r / 2s, or one less: a step of
//! Newton's iteration. S(n) = S(n/2) + D(n/2) + M(n/2) = Θ(M(n)) for a root of n limbs.

use sunder_core::{Context, Error, ErrorKind, OrPanic, Result, Scratch};

use crate::{
    arith::{add_1, add_assign, addmul_1, copy_padded, shl, shr_assign, sub_1, sub_assign, trimmed},
    div::divide_in_place,
    mul::mul_with,
};

/// Sets `s` to ⌊√a⌋ and `r` to a - s².
///
/// ```
/// let (mut s, mut r) = ([0; 1], [0; 2]);
/// sunder_bigint::limbs::sqrt_rem(&mut s, &mut r, &[5, 1]);
/// assert_eq!((s, r), ([1 << 32], [5, 0]));
/// ```
///
/// # Panics
/// Where [`sqrt_rem_with`] gives an error.
#[track_caller]
pub fn sqrt_rem(s: &mut [u64], r: &mut [u64], a: &[u64]) {
    sqrt_rem_with(s, r, a, Context::global()).or_panic();
}

/// Sets `s` to ⌊√a⌋ and `r` to a - s², in the time of a few products.
///
/// If `a` has n limbs, `s` has ⌈n / 2⌉ and `r` has ⌊n / 2⌋ + 1.
///
/// # Errors
/// If a length is wrong, or memory runs out.
pub fn sqrt_rem_with(s: &mut [u64], r: &mut [u64], a: &[u64], cx: &Context) -> Result<()> {
    if s.len() != a.len().div_ceil(2) || r.len() != a.len() / 2 + 1 {
        let fault = "for n limbs, a square root needs n / 2 rounded up, and its remainder 1 + n / 2 rounded down";
        return Err(Error::new(ErrorKind::Shape, fault));
    }
    let a = trimmed(a);
    if a.len() <= 2 {
        let mut limbs = [0; 2];
        copy_padded(&mut limbs, a);
        let root = root_of_two_limbs(&mut limbs);
        copy_padded(s, trimmed(&[root]));
        copy_padded(r, trimmed(&limbs));
        return Ok(());
    }
    let (n, odd, shift) = (a.len().div_ceil(2), a.len() % 2, a[a.len() - 1].leading_zeros() & !1);
    let mut scratch = Scratch::try_new(4 * n + 1)?;
    let (u, rest) = scratch.split_at_mut(2 * n);
    let (root, spare) = rest.split_at_mut(n);
    u[0] = 0;
    shl(&mut u[odd..], a, shift);
    root_of_normalized(root, u, spare, cx)?;

    // If the root of a·4^t is s·2^t + e, then (a - s²)·4^t is the remainder plus 2e times that root, less e² < 4^t.
    let t = 32 * odd as u32 + shift / 2;
    u[n] += addmul_1(&mut u[..n], root, 2 * (root[0] & ((1 << t) - 1)), cx);
    shr_assign(&mut u[odd..=n], shift);
    shr_assign(root, t);
    copy_padded(s, root);
    copy_padded(r, trimmed(&u[odd..=n]));
    Ok(())
}

/// Replaces `u` by its remainder, and returns the root.
fn root_of_two_limbs(u: &mut [u64]) -> u64 {
    let value = u128::from(u[1]) << 64 | u128::from(u[0]);
    let root = value.isqrt();
    let remainder = value - root * root;
    (u[0], u[1]) = (remainder as u64, (remainder >> 64) as u64);
    root as u64
}

/// Sets the n limbs of `s` to the root of the 2n of `u`, and the low n + 1 of `u` to the remainder.
///
/// One of the top two bits of `u` is set. `spare` has more than n limbs.
fn root_of_normalized(s: &mut [u64], u: &mut [u64], spare: &mut [u64], cx: &Context) -> Result<()> {
    let (n, low) = (s.len(), s.len() / 2);
    if n == 1 {
        s[0] = root_of_two_limbs(u);
        return Ok(());
    }
    let (s_low, s_high) = s.split_at_mut(low);
    root_of_normalized(s_high, &mut u[2 * low..], spare, cx)?;

    // The top half is normalized and twice it is not, so the quotient is halved afterwards.
    let q = &mut spare[..=low];
    divide_in_place(q, &mut u[low..=low + n], s_high, cx)?;
    u[n] = 0;
    let mut owed = q[0] & 1;
    shr_assign(q, 1);
    if q[low] != 0 {
        sub_1(q, 1);
        owed += 2;
    }
    for _ in 0..owed {
        add_assign(&mut u[low..=n], s_high);
    }
    s_low.copy_from_slice(&q[..low]);

    let (remainder, square) = (&mut u[..=n], &mut spare[..2 * low]);
    mul_with(square, s_low, s_low, cx)?;
    if sub_assign(remainder, square) != 0 {
        sub_1(s, 1);
        add_assign(remainder, s);
        add_assign(remainder, s);
        add_1(remainder, 1);
    }
    Ok(())
}
