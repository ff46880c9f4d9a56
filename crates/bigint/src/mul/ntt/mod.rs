//! Multiplication by number-theoretic transform.
//!
//! Cut into coefficients of b bits, an integer is a polynomial at x = 2^b. The polynomials are multiplied exactly by
//! transforms modulo a few primes, and carrying evaluates the product: T(n) = Θ(n log n).
//!
//! A coefficient of the product is below m 2^2b, where m counts the coefficients of the shorter factor. `layout` keeps
//! that within what the primes tell apart, so the result is exact on every input.

mod carry;
mod layout;
#[cfg(test)]
mod tests;

use sunder_core::{Context, Result};
use sunder_modular::ntt::{self, UNIT};
pub(crate) use sunder_modular::ntt::{Spectrum, Term};

/// Writes the product of `a` and `b`, which is a square if they are the same slice, to `r` of their joint length.
pub(crate) fn mul(r: &mut [u64], a: &[u64], b: &[u64], cx: &Context) -> Result<()> {
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let (plan, windows) = layout::windowed(long.len(), short.len(), cx)?;
    if windows.count == 1 {
        carry::write(r, &plan.product(long, short, cx)?, 0, cx);
        return Ok(());
    }
    let unit_limbs = plan.format().bits();
    let emit = |part: &mut [u64], residues: &_, start| carry::write(part, residues, start, cx);
    let carries = windows.multiply(&plan, (r, unit_limbs), (long, short), cx, emit)?;
    carry::join(r.chunks_mut(windows.step() / UNIT * unit_limbs), carries);
    Ok(())
}

/// A plan for products that share transforms.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    plan: ntt::Plan,
    cyclic: bool,
}

impl Plan {
    /// A plan for sums of up to `terms` products of at most `a_limbs` by `b_limbs` limbs, in two's complement.
    pub(crate) fn product(a_limbs: usize, b_limbs: usize, terms: usize, cx: &Context) -> Result<Self> {
        Ok(Self { plan: layout::plain(a_limbs.max(b_limbs), a_limbs.min(b_limbs), terms, cx)?, cyclic: false })
    }

    /// A plan for products modulo B^n - 1, where n = [`Plan::limbs`] is at least `min_limbs`. Zero may come as B^n - 1.
    pub(crate) fn cyclic(min_limbs: usize, cx: &Context) -> Result<Self> {
        Ok(Self { plan: layout::cyclic(min_limbs, cx)?, cyclic: true })
    }

    /// How many limbs the transform spans.
    pub(crate) fn limbs(&self) -> usize {
        carry::limbs(&self.plan)
    }

    /// The transform of `a`, for any number of products.
    pub(crate) fn transform(&self, a: &[u64], cx: &Context) -> Result<Spectrum> {
        self.plan.transform(a, cx)
    }

    /// Writes the limbs from `skip` on of the product of `a` and the factor that has the transform `b`.
    pub(crate) fn mul(&self, r: &mut [u64], skip: usize, a: &[u64], b: &Spectrum, cx: &Context) -> Result<()> {
        carry::write_window(r, skip, &self.plan.product_by(a, b, cx)?, self.cyclic, cx)
    }

    /// Writes the limbs from `skip` on of the sum of `terms`.
    pub(crate) fn dot(&self, r: &mut [u64], skip: usize, terms: &[Term], cx: &Context) -> Result<()> {
        carry::write_window(r, skip, &self.plan.sum(terms, cx)?, self.cyclic, cx)
    }
}
