//! Powers by repeated squaring, with the multiplications gathered into windows.
//!
//! The exponent is read from the top as windows of up to w bits that end in a one, with zeros between them. Each bit
//! costs a square, and each window one product with an odd power from a table: for n bits, n squares and about
//! 2^(w-1) + n/(w + 1) products.

use bytemuck::Pod;
use sunder_core::{Result, Scratch};

use crate::arith::bit_len;

/// A table of 64 powers; a wider window saves under 2%.
const WIDEST: u64 = 7;

/// The product of a ring: sets `x` to x·y, or to x² if there is no `y`.
pub(super) type MulAssign<'a, T> = dyn FnMut(&mut [T], Option<&[T]>) -> Result<()> + 'a;

/// Raises `x` to an exponent above 0.
pub(super) fn raise<T: Pod>(x: &mut [T], exponent: &[u64], mul_assign: &mut MulAssign<T>) -> Result<()> {
    let (len, bits) = (x.len(), bit_len(exponent));
    let ones: u64 = exponent.iter().map(|limb| u64::from(limb.count_ones())).sum();
    let width = (1..=WIDEST).min_by_key(|width| (1 << (width - 1)) + ones.min(bits / (width + 1))).unwrap_or(1);

    let mut odd_powers = Scratch::try_new(len << (width - 1))?;
    odd_powers[..len].copy_from_slice(x);
    if width > 1 {
        mul_assign(x, None)?;
    }
    for start in (len..odd_powers.len()).step_by(len) {
        odd_powers.copy_within(start - len..start, start);
        mul_assign(&mut odd_powers[start..start + len], Some(x))?;
    }
    let power_of = |odd: usize| &odd_powers[odd / 2 * len..][..len];

    let (first, mut left) = window_below(exponent, bits, width);
    x.copy_from_slice(power_of(first));
    while left > 0 {
        let (window, end) = window_below(exponent, left, width);
        (end..left).try_for_each(|_| mul_assign(x, None))?;
        if window != 0 {
            mul_assign(x, Some(power_of(window)))?;
        }
        left = end;
    }
    Ok(())
}

/// The value of the next window below bit `top`, which is odd unless only zeros are left, and its lowest bit.
fn window_below(exponent: &[u64], mut top: u64, width: u64) -> (usize, u64) {
    let bit = |at: u64| (exponent[(at / 64) as usize] >> (at % 64) & 1) as usize;
    while top > 0 && bit(top - 1) == 0 {
        top -= 1;
    }
    let bottom = top.saturating_sub(width);
    let window = (bottom..top).rev().fold(0, |window, at| 2 * window + bit(at));
    let zeros = if window == 0 { 0 } else { window.trailing_zeros() };
    (window >> zeros, bottom + u64::from(zeros))
}
