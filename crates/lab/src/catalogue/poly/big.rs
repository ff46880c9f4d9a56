//! The product of polynomials with big-integer coefficients.

use sunder_bigint::{Integer, Natural};
use sunder_core::{Context, OrPanic};
use sunder_harness::{Rng, polynomials as oracle};
use sunder_poly::big;

use super::WIDE;
use crate::Problem;

const LIMBS: usize = 4;

pub(super) struct Big {
    factors: [Vec<Integer>; 2],
    product: Vec<Integer>,
}

impl Big {
    pub(super) fn new(n: usize) -> Self {
        let mut rng = Rng::new(n as u64);
        let mut coefficient = |_| Integer::signed(rng.below(2) == 0, Natural::from_limbs(rng.words(LIMBS)));
        Self {
            factors: [(); 2].map(|()| (0..n).map(&mut coefficient).collect()),
            product: vec![Integer::default(); 2 * n - 1],
        }
    }
}

fn residues(coefficients: &[Integer]) -> Vec<u64> {
    coefficients.iter().map(|c| oracle::residue(c.is_negative(), c.magnitude().limbs(), WIDE)).collect()
}

impl Problem for Big {
    fn solve(&mut self, cx: &Context) {
        big::mul_with(&mut self.product, &self.factors[0], &self.factors[1], cx).or_panic();
    }

    fn check(&self) -> Result<(), String> {
        let [a, b] = &self.factors;
        oracle::check_product_plus(&residues(&self.product), &residues(a), &residues(b), &[], WIDE)
    }

    fn spoil(&mut self) {
        self.product.fill(Integer::default());
    }
}
