//! Toom-3: the factors as polynomials in x = B^piece, multiplied by evaluation and interpolation.
//!
//! Three pieces times three give a product of degree 4, which its values at 0, 1, -1, 2 and ∞ determine:
//!
//! T(n) = 5 T(n/3) + Θ(n) = Θ(n^1.465).
//!
//! Lopsided factors are cut into four pieces and two, which need the same five points, or into three and two, which
//! need only four.

use sunder_core::{Context, Result};

use super::{
    MulAlgorithm, is_square, lopsided,
    recursion::{Recursion, Reserve},
};
use crate::arith::{
    abs_diff, add, add_1, add_assign, addmul_1, copy_padded, mul_add, shr_assign, sub_1, sub_assign, sub_from,
    submul_1, trimmed,
};

/// Sets `r` to a·b, where `b` has at least two limbs and is no longer than `a`.
pub(super) fn mul(r: &mut [u64], a: &[u64], b: &[u64], spare: &mut [u64], recursion: Recursion) -> Result<()> {
    // Each cut takes the ratios of lengths that are nearest to its own.
    let (a_count, b_count) = match 4 * a.len() / b.len() {
        ..5 => (3, 3),
        5..7 => (3, 2),
        7..10 => (4, 2),
        _ => return lopsided::mul(r, a, b, 2 * b.len(), spare, recursion),
    };
    let piece = a.len().div_ceil(a_count).max(b.len().div_ceil(b_count));
    let (Some(a_top @ [_, ..]), Some(b_top @ [_, ..])) =
        (a.get((a_count - 1) * piece..), b.get((b_count - 1) * piece..))
    else {
        return recursion.mul_by(MulAlgorithm::Karatsuba, r, a, b, spare);
    };
    let degree = a_count + b_count - 2;

    // A value at 1, -1 or 2 has one limb more than a piece.
    let (width, points) = (piece + 1, degree - 1);
    let mut reserve = Reserve::new();
    let (scratch, spare) = reserve.take(4 * points * width, spare)?;
    let (values, factors) = scratch.split_at_mut(2 * points * width);
    let (a_values, b_values) = factors.split_at_mut(points * width);
    let a_negative = evaluate(a_values, a, piece, recursion.cx);
    let (b_negative, b_values) = if is_square(a, b) {
        (a_negative, &*a_values)
    } else {
        (evaluate(b_values, b, piece, recursion.cx), &*b_values)
    };

    let (below_top, at_infinity) = r.split_at_mut(degree * piece);
    let (at_0, between) = below_top.split_at_mut(2 * piece);
    let ([a_1, a_minus_1, a_2], [b_1, b_minus_1, b_2]) = (thirds(a_values, width), thirds(b_values, width));
    let (at_1, rest) = values.split_at_mut(2 * width);
    let (at_minus_1, at_2) = rest.split_at_mut(2 * width);
    let products = &mut [
        (&mut *at_0, &a[..piece], &b[..piece]),
        (&mut *at_infinity, a_top, b_top),
        (&mut *at_1, a_1, b_1),
        (&mut *at_minus_1, a_minus_1, b_minus_1),
        (&mut *at_2, a_2, b_2),
    ];
    recursion.mul_all(&mut products[..=degree], recursion.forks(a, b), spare)?;

    let values = Values { at_0, at_1, at_minus_1, negative: a_negative != b_negative, at_2, at_infinity };
    if degree == 4 {
        values.interpolate_quartic(recursion.cx)
    } else {
        values.interpolate_cubic()
    }

    // The lowest and the highest coefficient are in place, and the square's fills the space between them.
    let (c1, c2, c3) = (at_minus_1, at_1, at_2);
    let (c2_low, c2_high) = c2.split_at(between.len());
    between.copy_from_slice(c2_low);
    add_assign(at_infinity, trimmed(c2_high));
    add_assign(&mut r[piece..], trimmed(c1));
    add_assign(&mut r[3 * piece..], trimmed(c3));
    Ok(())
}

