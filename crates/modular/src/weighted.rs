//! Sums of digits times weights, modulo a word: the last step of every product by transform.
//!
//! Doubles give the quotient of such a sum by the modulus. The remainder is then known modulo 2^64, and is small enough
//! to show its sign unless the estimate does. That takes an estimate within 1/4, which the callers' bounds ensure.

use sunder_simd::{Arch, Isa, Simd, dispatch};

use crate::Modulus;

/// Adding this to a double below 2^51 rounds it to an integer, which the low bits of the sum then hold.
pub(crate) const ROUNDER: f64 = (3u64 << 51) as f64;

/// The most digits in a sum.
pub(crate) const MAX_TERMS: usize = 11;

/// The integer nearest to a double below 2^51. Unlike a cast, it vectorises on every instruction set.
#[inline(always)]
pub(crate) const fn to_integer(x: f64) -> i64 {
    (x + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64
}

/// Fused only where that is one instruction.
#[inline(always)]
fn mul_add<S: Simd>(a: f64, b: f64, c: f64) -> f64 {
    if const { matches!(S::ISA, Isa::Portable) } { a * b + c } else { a.mul_add(b, c) }
}

/// The weights of least magnitude, in two's complement and as fractions of the modulus.
#[derive(Clone, Copy)]
pub(crate) struct Weights {
    pub modulus: Modulus,
    words: [u64; MAX_TERMS],
    fractions: [f64; MAX_TERMS],
    /// A digit is the integer nearest to this times the value in its row.
    scale: f64,
    /// 2^32 - 1. Were it a constant, the compiler would turn the products of halves into dearer ones of words.
    low_half: u64,
}

impl Weights {
    /// The weights 1, r0, r0 r1, .. of these radices.
    #[inline]
    pub fn new(modulus: Modulus, radices: impl Iterator<Item = u64>, scale: f64) -> Self {
        let (m, reciprocal) = (modulus.value(), 1.0 / modulus.value() as f64);
        let (mut words, mut fractions, mut weight) = ([1; MAX_TERMS], [reciprocal; MAX_TERMS], 1);
        for (i, radix) in (1..).zip(radices) {
            weight = modulus.mul(weight, radix);
            words[i] = if weight > m / 2 { weight.wrapping_sub(m) } else { weight };
            fractions[i] = words[i] as i64 as f64 * reciprocal;
        }
        Self { modulus, words, fractions, scale, low_half: std::hint::black_box(u32::MAX.into()) }
    }

    /// Writes the reduced sum of each column of `rows`. There are at most four, or an odd number.
    pub fn reduce(&self, arch: Arch, out: &mut [u64], rows: &[&[f64]]) {
        macro_rules! sums {
            ($($terms:literal if $narrow:pat => $half:literal),+) => {
                match (rows.len(), self.modulus.value() < 1 << 31) {
                    $(($terms, $narrow) => dispatch!(arch, |simd| self.sums::<_, $terms, $half>(simd, out, rows)),)+
                    _ => unreachable!("no product has so many digits"),
                }
            };
        }
        sums!(
            1 if true => true, 2 if true => true, 3 if true => true, 5 if true => true,
            1 if _ => false, 2 if _ => false, 3 if _ => false, 4 if _ => false, 5 if _ => false,
            7 if _ => false, 9 if _ => false, 11 if _ => false
        );
    }

    /// A modulus below 2^31 needs only `HALF` a word of the remainder, which takes cheaper products.
    #[inline(always)]
    fn sums<S: Simd, const TERMS: usize, const HALF: bool>(&self, _: S, out: &mut [u64], given: &[&[f64]]) {
        let (Self { modulus, words, fractions, scale, low_half }, mut rows) = (*self, [&[][..]; TERMS]);
        for (row, given) in rows.iter_mut().zip(&given[..TERMS]) {
            *row = &given[..out.len()];
        }
        // The low half of the rounder is zero, and its high half drops out at the end.
        let times = |rounded: f64, by: u64| match HALF {
            true => u64::from(rounded.to_bits() as u32) * u64::from(by as u32),
            false => rounded.to_bits().wrapping_mul(by),
        };
        let (m, weight) = (modulus.value(), words[..TERMS].iter().fold(0, |sum: u64, &word| sum.wrapping_add(word)));
        let excess = weight.wrapping_sub(m).wrapping_mul(ROUNDER.to_bits());
        for (column, out) in out.iter_mut().enumerate() {
            let (mut estimate, mut sum) = (-0.0, 0u64);
            for (i, row) in rows.iter().enumerate() {
                // SAFETY: each row is as long as `out`.
                let rounded = mul_add::<S>(unsafe { *row.get_unchecked(column) }, scale, ROUNDER);
                estimate = mul_add::<S>(rounded - ROUNDER, fractions[i], estimate);
                sum = sum.wrapping_add(if i == 0 { rounded.to_bits() } else { times(rounded, words[i]) });
            }
            let rest = sum.wrapping_sub(times(estimate + ROUNDER, m));
            *out = if HALF {
                let rest = (rest.wrapping_add(m) & low_half).wrapping_sub(m);
                rest.wrapping_add(m & (rest as i64 >> 63) as u64)
            } else {
                let (rest, fraction) = (rest.wrapping_sub(excess), estimate - (estimate + ROUNDER - ROUNDER));
                let negative = (fraction < -0.25) | ((fraction < 0.25) & ((rest as i64) < 0));
                rest.wrapping_add(m & u64::from(negative).wrapping_neg())
            };
        }
    }
}
