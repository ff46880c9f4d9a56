//! Vectors of complex numbers, and one step of the transform on them.
//!
//! The error bounds count the roundings of exactly these formulas.

use std::ops::{Add, Sub};

use sunder_simd::Vector;

use super::circle;

/// A complex number in each lane.
#[derive(Clone, Copy)]
pub struct Complex<V> {
    /// The real parts.
    pub re: V,
    /// The imaginary parts.
    pub im: V,
}

impl<V: Vector> Add for Complex<V> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<V: Vector> Sub for Complex<V> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl<V: Vector<Scalar = f64>> Complex<V> {
    /// One number in every lane.
    #[inline(always)]
    pub fn splat(simd: V::Token, [re, im]: [f64; 2]) -> Self {
        Self { re: V::splat(simd, re), im: V::splat(simd, im) }
    }

    /// [`Complex::splat`] for the three roots of a step.
    #[inline(always)]
    pub fn splat_each(simd: V::Token, [first, second, third]: &[[f64; 2]; 3]) -> [Self; 3] {
        [Self::splat(simd, *first), Self::splat(simd, *second), Self::splat(simd, *third)]
    }

    /// The product with `w`, or with its conjugate.
    #[inline(always)]
    pub fn times<const CONJUGATE: bool>(self, w: Self) -> Self {
        let Self { re, im } = self;
        if CONJUGATE {
            Self { re: re.mul_add(w.re, im * w.im), im: re.neg_mul_add(w.im, im * w.re) }
        } else {
            Self { re: im.neg_mul_add(w.im, re * w.re), im: im.mul_add(w.re, re * w.im) }
        }
    }

    /// The product with i^turns.
    #[inline(always)]
    pub fn turned(self, turns: usize) -> Self {
        let Self { re, im } = self;
        match turns % 4 {
            0 => self,
            1 => Self { re: -im, im: re },
            2 => Self { re: -re, im: -im },
            _ => Self { re: im, im: -re },
        }
    }

    /// self + x·factor.
    #[inline(always)]
    pub fn plus_times(self, x: Self, factor: V) -> Self {
        Self { re: x.re.mul_add(factor, self.re), im: x.im.mul_add(factor, self.im) }
    }
}

/// Turns the coefficients `x` of a polynomial into its values at wζ^k, where `twiddles` are the powers of w and ζ is the
/// first root of unity of order `RADIX`. The inverse gives `RADIX` times the coefficients.
#[inline(always)]
pub fn butterfly<V: Vector<Scalar = f64>, const RADIX: usize, const INVERSE: bool>(
    simd: V::Token,
    x: &mut [Complex<V>; RADIX],
    twiddles: &[Complex<V>],
) {
    if INVERSE {
        evaluate::<V, RADIX, true>(simd, x);
    }
    // The inverse turns the other way.
    let i = if INVERSE { 3 } else { 1 };
    for j in 1..RADIX {
        // With an odd radix, w = i^RADIX has w^RADIX = i.
        x[j] = if RADIX % 2 == 1 { x[j].turned(i * RADIX * j) } else { x[j].times::<INVERSE>(twiddles[j - 1]) };
    }
    if !INVERSE {
        evaluate::<V, RADIX, false>(simd, x);
    }
}

/// The values at the powers of ζ, or of its conjugate.
#[inline(always)]
fn evaluate<V: Vector<Scalar = f64>, const RADIX: usize, const CONJUGATE: bool>(simd: V::Token, x: &mut [Complex<V>]) {
    let i = if CONJUGATE { 3 } else { 1 };
    match RADIX {
        2 => (x[0], x[1]) = (x[0] + x[1], x[0] - x[1]),
        4 => {
            let (even, odd) = ([x[0] + x[2], x[0] - x[2]], [x[1] + x[3], (x[1] - x[3]).turned(i)]);
            (x[0], x[1], x[2], x[3]) = (even[0] + odd[0], even[1] + odd[1], even[0] - odd[0], even[1] - odd[1]);
        }
        _ => {
            // The terms j and RADIX - j share their cosine and have opposite sines, and so do the values.
            let (roots, first) = (const { circle::of_order::<RADIX>() }, x[0]);
            let (mut sums, mut differences) = ([first; RADIX], [first; RADIX]);
            for j in 1..RADIX.div_ceil(2) {
                (sums[j], differences[j]) = (x[j] + x[RADIX - j], x[j] - x[RADIX - j]);
                x[0] = x[0] + sums[j];
            }
            for k in 1..RADIX.div_ceil(2) {
                let (Complex { re: cos, im: sin }, Complex { re, im }) =
                    (Complex::splat(simd, roots[k]), differences[1]);
                let (mut even, mut odd) = (first.plus_times(sums[1], cos), Complex { re: re * sin, im: im * sin });
                for j in 2..RADIX.div_ceil(2) {
                    let Complex { re: cos, im: sin } = Complex::splat(simd, roots[j * k % RADIX]);
                    (even, odd) = (even.plus_times(sums[j], cos), odd.plus_times(differences[j], sin));
                }
                (x[k], x[RADIX - k]) = (even + odd.turned(i), even - odd.turned(i));
            }
        }
    }
}
