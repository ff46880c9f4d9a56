//! Modular arithmetic in doubles: three fused multiply-adds and one subtraction for a product.
//!
//! With R the rounding constant and q the quotient:
//! 1. s = x (w / p) + R rounds to q + R.
//! 2. t = s (p - 1) - R p is q (p - 1) - R, a multiple of 2^m that a double holds exactly.
//! 3. u = x w - t is x w - q p + s, an integer below 2^53, so again exact.
//! 4. u - s is the residue.
//!
//! For a tight prime t is not exact. There h is x w rounded, and the residue is (x w - h) - (q p - h).

use sunder_simd::{Simd, Vector};

use super::{
    field::{Backend, Factor, Field, plain_butterflies},
    unpack::Places,
};
use crate::{columns::Columns, ntt::prime::Prime, weighted::ROUNDER};

/// An instruction set whose multiply-adds round once, with the data movements that are its own.
pub(super) trait Fused: Columns {
    /// Whether a copy between registers costs more than a multiply-add in place of an addition.
    const SCARCE_ISSUE_SLOTS: bool = false;

    /// See [`Field::load_digits`].
    ///
    /// # Safety
    /// As there.
    unsafe fn load_digits(self, group: *const u8, places: &Places, first: usize) -> Self::F64;
}

#[derive(Clone, Copy)]
pub(super) struct FusedField<S: Simd, const TIGHT: bool> {
    simd: S,
    rounder: S::F64,
    reciprocal: S::F64,
    p_minus_one: S::F64,
    /// -R p.
    offset: S::F64,
    p: S::F64,
}

impl<S: Fused> Backend for S {
    type Field<const TIGHT: bool> = FusedField<S, TIGHT>;

    #[inline(always)]
    fn field<const TIGHT: bool>(self, prime: &Prime) -> FusedField<S, TIGHT> {
        let p = prime.value;
        FusedField {
            simd: self,
            rounder: S::F64::splat(self, ROUNDER),
            reciprocal: S::F64::splat(self, prime.reciprocal),
            p_minus_one: S::F64::splat(self, p - 1.0),
            offset: S::F64::splat(self, -ROUNDER * p),
            p: S::F64::splat(self, p),
        }
    }
}

impl<S: Fused, const TIGHT: bool> Field for FusedField<S, TIGHT> {
    type Vector = S::F64;
    const LANES: usize = S::F64::LANES;
    const TIGHT: bool = TIGHT;

    #[inline(always)]
    fn splat(self, integer: f64) -> S::F64 {
        S::F64::splat(self.simd, integer)
    }

    #[inline(always)]
    unsafe fn load(self, from: *const f64) -> S::F64 {
        // SAFETY: the caller vouches for the memory.
        unsafe { S::F64::load(self.simd, from) }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut f64, x: S::F64) {
        // SAFETY: the caller vouches for the memory.
        unsafe { x.store(to) }
    }

    #[inline(always)]
    fn read_columns(self, rows: &[f64]) -> [S::F64; 8] {
        self.simd.read_columns(rows)
    }

    #[inline(always)]
    fn write_columns(self, rows: &mut [f64], columns: [S::F64; 8]) {
        self.simd.write_columns(rows, columns);
    }

    #[inline(always)]
    unsafe fn load_digits(self, group: *const u8, places: &Places, first: usize) -> S::F64 {
        // SAFETY: the contract is the same.
        unsafe { self.simd.load_digits(group, places, first) }
    }

    #[inline(always)]
    fn factor(self, w: S::F64) -> Factor<S::F64> {
        Factor { value: w, quotient: w * self.reciprocal }
    }

    #[inline(always)]
    fn mul_each<const N: usize>(self, mut x: [S::F64; N], w: [Factor<S::F64>; N]) -> [S::F64; N] {
        let mut s = x;
        for i in 0..N {
            s[i] = x[i].mul_add(w[i].quotient, self.rounder);
        }
        for i in 0..N {
            if TIGHT {
                let rounded = x[i] * w[i].value;
                s[i] = (s[i] - self.rounder).mul_sub(self.p, rounded);
                x[i] = x[i].mul_sub(w[i].value, rounded);
            } else {
                x[i] = x[i].mul_sub(w[i].value, s[i].mul_add(self.p_minus_one, self.offset));
            }
        }
        for i in 0..N {
            x[i] = x[i] - s[i];
        }
        x
    }

    #[inline(always)]
    fn butterflies<const N: usize>(
        self,
        mut x: [S::F64; N],
        mut y: [S::F64; N],
        w: [Factor<S::F64>; N],
    ) -> ([S::F64; N], [S::F64; N]) {
        if TIGHT || !S::SCARCE_ISSUE_SLOTS {
            return plain_butterflies(self, x, y, w);
        }
        // Subtracting s from x first lets each multiply-add overwrite an operand, which saves a copy.
        let mut s = x;
        for i in 0..N {
            s[i] = y[i].mul_add(w[i].quotient, self.rounder);
        }
        for i in 0..N {
            let shifted = x[i] - s[i];
            y[i] = y[i].mul_sub(w[i].value, s[i].mul_add(self.p_minus_one, self.offset));
            s[i] = shifted;
        }
        for i in 0..N {
            let sum = s[i] + y[i];
            (x[i], y[i]) = (sum, x[i].mul_sub(self.splat(2.0), sum));
        }
        (x, y)
    }

    #[inline(always)]
    fn known_constant(self, w: f64, quotient: f64) -> Factor<S::F64> {
        Factor { value: self.splat(w), quotient: self.splat(quotient) }
    }

    #[inline(always)]
    fn reduce(self, x: S::F64) -> S::F64 {
        (x.mul_add(self.reciprocal, self.rounder) - self.rounder).neg_mul_add(self.p, x)
    }

    #[inline(always)]
    fn splitter(self, multiplier: f64, bits: u32) -> Factor<S::F64> {
        let radix = (1i64 << bits) as f64;
        Factor { value: self.splat(radix), quotient: self.splat(multiplier / radix) }
    }

    #[inline(always)]
    fn mul_add_split(self, x: S::F64, by: Factor<S::F64>, low: &mut S::F64, high: &mut S::F64) {
        let whole = x.mul_add(by.quotient, self.rounder) - self.rounder;
        *low = x.mul_sub(by.quotient, whole).mul_add(by.value, *low);
        *high = *high + whole;
    }
}
