//! The leaves in plain Rust: a row for each limb of one factor.

use std::ops::Range;

use super::rows_that_reach;
use crate::arith::{
    mul_add,
    portable::{addmul_1, mul_1},
};
use crate::mul::longer_first;

/// For two factors of `N` limbs.
#[inline(always)]
fn mul_unrolled<const N: usize>(r: &mut [u64], a: &[u64], b: &[u64]) {
    let (r, a, b) = (&mut r[..2 * N], &a[..N], &b[..N]);
    for i in 0..N {
        let mut carry = 0;
        for j in 0..N {
            (r[i + j], carry) = mul_add(a[j], b[i], if i == 0 { 0 } else { r[i + j] }, carry);
        }
        r[i + N] = carry;
    }
}

/// For a few limbs in either order.
pub(super) fn mul_short(r: &mut [u64], a: &[u64], b: &[u64]) {
    match longer_first(a, b) {
        ([_, _, _], [_, _, _]) => mul_unrolled::<3>(r, a, b),
        ([_, _, _, _], [_, _, _, _]) => mul_unrolled::<4>(r, a, b),
        (a, b) => mul(r, a, b),
    }
}

pub(super) fn mul(r: &mut [u64], a: &[u64], b: &[u64]) {
    r[a.len()] = mul_1(&mut r[..a.len()], a, b[0]);
    for (i, &factor) in b.iter().enumerate().skip(1) {
        r[i + a.len()] = addmul_1(&mut r[i..i + a.len()], a, factor);
    }
}

/// Twice the products of different limbs, plus the squares of the limbs.
pub(super) fn square(r: &mut [u64], a: &[u64]) {
    r.fill(0);
    for (i, &factor) in a.iter().enumerate() {
        r[i + a.len()] = addmul_1(&mut r[2 * i + 1..], &a[i + 1..], factor);
    }
    let (mut shifted_out, mut carry) = (0, 0);
    for (pair, &limb) in r.chunks_exact_mut(2).zip(a) {
        let doubled = [pair[0] << 1 | shifted_out, pair[1] << 1 | pair[0] >> 63];
        shifted_out = pair[1] >> 63;
        let (low, high) = mul_add(limb, limb, doubled[0], carry);
        let (high, overflowed) = high.overflowing_add(doubled[1]);
        (pair[0], pair[1], carry) = (low, high, u64::from(overflowed));
    }
}

/// Sums the products a\[i\] b\[j\] with i + j in `columns`. Limbs of `r` above them get any values.
pub(super) fn mul_columns(r: &mut [u64], a: &[u64], b: &[u64], columns: Range<usize>) {
    r.fill(0);
    for (j, &factor) in b.iter().enumerate() {
        let rows = rows_that_reach(&columns, j..j + 1, a.len());
        if !rows.is_empty() {
            r[j + rows.end] = addmul_1(&mut r[j + rows.start..], &a[rows.clone()], factor);
        }
    }
}

pub(super) fn clear_lower_half(t: &mut [u64], modulus: &[u64], inverse: u64) {
    for i in 0..modulus.len() {
        let factor = t[i].wrapping_mul(inverse);
        t[i] = addmul_1(&mut t[i..], modulus, factor);
    }
}
