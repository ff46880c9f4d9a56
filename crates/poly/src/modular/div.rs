//! Division with remainder.
//!
//! Read from the top coefficient down, a = q · b + r is a quotient of power series, which r is too short to disturb.
//! So q costs one such quotient, and r one more product: Θ(n log n).

use sunder_core::{Context, Error, ErrorKind, Result, Scratch};
use sunder_modular::Modulus;

use super::ring::{Ring, clip, trimmed};
use crate::shape::check_len;

/// A way to divide polynomials, for [`div_rem_by`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DivAlgorithm {
    /// One coefficient of the quotient after the other: Θ(n²).
    Long,
    /// Products with the divisor's series inverse, from Newton's iteration: Θ(n log n).
    Newton,
}

/// Writes q and r such that a = q · b + r, in Θ(n log n).
///
/// `r` is one shorter than `b`. `q` is one longer than `a` less `b`, or empty if `a` is the shorter.
///
/// # Errors
/// If `q` or `r` has another length, a coefficient is not reduced, `b` is zero, its last coefficient has no inverse,
/// or memory runs out.
pub fn div_rem_with(q: &mut [u64], r: &mut [u64], a: &[u64], b: &[u64], modulus: Modulus, cx: &Context) -> Result<()> {
    div_rem_by(Ring::new(modulus, cx).choose_division(q.len(), b.len()), q, r, a, b, modulus, cx)
}

/// [`div_rem_with`] by the named algorithm.
///
/// # Errors
/// As [`div_rem_with`].
pub fn div_rem_by(
    algorithm: DivAlgorithm,
    q: &mut [u64],
    r: &mut [u64],
    a: &[u64],
    b: &[u64],
    modulus: Modulus,
    cx: &Context,
) -> Result<()> {
    let ring = Ring::new(modulus, cx);
    if trimmed(b).is_empty() {
        return Err(Error::new(ErrorKind::DivisionByZero, "division by the zero polynomial"));
    }
    check_len("quotient", q.len(), (a.len() + 1).saturating_sub(b.len()))?;
    check_len("remainder", r.len(), b.len() - 1)?;
    ring.check("coefficient of the dividend", a)?;
    ring.check("coefficient of the divisor", b)?;
    let unit = ring.invert("leading coefficient", b[b.len() - 1])?;

    ring.enter(a.len(), || {
        let (mut series, mut product) = (Scratch::try_new(q.len())?, Scratch::try_new(r.len())?);
        ring.series_quotient(algorithm, &mut series, &ring.reversed(a, q.len())?, &ring.reversed(b, q.len())?, unit)?;
        let quotient = ring.reversed(&series, q.len())?;
        match algorithm {
            DivAlgorithm::Long => ring.schoolbook(&mut product, 0, &quotient, b)?,
            DivAlgorithm::Newton => ring.mul_window(&mut product, 0, &quotient, b)?,
        }
        ring.copy(q, &quotient);
        ring.copy(r, clip(a, 0, r.len()));
        ring.sub_assign(r, &product);
        Ok(())
    })
}
