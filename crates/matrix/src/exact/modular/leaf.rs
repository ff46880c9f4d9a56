//! From residues to small floats and back, as plain loops without branches that the compiler vectorises.

use sunder_modular::Modulus;

use crate::MatrixViewMut;

/// Adding this rounds a float below 2^51 to an integer, and leaves that integer in the low bits.
pub(super) const ROUNDER: f64 = (3u64 << 51) as f64;

#[inline(always)]
fn to_float(small: i64) -> f64 {
    f64::from_bits(ROUNDER.to_bits().wrapping_add_signed(small)) - ROUNDER
}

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

/// One signed digit of a residue, or the sum of two.
///
/// Adding half the base to each digit but the top one makes those plain bit fields. So the residue plus that bias is
/// taken between -p/2 and p/2, and cut into fields.
#[derive(Clone, Copy)]
pub(super) struct Form {
    modulus: Modulus,
    bias: u64,
    fields: [Field; 2],
}

#[derive(Clone, Copy, Default)]
struct Field {
    shift: u32,
    mask: i64,
    half: i64,
    largest: u64,
}

impl Form {
    /// The digit `first` plus the digit `second`, of `count` digits with `bits` bits.
    pub fn new(modulus: Modulus, (count, bits): (u32, u32), first: u32, second: Option<u32>) -> Self {
        let field = |digit: u32| match digit * bits {
            shift if digit + 1 < count => {
                Field { shift, mask: (1 << bits) - 1, half: 1 << (bits - 1), largest: 1 << (bits - 1) }
            }
            shift => Field { shift, mask: -1, half: 0, largest: (modulus.value() / 2).div_ceil(1 << shift) },
        };
        let bias = modulus.reduce((1..count).map(|digit| 1 << (digit * bits - 1)).sum());
        Self { modulus, bias, fields: [field(first), second.map_or_else(Field::default, field)] }
    }

    /// A bound on the magnitude, at least 1.
    pub fn largest(&self) -> u128 {
        u128::from(self.fields[0].largest + self.fields[1].largest)
    }

    /// Replaces the bits of each residue by the form's value.
    #[inline(always)]
    pub fn convert(self, words: &mut [f64]) {
        let (p, [first, second]) = (self.modulus.value(), self.fields);
        // The residue plus the bias, plus p/2, lies in 0..p.
        let shift_down = self.modulus.neg(self.modulus.add(self.bias, p / 2));
        for word in words {
            let (difference, borrow) = word.to_bits().overflowing_sub(shift_down);
            let biased = difference.wrapping_add(if borrow { p } else { 0 }).wrapping_sub(p / 2) as i64;
            let fields = (biased >> first.shift & first.mask).wrapping_add(biased >> second.shift & second.mask);
            *word = to_float(fields.wrapping_sub(first.half + second.half));
        }
    }
}

/// A residue to multiply sums by.
#[derive(Clone, Copy)]
pub(super) struct Weight {
    modulus: Modulus,
    /// Between -p/2 and p/2.
    value: i64,
    /// `value / p`.
    ratio: f64,
}

impl Weight {
    pub fn new(residue: u64, modulus: Modulus) -> Self {
        let p = modulus.value();
        let value = if residue > p / 2 { residue.wrapping_sub(p) } else { residue } as i64;
        Self { modulus, value, ratio: ((i128::from(value) << 64) / i128::from(p)) as f64 / 2f64.powi(64) }
    }

    /// Whether a reduced sum times the weight is an exact float.
    fn is_small(self) -> bool {
        (16..=1 << 32).contains(&self.modulus.value()) && self.value.unsigned_abs() <= 1 << 17
    }

    /// A bound on the sums that [`Weight::add_to`] takes.
    pub fn largest_sum(self) -> u64 {
        if self.is_small() { (1 << 53) - 2 * self.modulus.value() } else { (1 << 51) - 1 }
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
            let (p, inverse, weight) = (p as f64, 1.0 / p as f64, self.value as f64);
            // The quotient is below 2^49 and off by less than 1, so its product with p is exact and leaves less than p.
            let near_zero = |x: f64| x - (x * inverse + ROUNDER - ROUNDER) * p;
            // Short loops, because one long chain of operations would wait for its own results.
            if self.value != 1 {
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
        } else if p < 1 << 63 {
            // The quotient is off by less than 3/4, so the low word of the remainder is all of it.
            for sum in sums {
                let product = to_word(*sum).wrapping_mul(self.value as u64);
                *sum = from_signed(product.wrapping_sub(to_word(*sum * self.ratio).wrapping_mul(p)));
            }
        } else {
            let weight = modulus.reduce_signed(self.value);
            for sum in sums {
                *sum = f64::from_bits(modulus.mul(weight, from_signed(to_word(*sum)).to_bits()));
            }
        }
    }
}
