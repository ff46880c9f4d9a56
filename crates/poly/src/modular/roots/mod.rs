//! From coefficients to the values at the powers of a root of unity, and back.

mod chirp;
mod radix2;

use sunder_core::{Context, Error, ErrorKind, Result};
use sunder_modular::Modulus;

use super::ring::Ring;
use crate::shape::check_len;

/// Writes a(`root`^k) to `values[k]`, in Θ(n log n) for any number n of values.
///
/// `root` is a root of unity of order n, such as [`Modulus::root_of_unity`] finds. `a` may have any length.
///
/// # Errors
/// If a coefficient is not reduced, `root` is no such root, or memory runs out.
pub fn evaluate_at_roots_with(values: &mut [u64], a: &[u64], root: u64, modulus: Modulus, cx: &Context) -> Result<()> {
    let (ring, n) = (Ring::new(modulus, cx), values.len());
    check_root(root, n, modulus)?;
    ring.check("coefficient", a)?;
    ring.enter(n, || {
        let wrapped = |i| a.iter().skip(i).step_by(n).fold(0, |sum, &coefficient| modulus.add(sum, coefficient));
        ring.transform(values, &mut ring.table(n, wrapped)?, root)
    })
}

/// Writes to `r` the n coefficients of the polynomial that is `values[k]` at `root`^k, in Θ(n log n).
///
/// # Errors
/// If the lengths differ, a value is not reduced, `root` is no root of unity of order n, or memory runs out.
pub fn interpolate_at_roots_with(
    r: &mut [u64],
    values: &[u64],
    root: u64,
    modulus: Modulus,
    cx: &Context,
) -> Result<()> {
    let (ring, n) = (Ring::new(modulus, cx), values.len());
    check_len("coefficients", r.len(), n)?;
    check_root(root, n, modulus)?;
    ring.check("value", values)?;
    // The same transform at the inverse root gives n times the coefficients.
    let (inverse_root, share) = (modulus.pow(root, n as u64 - 1), modulus.inverse(modulus.reduce(n as u64))?);
    ring.enter(n, || ring.transform(r, &mut ring.table(n, |k| modulus.mul(values[k], share))?, inverse_root))
}

fn check_root(root: u64, order: usize, modulus: Modulus) -> Result<()> {
    if modulus.is_root_of_unity(root, order) {
        return Ok(());
    }
    let message = format!("{root} is not a root of unity of order {order} modulo {modulus}");
    Err(Error::new(ErrorKind::InvalidArgument, message))
}

impl Ring<'_> {
    /// Uses up `a`, which is as long as `values`.
    fn transform(self, values: &mut [u64], a: &mut [u64], root: u64) -> Result<()> {
        if a.len().is_power_of_two() { self.radix2(values, a, root) } else { self.chirp(values, a, root) }
    }
}
