//! Operations that take each coefficient, or each value, on its own: Θ(n).

use sunder_core::{Context, Result};
use sunder_modular::Modulus;
use sunder_simd::dispatch;

use super::ring::{Ring, clip};
use crate::shape::check_len;

/// Writes a + b to `r`, which is as long as the longer of them. It serves coefficients and point values alike.
///
/// # Errors
/// If `r` has another length, or a coefficient is not reduced.
pub fn add_with(r: &mut [u64], a: &[u64], b: &[u64], modulus: Modulus, cx: &Context) -> Result<()> {
    let ring = Ring::new(modulus, cx);
    check_len("sum", r.len(), a.len().max(b.len()))?;
    ring.check_operands(a, b)?;
    ring.copy(r, a);
    ring.add_assign(r, b);
    Ok(())
}

/// Writes a - b to `r`, which is as long as the longer of them.
///
/// # Errors
/// If `r` has another length, or a coefficient is not reduced.
pub fn sub_with(r: &mut [u64], a: &[u64], b: &[u64], modulus: Modulus, cx: &Context) -> Result<()> {
    let ring = Ring::new(modulus, cx);
    check_len("difference", r.len(), a.len().max(b.len()))?;
    ring.check_operands(a, b)?;
    ring.copy(r, a);
    ring.sub_assign(r, b);
    Ok(())
}

/// Writes `a[i]` · `b[i]` to `r[i]`: the product of two polynomials given by their values at the same points.
///
/// # Errors
/// If the lengths differ, or a value is not reduced.
pub fn mul_pointwise_with(r: &mut [u64], a: &[u64], b: &[u64], modulus: Modulus, cx: &Context) -> Result<()> {
    let ring = Ring::new(modulus, cx);
    check_len("second operand", b.len(), a.len())?;
    check_len("product", r.len(), a.len())?;
    ring.check("value of the first operand", a)?;
    ring.check("value of the second operand", b)?;
    ring.tabulate(r, |i| modulus.mul(a[i], b[i]));
    Ok(())
}

/// Writes the derivative of `a` to `r`, which is one shorter, or empty like `a`.
///
/// # Errors
/// If `r` has another length, or a coefficient is not reduced.
pub fn derivative_with(r: &mut [u64], a: &[u64], modulus: Modulus, cx: &Context) -> Result<()> {
    let ring = Ring::new(modulus, cx);
    check_len("derivative", r.len(), a.len().saturating_sub(1))?;
    ring.check("coefficient", a)?;
    ring.derivative(r, a);
    Ok(())
}

impl Ring<'_> {
    pub(super) fn check_operands(self, a: &[u64], b: &[u64]) -> Result<()> {
        let first = || self.check("coefficient of the first operand", a);
        if std::ptr::eq(a, b) {
            return first();
        }
        self.fork(a.len().min(b.len()), first, || self.check("coefficient of the second operand", b))
    }

    /// Adds `a`, which is no longer, to `r`.
    pub(super) fn add_assign(self, r: &mut [u64], a: &[u64]) {
        self.zip_assign(r, a, Modulus::add);
    }

    /// Takes `a`, which is no longer, from `r`.
    pub(super) fn sub_assign(self, r: &mut [u64], a: &[u64]) {
        self.zip_assign(r, a, Modulus::sub);
    }

    fn zip_assign(self, r: &mut [u64], a: &[u64], operation: impl Fn(Modulus, u64, u64) -> u64 + Sync) {
        self.in_parts(&mut r[..a.len()], &|part, start| {
            let (a, modulus) = (clip(a, start, part.len()), self.modulus);
            dispatch!(self.cx.arch(), |_simd| for (x, &y) in part.iter_mut().zip(a) {
                *x = operation(modulus, *x, y);
            });
        });
    }

    pub(super) fn derivative(self, r: &mut [u64], a: &[u64]) {
        self.tabulate(r, |i| self.modulus.mul(a[i + 1], i as u64 + 1));
    }
}
