//! The inverse and the quotient of power series.
//!
//! If g inverts f modulo x^k, then g - g·(f·g - 1) inverts it modulo x^2k (Newton's iteration).
//! T(n) = T(n/2) + Θ(n log n), so Θ(n log n): a constant number of products.

use sunder_core::{Context, Error, ErrorKind, Result, Scratch, cutoffs::poly};
use sunder_modular::Modulus;

use super::{
    div::DivAlgorithm,
    mul::{Needs, dot},
    ring::{Ring, clip},
};

/// Fills `r` with the first coefficients of the power series 1 / `a`, in Θ(n log n).
///
/// # Errors
/// If a coefficient is not reduced, the constant term has no inverse, or memory runs out.
pub fn series_inverse_with(r: &mut [u64], a: &[u64], modulus: Modulus, cx: &Context) -> Result<()> {
    let ring = Ring::new(modulus, cx);
    ring.check("coefficient", a)?;
    let unit = ring.invert("constant term", a.first().copied().unwrap_or(0))?;
    ring.enter(r.len(), || ring.series_inverse(r, a, unit))
}

impl Ring<'_> {
    /// The inverse of a coefficient, or an error that names it by its `role`.
    pub(super) fn invert(self, role: &str, coefficient: u64) -> Result<u64> {
        self.modulus
            .inverse(coefficient)
            .map_err(|cause| Error::new(ErrorKind::NotInvertible, format!("the {role} {cause}")))
    }

    pub(super) fn choose_division(self, quotient: usize, divisor: usize) -> DivAlgorithm {
        if quotient.min(divisor) >= self.cx.cutoff(&poly::NEWTON) { DivAlgorithm::Newton } else { DivAlgorithm::Long }
    }

    /// Fills `g` with the series 1 / `f`, where `unit` inverts the constant term.
    fn series_inverse(self, g: &mut [u64], f: &[u64], unit: u64) -> Result<()> {
        let (terms, f) = (g.len(), clip(f, 0, g.len()));
        if self.choose_division(terms, f.len()) == DivAlgorithm::Long {
            self.long_quotient(g, &[1], f, unit);
            return Ok(());
        }
        let (known, new) = g.split_at_mut(terms.next_power_of_two() / 2);
        self.series_inverse(known, f, unit)?;

        // f·g is 1, then zeros up to the known length, then the error.
        let plan = self.plan(Needs {
            terms,
            factors: [f.len().max(new.len()), known.len()],
            window: new.len().min(f.len()),
            products: 1,
        })?;
        let inverse = plan.prepare(known)?;
        plan.mul(new, known.len(), f, &inverse)?;
        let negated_error = self.table(new.len(), |i| self.modulus.neg(new[i]))?;
        plan.mul(new, 0, &negated_error, &inverse)
    }

    /// Fills `q` with the series a / f, where `unit` inverts the constant term of `f`.
    pub(super) fn series_quotient(
        self,
        algorithm: DivAlgorithm,
        q: &mut [u64],
        a: &[u64],
        f: &[u64],
        unit: u64,
    ) -> Result<()> {
        if algorithm == DivAlgorithm::Long || q.len() < 2 {
            self.long_quotient(q, a, f, unit);
            return Ok(());
        }
        // An inverse to half the length gives each half of the quotient in turn (Karp and Markstein).
        let (low, high) = q.split_at_mut(q.len().div_ceil(2));
        let half = low.len();
        let mut inverse = Scratch::try_new(half)?;
        self.series_inverse(&mut inverse, f, unit)?;
        self.mul_window(low, 0, a, &inverse)?;

        self.mul_window(high, half, f, low)?;
        let rest = self.table(high.len(), |i| self.modulus.sub(a.get(half + i).copied().unwrap_or(0), high[i]))?;
        self.mul_window(high, 0, &rest, &inverse)
    }

    /// Solves f · q = a for one coefficient after the other, in Θ(len q · len f).
    fn long_quotient(self, q: &mut [u64], a: &[u64], f: &[u64], unit: u64) {
        let modulus = self.modulus;
        for k in 0..q.len() {
            let count = k.min(f.len() - 1);
            let rest = modulus.sub(a.get(k).copied().unwrap_or(0), dot(&f[1..=count], &q[k - count..k], modulus));
            q[k] = if unit == 1 { rest } else { modulus.mul(rest, unit) };
        }
    }
}
