//! From residues to small floats and back, as plain loops without branches that the compiler vectorises.

use sunder_modular::Modulus;

use crate::MatrixViewMut;

/// Adding this rounds a float below 2^51 to an integer, and leaves that integer in the low bits.
pub(super) const ROUNDER: f64 = (3u64 << 51) as f64;

/// The nearest integer, in two's complement.
#[inline(always)]
fn to_word(small: f64) -> u64 {
    (small + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits())
}

/// Adds `residues`, rows of which start `pitch` apart, to `c`, or overwrites `c` with them.
#[inline(always)]
pub(super) fn add_residues(
    mut c: MatrixViewMut<'_, u64>,
    residues: &[u64],
    pitch: usize,
    modulus: Modulus,
    overwrite: bool,
) {
    let add = |entry: &mut u64, residue: u64| *entry = if overwrite { residue } else { modulus.add(*entry, residue) };
    for row in 0..c.rows() {
        let residues = &residues[row * pitch..][..c.cols()];
        if let Some(entries) = c.row_slice(row) {
            for (entry, &residue) in entries.iter_mut().zip(residues) {
                add(entry, residue);
            }
        } else {
            residues.iter().enumerate().for_each(|(col, &residue)| add(&mut c[(row, col)], residue));
        }
    }
}

/// A residue as signed digits, each times a coefficient, added up.
///
/// Adding half the base to each digit makes them plain bit fields. So the residue plus that bias is taken between -p/2
/// and p/2, moved up by 2^63 for the top digit's sake, and cut into fields.
#[derive(Clone, Copy)]
pub(super) struct Form {
    modulus: Modulus,
    /// The residue less this, modulo p, is the biased one plus p/2.
    origin: u64,
    /// The bits of the digits that are subtracted.
    negated: u64,
    /// The shift and the mask of each field that is used, scaled by its coefficient; then zeros.
    fields: [(u32, u64); MOST_DIGITS],
    /// What the biases add to the sum of the fields.
    excess: u64,
    largest: u64,
}

pub(super) const MOST_DIGITS: usize = 3;

impl Form {
    /// Digits of `bits` bits, one for each coefficient. That of digit i must be 0, or a power of two up to 2^i in size.
    pub fn new(modulus: Modulus, bits: u32, coefficients: &[i64]) -> Self {
        let (p, top) = (modulus.value(), coefficients.len() as u32 - 1);
        let bias = modulus.reduce((1..=top).map(|digit| 1 << (digit * bits - 1)).sum());
        let origin = modulus.neg(modulus.add(bias, p / 2));
        let mut form = Self { modulus, origin, negated: 0, fields: [(0, 0); MOST_DIGITS], excess: 0, largest: 0 };
        let used = (0..).zip(coefficients).filter(|(_, coefficient)| **coefficient != 0);
        for (index, (digit, coefficient)) in used.enumerate() {
            let (shift, scale) = (digit * bits, coefficient.trailing_zeros());
            let mask = if digit < top { (1 << bits) - 1 } else { u64::MAX >> shift };
            let (half, is_negative) = (mask / 2 + 1, *coefficient < 0);
            form.fields[index] = (shift - scale, mask << scale);
            form.negated |= if is_negative { mask << shift } else { 0 };
            form.excess = form.excess.wrapping_add((half - u64::from(is_negative)) << scale);
            form.largest += if digit < top { half } else { (p / 2).div_ceil(1 << shift) } << scale;
        }
        form
    }

    /// The residue itself, between -p/2 and p/2.
    pub fn centred(modulus: Modulus) -> Self {
        Self::new(modulus, 0, &[1])
    }

    /// A bound on the magnitude, at least 1.
    pub fn largest(&self) -> u128 {
        self.largest.into()
    }

    /// Replaces the bits of each residue by the form's value, which must be below 2^51 in magnitude.
    #[inline(always)]
    pub fn convert(self, words: &mut [f64]) {
        if self.fields[1].1 == 0 { self.convert_fields::<1>(words) } else { self.convert_fields::<MOST_DIGITS>(words) }
    }

    #[inline(always)]
    fn convert_fields<const FIELDS: usize>(self, words: &mut [f64]) {
        let (p, rounder) = (self.modulus.value(), ROUNDER.to_bits().wrapping_sub(self.excess));
        for word in words {
            let (difference, borrow) = word.to_bits().overflowing_sub(self.origin);
            let biased = difference.wrapping_add(if borrow { p } else { 0 }).wrapping_add((1 << 63) - p / 2);
            let mut sum = rounder;
            for (shift, mask) in &self.fields[..FIELDS] {
                sum = sum.wrapping_add((biased ^ self.negated) >> shift & mask);
            }
            *word = f64::from_bits(sum) - ROUNDER;
        }
    }
}

