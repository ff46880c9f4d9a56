//! Greatest common divisors, cofactors and inverses against num-bigint.

use num_bigint::BigUint;
use num_integer::Integer;
use proptest::prelude::*;
use sunder_bigint::{
    Context, ErrorKind,
    limbs::{self, GcdAlgorithm},
};
use sunder_harness::{
    Rng,
    contexts::{each_context, each_isa, run_under},
    guarded::poisoned,
    limbs::{any, normalized, product, strategy, trimmed},
    property,
};

use crate::{oracle::big, transforms::each_context_and_transform};

/// Checks every form. A common divisor that is a combination of both numbers is the greatest.
fn check(a: &[u64], b: &[u64], cx: &Context) -> BigUint {
    let (n, big_a, big_b) = (a.len().max(b.len()), big(a), big(b));
    let (mut g, mut x, mut y) = (poisoned(n), poisoned(n), poisoned(n));
    let x_is_negative = limbs::extended_gcd_with(&mut g, &mut x, &mut y, a, b, cx).unwrap();
    let (gcd, ax, by) = (big(&g), &big_a * big(&x), &big_b * big(&y));
    assert!(if x_is_negative { by == ax + &gcd } else { ax == by + &gcd }, "Bézout on {a:x?}, {b:x?}");
    assert!(big_a.is_multiple_of(&gcd) && big_b.is_multiple_of(&gcd), "no divisor of {a:x?}, {b:x?}");
    assert!(big_b == BigUint::ZERO || big(&x) * &gcd * 2u32 <= big_b, "the cofactor is not the least");

    for algorithm in GcdAlgorithm::ALL.iter().copied().map(Some).chain([None]) {
        let mut found = poisoned(n);
        let len = match algorithm {
            Some(algorithm) => limbs::gcd_by(algorithm, &mut found, a, b, cx),
            None => limbs::gcd_with(&mut found, a, b, cx),
        };
        assert!(found == g && len == Ok(trimmed(&g).len()), "{algorithm:?} on {a:x?}, {b:x?}");
    }

    let mut inverse = poisoned(b.len());
    match limbs::mod_inverse_with(&mut inverse, a, b, cx).map_err(|error| error.kind()) {
        Ok(()) => assert!(big(&inverse) < big_b && (big_a * big(&inverse) + &big_b - 1u32).is_multiple_of(&big_b)),
        Err(ErrorKind::DivisionByZero) => assert_eq!(big_b, BigUint::ZERO),
        Err(kind) => assert!(kind == ErrorKind::NotInvertible && gcd != 1u32.into() && inverse == poisoned(b.len())),
    }
    gcd
}

#[test]
fn carry_heavy_operands_with_common_factors_match_the_oracle() {
    let mut rng = Rng::new(20);
    each_context(|cx| {
        for _ in 0..25 {
            let [a, b, common] = [40, 40, 12].map(|most| {
                let len = rng.log_uniform(1..=most);
                any(&mut rng, len)
            });
            let (a, b) = (product(&a, &common), product(&b, &common));
            assert_eq!(check(&a, &b, cx), big(&a).gcd(&big(&b)));
        }
    });
}

/// Builds the pair from its quotients: runs of ones, which are the longest case, and huge ones at any depth.
#[test]
fn chosen_quotients_lead_back_to_the_gcd() {
    let mut rng = Rng::new(21);
    each_context_and_transform(|cx| {
        for rarity in [3, 40, 1000] {
            let gcd = big(&normalized(&mut rng, 2));
            let (mut a, mut b) = (gcd.clone(), BigUint::ZERO);
            while a.bits() < 64 * 70 {
                let bits = if rng.below(rarity) == 0 { rng.log_uniform(1..=1500) } else { 0 };
                (a, b) = ((&a << bits) + b, a);
            }
            assert_eq!(check(&a.to_u64_digits(), &b.to_u64_digits(), cx), gcd);
        }
    });
}

#[test]
fn sizes_past_every_default_cutoff_satisfy_bezout() {
    let mut rng = Rng::new(22);
    each_isa(|cx| {
        let common = rng.words(30);
        check(&product(&rng.words(3300), &common), &product(&rng.words(3100), &common), cx);
    });
}

#[test]
fn zeros_equal_numbers_and_powers_of_two() {
    let power = |exponent: u32| (BigUint::from(1u32) << exponent).to_u64_digits();
    each_context(|cx| {
        assert_eq!(check(&power(320), &power(160), cx), big(&power(160)));
        let small: [&[u64]; 8] = [&[], &[0], &[1], &[2], &[6, 0], &[0, 1], &[u64::MAX; 3], &[1, 0, 0, 0, 0, 1]];
        for (a, b) in small.iter().flat_map(|a| small.map(|b| (a, b))) {
            assert_eq!(check(a, b, cx), big(a).gcd(&big(b)));
        }
    });
}

#[test]
fn wrong_lengths_are_errors() {
    let cx = Context::new();
    let errors = [
        limbs::gcd_with(&mut [0], &[1, 2], &[3], &cx).unwrap_err(),
        limbs::extended_gcd_with(&mut [0], &mut [0], &mut [], &[1], &[3], &cx).unwrap_err(),
        limbs::mod_inverse_with(&mut [0, 0], &[1], &[3], &cx).unwrap_err(),
    ];
    assert!(errors.iter().all(|error| error.kind() == ErrorKind::Shape));
}

proptest! {
    #![proptest_config(property::config(100))]

    #[test]
    fn soak_gcd(a in strategy(0..=300), noise in strategy(0..=300), stream: u64, cx in property::any_context()) {
        // Half of the pairs have one length, so that the half-gcd has work at once.
        let b = if stream % 2 == 0 { noise } else { any(&mut Rng::new(stream), a.len()) };
        run_under(&cx, |cx| check(&a, &b, cx));
    }
}
