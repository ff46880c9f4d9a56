//! The leaves for mulx and adx: one factor is cut into strips of 2 to 8 limbs for the kernels of [`strips`].

use std::ops::Range;

use super::{
    LONGEST_FIXED, rows_that_reach,
    squares::in_rings,
    strips::{self, Kernel, Squarer, WIDEST},
};
use crate::{
    arith::{mul_add, x86::Adx},
    mul::{is_square, longer_first},
};

/// A kernel for each width, from 2.
macro_rules! by_width {
    ($kernel:ident $(, $flag:literal)*) => {
        [
            strips::$kernel::<2 $(, $flag)*>, strips::$kernel::<3 $(, $flag)*>, strips::$kernel::<4 $(, $flag)*>,
            strips::$kernel::<5 $(, $flag)*>, strips::$kernel::<6 $(, $flag)*>, strips::$kernel::<7 $(, $flag)*>,
            strips::$kernel::<8 $(, $flag)*>,
        ]
    };
}

/// Straight-line kernels for each width and each number of rows up to it, in both orders.
macro_rules! fixed_table {
    ($($width:literal: $($rows:literal)*;)*) => {{
        let mut table = [[one_by_one as Kernel; WIDEST]; WIDEST];
        $($(
            table[$rows - 1][$width - 1] = strips::fixed_exchanged::<$width, $rows>;
            table[$width - 1][$rows - 1] = strips::fixed::<$width, $rows>;
        )*)*
        table
    }};
}

/// The one product that is too narrow for a window.
unsafe extern "sysv64" fn one_by_one(r: *mut u64, a: *const u64, _: usize, b: *const u64) {
    // SAFETY: as with every kernel, the caller vouches for the factors and for room for their product.
    unsafe { (*r, *r.add(1)) = mul_add(*a, *b, 0, 0) }
}

/// The product of `a` and `LOW + HIGH` limbs.
unsafe extern "sysv64" fn two_strips<const LOW: usize, const HIGH: usize>(
    r: *mut u64,
    a: *const u64,
    len: usize,
    b: *const u64,
) {
    // SAFETY: the caller vouches for the whole of `b` and of the product, and so for those of each strip.
    unsafe {
        strips::strip::<LOW, false, false>(r, a, len, b);
        strips::strip::<HIGH, true, false>(r.add(LOW), a, len, b.add(LOW));
    }
}

/// By the lengths of the strip and of the other factor, from 1.
static FIXED: [[Kernel; WIDEST]; WIDEST] = fixed_table! {
    2: 1 2; 3: 1 2 3; 4: 1 2 3 4; 5: 1 2 3 4 5; 6: 1 2 3 4 5 6; 7: 1 2 3 4 5 6 7; 8: 1 2 3 4 5 6 7 8;
};
/// By the length, from 2.
static SQUARES: [Squarer; WIDEST - 1] = {
    let [w2, w3, w4, w5, w6] = [in_rings::<2>, in_rings::<3>, in_rings::<4>, in_rings::<5>, in_rings::<6>];
    [w2, w3, w4, w5, w6, strips::fixed_square::<7>, strips::fixed_square::<8>]
};
/// The first strip of a product writes `r`, and the later ones add to it.
static STRIP: [[Kernel; WIDEST - 1]; 2] = [by_width!(strip, false, false), by_width!(strip, true, false)];
static TRIANGLE: [[Kernel; WIDEST - 1]; 2] = [by_width!(strip, false, true), by_width!(strip, true, true)];
/// Whole products, by the length of a factor of one or two strips, from 2.
static FIRST_STRIPS: [Kernel; 2 * WIDEST - 1] = {
    let [w2, w3, w4, w5, w6, w7, w8]: [Kernel; WIDEST - 1] = by_width!(strip, false, false);
    let [w9, w10, w11, w12] = [two_strips::<5, 4>, two_strips::<5, 5>, two_strips::<6, 5>, two_strips::<6, 6>];
    let [w13, w14, w15, w16] = [two_strips::<7, 6>, two_strips::<7, 7>, two_strips::<8, 7>, two_strips::<8, 8>];
    [w2, w3, w4, w5, w6, w7, w8, w9, w10, w11, w12, w13, w14, w15, w16]
};
static REDUCE: [strips::Reducer; WIDEST - 1] = by_width!(reduce);

/// The start and the width of each strip of at least 2 limbs. The last two share what remains, so that none is narrow.
#[inline(always)]
fn cut_into_strips(len: usize) -> impl Iterator<Item = (usize, usize)> {
    let mut left = len;
    std::iter::from_fn(move || {
        let (start, width) = (len - left, if left <= WIDEST { left } else { WIDEST.min(left / 2) });
        left -= width;
        (width > 0).then_some((start, width))
    })
}

/// Sets `r` to a·b for factors of 1 to [`LONGEST_FIXED`] limbs in either order.
#[inline(always)]
pub(super) fn mul_fixed(_: Adx, r: &mut [u64], a: &[u64], b: &[u64]) {
    const { assert!(LONGEST_FIXED == WIDEST) };
    let kernel = FIXED[a.len() - 1][b.len() - 1];
    assert!(r.len() == a.len() + b.len());
    // SAFETY: the token proves the instructions, and the kernel is the one for the lengths of the slices.
    unsafe { kernel(r.as_mut_ptr(), b.as_ptr(), b.len(), a.as_ptr()) }
}

