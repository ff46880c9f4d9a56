//! The pointwise product: at each point, the schoolbook product of two polynomials in the radix.

use sunder_simd::{Arch, Simd, Vector, dispatch};

use crate::fft::{complex::Complex, grid::Arrays};

/// # Safety
/// As for [`multiply`].
#[inline(always)]
unsafe fn products<S: Simd, const DIGITS: usize>(simd: S, out: Arrays, [a, b]: [Arrays; 2], len: usize, adds: bool) {
    let zero = Complex::<S::F64>::splat(simd, [0.0; 2]);
    for vector in 0..len / S::F64::LANES {
        let (at, mut x, mut y) = (vector * S::F64::LANES, [zero; DIGITS], [zero; DIGITS]);
        for i in 0..DIGITS {
            // SAFETY: the caller vouches for the factors.
            (x[i], y[i]) = unsafe { (a.at(i, 0).load(simd, at), b.at(i, 0).load(simd, at)) };
        }
        // Written out, because a compiler that kept this loop would keep the factors in memory.
        macro_rules! outputs {
            ($($place:literal)+) => {$(
                if const { $place < 2 * DIGITS - 1 } {
                    let out = out.at($place, 0);
                    // SAFETY: the caller vouches for the outputs, and the factors have been read.
                    unsafe { out.store(at, place::<_, DIGITS, $place>(if adds { out.load(simd, at) } else { zero }, &x, &y)) };
                }
            )+};
        }
        outputs!(0 1 2 3 4 5 6 7 8 9 10);
    }
}

/// Adds the products of the digits whose places add up to `PLACE`.
#[inline(always)]
fn place<V: Vector, const DIGITS: usize, const PLACE: usize>(
    mut sum: Complex<V>,
    x: &[Complex<V>; DIGITS],
    y: &[Complex<V>; DIGITS],
) -> Complex<V> {
    for i in (PLACE + 1).saturating_sub(DIGITS)..DIGITS.min(PLACE + 1) {
        let (x, y) = (x[i], y[PLACE - i]);
        sum.re = x.im.neg_mul_add(y.im, x.re.mul_add(y.re, sum.re));
        sum.im = x.im.mul_add(y.re, x.re.mul_add(y.im, sum.im));
    }
    sum
}

/// Writes the products of `len` points to 2 `digits` - 1 arrays, or adds them. These may hold the factors.
///
/// # Safety
/// The points of `out` must be writable, those of the `digits` arrays of each factor readable, and nothing else may
/// write to any of them.
pub(in crate::fft) unsafe fn multiply(
    arch: Arch,
    out: Arrays,
    factors: [Arrays; 2],
    digits: usize,
    len: usize,
    adds: bool,
) {
    macro_rules! of_digits {
        ($($digits:literal)+) => {
            match digits {
                // SAFETY: the caller vouches for the points.
                $($digits => dispatch!(arch, |simd| unsafe { products::<_, $digits>(simd, out, factors, len, adds) }),)+
                _ => unreachable!("no coefficient has so many digits"),
            }
        };
    }
    of_digits!(1 2 3 4 5 6);
}
