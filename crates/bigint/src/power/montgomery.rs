//! Montgomery's method: products modulo an odd m without division.
//!
//! A residue x is kept as xR, for a power of two R above m. A product then has one factor R too many. Adding the
//! multiple of m that makes it divisible by R, namely by q = -product/m modulo R, lets a shift remove that.
//!
//! Here R = B^n, and residues are only kept below R: (R² + Rm)/R is below R + m.

use sunder_core::{Context, Result, Scratch};

use super::sliding_window;
use crate::{
    arith::{add, add_1, compare, copy_padded, shl, sub_assign},
    div::rem_with,
    mul::{leaf, mul_window, mul_with},
};

/// As [`super::modulo_odd`].
pub(super) fn pow_mod(r: &mut [u64], base: &[u64], exponent: &[u64], modulus: &[u64], cx: &Context) -> Result<()> {
    let (len, inverse) = (modulus.len(), negated_inverse_of_limb(modulus[0]));
    let mut product = Scratch::try_new(2 * len)?;
    let reduce = |x: &mut [u64], product: &mut [u64]| {
        leaf::clear_lower_half(product, modulus, inverse, cx);
        if add(x, &product[len..], &product[..len]) != 0 {
            sub_assign(x, modulus);
        }
    };
    enter(r, base, 64 * len, modulus, cx)?;
    sliding_window::raise(r, exponent, &mut |x, y| {
        mul_with(&mut product, x, y.unwrap_or(x), cx)?;
        reduce(x, &mut product);
        Ok(())
    })?;
    copy_padded(&mut product, r);
    reduce(r, &mut product);
    make_canonical(r, modulus);
    Ok(())
}

/// Sets `r` to x·2^bits modulo the modulus.
pub(super) fn enter(r: &mut [u64], x: &[u64], bits: usize, modulus: &[u64], cx: &Context) -> Result<()> {
    let mut shifted = Scratch::try_new(bits / 64 + x.len() + 1)?;
    let (zeros, rest) = shifted.split_at_mut(bits / 64);
    zeros.fill(0);
    rest[x.len()] = shl(&mut rest[..x.len()], x, (bits % 64) as u32);
    rem_with(r, &shifted, modulus, cx)
}

/// The last reduction, of a lone residue, gives at most m, and m itself stands for 0.
pub(super) fn make_canonical(r: &mut [u64], modulus: &[u64]) {
    if compare(r, modulus).is_eq() {
        r.fill(0);
    }
}

/// -1/odd modulo B. An odd number is its own inverse modulo 8, and each of Newton's steps doubles the bits.
fn negated_inverse_of_limb(odd: u64) -> u64 {
    (0..5).fold(odd.wrapping_neg(), |x, _| x.wrapping_mul(odd.wrapping_mul(x).wrapping_add(2)))
}

/// Sets `r` to -1/odd modulo B^r.len(). If odd·x + 1 = hB^k, then x + xhB^k is right to 2k limbs.
pub(super) fn negated_inverse(r: &mut [u64], odd: &[u64], cx: &Context) -> Result<()> {
    if let [limb] = r {
        *limb = negated_inverse_of_limb(odd[0]);
        return Ok(());
    }
    let mut product = Scratch::try_new(r.len())?;
    let (known, rest) = r.split_at_mut(r.len().div_ceil(2));
    negated_inverse(known, odd, cx)?;
    mul_window(&mut product, 0, odd, known, cx)?;
    let h = &mut product[known.len()..];
    add_1(h, 1);
    mul_window(rest, 0, known, h, cx)
}
