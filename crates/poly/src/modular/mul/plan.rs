//! Products that share a factor, which is then transformed only once.
//!
//! A plan of length n may work modulo x^n - 1, so a coefficient k of a product is right only if there is no coefficient
//! k + n to wrap around onto it. A window in the middle of a product can thus come from a transform of half its length.

use std::ops::Range;

use sunder_core::{Result, Scratch};
use sunder_modular::{
    ntt::{self, ModPlan, Term},
    ntt32,
};

use crate::{modular::ring::Ring, shape::product_len};

enum Method {
    Schoolbook,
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
    Direct(ntt32::Spectrum),
    Primes(ntt::Spectrum),
}

impl<'a> Ring<'a> {
    /// A plan, whose length is at least `terms`, for sums of `products` products. In each of them one factor or the
    /// window has only about `shortest` coefficients.
    pub(in crate::modular) fn plan(self, terms: usize, shortest: usize, products: usize) -> Result<Plan<'a>> {
        let len = terms.next_power_of_two();
        // Transforms pay earlier than in a lone product: they are shared and filled, and Karatsuba is no rival.
        if 2 * shortest <= self.ntt_cutoff(len) {
            return Ok(Plan { ring: self, method: Method::Schoolbook });
        }
        self.direct_plan_or(len, || ModPlan::cyclic(self.modulus.value(), len, products, self.cx))
    }

    /// The cheapest transform for one `window` of the product of factors with `a` and `b` terms.
    pub(super) fn plan_for_window(self, window: Range<usize>, a: usize, b: usize) -> Result<Plan<'a>> {
        let (terms, modulus) = (product_len(a, b), self.modulus.value());
        let len = window.end.max(terms - window.start).max(a).max(b).next_power_of_two();
        if len < terms {
            self.direct_plan_or(len, || ModPlan::cyclic(modulus, len, 1, self.cx))
        } else {
            self.direct_plan_or(terms, || ModPlan::product(modulus, a, b, 1, self.cx))
        }
    }

    fn direct_plan_or(self, terms: usize, by_primes: impl FnOnce() -> Result<ModPlan>) -> Result<Plan<'a>> {
        let method = match ntt32::Plan::new(self.modulus, terms, self.cx)? {
            Some(plan) => Method::Direct(plan),
            None => Method::Primes(by_primes()?),
        };
        Ok(Plan { ring: self, method })
    }
}

impl Plan<'_> {
    pub(in crate::modular) fn prepare<'f>(&self, factor: &'f [u64]) -> Result<Prepared<'f>> {
        Ok(match &self.method {
            Method::Schoolbook => Prepared::Schoolbook(factor),
            Method::Direct(plan) => Prepared::Direct(plan.transform(factor, self.ring.cx)?),
            Method::Primes(plan) => Prepared::Primes(plan.transform(factor, self.ring.cx)?),
        })
    }

    /// Writes the coefficients of a · b from `skip` on.
    pub(in crate::modular) fn mul(&self, r: &mut [u64], skip: usize, a: &[u64], b: &Prepared) -> Result<()> {
        match (&self.method, b) {
            (Method::Schoolbook, Prepared::Schoolbook(b)) => self.ring.schoolbook(r, skip, a, b),
            (Method::Direct(plan), Prepared::Direct(b)) => plan.mul(r, skip, a, b, self.ring.cx),
            (Method::Primes(plan), Prepared::Primes(b)) => plan.mul(r, skip, a, b, self.ring.cx),
            _ => unreachable!("a factor is prepared by the plan that uses it"),
        }
    }

    /// Writes the first coefficients of a · b + c · d.
    pub(in crate::modular) fn dot(&self, r: &mut [u64], [a, b]: [&[u64]; 2], [c, d]: [&[u64]; 2]) -> Result<()> {
        let (ring, cx) = (self.ring, self.ring.cx);
        match &self.method {
            Method::Schoolbook => {
                let mut second = Scratch::try_new(r.len())?;
                ring.schoolbook(&mut second, 0, c, d)?;
                ring.schoolbook(r, 0, a, b)?;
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
