//! Problems on polynomials modulo a prime.

use sunder_core::{Context, OrPanic, Result};
use sunder_harness::{Rng, polynomials as oracle};
use sunder_poly::{
    Modulus,
    modular::{self, DivAlgorithm, EvalAlgorithm, InterpolateAlgorithm, MulAlgorithm},
};

use crate::{Cost, Problem};

/// What to compute, by the named algorithm or else by the kernel's choice.
#[derive(Clone, Copy, Debug)]
pub enum Operation {
    /// `a` times `b`.
    Mul(Option<MulAlgorithm>),
    /// `a` times itself.
    Square,
    /// `a`, of twice the size, over `b`. The answer is the quotient and then the remainder.
    Div(Option<DivAlgorithm>),
    /// The values of `a` at the points `b`.
    Evaluate(Option<EvalAlgorithm>),
    /// The polynomial with the values `a` at the points `b`.
    Interpolate(Option<InterpolateAlgorithm>),
    /// The values of `a` at the points `b`, which are the roots of unity of the next power of two.
    Transform,
}

/// One operation on random residues.
pub struct Modular {
    operation: Operation,
    /// A prime.
    pub modulus: Modulus,
    /// The first operand.
    pub a: Vec<u64>,
    /// The second operand.
    pub b: Vec<u64>,
    /// The answer.
    pub r: Vec<u64>,
}

impl Modular {
    /// The problem of `n` terms or points modulo the prime `p`.
    pub fn new(operation: Operation, n: usize, p: u64) -> Self {
        let (modulus, mut rng) = (Modulus::constant(p), Rng::new(n as u64));
        let mut nonzero = |len| (0..len).map(|_| 1 + rng.below(p - 1)).collect::<Vec<_>>();
        let (a, b, answer_len) = match operation {
            Operation::Mul(_) => (nonzero(n), nonzero(n), 2 * n - 1),
            Operation::Square => (nonzero(n), Vec::new(), 2 * n - 1),
            Operation::Div(_) => (nonzero(2 * n - 1), nonzero(n), 2 * n - 1),
            Operation::Evaluate(_) | Operation::Interpolate(_) => (nonzero(n), oracle::distinct(&mut rng, n, p), n),
            Operation::Transform => {
                let order = n.next_power_of_two().max(2);
                let root = modulus.root_of_unity(order).or_panic();
                let powers = std::iter::successors(Some(1), |&power| Some(oracle::mul_add(power, root, 0, p)));
                (nonzero(n), powers.take(order).collect(), order)
            }
        };
        Self { operation, modulus, a, b, r: vec![0; answer_len] }
    }

    fn compute(&mut self, cx: &Context) -> Result<()> {
        let (a, b, r, modulus) = (&self.a[..], &self.b[..], &mut self.r[..], self.modulus);
        match self.operation {
            Operation::Mul(None) => modular::mul_with(r, a, b, modulus, cx),
            Operation::Mul(Some(by)) => modular::mul_by(by, r, a, b, modulus, cx),
            Operation::Square => modular::mul_with(r, a, a, modulus, cx),
            Operation::Div(by) => {
                let (q, r) = r.split_at_mut(b.len());
                match by {
                    None => modular::div_rem_with(q, r, a, b, modulus, cx),
                    Some(by) => modular::div_rem_by(by, q, r, a, b, modulus, cx),
                }
            }
            Operation::Evaluate(None) => modular::evaluate_with(r, a, b, modulus, cx),
            Operation::Evaluate(Some(by)) => modular::evaluate_by(by, r, a, b, modulus, cx),
            Operation::Interpolate(None) => modular::interpolate_with(r, b, a, modulus, cx),
            Operation::Interpolate(Some(by)) => modular::interpolate_by(by, r, b, a, modulus, cx),
            Operation::Transform => modular::evaluate_at_roots_with(r, a, b[1], modulus, cx),
        }
    }
}

impl Problem for Modular {
    fn solve(&mut self, cx: &Context) {
        self.compute(cx).or_panic();
    }

    fn check(&self) -> Result<(), String> {
        let (a, b, r, p) = (&self.a, &self.b, &self.r, self.modulus.value());
        match self.operation {
            Operation::Mul(_) => oracle::check_product_plus(r, a, b, &[], p),
            Operation::Square => oracle::check_product_plus(r, a, a, &[], p),
            Operation::Div(_) => oracle::check_product_plus(a, &r[..b.len()], b, &r[b.len()..], p),
            Operation::Evaluate(_) | Operation::Transform => oracle::check_values(r, a, b, p),
            Operation::Interpolate(_) => oracle::check_values(a, r, b, p),
        }
    }

    fn spoil(&mut self) {
        self.r.fill(u64::MAX);
    }

    fn cost(&self) -> Cost {
        Cost::bytes((self.a.len() + self.b.len() + self.r.len()) * size_of::<u64>())
    }
}
