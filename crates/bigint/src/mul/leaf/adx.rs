//! The leaves for mulx and adx: one factor is cut into strips of 2 to 8 limbs for the kernels of [`strips`].

use std::{
    ops::Range,
    slice::{from_raw_parts, from_raw_parts_mut},
};

use super::{
    LONGEST_FIXED, narrow, rows_that_reach,
    squares::in_rings,
    strips::{self, Kernel, Squarer, WIDEST},
};
use crate::{arith::x86::Adx, mul::is_square};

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

/// Straight-line kernels for each width and each number of rows up to it.
macro_rules! fixed_table {
    ($($width:literal: $($rows:literal)*;)*) => {{
        let mut table = [[strips::fixed::<2, 2> as Kernel; WIDEST - 1]; WIDEST - 1];
        $($(table[$width - 2][$rows - 2] = strips::fixed::<$width, $rows>;)*)*
        table
    }};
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

/// By the lengths of the strip and of the other factor, which is no longer, from 2.
static FIXED: [[Kernel; WIDEST - 1]; WIDEST - 1] = fixed_table! {
    2: 2; 3: 2 3; 4: 2 3 4; 5: 2 3 4 5; 6: 2 3 4 5 6; 7: 2 3 4 5 6 7; 8: 2 3 4 5 6 7 8;
};
/// By the length, from 2.
static SQUARES: [Squarer; WIDEST - 1] = {
    let [w2, w3, w4, w5, w6] = [in_rings::<2>, in_rings::<3>, in_rings::<4>, in_rings::<5>, in_rings::<6>];
    [w2, w3, w4, w5, w6, strips::fixed_square::<7>, strips::fixed_square::<8>]
};
/// The first strip of a product writes `r`, and the later ones add to it.
static STRIP: [[Kernel; WIDEST - 1]; 2] = [by_width!(strip, false, false), by_width!(strip, true, false)];
static TRIANGLE: [[Kernel; WIDEST - 1]; 2] = [by_width!(strip, false, true), by_width!(strip, true, true)];
/// Products with one limb, by the length of the other factor, from 1. The last serves any length.
static BY_ONE: [Kernel; 2 * WIDEST + 1] = {
    macro_rules! by_length {
        ($($len:literal)*) => { [$(narrow::fixed_by_one::<$len>,)* narrow::by_one] };
    }
    by_length!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16)
};
/// Whole products, by the length of a factor of one or two strips, from 2.
static FIRST_STRIPS: [Kernel; 2 * WIDEST - 1] = {
    let [_, w3, w4, w5, w6, w7, w8]: [Kernel; WIDEST - 1] = by_width!(strip, false, false);
    let [w9, w10, w11, w12] = [two_strips::<5, 4>, two_strips::<5, 5>, two_strips::<6, 5>, two_strips::<6, 6>];
    let [w13, w14, w15, w16] = [two_strips::<7, 6>, two_strips::<7, 7>, two_strips::<8, 7>, two_strips::<8, 8>];
    [narrow::by_two, w3, w4, w5, w6, w7, w8, w9, w10, w11, w12, w13, w14, w15, w16]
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

/// Sets `r` to a·b for factors of 1 limb to two strips in either order, with no choice left to make at run time.
#[inline(always)]
pub(super) fn mul_short(adx: Adx, r: &mut [u64], a: &[u64], b: &[u64]) {
    type Product = unsafe fn(Adx, *mut u64, *const u64, *const u64);
    /// # Safety
    /// `r`, `a` and `b` are valid for `A + B`, `A` and `B` limbs, and `r` is apart from the others.
    unsafe fn product<const A: usize, const B: usize>(adx: Adx, r: *mut u64, a: *const u64, b: *const u64) {
        // SAFETY: the caller vouches for the lengths.
        let (r, a, b) = unsafe { (from_raw_parts_mut(r, A + B), from_raw_parts(a, A), from_raw_parts(b, B)) };
        if const { A >= B } { mul(adx, r, a, b) } else { mul(adx, r, b, a) }
    }
    macro_rules! table {
        ($($len:literal)*) => { table!(@[$($len)*] $($len)*) };
        (@row $a:literal [$($b:literal)*]) => { [$(product::<$a, $b>),*] };
        (@$all:tt $($len:literal)*) => { [$(table!(@row $len $all)),*] };
    }
    static PRODUCTS: [[Product; 2 * WIDEST]; 2 * WIDEST] = table!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16);
    let product = PRODUCTS[a.len() - 1][b.len() - 1];
    assert!(r.len() == a.len() + b.len());
    // SAFETY: the product is the one for the lengths of the slices.
    unsafe { product(adx, r.as_mut_ptr(), a.as_ptr(), b.as_ptr()) }
}

