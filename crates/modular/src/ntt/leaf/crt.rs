//! The vector steps of the Chinese remainder theorem. Each is a short loop of its own over a strip of coefficients.

use sunder_simd::{Arch, dispatch};

use super::{Leaves, field::Field};
use crate::{
    ntt::{
        operand::{Format, GROUP},
        prime::{MAX_PRIMES, Primes},
    },
    weighted::to_integer,
};

/// How many coefficients are recovered at a time. All their rows together fit the nearest cache.
pub(in crate::ntt) const STRIP: usize = 256 + GROUP;

type Row = [f64; STRIP];

/// The constants of one mixed-radix digit: (residue - Σ digit weight - weighted centre) inverse weight + centre.
#[derive(Clone, Copy, Default)]
pub(in crate::ntt) struct DigitRule {
    pub weights: [f64; MAX_PRIMES],
    pub inverse_weight: f64,
    pub centre: f64,
    pub weighted_centre: f64,
}

#[inline(always)]
fn mixed_radix_digit<F: Field, const I: usize>(
    field: F,
    rows: &mut [Row],
    at: usize,
    residues: &[f64],
    rule: &DigitRule,
) {
    let (lower, own) = rows.split_at_mut(I);
    let own = &mut own[0][at..][..residues.len()];
    let (centre, weighted_centre) = (field.splat(rule.centre), field.splat(rule.weighted_centre));
    let inverse_weight = field.constant(rule.inverse_weight);
    let mut weights = [inverse_weight; I];
    for (weight, &value) in weights.iter_mut().zip(&rule.weights) {
        *weight = field.constant(value);
    }
    for (i, (own, residues)) in own.chunks_exact_mut(F::LANES).zip(residues.chunks_exact(F::LANES)).enumerate() {
        let mut rest = field.read(residues, 0) - weighted_centre;
        for (row, &weight) in lower.iter().zip(&weights) {
            // SAFETY: `own` has these columns, and all rows are as long.
            rest = rest - field.mul(unsafe { field.load(row.as_ptr().add(at + i * F::LANES)) }, weight);
        }
        field.write(own, 0, field.mul(rest, inverse_weight) + centre);
    }
}

impl Leaves<'_> {
    /// Writes this prime's digits of `residues` to the last of `rows` from column `at` on, given the rows before it.
    pub fn mixed_radix_digit(self, rows: &mut [Row], at: usize, residues: &[f64], rule: &DigitRule) {
        match rows.len() {
            1 => in_field!(self, |field| mixed_radix_digit::<_, 0>(field, rows, at, residues, rule)),
            2 => in_field!(self, TIGHT = false, |field| mixed_radix_digit::<_, 1>(field, rows, at, residues, rule)),
            3 => in_field!(self, TIGHT = false, |field| mixed_radix_digit::<_, 2>(field, rows, at, residues, rule)),
            _ => in_field!(self, TIGHT = false, |field| mixed_radix_digit::<_, 3>(field, rows, at, residues, rule)),
        }
    }
}

/// The digits of the weight of each mixed-radix digit. Weight i has i + 1 of them; the last takes all the high bits.
fn weight_digits(primes: Primes, bits: u32) -> [[f64; MAX_PRIMES]; MAX_PRIMES] {
    let (mut weights, mut digits) = ([[0.0; MAX_PRIMES]; MAX_PRIMES], [1, 0, 0, 0]);
    for i in 1..primes.count() {
        let mut carry = 0;
        for digit in &mut digits[..i] {
            carry += u128::from(*digit as u64) * u128::from(primes.0[i - 1].modulus);
            (*digit, carry) = (carry as i64 & ((1 << bits) - 1), carry >> (bits % 64));
        }
        digits[i] = carry as i64;
        weights[i] = digits.map(|digit| digit as f64);
    }
    weights
}

/// Multiplies out the mixed-radix digits of `count` coefficients into `PRIMES + 1` digits each.
#[inline(always)]
fn change_radix<F: Field, const PRIMES: usize>(
    field: F,
    (binary, mixed): (&mut [Row], &[Row]),
    count: usize,
    weights: &[[f64; MAX_PRIMES]; MAX_PRIMES],
    bits: u32,
) {
    let (binary, mixed) = (&mut binary[..=PRIMES], &mixed[..PRIMES]);
    let mut splitters = [[field.splitter(0.0, bits); PRIMES]; PRIMES];
    for i in 1..PRIMES {
        for j in 0..=i {
            splitters[i][j] = field.splitter(weights[i][j], bits);
        }
    }
    for column in 0..count.min(STRIP) / F::LANES {
        // Adding to -0 costs nothing.
        let mut digits = [field.splat(-0.0); MAX_PRIMES + 1];
        digits[0] = field.read(&mixed[0], column);
        for i in 1..PRIMES {
            let digit = field.read(&mixed[i], column);
            for j in 0..PRIMES {
                if j <= i {
                    let (low, high) = digits.split_at_mut(j + 1);
                    field.mul_add_split(digit, splitters[i][j], &mut low[j], &mut high[0]);
                }
            }
        }
        for (row, digit) in binary.iter_mut().zip(digits) {
            field.write(row, column, digit);
        }
    }
}

/// Adds up, for each place, the digits that the coefficient there and the two before it have at that place.
#[inline(always)]
fn overlap<const DIGITS: usize, const ROWS: usize>(out: &mut [i64], binary: &[Row]) {
    let binary = &binary[..ROWS];
    for (column, out) in (GROUP..STRIP).zip(out.as_chunks_mut::<DIGITS>().0) {
        let mut sums = [-0.0; DIGITS];
        for (digit, row) in binary.iter().enumerate() {
            sums[digit % DIGITS] += row[column - digit / DIGITS];
        }
        for (out, sum) in out.iter_mut().zip(sums) {
            *out = to_integer(sum);
        }
    }
}

/// Fills `out` with the digits at the places of the coefficients in `mixed`, whose first group only overlaps them.
///
/// Two primes go with one digit a coefficient, and more with two.
pub(in crate::ntt) fn binary_digits(
    arch: Arch,
    out: &mut [i64],
    binary: &mut [Row],
    mixed: &[Row],
    primes: Primes,
    format: Format,
) {
    let (leaves, bits) = (Leaves::new(arch, &primes.0[0]), format.digit_bits);
    let weights = weight_digits(primes, bits);
    macro_rules! convert {
        ($primes:literal, $digits:literal) => {{
            let count = GROUP + out.len() / $digits;
            in_field!(leaves, TIGHT = false, |field| change_radix::<_, $primes>(
                field,
                (binary, mixed),
                count,
                &weights,
                bits
            ));
            dispatch!(arch, |_simd| overlap::<$digits, { $primes + 1 }>(out, binary))
        }};
    }
    match (primes.count(), format.digits) {
        (2, 1) => convert!(2, 1),
        (3, 2) => convert!(3, 2),
        (4, 2) => convert!(4, 2),
        _ => unreachable!("integers use no other format"),
    }
}
