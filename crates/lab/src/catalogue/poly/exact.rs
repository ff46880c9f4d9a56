//! The exact product of polynomials with `i64` coefficients.

use sunder_core::{Context, OrPanic};
use sunder_harness::{Rng, polynomials as oracle};
use sunder_poly::exact;

use super::WIDE;
use crate::{Cost, Problem};

/// Coefficients of 48 bits, whose products need `i128`.
pub(super) struct Exact {
    factors: [Vec<i64>; 2],
    product: Vec<i128>,
}

impl Exact {
    pub(super) fn new(n: usize) -> Self {
        let mut rng = Rng::new(n as u64);
        Self {
            factors: [(); 2].map(|()| (0..n).map(|_| rng.word() as i64 >> 16).collect()),
            product: vec![0; 2 * n - 1],
        }
    }
}

fn residues<T: Copy + Into<i128>>(coefficients: &[T]) -> Vec<u64> {
    coefficients.iter().map(|&coefficient| coefficient.into().rem_euclid(WIDE.into()) as u64).collect()
}

impl Problem for Exact {
    fn solve(&mut self, cx: &Context) {
        exact::mul_with(&mut self.product, &self.factors[0], &self.factors[1], cx).or_panic();
    }

    fn check(&self) -> Result<(), String> {
        let [a, b] = &self.factors;
        oracle::check_product_plus(&residues(&self.product), &residues(a), &residues(b), &[], WIDE)
    }

    fn spoil(&mut self) {
        self.product.fill(i128::MIN);
    }

    fn cost(&self) -> Cost {
        Cost::bytes(2 * size_of_val(&self.factors[0][..]) + size_of_val(&self.product[..]))
    }
}
