//! Ten times the sizes of the race. Each takes seconds to minutes, and some gigabytes.

use sunder_harness::{Rng, polynomials as oracle};
use sunder_poly::{Context, modular};

use crate::{KINDS, modulus, written};

#[test]
#[ignore = "needs 4 GB"]
fn large_products() {
    let (mut rng, cx, n) = (Rng::new(0), Context::new(), 40_000_000);
    for m in KINDS {
        let (a, b) = (oracle::uniform(&mut rng, n, m), oracle::uniform(&mut rng, n, m));
        let product = written(2 * n - 1, |r| modular::mul_with(r, &a, &b, modulus(m), &cx));
        oracle::check_product_plus(&product, &a, &b, &[], m).unwrap();
    }
}

#[test]
#[ignore = "needs 4 GB"]
fn large_trees() {
    let (mut rng, cx, n) = (Rng::new(1), Context::new(), 10_000_000);
    for m in [KINDS[0], KINDS[2]] {
        let (a, points) = (oracle::uniform(&mut rng, n, m), oracle::distinct(&mut rng, n, m));
        let values = written(n, |r| modular::evaluate_with(r, &a, &points, modulus(m), &cx));
        oracle::check_values(&values, &a, &points, m).unwrap();
        assert!(written(n, |r| modular::interpolate_with(r, &points, &values, modulus(m), &cx)) == a);
    }
}