/// Sets `r` to a², for 2 to [`LONGEST_FIXED`] limbs.
#[inline(always)]
pub(super) fn square_fixed(_: Adx, r: &mut [u64], a: &[u64]) {
    let kernel = SQUARES[a.len() - 2];
    assert!(r.len() == 2 * a.len());
    // SAFETY: the token proves the instructions, and the kernel is the one for the lengths of the slices.
    unsafe { kernel(r.as_mut_ptr(), a.as_ptr()) }
}

/// Sets `r` to a·b and returns true, if the shorter factor has from 2 limbs to two strips.
#[inline(always)]
pub(super) fn mul_two_strips(adx: Adx, r: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let (a, b) = longer_first(a, b);
    if !(2..=2 * WIDEST).contains(&b.len()) || r.len() != a.len() + b.len() {
        return false;
    }
    if is_square(a, b) {
        square(adx, r, a);
        return true;
    }
    // SAFETY: the token proves the instructions, the kernel is the one for `b`, and the product fills `r`.
    unsafe { FIRST_STRIPS[b.len() - 2](r.as_mut_ptr(), a.as_ptr(), a.len(), b.as_ptr()) };
    true
}

/// Sets `r` to a·b, where `b` has at least two limbs and is no longer than `a`.
#[inline(always)]
pub(super) fn mul(adx: Adx, r: &mut [u64], a: &[u64], b: &[u64]) {
    match (a.len() <= WIDEST, is_square(a, b)) {
        (true, true) => square_fixed(adx, r, a),
        (true, false) => mul_fixed(adx, r, a, b),
        (false, true) => square(adx, r, a),
        (false, false) => mul_strips(adx, r, a, b),
    }
}

#[inline(always)]
fn mul_strips(_: Adx, r: &mut [u64], a: &[u64], b: &[u64]) {
    assert!(r.len() == a.len() + b.len() && !a.is_empty());
    let mut kernels = &STRIP[0];
    for (start, width) in cut_into_strips(b.len()) {
        let kernel = std::mem::replace(&mut kernels, &STRIP[1])[width - 2];
        // SAFETY: the token proves the instructions; the strip lies in `b`, so its product with `a` lies in `r`.
        unsafe { kernel(r.as_mut_ptr().add(start), a.as_ptr(), a.len(), b.as_ptr().add(start)) }
    }
}

/// Twice the products of different limbs, plus the squares of the limbs.
fn square(adx: Adx, r: &mut [u64], a: &[u64]) {
    assert!(r.len() == 2 * a.len());
    r[0] = 0;
    for (start, width) in cut_into_strips(a.len()) {
        let (kernel, rest) = (TRIANGLE[usize::from(start > 0)][width - 2], &a[start..]);
        // SAFETY: the token proves the instructions; `rest` includes the strip, and their product ends within `r`.
        unsafe { kernel(r.as_mut_ptr().add(2 * start), rest.as_ptr(), rest.len(), rest.as_ptr()) }
    }
    strips::double_and_add_squares(adx, r, a);
}

/// Sums at least the products a\[i\] b\[j\] with i + j in `columns`. Limbs of `r` above them get any values.
pub(super) fn mul_columns(_: Adx, r: &mut [u64], a: &[u64], b: &[u64], columns: Range<usize>) {
    assert!(r.len() == a.len() + b.len());
    r.fill(0);
    for (start, width) in cut_into_strips(b.len()) {
        let rows = rows_that_reach(&columns, start..start + width, a.len());
        if !rows.is_empty() {
            let (kernel, r, a) = (STRIP[1][width - 2], &mut r[start + rows.start..], &a[rows]);
            // SAFETY: the token proves the instructions; rows and strip lie in the factors, so their product in `r`.
            unsafe { kernel(r.as_mut_ptr(), a.as_ptr(), a.len(), b[start..].as_ptr()) }
        }
    }
}

/// As [`super::add_strip`], for a strip of at least two limbs.
#[inline]
pub(super) fn add_strip(_: Adx, r: &mut [u64], a: &[u64], strip: &[u64]) {
    assert!(r.len() == a.len() + strip.len() && !a.is_empty());
    // SAFETY: the token proves the instructions, and the kernel is the one for the strip, whose product fills `r`.
    unsafe { STRIP[1][strip.len() - 2](r.as_mut_ptr(), a.as_ptr(), a.len(), strip.as_ptr()) }
}

/// As [`super::clear_lower_half`], for a modulus of at least two limbs.
pub(super) fn clear_lower_half(_: Adx, t: &mut [u64], modulus: &[u64], inverse: u64) {
    assert!(t.len() == 2 * modulus.len());
    for (start, width) in cut_into_strips(modulus.len()) {
        let kernel = REDUCE[width - 2];
        // SAFETY: the token proves the instructions; the strip starts in the lower half of `t`, and is no wider.
        unsafe { kernel(t.as_mut_ptr().add(start), modulus.as_ptr(), modulus.len(), inverse) }
    }
}
