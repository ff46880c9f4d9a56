//! Products that share a factor, which is then transformed only once.
//!
//! A plan of length n may work modulo x^n ± 1, so a coefficient k of a product is right only if there is no coefficient
//! k + n to wrap around onto it. A window in the middle of a product can thus come from a transform of half its length.

use sunder_core::{Result, Scratch};
use sunder_modular::{
    fft::{self, Product},
    ntt::{self, ModPlan, Term},
    ntt32,
};

use super::MulAlgorithm;
use crate::{modular::ring::Ring, shape::product_len};

enum Method {
    Schoolbook,
    Digits(fft::Plan),
    Direct(ntt32::Plan),
    Primes(ModPlan),
}

pub(in crate::modular) struct Plan<'a> {
    ring: Ring<'a>,
    method: Method,
}

/// A factor in the form that its plan multiplies by.
pub(in crate::modular) enum Prepared<'a> {
    Schoolbook(&'a [u64]),
    /// The coefficients are for a product that the transform declines.
    Digits(&'a [u64], fft::Spectrum),
    Direct(ntt32::Spectrum),
    Primes(ntt::Spectrum),
}

/// What a plan is for.
#[derive(Clone, Copy)]
pub(in crate::modular) struct Needs {
    /// Its least length.
    pub terms: usize,
    /// The most coefficients in each factor of a product.
    pub factors: [usize; 2],
    /// The most coefficients that are wanted of a product.
    pub window: usize,
    /// How many products a sum has.
    pub products: usize,
}

impl<'a> Ring<'a> {
    pub(in crate::modular) fn plan(self, needs: Needs) -> Result<Plan<'a>> {
        let shortest = needs.factors[0].min(needs.factors[1]).min(needs.window);
        // Transforms pay earlier than in a lone product: they are shared and filled, and Karatsuba is no rival.
        let algorithm = self.choose_transform(2 * shortest.saturating_sub(1), needs.terms.next_power_of_two());
        self.plan_by(algorithm.unwrap_or(MulAlgorithm::Schoolbook), needs)
    }

    pub(super) fn plan_by(self, algorithm: MulAlgorithm, needs: Needs) -> Result<Plan<'a>> {
        let (Needs { terms, factors: [a, b], products, .. }, Ring { modulus, cx }) = (needs, self);
        let (len, whole) = (terms.next_power_of_two(), product_len(a, b).max(terms));
        let method = if algorithm == MulAlgorithm::Schoolbook {
            Method::Schoolbook
        } else if algorithm == MulAlgorithm::Fft
            && let Some(shape) = fft::Shape::above(terms, cx.arch())
            && let Some(plan) = self.fft_plan(shape, [a, b], products, (len * products) as f64)
        {
            Method::Digits(plan)
        } else if let Some(plan) = ntt32::Plan::new(modulus, len.min(whole), cx)? {
            Method::Direct(plan)
        } else if len < whole {
            Method::Primes(ModPlan::cyclic(modulus.value(), len, products, cx)?)
        } else {
            Method::Primes(ModPlan::product(modulus.value(), a, b, products, cx)?)
        };
        Ok(Plan { ring: self, method })
    }

    /// Writes the coefficients of a · b from `skip` on, by the shortest transform that keeps them right.
    pub(super) fn window_by(
        self,
        algorithm: MulAlgorithm,
        r: &mut [u64],
        skip: usize,
        a: &[u64],
        b: &[u64],
    ) -> Result<()> {
        let (r, skip, a, b) = self.essential(r, skip, a, b);
        if r.is_empty() {
            return Ok(());
        }
        let terms = (skip + r.len()).max(product_len(a.len(), b.len()) - skip).max(a.len());
        let plan =
            self.plan_by(algorithm, Needs { terms, factors: [a.len(), b.len()], window: r.len(), products: 1 })?;
        plan.product(r, skip, a, b)
    }
}

impl Plan<'_> {
    pub(in crate::modular) fn prepare<'f>(&self, factor: &'f [u64]) -> Result<Prepared<'f>> {
        Ok(match &self.method {
            Method::Schoolbook => Prepared::Schoolbook(factor),
            Method::Digits(plan) => Prepared::Digits(factor, plan.transform(factor, self.ring.cx)?),
            Method::Direct(plan) => Prepared::Direct(plan.transform(factor, self.ring.cx)?),
            Method::Primes(plan) => Prepared::Primes(plan.transform(factor, self.ring.cx)?),
        })
    }

    /// Writes the coefficients of a · b from `skip` on.
    pub(in crate::modular) fn mul(&self, r: &mut [u64], skip: usize, a: &[u64], b: &Prepared) -> Result<()> {
        let (ring, cx) = (self.ring, self.ring.cx);
        match (&self.method, b) {
            (Method::Schoolbook, Prepared::Schoolbook(b)) => ring.schoolbook(r, skip, a, b),
            (Method::Digits(plan), Prepared::Digits(b, spectrum)) => {
                let is_done = plan.mul(r, skip, Product::By(a, spectrum), cx)?;
                if is_done { Ok(()) } else { ring.window_by(MulAlgorithm::Ntt, r, skip, a, b) }
            }
            (Method::Direct(plan), Prepared::Direct(b)) => plan.mul(r, skip, a, b, cx),
            (Method::Primes(plan), Prepared::Primes(b)) => plan.mul(r, skip, a, b, cx),
            _ => unreachable!("a factor is prepared by the plan that uses it"),
        }
    }

    /// [`Plan::mul`] for a factor that is used only once.
    pub(in crate::modular) fn product(&self, r: &mut [u64], skip: usize, a: &[u64], b: &[u64]) -> Result<()> {
        match &self.method {
            Method::Digits(plan) if plan.mul(r, skip, Product::Pair([a, b]), self.ring.cx)? => Ok(()),
            Method::Digits(_) => self.ring.window_by(MulAlgorithm::Ntt, r, skip, a, b),
            _ => self.mul(r, skip, a, &self.prepare(b)?),
        }
    }

    /// Writes the first coefficients of a · b + c · d.
    pub(in crate::modular) fn dot(&self, r: &mut [u64], [a, b]: [&[u64]; 2], [c, d]: [&[u64]; 2]) -> Result<()> {
        let (ring, cx) = (self.ring, self.ring.cx);
        match &self.method {
            Method::Digits(plan) if plan.mul(r, 0, Product::Sum([a, b, c, d]), cx)? => Ok(()),
            Method::Schoolbook | Method::Digits(_) => {
                let mut second = Scratch::try_new(r.len())?;
                self.product(&mut second, 0, c, d)?;
                self.product(r, 0, a, b)?;
                ring.add_assign(r, &second);
                Ok(())
            }
            Method::Direct(plan) => plan.dot(r, [(a, &plan.transform(b, cx)?), (c, &plan.transform(d, cx)?)], cx),
            Method::Primes(plan) => {
                let [a, b, c, d] = [a, b, c, d].map(|factor| plan.transform(factor, cx));
                plan.dot(r, 0, &[Term::plus(&a?, &b?), Term::plus(&c?, &d?)], cx)
            }
        }
    }
}
