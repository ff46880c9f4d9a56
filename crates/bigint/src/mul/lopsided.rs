//! A long factor times a short one: the long one is cut into pieces that suit the balanced algorithms.
//!
//! T(m, n) = (m/n) T(n, n) + Θ(m).

use sunder_core::Result;

use super::recursion::{Recursion, Reserve};
use crate::arith::add_assign;

/// Sets `r` to a·b by pieces of about `piece` limbs, where `b` is not empty, and no longer than `piece` or half of `a`.
pub(super) fn mul(
    r: &mut [u64],
    a: &[u64],
    b: &[u64],
    piece: usize,
    spare: &mut [u64],
    recursion: Recursion,
) -> Result<()> {
    let count = ((a.len() + piece / 2) / piece).max(2);
    if count > 2 && recursion.forks(a, b) {
        return around_a_gap(r, a, b, spare, recursion);
    }
    let piece = a.len().div_ceil(count);
    let mut reserve = Reserve::new();
    let (overlap, spare) = reserve.take(b.len(), spare)?;
    recursion.mul(&mut r[..piece + b.len()], &a[..piece], b, spare)?;
    for (start, part) in (0..).step_by(piece).zip(a.chunks(piece)).skip(1) {
        let product = &mut r[start..start + part.len() + b.len()];
        overlap.copy_from_slice(&product[..b.len()]);
        recursion.mul(product, part, b, spare)?;
        add_assign(product, overlap);
    }
    Ok(())
}

/// The parallel form. With a gap as long as `b` left out of `a`, the products of the two sides do not overlap, and
/// only that of the gap needs scratch.
fn around_a_gap(r: &mut [u64], a: &[u64], b: &[u64], spare: &mut [u64], recursion: Recursion) -> Result<()> {
    let (below, rest) = a.split_at((a.len() / b.len() / 2).max(1) * b.len());
    let (gap, above) = rest.split_at(b.len());
    let mut reserve = Reserve::new();
    let (middle, spare) = reserve.take(2 * b.len(), spare)?;
    let (low, high) = r.split_at_mut(below.len() + b.len());
    recursion.mul_all(&mut [(low, below, b), (&mut *middle, gap, b), (high, above, b)], true, spare)?;
    add_assign(&mut r[below.len()..], middle);
    Ok(())
}
