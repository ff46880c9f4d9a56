//! Roots of unity.

use sunder_core::{Error, ErrorKind, Result};

use crate::Modulus;

/// A prime has a suitable base far below this; it ends the search for composites that pass Fermat's test.
const LAST_BASE: u64 = 1 << 16;

impl Modulus {
    /// A root of unity of this `order`: g^((p - 1) / order) for the least g that gives one.
    ///
    /// It costs a few powers, and the factoring of `order` by trial division.
    ///
    /// # Errors
    /// If `order` does not divide the modulus less 1. For a modulus that is not prime the search may fail too.
    pub fn root_of_unity(self, order: usize) -> Result<u64> {
        self.find_root(order).ok_or_else(|| {
            let message = format!("no root of unity of order {order} was found modulo {self}");
            Error::new(ErrorKind::InvalidArgument, message)
        })
    }

    pub(crate) fn find_root(self, order: usize) -> Option<u64> {
        let units = self.value() - 1;
        if !units.is_multiple_of(order as u64) {
            return None;
        }
        (1..self.value().min(LAST_BASE))
            .map(|base| self.pow(base, units / order as u64))
            .take_while(|&root| self.pow(root, order as u64) == 1)
            .find(|&root| self.is_root_of_unity(root, order))
    }

    /// Whether `root` is a principal root of unity of this `order`, as a transform needs it: `root`^`order` is 1, and
    /// any two lower powers differ by an invertible residue. Modulo a prime, that is a primitive root of unity.
    pub fn is_root_of_unity(self, root: u64, order: usize) -> bool {
        let separates = |prime: u64| {
            let power = self.pow(root, order as u64 / prime);
            power != 1 && self.inverse(self.sub(power, 1)).is_ok()
        };
        order > 0
            && root < self.value()
            && self.pow(root, order as u64) == 1
            && prime_factors(order as u64).all(separates)
    }
}

/// The distinct primes of a positive number.
fn prime_factors(mut rest: u64) -> impl Iterator<Item = u64> {
    let mut prime = 2;
    std::iter::from_fn(move || {
        (rest > 1).then(|| {
            prime = (prime..=rest.isqrt()).find(|&divisor| rest.is_multiple_of(divisor)).unwrap_or(rest);
            while rest.is_multiple_of(prime) {
                rest /= prime;
            }
            prime
        })
    })
}
