//! Modular arithmetic in 64-bit integers, for processors without a fused multiply-add.
//!
//! It is Shoup's product with a rounded quotient, so its results obey the same bounds as those in doubles.

use std::num::Wrapping;

use sunder_simd::Portable;

use super::{
    field::{Backend, Factor, Field},
    unpack::Places,
};
use crate::{ntt::prime::Prime, weighted::to_integer};

type Word = Wrapping<i64>;

#[derive(Clone, Copy)]
pub(super) struct WordField<const TIGHT: bool> {
    p: Word,
    /// 2^(63 + `shift`) / p, to the precision of a double.
    reciprocal: i64,
    shift: u32,
}

impl Backend for Portable {
    type Field<const TIGHT: bool> = WordField<TIGHT>;

    #[inline(always)]
    fn field<const TIGHT: bool>(self, prime: &Prime) -> WordField<TIGHT> {
        let shift = prime.modulus.ilog2() - 1;
        let reciprocal = (prime.reciprocal * (1i64 << shift) as f64 * (1u64 << 63) as f64) as i64;
        WordField { p: Wrapping(prime.modulus as i64), reciprocal, shift }
    }
}

#[inline(always)]
fn wide(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

impl<const TIGHT: bool> Field for WordField<TIGHT> {
    type Vector = Word;
    const LANES: usize = 1;
    const TIGHT: bool = TIGHT;

    #[inline(always)]
    fn splat(self, integer: f64) -> Word {
        Wrapping(to_integer(integer))
    }

    #[inline(always)]
    unsafe fn load(self, from: *const f64) -> Word {
        // SAFETY: the caller vouches for the memory.
        self.splat(unsafe { from.read() })
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut f64, x: Word) {
        // SAFETY: the caller vouches for the memory.
        unsafe { to.write(x.0 as f64) }
    }

    #[inline(always)]
    fn read_columns(self, rows: &[f64]) -> [Word; 8] {
        self.read_many(rows)
    }

    #[inline(always)]
    fn write_columns(self, rows: &mut [f64], columns: [Word; 8]) {
        self.write_many(rows, columns);
    }

    #[inline(always)]
    unsafe fn load_digits(self, group: *const u8, places: &Places, first: usize) -> Word {
        // SAFETY: the caller vouches for the group.
        let bits = unsafe { places.word(group, first) };
        self.splat(f64::from_bits(bits & places.masks[first] ^ places.zeros[first].to_bits()) - places.zeros[first])
    }

    #[inline(always)]
    fn factor(self, w: Word) -> Factor<Word> {
        Factor { value: w, quotient: Wrapping((wide(w.0, self.reciprocal) >> (self.shift % 64)) as i64) }
    }

    #[inline(always)]
    fn mul_each<const N: usize>(self, mut x: [Word; N], w: [Factor<Word>; N]) -> [Word; N] {
        for (x, w) in x.iter_mut().zip(w) {
            let quotient = (wide((*x + *x).0, w.quotient.0) + (1 << 63)) >> 64;
            *x = *x * w.value - Wrapping(quotient as i64) * self.p;
        }
        x
    }

    #[inline(always)]
    fn reduce(self, x: Word) -> Word {
        self.mul(x, self.constant(1.0))
    }

    #[inline(always)]
    fn splitter(self, multiplier: f64, bits: u32) -> Factor<Word> {
        Factor { value: self.splat(multiplier), quotient: Wrapping(bits.into()) }
    }

    #[inline(always)]
    fn mul_add_split(self, x: Word, by: Factor<Word>, low: &mut Word, high: &mut Word) {
        let (product, bits) = (wide(x.0, by.value.0), by.quotient.0 as u32 % 64);
        *low += product as i64 & ((1 << bits) - 1);
        *high += (product >> bits) as i64;
    }
}
