//! Products and modular powers as problems.

use std::cell::OnceCell;

use sunder_bigint::limbs::{self, MulAlgorithm};
use sunder_core::Context;
use sunder_harness::{Rng, limbs as oracle};

use crate::{Cost, Problem};

/// `len` random limbs with the top bit set.
fn operand(len: usize, stream: u64) -> Vec<u64> {
    let mut limbs = Rng::new(stream).words(len);
    limbs[len - 1] |= 1 << 63;
    limbs
}

/// The product of two random numbers, or the square of one.
pub struct Product {
    a: Vec<u64>,
    /// `None` for a square.
    b: Option<Vec<u64>>,
    r: Vec<u64>,
}

impl Product {
    /// A product of factors with these lengths, neither of them 0.
    pub fn new(a_len: usize, b_len: usize) -> Self {
        Self { a: operand(a_len, 1), b: Some(operand(b_len, 2)), r: vec![0; a_len + b_len] }
    }

    /// The square of a number of `len` limbs.
    pub fn square(len: usize) -> Self {
        Self { a: operand(len, 1), b: None, r: vec![0; 2 * len] }
    }

    /// The room for the answer, and the factors.
    #[inline]
    pub fn parts(&mut self) -> (&mut [u64], &[u64], &[u64]) {
        (&mut self.r, &self.a, self.b.as_ref().unwrap_or(&self.a))
    }
}

impl Problem for Product {
    #[inline]
    fn solve(&mut self, cx: &Context) {
        let (r, a, b) = self.parts();
        limbs::mul_with(r, a, b, cx).expect("memory for the product");
    }

    fn check(&self) -> Result<(), String> {
        oracle::check_product(&self.r, &self.a, self.b.as_ref().unwrap_or(&self.a))
    }

    fn spoil(&mut self) {
        self.r.fill(u64::MAX);
    }

    fn cost(&self) -> Cost {
        Cost::bytes(2 * size_of_val(&self.r[..]))
    }
}

/// A [`Product`] by one algorithm.
pub(super) struct Named(pub MulAlgorithm, pub Product);

impl Problem for Named {
    fn solve(&mut self, cx: &Context) {
        let (r, a, b) = self.1.parts();
        limbs::mul_by(self.0, r, a, b, cx).expect("memory for the product");
    }

    fn check(&self) -> Result<(), String> {
        self.1.check()
    }

    fn spoil(&mut self) {
        self.1.spoil();
    }

    fn cost(&self) -> Cost {
        self.1.cost()
    }
}

/// A random base to a random exponent, modulo a number.
pub struct ModularPower {
    base: Vec<u64>,
    exponent: Vec<u64>,
    modulus: Vec<u64>,
    r: Vec<u64>,
    /// The oracle's answer, which is slow to find.
    expected: OnceCell<Vec<u64>>,
}

/// A random odd number of exactly `bits` bits.
fn odd_operand(bits: usize, stream: u64) -> Vec<u64> {
    let mut limbs = operand(bits.div_ceil(64), stream);
    limbs[(bits - 1) / 64] >>= bits.wrapping_neg() % 64;
    limbs[0] |= 1;
    limbs
}

impl ModularPower {
    /// A power with an odd modulus, and a base below it.
    pub fn new(modulus_bits: usize, exponent_bits: usize) -> Self {
        Self::modulo(odd_operand(modulus_bits, 1), odd_operand(exponent_bits, 2))
    }

    /// A power with a one-limb exponent modulo 2^(64 len), whose products are all low halves.
    pub(super) fn modulo_power_of_two(len: usize) -> Self {
        Self::modulo((0..=len).map(|i| u64::from(i == len)).collect(), odd_operand(64, 2))
    }

    fn modulo(modulus: Vec<u64>, exponent: Vec<u64>) -> Self {
        let mut base = operand(modulus.len(), 3);
        base[0] |= 1;
        base[modulus.len() - 1] %= modulus[modulus.len() - 1];
        Self { base, exponent, r: vec![0; modulus.len()], modulus, expected: OnceCell::new() }
    }

    /// The room for the answer, and the base, the exponent and the modulus.
    pub fn parts(&mut self) -> (&mut [u64], [&[u64]; 3]) {
        (&mut self.r, [&self.base, &self.exponent, &self.modulus])
    }
}

impl Problem for ModularPower {
    fn solve(&mut self, cx: &Context) {
        limbs::pow_mod_with(&mut self.r, &self.base, &self.exponent, &self.modulus, cx).expect("a modulus above 0");
    }

    fn check(&self) -> Result<(), String> {
        let expected = self.expected.get_or_init(|| oracle::power_mod(&self.base, &self.exponent, &self.modulus));
        if self.r == *expected { Ok(()) } else { Err("the power differs from that by long division".to_owned()) }
    }

    fn spoil(&mut self) {
        self.r.fill(u64::MAX);
    }

    fn cost(&self) -> Cost {
        Cost::bytes(3 * size_of_val(&self.r[..]) + size_of_val(&self.exponent[..]))
    }
}
