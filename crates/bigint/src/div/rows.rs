//! Long division, a limb of the quotient at a time: Θ(m n) for m limbs of quotient and n of divisor.
//!
//! The top three limbs of the remainder over the top two of the divisor give the limb, or rarely one too many.

use sunder_core::Context;

use super::limb::TopLimbs;
use crate::arith::{add_assign, submul_1};

/// Divides as [`super::divide_normalized`] does, by a divisor of at least two limbs.
pub(super) fn divide(q: &mut [u64], u: &mut [u64], d: &[u64], top: TopLimbs, cx: &Context) {
    let (n, below) = (d.len(), d.len() - 2);
    let top_two = |limbs: &[u64], end: usize| u128::from(limbs[end - 1]) << 64 | u128::from(limbs[end - 2]);
    // The top two limbs of the remainder stay in registers.
    let mut upper = top_two(u, u.len());
    for (i, limb) in q.iter_mut().enumerate().rev() {
        let window = &mut u[i..i + n];
        if upper == top.value {
            window[n - 1] = upper as u64;
            submul_1(window, d, u64::MAX, cx);
            (*limb, upper) = (u64::MAX, top_two(window, n));
            continue;
        }
        let (estimate, remainder) = top.step(upper, window[below]);
        let borrow = submul_1(&mut window[..below], &d[..below], estimate, cx);
        let negative;
        (upper, negative) = remainder.overflowing_sub(u128::from(borrow));
        if negative {
            let carry = add_assign(&mut window[..below], &d[..below]);
            upper = upper.wrapping_add(top.value).wrapping_add(u128::from(carry));
        }
        *limb = estimate - u64::from(negative);
    }
    (u[n - 1], u[n - 2]) = ((upper >> 64) as u64, upper as u64);
}