/// A residue to multiply sums by.
#[derive(Clone, Copy)]
pub(super) struct Weight {
    modulus: Modulus,
    /// The weight, and the weight times 2^[`LOW_BITS`], between -p/2 and p/2.
    values: [i64; 2],
    /// Those over p.
    ratios: [f64; 2],
}

/// Where a sum is split, so that its parts and their quotient by p are multipliers of 32 bits.
const LOW_BITS: u32 = 26;

impl Weight {
    pub fn new(residue: u64, modulus: Modulus) -> Self {
        let p = modulus.value();
        let centred = |residue: u64| if residue > p / 2 { residue.wrapping_sub(p) } else { residue } as i64;
        let values = [residue, modulus.mul(residue, modulus.reduce(1 << LOW_BITS))].map(centred);
        Self { modulus, values, ratios: values.map(|value| value as f64 / p as f64) }
    }

    /// Whether a reduced sum times the weight is an exact float.
    fn is_small(self) -> bool {
        (16..=1 << 32).contains(&self.modulus.value()) && self.values[0].unsigned_abs() <= 1 << 17
    }

    /// A bound on the sums that [`Weight::add_to`] takes.
    pub fn largest_sum(self) -> u64 {
        (1 << f64::MANTISSA_DIGITS) - if self.is_small() { 2 * self.modulus.value() } else { 0 }
    }

    /// Adds the weighted `sums`, which run row after row, to `c`, or overwrites `c` with them.
    #[inline(always)]
    pub fn add_to(self, c: MatrixViewMut<'_, u64>, sums: &mut [f64], overwrite: bool) {
        self.reduce(sums);
        let pitch = c.cols();
        add_residues(c, bytemuck::cast_slice(sums), pitch, self.modulus, overwrite);
    }

    /// Replaces each sum by the bits of its weighted residue.
    #[inline(always)]
    fn reduce(self, sums: &mut [f64]) {
        let (modulus, p) = (self.modulus, self.modulus.value());
        let from_signed = |small: u64| f64::from_bits(small.wrapping_add(if (small as i64) < 0 { p } else { 0 }));
        if self.is_small() {
            let (p, inverse, weight) = (p as f64, 1.0 / p as f64, self.values[0] as f64);
            // The quotient is below 2^49 and off by less than 1, so its product with p is exact and leaves less than p.
            let near_zero = |x: f64| x - (x * inverse + ROUNDER - ROUNDER) * p;
            // Short loops, because one long chain of operations would wait for its own results.
            if self.values[0] != 1 {
                for sum in &mut *sums {
                    *sum = near_zero(*sum) * weight;
                }
            }
            for sum in &mut *sums {
                *sum = near_zero(*sum);
            }
            for sum in sums {
                *sum = from_signed(to_word(*sum));
            }
        } else if p < u64::MAX - (1 << 48) {
            // The quotient is below 2^27 and off by less than 1/2 + 2^-22, so the remainder fits a signed word.
            const BASE: f64 = (1 << LOW_BITS) as f64;
            const LIFT: u64 = 1 << 29;
            let (rounder, [low_weight, high_weight]) = (ROUNDER + LIFT as f64, self.values.map(i64::cast_unsigned));
            let lifted = |small: f64, factor: u64| u64::from((small + rounder).to_bits() as u32).wrapping_mul(factor);
            let excess = LIFT.wrapping_mul(low_weight.wrapping_add(high_weight).wrapping_sub(p));
            for sum in sums {
                let high = *sum / BASE + rounder - rounder;
                let low = *sum - high * BASE;
                let product = lifted(low, low_weight).wrapping_add(lifted(*sum / BASE, high_weight));
                let multiple = lifted(low * self.ratios[0] + high * self.ratios[1], p);
                *sum = from_signed(product.wrapping_sub(multiple).wrapping_sub(excess));
            }
        } else {
            let weight = modulus.reduce_signed(self.values[0]);
            for sum in sums {
                *sum = f64::from_bits(modulus.mul(weight, from_signed(*sum as i64 as u64).to_bits()));
            }
        }
    }
}
