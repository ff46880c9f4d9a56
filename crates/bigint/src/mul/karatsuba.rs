//! Karatsuba's product: three products of half the size, T(n) = 3 T(n/2) + Θ(n) = Θ(n^1.585).

use sunder_core::{Context, Result, Scratch};

use super::mul_with;
use crate::arith::{abs_diff, add, add_assign, sub_assign, trimmed};

pub(super) fn mul(r: &mut [u64], a: &[u64], b: &[u64], cx: &Context) -> Result<()> {
    let half = a.len().div_ceil(2);
    let (a0, a1) = a.split_at(half);
    let mut scratch = Scratch::try_new(6 * half + 1)?;
    if b.len() <= half {
        let upper = &mut scratch[..a1.len() + b.len()];
        mul_with(upper, a1, b, cx)?;
        mul_with(&mut r[..half + b.len()], a0, b, cx)?;
        r[half + b.len()..].fill(0);
        add_assign(&mut r[half..], upper);
        return Ok(());
    }
    let (b0, b1) = b.split_at(half);
    let (differences, rest) = scratch.split_at_mut(2 * half);
    let ((da, db), (cross, middle)) = (differences.split_at_mut(half), rest.split_at_mut(2 * half));
    let negative = abs_diff(da, a0, a1) != abs_diff(db, b0, b1);
    let (low, high) = r.split_at_mut(2 * half);
    mul_with(cross, da, db, cx)?;
    mul_with(low, a0, b0, cx)?;
    mul_with(high, a1, b1, cx)?;
    middle[2 * half] = add(&mut middle[..2 * half], low, high);
    if negative {
        add_assign(middle, cross)
    } else {
        sub_assign(middle, cross)
    };
    add_assign(&mut r[half..], trimmed(middle));
    Ok(())
}
