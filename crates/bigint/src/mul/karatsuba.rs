//! Karatsuba's product: the middle coefficient from one product instead of two.
//!
//! With x = B^half, low = a0 b0, high = a1 b1 and cross = (a0 - a1)(b0 - b1),
//!
//! (a0 + a1 x)(b0 + b1 x) = low + (low + high - cross) x + high x².
//!
//! T(n) = 3 T(n/2) + Θ(n) = Θ(n^1.585). Differences, unlike sums, never need an extra limb.

use sunder_core::Result;

use super::{
    is_square,
    recursion::{Recursion, Reserve},
};
use crate::arith::{abs_diff, add, add_1, add_assign, sub_assign};

/// Sets `r` to a·b, where `b` is no longer than `a` but longer than its lower half.
pub(super) fn mul(r: &mut [u64], a: &[u64], b: &[u64], spare: &mut [u64], recursion: Recursion) -> Result<()> {
    let parallel = recursion.forks(a, b);
    #[cfg(target_arch = "x86_64")]
    if let Some(ifma) = super::ifma::Ifma::of(recursion.cx)
        && a.len() <= super::ifma::LONGEST_KARATSUBA
        && !parallel
    {
        return super::ifma::karatsuba(ifma, r, a, b, recursion.cx);
    }

    let half = a.len().div_ceil(2);
    let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
    let mut reserve = Reserve::new();
    let (scratch, spare) = reserve.take(4 * half, spare)?;
    let (cross, differences) = scratch.split_at_mut(2 * half);
    let (a_diff, b_diff) = differences.split_at_mut(half);

    let a_negative = abs_diff(a_diff, a0, a1);
    let (b_negative, b_diff) =
        if is_square(a, b) { (a_negative, &*a_diff) } else { (abs_diff(b_diff, b0, b1), &*b_diff) };
    let (low, high) = r.split_at_mut(2 * half);
    recursion.mul_all(&mut [(&mut *cross, &*a_diff, b_diff), (low, a0, b0), (high, a1, b1)], parallel, spare)?;

    // A carry out of the top is undone by the borrow that follows it.
    add_low_and_high_to_middle(r, half);
    if a_negative == b_negative {
        sub_assign(&mut r[half..], cross);
    } else {
        add_assign(&mut r[half..], cross);
    }
    Ok(())
}

/// Adds (low + high) x to r = low + high x². Both middle quarters need the sum of the two, which is formed once.
fn add_low_and_high_to_middle(r: &mut [u64], half: usize) {
    let (low, high) = r.split_at_mut(2 * half);
    let ((first, second), (third, fourth)) = (low.split_at_mut(half), high.split_at_mut(half));
    let shared_carry = add_assign(third, second);
    let second_carry = add(second, third, first);
    let third_carry = add_assign(third, fourth);
    add_1(fourth, shared_carry + third_carry);
    add_1(high, shared_carry + second_carry);
}
