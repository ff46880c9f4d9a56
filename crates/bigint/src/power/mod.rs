//! Modular powers: the entry points, and the choice of how to reduce.

mod even;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod montgomery;
mod sliding_window;

use sunder_core::{Context, Error, ErrorKind, OrPanic, Result, Scratch, cutoffs::mul::POWER_DIVISION};

use crate::{
    arith::{copy_padded, trimmed},
    div::{Divisor, rem_with, zero_divisor},
    mul::mul_with,
};

/// Sets `r` to base^exponent modulo `modulus`. It is not constant-time.
///
/// # Panics
/// Where [`pow_mod_with`] gives an error.
#[track_caller]
pub fn pow_mod(r: &mut [u64], base: &[u64], exponent: &[u64], modulus: &[u64]) {
    pow_mod_with(r, base, exponent, modulus, Context::global()).or_panic();
}

/// Sets `r` to base^exponent modulo `modulus`, by a little more than one modular square for each bit of the exponent.
///
/// The modulus may be even, and 0^0 is 1. **It is not constant-time**: its running time and its memory accesses depend
/// on all three operands, so it must not see secrets where those can be observed.
///
/// # Errors
/// If the modulus is zero, `r` is not as long as the modulus, or memory runs out.
pub fn pow_mod_with(r: &mut [u64], base: &[u64], exponent: &[u64], modulus: &[u64], cx: &Context) -> Result<()> {
    if r.len() != modulus.len() {
        return Err(Error::new(ErrorKind::Shape, "a modular power needs as many limbs as its modulus"));
    }
    let (base, exponent, modulus) = (trimmed(base), trimmed(exponent), trimmed(modulus));
    match (exponent, modulus) {
        (_, []) => return Err(zero_divisor()),
        (_, [1]) => r.fill(0),
        ([], _) => copy_padded(r, &[1]),
        _ => {
            let mut power = Scratch::try_new(modulus.len())?;
            if modulus[0] % 2 == 0 {
                even::pow_mod(&mut power, base, exponent, modulus, cx)?;
            } else {
                modulo_odd(&mut power, base, exponent, modulus, cx)?;
            }
            copy_padded(r, &power);
        }
    }
    Ok(())
}

/// For trimmed operands, an exponent above 0 and an odd modulus as long as `r`.
fn modulo_odd(r: &mut [u64], base: &[u64], exponent: &[u64], modulus: &[u64], cx: &Context) -> Result<()> {
    if modulus.len() >= cx.cutoff(&POWER_DIVISION) {
        return by_division(r, base, exponent, modulus, cx);
    }
    #[cfg(target_arch = "x86_64")]
    if let Some(token) = crate::mul::ifma::Ifma::for_lengths(modulus.len(), modulus.len(), cx) {
        return ifma::pow_mod(token, r, base, exponent, modulus, cx);
    }
    montgomery::pow_mod(r, base, exponent, modulus, cx)
}

/// Reduces each product by a prepared divisor, which is subquadratic.
fn by_division(r: &mut [u64], base: &[u64], exponent: &[u64], modulus: &[u64], cx: &Context) -> Result<()> {
    let len = modulus.len();
    let divisor = Divisor::new(modulus, len, cx)?;
    let mut scratch = Scratch::try_new(3 * len)?;
    let (product, quotient) = scratch.split_at_mut(2 * len);
    rem_with(r, base, modulus, cx)?;
    sliding_window::raise(r, exponent, &mut |x, y| {
        mul_with(product, x, y.unwrap_or(x), cx)?;
        divisor.div_rem(quotient, x, product, cx)
    })
}
