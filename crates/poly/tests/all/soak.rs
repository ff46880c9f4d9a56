use proptest::prelude::*;
use sunder_harness::{
    Rng, polynomials as oracle,
    property::{any_context, config},
};
use sunder_poly::modular;

use crate::{
    MULS,
    division::{check_division, check_inverse},
    exact::{check_exact, signed},
    modulus,
    points::{check_evaluation, check_interpolation},
    written,
};

/// A listed modulus, one of random width, or one that looks fit for a direct transform.
fn any_modulus(rng: &mut Rng) -> u64 {
    match rng.below(4) {
        0 => (rng.word() >> rng.below(63)).max(2),
        1 => ((1 + rng.below(1 << 20)) << rng.within(2..=12)) + 1,
        _ => rng.pick(&oracle::moduli().collect::<Vec<_>>()),
    }
}

proptest! {
    #![proptest_config(config(250))]

    #[test]
    fn soak_polynomials(cx in any_context(), stream: u64, operation in 0..6) {
        let rng = &mut Rng::new(stream);
        let (m, first, second) = (any_modulus(rng), rng.log_uniform(1..=1200), rng.log_uniform(1..=600));
        let (a, b) = (oracle::any(rng, first, m), oracle::any(rng, second, m));
        match operation {
            0 => {
                let product = written(first + second - 1, |r| modular::mul_by(rng.pick(&MULS), r, &a, &b, modulus(m), &cx));
                prop_assert!(product == oracle::product(&a, &b, m));
            }
            1 => check_division(rng, first - 1, second, m, &cx),
            2 => check_inverse(rng, first, second, m, &cx),
            3 => check_evaluation(&a, &b, m, &cx),
            4 => {
                let prime = rng.pick(&oracle::PRIMES[1..]);
                check_interpolation(&oracle::any(rng, second, prime), &oracle::distinct(rng, second, prime), prime, &cx);
            }
            _ => check_exact(&signed(rng, first), &signed(rng, second), &cx),
        }
    }
}
