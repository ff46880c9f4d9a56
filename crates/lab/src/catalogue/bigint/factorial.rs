//! Factorials, checked by the running product modulo a prime.

use sunder_bigint::limbs;
use sunder_core::{Context, OrPanic};
use sunder_harness::limbs::{PRIMES, residue};

use super::ensure;
use crate::{Cost, Problem};

pub(super) struct Factorial {
    n: u64,
    product: Vec<u64>,
}

impl Factorial {
    pub(super) fn new(n: usize) -> Self {
        Self { n: n as u64, product: Vec::new() }
    }
}

impl Problem for Factorial {
    fn solve(&mut self, cx: &Context) {
        self.product = limbs::factorial_with(self.n, cx).or_panic();
    }

    fn check(&self) -> Result<(), String> {
        let expected = (1..=u128::from(self.n)).fold(1, |product, factor| product * factor % u128::from(PRIMES[0]));
        ensure(u128::from(residue(&self.product, PRIMES[0])) == expected, "the factorial is wrong modulo a prime")
    }

    fn spoil(&mut self) {
        self.product.clear();
    }

    fn cost(&self) -> Cost {
        Cost::bytes(8 * self.product.len())
    }
}
