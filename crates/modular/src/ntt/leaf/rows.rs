//! Single steps between two rows, for the edge of a truncated transform.

use super::{Leaves, field::Field};
use crate::ntt::operand::GROUP;

/// What a pair (x, y) becomes, given a root w.
#[derive(Clone, Copy)]
pub(in crate::ntt) enum Rows {
    /// (x, x).
    Copy,
    /// (2x, x).
    CopyAndDouble,
    /// (x + y, x - y).
    SumAndDifference,
    /// (x + w y, x - w y).
    Forward(f64),
    /// (x + w y, y).
    Fold(f64),
    /// ((x + w y) / 2, y).
    FoldAndHalve(f64),
    /// (2x - w y, x - w y): from the first residue and the upper half, the lower half and the second residue.
    Cross(f64),
    /// (x + y, (x - y) w).
    Inverse(f64),
}

/// Evaluates the body on each pair of vectors of two rows, and stores the pair that it gives.
macro_rules! each_pair {
    ($field:ident, $low:ident, $high:ident, |$x:ident, $y:ident| $body:expr) => {
        for (low, high) in $low.chunks_exact_mut(2 * F::LANES).zip($high.chunks_exact_mut(2 * F::LANES)) {
            let pairs = [($field.read(low, 0), $field.read(high, 0)), ($field.read(low, 1), $field.read(high, 1))];
            for (i, ($x, $y)) in pairs.into_iter().enumerate() {
                let (x, y) = $body;
                $field.write(low, i, x);
                $field.write(high, i, y);
            }
        }
    };
}

#[inline(always)]
fn rows<F: Field>(field: F, step: Rows, low: &mut [f64], high: &mut [f64], one_half: f64) {
    match step {
        Rows::Copy => high.copy_from_slice(low),
        Rows::CopyAndDouble => each_pair!(field, low, high, |x, _y| (x + x, x)),
        Rows::SumAndDifference => each_pair!(field, low, high, |x, y| (x + y, x - y)),
        Rows::Forward(w) => each_pair!(field, low, high, |x, y| {
            let product = field.mul(y, field.constant(w));
            (x + product, x - product)
        }),
        Rows::Fold(w) => each_pair!(field, low, high, |x, y| (x + field.mul(y, field.constant(w)), y)),
        Rows::FoldAndHalve(w) => each_pair!(field, low, high, |x, y| {
            (field.mul(x + field.mul(y, field.constant(w)), field.constant(one_half)), y)
        }),
        Rows::Cross(w) => each_pair!(field, low, high, |x, y| {
            let second = x - field.mul(y, field.constant(w));
            (field.reduce(x + second), second)
        }),
        Rows::Inverse(w) => {
            each_pair!(field, low, high, |x, y| (field.reduce(x + y), field.mul(x - y, field.constant(w))));
        }
    }
}

#[inline(always)]
fn scale<F: Field>(field: F, out: &mut [f64], values: &[f64], factor: f64) {
    let factor = field.constant(factor);
    for (out, values) in out.as_chunks_mut::<GROUP>().0.iter_mut().zip(values.as_chunks::<GROUP>().0) {
        for i in 0..GROUP / F::LANES {
            field.write(out, i, field.mul(field.read(values, i), factor));
        }
    }
}

impl Leaves<'_> {
    /// Applies `step` to two rows of the same whole number of units.
    pub fn rows(self, step: Rows, low: &mut [f64], high: &mut [f64]) {
        if !low.is_empty() {
            let one_half = -((self.prime.modulus / 2) as i64 as f64);
            in_field!(self, |field| rows(field, step, low, high, one_half));
        }
    }

    /// Fills `out`, a whole number of groups, with the first `values` times `factor`.
    pub fn scale(self, out: &mut [f64], values: &[f64], factor: f64) {
        in_field!(self, |field| scale(field, out, values, factor));
    }
}