/// Sets `r` to a·b, for a `b` of one limb or two.
#[inline(always)]
pub(super) fn mul_narrow(_: Adx, r: &mut [u64], a: &[u64], b: &[u64]) {
    let kernel = [narrow::by_one, narrow::by_two][b.len() - 1];
    assert!(r.len() == a.len() + b.len());
    // SAFETY: the token proves the instructions, the kernel is the one for `b`, and the product fills `r`.
    unsafe { kernel(r.as_mut_ptr(), a.as_ptr(), a.len(), b.as_ptr()) }
}

/// Sets `r` to a·b, for a `b` of one limb and an `a` that is not empty.
#[inline(always)]
fn mul_by_one(_: Adx, r: &mut [u64], a: &[u64], b: &[u64]) {
    assert!(r.len() == a.len() + 1 && !a.is_empty() && b.len() == 1);
    // SAFETY: the token proves the instructions, the kernel is the one for `a`, and the product fills `r`.
    unsafe { BY_ONE[(a.len() - 1).min(2 * WIDEST)](r.as_mut_ptr(), a.as_ptr(), a.len(), b.as_ptr()) }
}

/// Sets `r` to a·b for factors of 2 to [`LONGEST_FIXED`] limbs, where `b` is no longer than `a`.
#[inline(always)]
fn mul_fixed(_: Adx, r: &mut [u64], a: &[u64], b: &[u64]) {
    const { assert!(LONGEST_FIXED == WIDEST) };
    let kernel = FIXED[a.len() - 2][b.len() - 2];
    assert!(r.len() == a.len() + b.len() && b.len() <= a.len());
    // SAFETY: the token proves the instructions, and the kernel is the one for the lengths of the slices.
    unsafe { kernel(r.as_mut_ptr(), b.as_ptr(), b.len(), a.as_ptr()) }
}

/// Sets `r` to a², for 2 to [`LONGEST_FIXED`] limbs.
#[inline(always)]
fn square_fixed(_: Adx, r: &mut [u64], a: &[u64]) {
    let kernel = SQUARES[a.len() - 2];
    assert!(r.len() == 2 * a.len());
    // SAFETY: the token proves the instructions, and the kernel is the one for the lengths of the slices.
    unsafe { kernel(r.as_mut_ptr(), a.as_ptr()) }
}

/// Sets `r` to a·b, where `b` is not empty and no longer than `a`.
#[inline(always)]
pub(super) fn mul(adx: Adx, r: &mut [u64], a: &[u64], b: &[u64]) {
    match (a.len() <= WIDEST, is_square(a, b)) {
        _ if b.len() == 1 => mul_by_one(adx, r, a, b),
        (true, true) => square_fixed(adx, r, a),
        (true, false) => mul_fixed(adx, r, a, b),
        (false, true) => square(adx, r, a),
        (false, false) if b.len() <= 2 * WIDEST => mul_first_strips(adx, r, a, b),
        (false, false) => mul_strips(adx, r, a, b),
    }
}

#[inline(always)]
fn mul_first_strips(_: Adx, r: &mut [u64], a: &[u64], b: &[u64]) {
    assert!(r.len() == a.len() + b.len() && !a.is_empty());
    // SAFETY: the token proves the instructions, the kernel is the one for `b`, and the product fills `r`.
    unsafe { FIRST_STRIPS[b.len() - 2](r.as_mut_ptr(), a.as_ptr(), a.len(), b.as_ptr()) }
}

#[inline(never)]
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
