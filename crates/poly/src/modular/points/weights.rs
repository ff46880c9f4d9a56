//! The weights y_i / P'(x_i) of Lagrange's formula, and why one may not exist.
//!
//! P'(x_i) is the product of the differences between x_i and every other point. Many residues are inverted at the cost
//! of one: the inverse of their product, times all the others, is the inverse of each.

use sunder_core::{Error, ErrorKind, Result, Scratch, cutoffs::poly, memory};
use sunder_modular::Modulus;

use crate::modular::ring::Ring;

impl Ring<'_> {
    /// Turns the `slopes` P'(x_i) into the weights.
    pub(super) fn weigh(self, slopes: &mut [u64], points: &[u64], values: &[u64]) -> Result<()> {
        let modulus = self.modulus;
        let divided = self.in_pieces(slopes, self.cx.cutoff(&poly::THREADS), &|slopes, start| {
            let mut before = Scratch::try_new(slopes.len())?;
            let mut product = 1;
            for (before, &slope) in before.iter_mut().zip(&*slopes) {
                (*before, product) = (product, modulus.mul(slope, product));
            }
            let mut inverse = modulus.inverse(product).map_err(|_| {
                let first = slopes.iter().position(|&slope| modulus.inverse(slope).is_err());
                shared_factor(points, start + first.expect("a product of units is a unit"), modulus)
            })?;
            for ((slope, &before), &value) in slopes.iter_mut().zip(before.iter()).zip(&values[start..]).rev() {
                (*slope, inverse) = (modulus.mul(modulus.mul(value, before), inverse), modulus.mul(*slope, inverse));
            }
            Ok(())
        });
        divided.or_else(|error| check_distinct(points).and(Err(error)))
    }
}

/// Names the point at `at`, and the first other whose difference from it has no inverse.
fn shared_factor(points: &[u64], at: usize, modulus: Modulus) -> Error {
    let is_partner = |&i: &usize| i != at && modulus.inverse(modulus.sub(points[i], points[at])).is_err();
    let other = (0..points.len()).find(is_partner).expect("a product of units is a unit");
    let message =
        format!("the difference of the points {} and {} has no inverse modulo {modulus}", points[at], points[other]);
    Error::new(ErrorKind::NotInvertible, message).at(other)
}

/// Names the first point that repeats an earlier one.
fn check_distinct(points: &[u64]) -> Result<()> {
    let mut sorted = memory::vec_with_capacity(points.len())?;
    sorted.extend(points.iter().copied().zip(0usize..));
    sorted.sort_unstable();
    match sorted.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| pair[1].1).min() {
        Some(at) => Err(Error::new(ErrorKind::InvalidArgument, format!("the point {} is repeated", points[at])).at(at)),
        None => Ok(()),
    }
}
