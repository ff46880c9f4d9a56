//! The step between the transform of real values and that of the same values read as complex pairs.

use num_complex::Complex;
use sunder_simd::Portable;

use super::packed::{Packed, Single};
use crate::{Direction, float::Sealed as _};

/// Mixes entries k and `len - k`, for `count` values of k from `first`, into those of `to`.
///
/// With a the first entry, b the conjugate of the second and t their weight, which the inverse conjugates, they become
/// b + (a - b) t and the conjugate of a - (a - b) t. No k is above `len / 2`. `from` and `to` hold those entries and are
/// the same or apart, and `weights` holds `count` values.
#[derive(Clone, Copy)]
pub struct Mirror<T> {
    pub len: usize,
    pub first: usize,
    pub count: usize,
    pub to: *mut Complex<T>,
    pub from: *const Complex<T>,
    pub weights: *const Complex<T>,
    pub direction: Direction,
}

#[inline(always)]
pub unsafe fn mirror<V: Packed, const INVERSE: bool>(simd: V::Token, mirror: &Mirror<V::Scalar>) {
    let Mirror { len, first, count, to, from, weights, .. } = *mirror;
    let whole = count - count % V::WIDTH;
    // SAFETY: each register covers values of k that the caller vouches for.
    unsafe {
        let ends =
            Ends { to: [to.add(first), to.add(len - first)], from: [from.add(first), from.add(len - first)], weights };
        for i in (0..whole).step_by(V::WIDTH) {
            mix::<V, INVERSE>(simd, &ends, i);
        }
        for i in whole..count {
            mix::<Single<V::Scalar>, INVERSE>(Portable, &ends, i);
        }
    }
}

/// As [`Mirror`], with the second entry from the partner of the first one's row, for every k.
///
/// Rows of pairs have `len` values, which is more than a register's worth, and rows of the spectrum one more. `from` and
/// `to` are apart and hold the rows that `partners` names, and `weights` holds `len - 1` values.
#[derive(Clone, Copy)]
pub struct MirrorRows<'a, T> {
    pub len: usize,
    pub partners: &'a [[usize; 2]],
    pub to: *mut Complex<T>,
    pub from: *const Complex<T>,
    pub weights: *const Complex<T>,
    pub direction: Direction,
}

#[inline(always)]
pub unsafe fn mirror_rows<V: Packed, const INVERSE: bool>(simd: V::Token, mirror: &MirrorRows<V::Scalar>) {
    let MirrorRows { len, partners, to, from, weights, .. } = *mirror;
    let (to_stride, from_stride) = if INVERSE { (len, len + 1) } else { (len + 1, len) };
    let half = V::Scalar::of(0.5);
    for &[row, partner] in partners {
        // SAFETY: the caller vouches for both rows, and no register leaves them.
        unsafe {
            let to = [to.add(row * to_stride), to.add(partner * to_stride)];
            let from = [from.add(row * from_stride), from.add(partner * from_stride)];
            let (a, b) = (*from[0], (*from[1]).conj());
            if INVERSE {
                // Only the Hermitian parts of the first and the last column count.
                let (mean, nyquist) = (a + b, *from[0].add(len) + (*from[1].add(len)).conj());
                let (even, odd) = ((mean + nyquist) * (half * half), (mean - nyquist) * (half * half));
                *to[0] = Complex::new(even.re - odd.im, odd.re + even.im);
                *to[1] = Complex::new(even.re + odd.im, odd.re - even.im);
            } else {
                let (even, odd) = ((a + b) * half, Complex::new(a.im - b.im, b.re - a.re) * half);
                (*to[1], *to[1].add(len)) = ((even + odd).conj(), (even - odd).conj());
                (*to[0], *to[0].add(len)) = (even + odd, even - odd);
            }
            let ends =
                Ends { to: [to[0].add(1), to[1].add(len - 1)], from: [from[0].add(1), from[1].add(len - 1)], weights };
            let mut i = 0;
            while i < len - 1 {
                mix::<V, INVERSE>(simd, &ends, i.min(len - 1 - V::WIDTH));
                i += V::WIDTH;
            }
        }
    }
}

/// The first of the entries that rise with k, and of those that fall.
struct Ends<T> {
    to: [*mut Complex<T>; 2],
    from: [*const Complex<T>; 2],
    weights: *const Complex<T>,
}

/// # Safety
/// The entries and weights from `i` to `i + WIDTH` places in must be valid.
#[inline(always)]
unsafe fn mix<V: Packed, const INVERSE: bool>(simd: V::Token, ends: &Ends<V::Scalar>, i: usize) {
    let (back, conjugator) = (i + V::WIDTH - 1, V::quarter_turn(simd, Direction::Forward));
    // SAFETY: the caller vouches for the entries and weights.
    unsafe {
        let (a, mirrored) =
            (V::read(simd, ends.from[0].add(i)), V::read(simd, ends.from[1].sub(back)).reverse_complex());
        let shift = mirrored.neg_mul_add(conjugator, a).times::<INVERSE>(V::read(simd, ends.weights.add(i)));
        shift.neg_mul_add(conjugator, a * conjugator).reverse_complex().write(ends.to[1].sub(back));
        mirrored.mul_add(conjugator, shift).write(ends.to[0].add(i));
    }
}
