//! The arithmetic at the edge of its bounds, which no transform of a testable length comes near.

use sunder_core::Isa;
use sunder_harness::{Rng, contexts::each_isa};

use super::{Leaves, Rows};
use crate::ntt::prime::{MAX_PRIMES, Prime, Primes};

/// Checks butterflies and products on values of up to `largest` p, by roots of up to `root` p.
fn check(prime: &Prime, largest: f64, root: f64) {
    let (mut rng, p) = (Rng::new(prime.modulus), i128::from(prime.modulus));
    let mut near = |bound: f64| (bound * prime.value * (1.0 - rng.unit() / 1000.0)).floor() * rng.pick(&[1.0, -1.0]);
    each_isa(|cx| {
        if prime.tight && cx.isa() == Isa::Portable {
            return;
        }
        let leaves = Leaves::new(cx.arch(), prime);
        for _ in 0..100 {
            let (w, [x, y]) = (near(root), [[(); 64]; 2].map(|row| row.map(|()| near(largest))));
            let (mut sums, mut differences, mut products) = (x, y, [0.0; 64]);
            leaves.rows(Rows::Forward(w), &mut sums, &mut differences);
            leaves.scale(&mut products, &y, w);
            for i in 0..64 {
                let (first, product) = (x[i] as i128, y[i] as i128 * w as i128);
                for (got, exact) in
                    [(sums[i], first + product), (differences[i], first - product), (products[i], product)]
                {
                    assert!(
                        got.fract() == 0.0 && (got as i128 - exact) % p == 0,
                        "{} ± {w} * {} modulo {p}",
                        x[i],
                        y[i]
                    );
                }
                assert!(products[i].abs() <= prime.value * (0.5 + y[i].abs() * root * f64::EPSILON));
            }
        }
    });
}

#[test]
fn built_in_primes_are_exact_at_their_allowance() {
    Primes::first(MAX_PRIMES).0.iter().for_each(|prime| check(prime, 18.2, 0.51));
}

#[test]
fn a_tight_prime_is_exact_at_its_allowance() {
    let prime = &Primes::direct((63 << 44) + 1, 7).expect("a prime below 2^50").0[0];
    assert!(prime.tight);
    check(prime, 1.9, 0.59);
}
