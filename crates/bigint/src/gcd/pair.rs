//! The two numbers of Euclid's algorithm, and its single steps.
//!
//! A step takes a multiple of one number from the other, and they never change places. So the original pair is always
//! M times the present one, for a matrix M of determinant 1 without negative entries. A caller follows as many rows of M
//! as it needs: none for a gcd, one for a cofactor, both for a half-gcd.

use sunder_core::{Context, Result, Scratch};
use sunder_simd::dispatch;

use super::{Sign, matrix::Row, words::WordMatrix};
use crate::{
    arith::{add_1, compare, sub_1, trimmed},
    div::divide,
};

/// Two numbers in slices of one length, which is that of the larger.
pub(super) struct Pair<'a> {
    pub(super) a: &'a mut [u64],
    pub(super) b: &'a mut [u64],
}

impl<'a> Pair<'a> {
    pub(super) fn new(a: &'a mut [u64], b: &'a mut [u64]) -> Self {
        let mut pair = Self { a, b };
        pair.trim();
        pair
    }

    pub(super) fn len(&self) -> usize {
        self.a.len()
    }

    /// Whether both numbers are at least B^floor.
    pub(super) fn is_above(&self, floor: usize) -> bool {
        trimmed(self.a).len() > floor && trimmed(self.b).len() > floor
    }

    /// Drops the top limbs that are zero in both.
    #[inline]
    pub(super) fn trim(&mut self) {
        while let ([.., 0], [.., 0]) = (&self.a, &self.b) {
            self.a.split_off_last_mut();
            self.b.split_off_last_mut();
        }
    }

    /// Takes a Lehmer step, or else a division, and tells whether there was one to take.
    ///
    /// With a `floor`, both numbers stay at least B^floor, and the larger has at least `floor` + 2 limbs.
    /// Without, neither is zero.
    pub(super) fn step(&mut self, floor: Option<usize>, rows: &mut [Row], cx: &Context) -> Result<bool> {
        // No vectors here: the instruction sets bring `mulx` and `lzcnt`.
        if dispatch!(cx.arch(), |_simd| self.lehmer(rows)) { Ok(true) } else { self.divide(floor, rows, cx) }
    }

    #[inline(always)]
    fn lehmer(&mut self, rows: &mut [Row]) -> bool {
        let Some(matrix) = WordMatrix::reducing(self.a, self.b) else { return false };
        matrix.mix(self.b, self.a, Sign::Minus);
        self.trim();
        for row in rows {
            row.times_words(matrix);
        }
        true
    }

    fn divide(&mut self, floor: Option<usize>, rows: &mut [Row], cx: &Context) -> Result<bool> {
        let reduces_a = compare(self.a, self.b).is_ge();
        let (larger, smaller) = if reduces_a { (&mut *self.a, &*self.b) } else { (&mut *self.b, &*self.a) };
        let smaller = trimmed(smaller);
        let mut scratch = Scratch::try_new(2 * larger.len() + 1 - smaller.len())?;
        let (dividend, quotient) = scratch.split_at_mut(larger.len());
        dividend.copy_from_slice(larger);
        // B^floor is set aside, so that the remainder cannot fall below it.
        if let Some(floor) = floor {
            sub_1(&mut dividend[floor..], 1);
        }
        divide(None, Some(quotient), larger, dividend, smaller, cx)?;
        if let Some(floor) = floor {
            add_1(&mut larger[floor..], 1);
        }
        self.trim();
        let quotient = trimmed(quotient);
        rows.iter_mut().try_for_each(|row| row.times_quotient(quotient, reduces_a, cx))?;
        Ok(!quotient.is_empty())
    }
}
