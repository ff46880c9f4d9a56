//! The workloads of the multi-prime transform, on which large products of integers and polynomials rest.

use sunder_core::{Context, cutoffs::ntt as cutoffs};
use sunder_harness::{Rng, polynomials};
use sunder_modular::ntt::mul_mod;

use super::mul::Product;
use crate::{Cost, Growth, Probe, Problem, Workload};

/// A prime whose products take three or four of the transform's primes.
const MODULUS: u64 = (1 << 61) - 1;

/// A product of polynomials with a given number of coefficients, which are the points of its transform.
struct Convolution {
    a: Vec<u64>,
    b: Vec<u64>,
    r: Vec<u64>,
}

impl Convolution {
    fn new(points: usize) -> Self {
        let mut rng = Rng::new(1);
        let [a, b] = [points / 2 + 1, points.div_ceil(2)].map(|len| polynomials::uniform(&mut rng, len, MODULUS));
        Self { a, b, r: vec![0; points] }
    }
}

impl Problem for Convolution {
    fn solve(&mut self, cx: &Context) {
        mul_mod(&mut self.r, &self.a, &self.b, MODULUS, cx).expect("memory for the product");
    }

    fn check(&self) -> Result<(), String> {
        polynomials::check_product_plus(&self.r, &self.a, &self.b, &[], MODULUS)
    }

    fn spoil(&mut self) {
        self.r.fill(1);
    }

    fn cost(&self) -> Cost {
        Cost::bytes(2 * size_of_val(&self.r[..]))
    }
}

pub(super) fn workloads() -> Vec<Workload> {
    // Sizes on both sides of a power of two show that there is no cliff.
    let sizes = [1024, 1100, 8192, 8800, 65_536, 70_000, 524_288, 560_000];
    let convolution = Workload::new("bigint", "convolution", "points", |points, _| Convolution::new(points));
    vec![convolution.growing(Growth::Known { exponent: 1.0, logs: 1 }).with_sizes(&sizes).with_quick_sizes(&[8800])]
}

pub(super) fn probes() -> Vec<Probe> {
    vec![
        Probe::new(cutoffs::BLOCK, &[8000, 50_000], |len, _| Product::new(len, len)),
        Probe::new(cutoffs::THREADS, &[1024, 131_072], |points, _| Convolution::new(points)),
    ]
}
