//! From residues to balanced digits, by divisions in doubles whose quotients are rounded and whose remainders are exact.
//!
//! Every product below has at most 53 bits, so the digits are the same with or without fused multiply-adds.

use sunder_simd::{Arch, Simd, Vector, dispatch};

use crate::{fft::grid::Arrays, weighted::ROUNDER};

/// With more digits, all but the top one of a word would not fit a double.
pub(in crate::fft) const MAX_DIGITS: usize = 6;
/// A larger top digit times half a word would not fit a double.
pub(in crate::fft) const MAX_RADIX: f64 = (1 << 21) as f64;

/// How many vectors are cut at a time, so that their steps overlap.
const GROUP: usize = 4;
/// A larger modulus is *long*, and its residues are held as two halves until their top digit is off.
const LONGEST_SHORT: u64 = 1 << 51;

/// A divisor as the sum of a multiple of 2^32 and the rest.
#[derive(Clone, Copy)]
struct Divisor {
    whole: f64,
    halves: [f64; 2],
    reciprocal: f64,
}

impl Divisor {
    #[inline]
    fn new(value: u64) -> Self {
        let halves = [f64::from((value >> 32) as u32) * (1u64 << 32) as f64, f64::from(value as u32)];
        let whole = halves[0] + halves[1];
        Self { whole, halves, reciprocal: 1.0 / whole }
    }

    #[inline(always)]
    fn quotient<S: Simd>(&self, simd: S, x: S::F64) -> S::F64 {
        let rounder = S::F64::splat(simd, ROUNDER);
        x.mul_add(S::F64::splat(simd, self.reciprocal), rounder) - rounder
    }

    /// The nearest quotient, and the remainder.
    #[inline(always)]
    fn divide<S: Simd>(&self, simd: S, x: S::F64) -> (S::F64, S::F64) {
        let quotient = self.quotient(simd, x);
        (quotient, quotient.neg_mul_add(S::F64::splat(simd, self.whole), x))
    }

    /// The same for the sum of two halves.
    #[inline(always)]
    fn divide_halves<S: Simd>(&self, simd: S, [high, low]: [S::F64; 2]) -> (S::F64, [S::F64; 2]) {
        let quotient = self.quotient(simd, high + low);
        let [by_high, by_low] = [S::F64::splat(simd, self.halves[0]), S::F64::splat(simd, self.halves[1])];
        (quotient, [quotient.neg_mul_add(by_high, high), quotient.neg_mul_add(by_low, low)])
    }
}

/// The bits of each word from `SHIFT` on that `mask` selects, at most 52, in their place.
#[inline(always)]
fn bits<S: Simd, const SHIFT: u64>(simd: S, words: &[u64], mask: u64) -> S::F64 {
    let (zero, mut lanes) = ((1023 + 52 + SHIFT) << 52, [0.0; 8]);
    for lane in 0..S::F64::LANES {
        lanes[lane] = f64::from_bits(words[lane] >> SHIFT & mask | zero);
    }
    S::F64::from_slice(simd, &lanes) - S::F64::splat(simd, f64::from_bits(zero))
}

/// How the residues of one modulus are cut.
#[derive(Clone, Copy)]
pub(in crate::fft) struct Cutter {
    pub digits: usize,
    is_long: bool,
    modulus: Divisor,
    radix: Divisor,
    /// The weight of the top digit.
    top: Divisor,
}

impl Cutter {
    /// Panics unless the radix is small enough, and large enough for a top digit that is no larger.
    #[inline]
    pub fn new(modulus: u64, radix: u64, digits: usize) -> Self {
        let (is_long, top) = (modulus > LONGEST_SHORT, Divisor::new(radix.pow(digits as u32 - 1)));
        let (modulus, radix) = (Divisor::new(modulus), Divisor::new(radix));
        assert!(radix.whole <= MAX_RADIX && modulus.whole <= top.whole * MAX_RADIX && top.whole < 2.0 * ROUNDER);
        Self { digits, is_long, modulus, radix, top }
    }

    /// Writes `len` values to each of its arrays: the digits of `coefficients`, and then zeros. Returns the sum of
    /// their squares.
    ///
    /// # Safety
    /// These values must be writable, and touched by nothing else. `len` is a multiple of four vectors, and at least
    /// the number of coefficients.
    pub unsafe fn cut(&self, arch: Arch, to: Arrays, len: usize, coefficients: &[u64]) -> f64 {
        // SAFETY: the caller vouches for the values.
        unsafe {
            match self.is_long {
                true => dispatch!(arch, |simd| self.cut_all::<_, true>(simd, to, len, coefficients)),
                false => dispatch!(arch, |simd| self.cut_all::<_, false>(simd, to, len, coefficients)),
            }
        }
    }

    /// # Safety
    /// As for [`Cutter::cut`].
    #[inline(always)]
    unsafe fn cut_all<S: Simd, const LONG: bool>(&self, simd: S, to: Arrays, len: usize, coefficients: &[u64]) -> f64 {
        let (lanes, zero) = (S::F64::LANES, S::F64::zero(simd));
        let (this, mut padded) = (*self, None);
        let (mut squares, mut at) = ([zero; 2], 0);
        macro_rules! store {
            ($digit:expr, $vector:expr, $value:expr) => {{
                // SAFETY: the group lies within `len`, and the digit's array is one of the cutter's.
                unsafe { $value.store(to.at($digit, at + $vector * lanes).start) };
                squares[$vector % 2] = $value.mul_add($value, squares[$vector % 2]);
            }};
        }
        while at < coefficients.len() {
            let (mut words, mut x) = (&coefficients[at..], [zero; GROUP]);
            if words.len() < GROUP * lanes {
                let padded = padded.insert([0; GROUP * 8]);
                padded[..words.len()].copy_from_slice(words);
                words = padded;
            }
            let words = &words[..GROUP * lanes];
            for (i, x) in x.iter_mut().enumerate() {
                let words = &words[i * lanes..];
                *x = if LONG {
                    let halves = [bits::<S, 32>(simd, words, u64::MAX), bits::<S, 0>(simd, words, u32::MAX.into())];
                    let (top, [high, low]) = this.top.divide_halves(simd, this.modulus.divide_halves(simd, halves).1);
                    store!(this.digits - 1, i, top);
                    high + low
                } else {
                    this.modulus.divide(simd, bits::<S, 0>(simd, words, u64::MAX)).1
                };
            }
            let last = this.digits - 1 - usize::from(LONG);
            for place in 0..last {
                for (i, x) in x.iter_mut().enumerate() {
                    let digit;
                    (*x, digit) = this.radix.divide(simd, *x);
                    store!(place, i, digit);
                }
            }
            for (i, x) in x.into_iter().enumerate() {
                store!(last, i, x);
            }
            at += GROUP * lanes;
        }
        while at < len {
            for place in 0..this.digits {
                for i in 0..GROUP {
                    // SAFETY: as for the digits.
                    unsafe { zero.store(to.at(place, at + i * lanes).start) };
                }
            }
            at += GROUP * lanes;
        }
        (squares[0] + squares[1]).reduce_sum()
    }
}
