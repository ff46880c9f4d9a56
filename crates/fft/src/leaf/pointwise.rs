//! The linear-time steps around a transform.

use num_complex::Complex;
use num_traits::One;
use sunder_simd::Portable;

use super::packed::{Packed, Single};
use crate::Direction;

#[inline(always)]
pub fn multiply<V: Packed, const CONJUGATE: bool>(
    simd: V::Token,
    to: &mut [Complex<V::Scalar>],
    from: Option<&[Complex<V::Scalar>]>,
    factors: &[Complex<V::Scalar>],
    scale: V::Scalar,
) {
    let (len, to) = (to.len(), to.as_mut_ptr());
    let (from, factors) = (from.map_or(to.cast_const(), |from| from[..len].as_ptr()), factors[..len].as_ptr());
    let whole = len - len % V::WIDTH;
    // SAFETY: all three hold `len` values, as the slicing has checked.
    unsafe {
        for i in (0..whole).step_by(V::WIDTH) {
            let product = V::read(simd, from.add(i)).times::<CONJUGATE>(V::read(simd, factors.add(i)));
            if scale.is_one() { product } else { product * V::splat(simd, scale) }.write(to.add(i));
        }
        for i in whole..len {
            let factor = *factors.add(i);
            *to.add(i) = *from.add(i) * if CONJUGATE { factor.conj() } else { factor } * scale;
        }
    }
}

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
    let mirror = *mirror;
    let whole = mirror.count - mirror.count % V::WIDTH;
    // SAFETY: each register covers values of k that the caller vouches for.
    unsafe {
        for i in (0..whole).step_by(V::WIDTH) {
            mirror_register::<V, INVERSE>(simd, &mirror, i);
        }
        for i in whole..mirror.count {
            mirror_register::<Single<V::Scalar>, INVERSE>(Portable, &mirror, i);
        }
    }
}

/// # Safety
/// As stated on [`Mirror`], and `i + WIDTH` is at most its count.
#[inline(always)]
unsafe fn mirror_register<V: Packed, const INVERSE: bool>(simd: V::Token, mirror: &Mirror<V::Scalar>, i: usize) {
    let low = mirror.first + i;
    let high = mirror.len - low - (V::WIDTH - 1);
    let conjugator = V::quarter_turn(simd, Direction::Forward);
    // SAFETY: the caller vouches for the entries and weights.
    unsafe {
        let (a, mirrored) =
            (V::read(simd, mirror.from.add(low)), V::read(simd, mirror.from.add(high)).reverse_complex());
        let shift = mirrored.neg_mul_add(conjugator, a).times::<INVERSE>(V::read(simd, mirror.weights.add(i)));
        ((a - shift) * conjugator).reverse_complex().write(mirror.to.add(high));
        mirrored.mul_add(conjugator, shift).write(mirror.to.add(low));
    }
}
