//! The quadratic leaves, and the choice between their instruction sets. They need no scratch and cannot fail.

#[cfg(target_arch = "x86_64")]
mod adx;
#[cfg(target_arch = "x86_64")]
mod narrow;
mod portable;
#[cfg(target_arch = "x86_64")]
mod squares;
#[cfg(target_arch = "x86_64")]
mod strips;
mod two_by_two;

use std::ops::Range;

use sunder_core::Context;

#[cfg(target_arch = "x86_64")]
use super::ifma::{self, Ifma};
use super::is_square;
#[cfg(target_arch = "x86_64")]
use crate::arith::x86::Adx;
use crate::arith::{mul_1, mul_add};

/// The most limbs in a factor of a leaf.
pub(crate) const LONGEST: usize = 390;

/// The most limbs in a factor whose products are never cut into tiles, since they make a single pass.
pub(super) const NARROW: usize = 2;

/// The most limbs in a factor of a product by straight-line code.
pub(super) const LONGEST_FIXED: usize = 8;

/// Sets `r` to a·b and returns true, if the lengths fit each other and leave no algorithm to choose. It cannot panic.
#[doc(hidden)]
#[inline(always)]
pub fn mul_short(r: &mut [u64], a: &[u64], b: &[u64], _cx: &Context) -> bool {
    // Equal lengths come first, as they need the fewest tests.
    if a.len() == b.len() && r.len() == 2 * a.len() {
        if a.len() == 2 {
            two_by_two::mul(r, a, b);
            return true;
        }
        #[cfg(target_arch = "x86_64")]
        if let Some(adx) = Adx::of(_cx)
            && (3..=LONGEST_FIXED).contains(&a.len())
        {
            adx::mul(adx, r, a, b);
            return true;
        }
        if let ([low, high], [x], [y]) = (&mut *r, a, b) {
            (*low, *high) = mul_add(*x, *y, 0, 0);
            return true;
        }
    }
    // An empty factor wraps around to a great length.
    let longest = a.len().wrapping_sub(1) | b.len().wrapping_sub(1);
    if r.len() != a.len() + b.len() {
        return false;
    }
    #[cfg(target_arch = "x86_64")]
    if let Some(adx) = Adx::of(_cx) {
        if longest >= 2 * LONGEST_FIXED {
            let is_narrow = (1..=NARROW).contains(&b.len()) && longest < LONGEST;
            if is_narrow {
                adx::mul_narrow(adx, r, a, b);
            }
            return is_narrow;
        }
        let is_scalar = longest < LONGEST_FIXED || Ifma::for_lengths(a.len(), b.len(), _cx).is_none();
        if is_scalar {
            adx::mul_short(adx, r, a, b);
        }
        return is_scalar;
    }
    if longest < LONGEST_FIXED {
        portable::mul_short(r, a, b);
    }
    longest < LONGEST_FIXED
}

/// Sets `r` to a·b, where `b` is no longer than `a`, and `a` no longer than [`LONGEST`] unless `b` is [`NARROW`].
#[inline(always)]
pub(crate) fn mul(r: &mut [u64], a: &[u64], b: &[u64], cx: &Context) {
    #[cfg(target_arch = "x86_64")]
    if let Some(ifma) = Ifma::for_lengths(a.len(), b.len(), cx).filter(|_| b.len() > NARROW) {
        return if is_square(a, b) { ifma::square(ifma, r, a) } else { ifma::mul_part(ifma, r, a, b, 0..r.len()) };
    } else if let Some(adx) = Adx::of(cx).filter(|_| !b.is_empty()) {
        return adx::mul(adx, r, a, b);
    }
    mul_by_rows(r, a, b, cx);
}

fn mul_by_rows(r: &mut [u64], a: &[u64], b: &[u64], cx: &Context) {
    match *b {
        [] => r.fill(0),
        [factor] => r[a.len()] = mul_1(&mut r[..a.len()], a, factor, cx),
        _ if is_square(a, b) => portable::square(r, a),
        _ => portable::mul(r, a, b),
    }
}

/// As [`mul`], for the `wanted` limbs alone, and for `b` longer than [`LONGEST_FIXED`]. What is left out below them is
/// less than 2^-16 of their unit, so they may be too small by one. The other limbs of `r` get any values.
pub(super) fn mul_part(r: &mut [u64], a: &[u64], b: &[u64], wanted: Range<usize>, _cx: &Context) {
    // The columns below these sum to less than `LONGEST` B^(start - 1).
    let columns = wanted.start.saturating_sub(2)..wanted.end;
    #[cfg(target_arch = "x86_64")]
    if let Some(ifma) = Ifma::for_lengths(a.len(), b.len(), _cx) {
        return ifma::mul_part(ifma, r, a, b, wanted);
    } else if let Some(adx) = Adx::of(_cx) {
        return adx::mul_columns(adx, r, a, b, columns);
    }
    portable::mul_columns(r, a, b, columns);
}

/// Sets `r` to a·strip plus its own first `a.len()` limbs, for a strip of 1 to [`LONGEST_FIXED`] limbs.
#[inline]
pub(crate) fn add_strip(r: &mut [u64], a: &[u64], strip: &[u64], cx: &Context) {
    #[cfg(target_arch = "x86_64")]
    if let Some(adx) = Adx::of(cx)
        && strip.len() > 1
    {
        return adx::add_strip(adx, r, a, strip);
    }
    for (i, &factor) in strip.iter().enumerate() {
        r[i + a.len()] = crate::arith::addmul_1(&mut r[i..i + a.len()], a, factor, cx);
    }
}

/// Montgomery's reduction of the 2n limbs of `t` by an odd `modulus` of n, where `inverse`·modulus ≡ -1 modulo B.
///
/// Adds the multiple of the modulus that clears the lower half, and leaves two halves whose sum is the upper half.
#[inline]
pub(crate) fn clear_lower_half(t: &mut [u64], modulus: &[u64], inverse: u64, _cx: &Context) {
    #[cfg(target_arch = "x86_64")]
    if let Some(adx) = Adx::of(_cx)
        && modulus.len() > 1
    {
        return adx::clear_lower_half(adx, t, modulus, inverse);
    }
    portable::clear_lower_half(t, modulus, inverse);
}

/// The limbs of a factor of `len` whose products with the limbs `others` of the other factor can fall in `columns`.
fn rows_that_reach(columns: &Range<usize>, others: Range<usize>, len: usize) -> Range<usize> {
    (columns.start + 1).saturating_sub(others.end).min(len)..columns.end.saturating_sub(others.start).min(len)
}
