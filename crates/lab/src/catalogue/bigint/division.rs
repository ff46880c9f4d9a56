//! Divisions and square roots, checked by their defining equations modulo two primes.

use sunder_bigint::limbs::{self, DivAlgorithm};
use sunder_core::{Context, OrPanic};
use sunder_harness::{Rng, limbs::check_product_plus};

use super::{ensure, is_below};
use crate::{Cost, Problem};

/// a = q·b + r.
pub struct Division {
    /// The dividend.
    pub a: Vec<u64>,
    /// The divisor.
    pub b: Vec<u64>,
    /// The quotient.
    pub q: Vec<u64>,
    /// The remainder.
    pub r: Vec<u64>,
    algorithm: Option<DivAlgorithm>,
}

impl Division {
    /// Random operands, of `quotient + n` and `n` limbs.
    pub fn new(quotient: usize, n: usize, algorithm: Option<DivAlgorithm>) -> Self {
        let mut rng = Rng::new(n as u64);
        let (a, mut b) = (rng.words(quotient + n), rng.words(n));
        // Few divisors have their top bit set, which would spare the shifts.
        b[n - 1] = b[n - 1] >> 7 | 1;
        Self { a, b, q: vec![0; quotient + 1], r: vec![0; n], algorithm }
    }
}

impl Problem for Division {
    fn solve(&mut self, cx: &Context) {
        let Self { a, b, q, r, .. } = self;
        match self.algorithm {
            Some(algorithm) => limbs::div_rem_by(algorithm, q, r, a, b, cx).or_panic(),
            None => limbs::div_rem_with(q, r, a, b, cx).or_panic(),
        }
    }

    fn check(&self) -> Result<(), String> {
        ensure(is_below(&self.r, &self.b), "the remainder is not below the divisor")?;
        check_product_plus(&self.a, &self.q, &self.b, &self.r)
    }

    fn spoil(&mut self) {
        self.q[0] = self.q[0].wrapping_add(1);
    }

    fn cost(&self) -> Cost {
        Cost::bytes(8 * (2 * self.a.len() + self.b.len()))
    }
}

/// a = s² + r.
pub(super) struct SquareRoot {
    a: Vec<u64>,
    s: Vec<u64>,
    r: Vec<u64>,
}

impl SquareRoot {
    /// A random number whose root has `n` limbs.
    pub(super) fn new(n: usize) -> Self {
        Self { a: Rng::new(n as u64).words(2 * n), s: vec![0; n], r: vec![0; n + 1] }
    }
}

impl Problem for SquareRoot {
    fn solve(&mut self, cx: &Context) {
        limbs::sqrt_rem_with(&mut self.s, &mut self.r, &self.a, cx).or_panic();
    }

    fn check(&self) -> Result<(), String> {
        let twice = sunder_harness::limbs::product(&self.s, &[2]);
        ensure(!is_below(&twice, &self.r), "the remainder is above twice the root")?;
        check_product_plus(&self.a, &self.s, &self.s, &self.r)
    }

    fn spoil(&mut self) {
        self.s[0] = self.s[0].wrapping_add(1);
    }

    fn cost(&self) -> Cost {
        Cost::bytes(16 * self.a.len())
    }
}
