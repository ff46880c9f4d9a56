//! The plain split, which shows that dividing alone gains nothing.
//!
//! With x = B^half, (a0 + a1 x)(b0 + b1 x) = a0 b0 + (a0 b1 + a1 b0) x + a1 b1 x².
//!
//! T(n) = 4 T(n/2) + Θ(n) = Θ(n²).

use sunder_core::Result;

use super::recursion::{Recursion, Reserve};
use crate::arith::add_assign;

/// Sets `r` to a·b, where `b` is no longer than `a` but longer than its lower half.
pub(super) fn mul(r: &mut [u64], a: &[u64], b: &[u64], spare: &mut [u64], recursion: Recursion) -> Result<()> {
    let half = a.len().div_ceil(2);
    let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
    let mut reserve = Reserve::new();
    let (scratch, spare) = reserve.take(r.len(), spare)?;
    let (a0_b1, a1_b0) = scratch.split_at_mut(b.len());
    let (low, high) = r.split_at_mut(2 * half);

    let products = &mut [(low, a0, b0), (&mut *a0_b1, a0, b1), (&mut *a1_b0, a1, b0), (high, a1, b1)];
    recursion.mul_all(products, recursion.forks(a, b), spare)?;
    add_assign(&mut r[half..], a0_b1);
    add_assign(&mut r[half..], a1_b0);
    Ok(())
}
