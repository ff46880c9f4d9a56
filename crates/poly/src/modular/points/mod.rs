//! From coefficients to the values at given points, and back: the choice of algorithm, and the entry points.

mod evaluate;
mod horner;
mod interpolate;
mod lagrange;
mod tree;
mod weights;

use sunder_core::{Context, Result, cutoffs::poly};
use sunder_modular::Modulus;

use super::ring::Ring;
use crate::shape::check_len;

/// A way to evaluate a polynomial at many points, for [`evaluate_by`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EvalAlgorithm {
    /// Horner's rule at each point: Θ(n²).
    Horner,
    /// Down the product tree of the points: Θ(n log² n).
    ProductTree,
}

/// A way to find the polynomial through given values, for [`interpolate_by`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InterpolateAlgorithm {
    /// Lagrange's formula, one term after the other: Θ(n²).
    Lagrange,
    /// The same formula, summed up the product tree of the points: Θ(n log² n).
    ProductTree,
}

/// Writes the value of `a` at each of `points` to `values`, in Θ(n log² n) time and Θ(n log n) memory.
///
/// Points may repeat, and there may be more or fewer of them than coefficients.
///
/// # Errors
/// If `values` and `points` differ in length, a coefficient or point is not reduced, or memory runs out.
pub fn evaluate_with(values: &mut [u64], a: &[u64], points: &[u64], modulus: Modulus, cx: &Context) -> Result<()> {
    let is_large = a.len().min(points.len()) >= cx.cutoff(&poly::EVALUATE_TREE);
    let algorithm = if is_large { EvalAlgorithm::ProductTree } else { EvalAlgorithm::Horner };
    evaluate_by(algorithm, values, a, points, modulus, cx)
}

/// [`evaluate_with`] by the named algorithm.
///
/// # Errors
/// As [`evaluate_with`].
pub fn evaluate_by(
    algorithm: EvalAlgorithm,
    values: &mut [u64],
    a: &[u64],
    points: &[u64],
    modulus: Modulus,
    cx: &Context,
) -> Result<()> {
    let ring = Ring::new(modulus, cx);
    check_len("values", values.len(), points.len())?;
    ring.check("coefficient", a)?;
    ring.check("point", points)?;
    match algorithm {
        _ if points.is_empty() => Ok(()),
        EvalAlgorithm::Horner => ring.horner(values, a, points),
        EvalAlgorithm::ProductTree => {
            ring.enter(a.len() + tree::work(points.len()), || ring.evaluate(values, a, points))
        }
    }
}

/// Writes to `r` the n coefficients of the polynomial that has these n `values` at these `points`, in Θ(n log² n) time
/// and Θ(n log n) memory.
///
/// ```
/// use sunder_poly::{Context, Modulus, modular};
///
/// let mut square = [0; 3];
/// modular::interpolate_with(&mut square, &[1, 2, 3], &[1, 4, 9], Modulus::new(101)?, Context::global())?;
/// assert_eq!(square, [0, 0, 1]);
/// # Ok::<(), sunder_poly::Error>(())
/// ```
///
/// # Errors
/// If the lengths differ, a point or value is not reduced, a point is repeated, the difference of two points has no
/// inverse, or memory runs out.
pub fn interpolate_with(r: &mut [u64], points: &[u64], values: &[u64], modulus: Modulus, cx: &Context) -> Result<()> {
    let is_large = points.len() >= cx.cutoff(&poly::INTERPOLATE_TREE);
    let algorithm = if is_large { InterpolateAlgorithm::ProductTree } else { InterpolateAlgorithm::Lagrange };
    interpolate_by(algorithm, r, points, values, modulus, cx)
}

/// [`interpolate_with`] by the named algorithm.
///
/// # Errors
/// As [`interpolate_with`].
pub fn interpolate_by(
    algorithm: InterpolateAlgorithm,
    r: &mut [u64],
    points: &[u64],
    values: &[u64],
    modulus: Modulus,
    cx: &Context,
) -> Result<()> {
    let ring = Ring::new(modulus, cx);
    check_len("values", values.len(), points.len())?;
    check_len("coefficients", r.len(), points.len())?;
    ring.check("point", points)?;
    ring.check("value", values)?;
    match algorithm {
        _ if points.is_empty() => Ok(()),
        InterpolateAlgorithm::Lagrange => ring.lagrange(r, points, values),
        InterpolateAlgorithm::ProductTree => {
            ring.enter(tree::work(points.len()), || ring.interpolate(r, points, values))
        }
    }
}
