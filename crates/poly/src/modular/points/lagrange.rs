//! Lagrange's formula. With P the product of all x - x_i, the polynomial with the values y_i is
//!
//! Σ y_i / P'(x_i) · P / (x - x_i).
//!
//! Each of the n terms costs Θ(n), so Θ(n²).

use sunder_core::{Result, Scratch};
use sunder_modular::Modulus;

use super::tree::expand;
use crate::modular::{mul::dot, ring::Ring};

impl Ring<'_> {
    pub(super) fn lagrange(self, r: &mut [u64], points: &[u64], values: &[u64]) -> Result<()> {
        let n = points.len();
        let (mut product, mut weights) = (Scratch::try_new(n + 1)?, Scratch::try_new(n)?);
        expand(&mut product, points, self.modulus);
        let mut derivative = Scratch::try_new(n)?;
        self.derivative(&mut derivative, &product);
        self.horner(&mut weights, &derivative, points)?;
        self.weigh(&mut weights, points, values)?;
        sum_of_quotients(r, &product, points, &weights, self.modulus)
    }
}

/// Writes Σ weight_i · P / (x - x_i), where P is `product`.
///
/// All the quotients come together by synthetic division, one coefficient at a time from the top.
pub(super) fn sum_of_quotients(
    r: &mut [u64],
    product: &[u64],
    points: &[u64],
    weights: &[u64],
    modulus: Modulus,
) -> Result<()> {
    let mut latest = Scratch::try_new(points.len())?;
    latest.fill(1);
    for (coefficient, &next) in r.iter_mut().zip(product).rev() {
        *coefficient = dot(&latest, weights, modulus);
        // Backwards, as `dot` pairs them with the weights.
        for (term, &x) in latest.iter_mut().zip(points.iter().rev()) {
            *term = modulus.mul_add(x, *term, next);
        }
    }
    Ok(())
}
