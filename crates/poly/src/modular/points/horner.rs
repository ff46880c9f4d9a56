//! Horner's rule: a(x) = a0 + x·(a1 + x·(a2 + …)), one product for each coefficient and point.
//!
//! T(n) = T(n - 1) + Θ(1) at each point, so Θ(n²) for n points.

use sunder_core::{Result, Scratch};
use sunder_modular::Modulus;

use crate::modular::ring::Ring;

/// Each step waits for the one before, so this many points at the least share a loop.
const POINTS_IN_STEP: usize = 8;

impl Ring<'_> {
    pub(super) fn horner(self, values: &mut [u64], a: &[u64], points: &[u64]) -> Result<()> {
        let (modulus, work) = (self.modulus, a.len().max(1).saturating_mul(points.len()) / 2);
        if !self.is_large(work) {
            horner(values, a, points, modulus);
            Ok(())
        } else if points.len() >= 2 * POINTS_IN_STEP {
            let ((left, right), (xs, ys)) = (values.split_at_mut(points.len() / 2), points.split_at(points.len() / 2));
            self.fork(work, || self.horner(left, a, xs), || self.horner(right, a, ys))
        } else {
            // Too few points to share out: a(x) = low(x) + x^half · high(x).
            let ((low, high), mut upper) = (a.split_at(a.len() / 2), Scratch::try_new(points.len())?);
            self.fork(work, || self.horner(values, low, points), || self.horner(&mut upper, high, points))?;
            for ((value, &upper), &x) in values.iter_mut().zip(upper.iter()).zip(points) {
                *value = modulus.mul_add(upper, modulus.pow(x, low.len() as u64), *value);
            }
            Ok(())
        }
    }
}

pub(super) fn horner(values: &mut [u64], a: &[u64], points: &[u64], modulus: Modulus) {
    let (&top, rest) = a.split_last().unwrap_or((&0, &[]));
    values.fill(top);
    for &coefficient in rest.iter().rev() {
        for (value, &x) in values.iter_mut().zip(points) {
            *value = modulus.mul_add(x, *value, coefficient);
        }
    }
}
