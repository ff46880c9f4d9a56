//! Powers modulo an even m = 2^t·odd: one power modulo each factor, joined by the Chinese remainder theorem.
//!
//! If x is the power modulo `odd` and y that modulo 2^t, the answer is x + odd·((y - x)/odd modulo 2^t).

use sunder_core::{Context, Result, Scratch};

use super::{modulo_odd, montgomery::negated_inverse, sliding_window};
use crate::{
    arith::{add_assign, compare, copy_padded, shr, sub_assign, trailing_zeros, trimmed},
    mul::mul_window,
};

/// For trimmed operands, an exponent above 0 and an even modulus as long as `r`.
pub(super) fn pow_mod(r: &mut [u64], base: &[u64], exponent: &[u64], modulus: &[u64], cx: &Context) -> Result<()> {
    let twos = trailing_zeros(modulus).expect("the modulus is not zero");
    let (upper, len) = (&modulus[(twos / 64) as usize..], twos.div_ceil(64) as usize);
    let mut scratch = Scratch::try_new(2 * upper.len() + 3 * len)?;
    let (odd, rest) = scratch.split_at_mut(upper.len());
    shr(odd, upper, (twos % 64) as u32);
    let odd = trimmed(odd);
    let (x, rest) = rest.split_at_mut(odd.len());
    let (y, rest) = rest.split_at_mut(len);
    let (difference, inverse) = rest[..2 * len].split_at_mut(len);

    if odd == [1] {
        x.fill(0);
    } else {
        modulo_odd(x, base, exponent, odd, cx)?;
    }
    modulo_limbs(y, base, exponent, cx)?;

    copy_padded(difference, &x[..x.len().min(len)]);
    sub_assign(difference, y);
    negated_inverse(inverse, odd, cx)?;
    let multiplier = y;
    mul_window(multiplier, 0, difference, inverse, cx)?;
    multiplier[len - 1] &= u64::MAX >> (twos.wrapping_neg() % 64);
    mul_window(r, 0, odd, multiplier, cx)?;
    add_assign(r, x);
    Ok(())
}

/// Sets `r` to the power modulo B^r.len().
fn modulo_limbs(r: &mut [u64], base: &[u64], exponent: &[u64], cx: &Context) -> Result<()> {
    let len = r.len();
    // The order of an odd base divides B^len. An even base soon gives 0.
    let reduced = trimmed(&exponent[..exponent.len().min(len)]);
    if base.first().is_none_or(|limb| limb % 2 == 0) && compare(exponent, &[64 * len as u64]).is_ge() {
        r.fill(0);
        return Ok(());
    }
    if reduced.is_empty() {
        copy_padded(r, &[1]);
        return Ok(());
    }
    let mut product = Scratch::try_new(len)?;
    copy_padded(r, &base[..base.len().min(len)]);
    sliding_window::raise(r, reduced, &mut |x, y| {
        mul_window(&mut product, 0, x, y.unwrap_or(x), cx)?;
        x.copy_from_slice(&product);
        Ok(())
    })
}