/// The values at 1, -1 and 2, of which the last may be empty.
fn thirds(values: &[u64], width: usize) -> [&[u64]; 3] {
    [&values[..width], &values[width..2 * width], &values[2 * width..]]
}

/// Writes the values of `a` at 1, at -1 without its sign, and at 2 if there is room. Returns that sign.
fn evaluate(values: &mut [u64], a: &[u64], piece: usize, cx: &Context) -> bool {
    let (at_1, rest) = values.split_at_mut(piece + 1);
    let (at_minus_1, at_2) = rest.split_at_mut(piece + 1);
    let coefficient = |i: usize| &a[(i * piece).min(a.len())..((i + 1) * piece).min(a.len())];

    at_1[piece] = add(&mut at_1[..piece], coefficient(0), coefficient(2));
    let odd = match coefficient(3) {
        [] => coefficient(1),
        third => {
            at_2[piece] = add(&mut at_2[..piece], coefficient(1), third);
            &*at_2
        }
    };
    let negative = abs_diff(at_minus_1, at_1, odd);
    add_assign(at_1, odd);

    if !at_2.is_empty() {
        copy_padded(at_2, coefficient(0));
        for (power, coefficient) in a.chunks(piece).enumerate().skip(1) {
            let (low, high) = at_2.split_at_mut(coefficient.len());
            add_1(high, addmul_1(low, coefficient, 1 << power, cx));
        }
    }
    negative
}

/// The values of the product c0 + c1 x + …, where c0 is the value at 0, and the top coefficient that at ∞.
///
/// Interpolation leaves c1 in `at_minus_1`, c2 in `at_1`, and c3, unless it is the top, in `at_2`. No step is negative.
struct Values<'a> {
    at_0: &'a [u64],
    at_1: &'a mut [u64],
    at_minus_1: &'a mut [u64],
    /// The sign of `at_minus_1`.
    negative: bool,
    at_2: &'a mut [u64],
    at_infinity: &'a [u64],
}

impl Values<'_> {
    /// Turns the value at -1 into c1 + c3, and that at 1 into the sum of the even coefficients after c0.
    fn separate_odd_and_even(&mut self) {
        if self.negative {
            add_assign(self.at_minus_1, self.at_1);
        } else {
            sub_from(self.at_minus_1, self.at_1);
        }
        shr_assign(self.at_minus_1, 1);
        sub_assign(self.at_1, self.at_minus_1);
        sub_assign(self.at_1, self.at_0);
    }

    fn interpolate_cubic(mut self) {
        self.separate_odd_and_even();
        sub_assign(self.at_minus_1, self.at_infinity);
    }

    fn interpolate_quartic(mut self, cx: &Context) {
        if self.negative {
            add_assign(self.at_2, self.at_minus_1);
        } else {
            sub_assign(self.at_2, self.at_minus_1);
        }
        divide_by_3(self.at_2); // c1 + c2 + 3 c3 + 5 c4
        self.separate_odd_and_even();
        sub_assign(self.at_2, self.at_minus_1);
        sub_assign(self.at_2, self.at_1); // 2 c3 + 4 c4
        let (low, high) = self.at_2.split_at_mut(self.at_infinity.len());
        sub_1(high, submul_1(low, self.at_infinity, 4, cx));
        shr_assign(self.at_2, 1); // c3
        sub_assign(self.at_1, self.at_infinity); // c2
        sub_assign(self.at_minus_1, self.at_2); // c1
    }
}

/// Divides a multiple of 3. The quotient q satisfies q = qB - r (B - 1)/3, which gives its limbs from the bottom up
/// with no multiplication on the critical path.
fn divide_by_3(r: &mut [u64]) {
    let mut pending = 0u64;
    for limb in r {
        let (low, high) = mul_add(*limb, u64::MAX / 3, 0, 0);
        let borrow;
        (*limb, borrow) = pending.overflowing_sub(low);
        pending = limb.wrapping_sub(high).wrapping_sub(u64::from(borrow));
    }
}
