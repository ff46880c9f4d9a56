//! Linear-time arithmetic on slices of limbs, least significant first. B stands for 2^64.
//!
//! Lengths that do not fit each other panic.

mod add;
#[cfg(target_arch = "aarch64")]
mod arm;
pub(crate) mod portable;
mod row;
mod shift;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
pub(crate) mod x86;

use std::cmp::Ordering;

pub use add::{abs_diff, add, add_1, add_assign, negate, sub, sub_1, sub_assign, sub_from};
pub use row::{addmul_1, mul_1, mul_1_assign, submul_1};
pub use shift::{shl, shr, shr_assign};

/// `a` without its leading zero limbs.
#[inline]
pub fn trimmed(mut a: &[u64]) -> &[u64] {
    while let [rest @ .., 0] = a {
        a = rest;
    }
    a
}

/// The number of bits of `a` up to its highest one.
#[inline]
pub fn bit_len(a: &[u64]) -> u64 {
    let a = trimmed(a);
    a.last().map_or(0, |top| 64 * a.len() as u64 - u64::from(top.leading_zeros()))
}

/// The number of zero bits below the lowest one, or `None` for zero.
#[inline]
pub fn trailing_zeros(a: &[u64]) -> Option<u64> {
    let lowest = a.iter().position(|&limb| limb != 0)?;
    Some(64 * lowest as u64 + u64::from(a[lowest].trailing_zeros()))
}

/// Orders two numbers by value. Either may have leading zero limbs.
#[inline]
pub fn compare(a: &[u64], b: &[u64]) -> Ordering {
    let (a, b) = (trimmed(a), trimmed(b));
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// Copies `a` to the bottom of `r`, and clears the rest.
#[inline]
pub fn copy_padded(r: &mut [u64], a: &[u64]) {
    let (low, high) = r.split_at_mut(a.len());
    low.copy_from_slice(a);
    high.fill(0);
}

/// The low and the high limb of a·b + c + d, which cannot overflow them.
#[inline(always)]
pub fn mul_add(a: u64, b: u64, c: u64, d: u64) -> (u64, u64) {
    let wide = u128::from(a) * u128::from(b) + u128::from(c) + u128::from(d);
    (wide as u64, (wide >> 64) as u64)
}
