//! Kronecker's substitution: at x = B, a power of two above twice any coefficient of the product, each polynomial is
//! one integer, and the digits of their product are the coefficients.
//!
//! A negative digit is kept in two's complement and borrows 1 from the next. All but the one product is Θ(n).

use sunder_bigint::{Integer, MAX_BITS, limbs};
use sunder_core::{Context, Error, ErrorKind, Result, Scratch, cutoffs::poly, memory};

use super::slot;

/// A polynomial at B, negated if that makes it positive.
struct Packed {
    limbs: Scratch<u64>,
    negated: bool,
}

/// Writes the product of two factors that are not empty.
pub(super) fn mul(r: &mut [Integer], a: &[Integer], b: &[Integer], cx: &Context) -> Result<()> {
    let bits = |factor: &[Integer]| factor.iter().map(Integer::bits).max().unwrap_or(0);
    let terms_bits = a.len().min(b.len()).next_power_of_two().ilog2();
    let width = (bits(a) + bits(b) + u64::from(terms_bits) + 1).div_ceil(64);
    let total_bits = (a.len() + b.len()) as u128 * u128::from(width) * 64;
    if total_bits > MAX_BITS.into() {
        let message = format!("the product needs an integer of {total_bits} bits, above the limit of {MAX_BITS}");
        return Err(Error::new(ErrorKind::TooLarge, message));
    }
    let width = width as usize;
    let slots_per_task = cx.cutoff(&poly::THREADS).div_ceil(width);

    let first = pack(a, width, slots_per_task, cx)?;
    let second = if std::ptr::eq(a, b) { None } else { Some(pack(b, width, slots_per_task, cx)?) };
    let second = second.as_ref().unwrap_or(&first);
    let mut product = Scratch::try_new(first.limbs.len() + second.limbs.len())?;
    limbs::mul_with(&mut product, &first.limbs, &second.limbs, cx)?;

    let negated = first.negated != second.negated;
    cx.for_each_chunk(r, slots_per_task, |task, r| {
        let mut digit = vec![0; width];
        for (coefficient, k) in r.iter_mut().zip(task * slots_per_task..) {
            digit.copy_from_slice(&product[k * width..][..width]);
            let value = slot::read(&mut digit, slot::is_negative(&product[..k * width]));
            *coefficient = if negated { -value } else { value };
        }
    });
    Ok(())
}

fn pack(a: &[Integer], width: usize, slots_per_task: usize, cx: &Context) -> Result<Packed> {
    let top_sign = |part: &[Integer]| part.iter().rfind(|coefficient| !coefficient.is_zero()).map(Integer::is_negative);
    let negated = top_sign(a) == Some(true);
    // A digit lends 1 if the nearest coefficient below it that is not zero is negative.
    let mut lends = memory::vec_with_capacity(a.len().div_ceil(slots_per_task))?;
    lends.extend(a.chunks(slots_per_task).scan(false, |lends, part| {
        Some(std::mem::replace(lends, top_sign(part).map_or(*lends, |negative| negative != negated)))
    }));

    let mut limbs = Scratch::try_new(a.len() * width)?;
    cx.for_each_chunk(&mut limbs, slots_per_task * width, |task, digits| {
        let mut lends = lends[task];
        for (digit, coefficient) in digits.chunks_exact_mut(width).zip(&a[task * slots_per_task..]) {
            slot::write(digit, coefficient.magnitude().limbs(), coefficient.is_negative() != negated, lends);
            lends = slot::is_negative(digit);
        }
    });
    Ok(Packed { limbs, negated })
}
