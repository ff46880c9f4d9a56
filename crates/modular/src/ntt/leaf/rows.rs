//! Single steps between two rows, for the edge of a truncated transform.

use super::{Leaves, field::Field};
use crate::ntt::operand::GROUP;

/// What a pair (x, y) becomes, given a root w.
#[derive(Clone, Copy)]
pub(in crate::ntt) enum Rows {
    /// (x, x).
    Copy,
    /// (x + y, x - y).
    SumAndDifference,
    /// (x + w y, x - w y).
    Forward(f64),
    /// (2x - w y, x - w y): from the first residue and the upper half, the lower half and the second residue.
    Cross(f64),
    /// (x + y, (x - y) w).
    Inverse(f64),
}

/// The constants of a fold of rows y0, y1, ..: (y0 + last_root (y1 + root (y2 + root (..)))) scale.
#[derive(Clone, Copy)]
pub(in crate::ntt) struct Fold {
    /// A power of two.
    pub row_len: usize,
    pub root: f64,
    pub last_root: f64,
    pub scale: Option<f64>,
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
fn rows<F: Field>(field: F, step: Rows, low: &mut [f64], high: &mut [f64]) {
    match step {
        Rows::Copy => high.copy_from_slice(low),
        Rows::SumAndDifference => each_pair!(field, low, high, |x, y| (x + y, x - y)),
        Rows::Forward(w) => each_pair!(field, low, high, |x, y| {
            let ([sum], [difference]) = field.butterflies([x], [y], [field.constant(w)]);
            (sum, difference)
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
fn fold<F: Field>(field: F, out: &mut [f64], first: Option<&[f64]>, upper: &[f64], fold: Fold) {
    const WIDTH: usize = 4;
    let (root, last_root) = (field.constant(fold.root), field.constant(fold.last_root));
    let (scale, len) = (field.constant(fold.scale.unwrap_or(1.0)), WIDTH * F::LANES);
    for (i, out) in out.chunks_exact_mut(len).enumerate() {
        let mut sums = field.read_many::<WIDTH>(if let Some(first) = first { &first[i * len..] } else { out });
        if i * len < upper.len() {
            let mut at = i * len + ((upper.len() - 1 - i * len) & !(fold.row_len - 1));
            let mut inner = field.read_many::<WIDTH>(&upper[at..]);
            while at != i * len {
                at -= fold.row_len;
                inner = field.butterflies(field.read_many(&upper[at..]), inner, [root; WIDTH]).0;
            }
            sums = field.butterflies(sums, inner, [last_root; WIDTH]).0;
        }
        if fold.scale.is_some() {
            sums = field.mul_each(sums, [scale; WIDTH]);
        }
        field.write_many(out, sums);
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
            in_field!(self, |field| rows(field, step, low, high));
        }
    }

    /// Folds columns, a whole number of units. The first row is `first`, if any, and else `out`. The others are in
    /// `upper`, and the last may be short.
    pub fn fold(self, out: &mut [f64], first: Option<&[f64]>, upper: &[f64], constants: Fold) {
        if !out.is_empty() {
            in_field!(self, |field| fold(field, out, first, upper, constants));
        }
    }

    /// Fills `out`, a whole number of groups, with the first `values` times `factor`.
    pub fn scale(self, out: &mut [f64], values: &[f64], factor: f64) {
        in_field!(self, |field| scale(field, out, values, factor));
    }
}
