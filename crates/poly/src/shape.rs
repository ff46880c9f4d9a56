//! Lengths, for every kind of coefficient.

use sunder_core::{Error, ErrorKind, Result};

/// How many coefficients the product of factors with `a` and `b` coefficients has: a + b - 1, or 0 if either is empty.
#[inline]
pub const fn product_len(a: usize, b: usize) -> usize {
    if a == 0 || b == 0 { 0 } else { a.saturating_add(b - 1) }
}

/// Names the slice called `what` if its length is not the `expected` one.
#[inline]
pub(crate) fn check_len(what: &str, len: usize, expected: usize) -> Result<()> {
    if len == expected {
        return Ok(());
    }
    Err(Error::new(ErrorKind::Shape, format!("the slice for the {what} has length {len}, not {expected}")))
}

/// The longer factor first.
#[inline]
pub(crate) fn by_length<'a, T>(a: &'a [T], b: &'a [T]) -> (&'a [T], &'a [T]) {
    if a.len() >= b.len() { (a, b) } else { (b, a) }
}

/// The parts of `a` and `b` that meet in coefficient `k` of their product: the one forwards, the other backwards.
#[inline(always)]
pub(crate) fn diagonal<'a, T>(a: &'a [T], b: &'a [T], k: usize) -> (&'a [T], &'a [T]) {
    let first = (k + 1).saturating_sub(b.len());
    let count = a.len().min(k + 1) - first;
    (&a[first..][..count], &b[k + 1 - first - count..][..count])
}
