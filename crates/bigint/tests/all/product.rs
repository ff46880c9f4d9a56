//! Products of many factors and factorials against num-bigint.

use num_bigint::BigUint;
use proptest::{collection::vec, prelude::*};
use sunder_bigint::{Context, ErrorKind, limbs};
use sunder_harness::{
    contexts::{each_context, run_under},
    limbs::{PRIMES, residue, strategy},
    property,
};

use crate::oracle::big;

#[test]
fn factorials_match_the_running_product() {
    let running = (1..=3000u32).scan(BigUint::from(1u32), |product, n| {
        *product *= n;
        Some(product.to_u64_digits())
    });
    let expected: Vec<_> = [vec![1]].into_iter().chain(running).collect();
    (0..400).for_each(|n| assert_eq!(limbs::factorial(n as u64), expected[n]));
    each_context(|cx| {
        for n in [21, 121, 1024, 2809, 3000] {
            assert_eq!(limbs::factorial_with(n as u64, cx).unwrap(), expected[n]);
        }
    });
}

#[test]
fn a_factorial_over_several_segments_of_the_sieve_has_the_right_residue() {
    let n = 140_001;
    let expected = (1..=n).fold(1, |product, factor| product * factor % u128::from(PRIMES[0]));
    assert_eq!(u128::from(residue(&limbs::factorial(n as u64), PRIMES[0])), expected);
}

#[test]
fn no_factor_gives_one_and_a_zero_gives_zero() {
    assert_eq!(limbs::product(&[]), [1]);
    assert_eq!(limbs::product(&[&[1, 2], &[0, 0], &[3]]), []);
    assert_eq!(limbs::product(&[&[1234, 0], &[4321]]), [5_332_114]);
}

#[test]
fn absurd_sizes_are_refused() {
    let (cx, factor) = (Context::new(), vec![1; 1 << 17]);
    for n in [1 << 40, u64::MAX] {
        assert_eq!(limbs::factorial_with(n, &cx).unwrap_err().kind(), ErrorKind::TooLarge);
    }
    assert_eq!(limbs::product_with(&vec![&factor[..]; 1 << 16], &cx).unwrap_err().kind(), ErrorKind::TooLarge);
}

proptest! {
    #![proptest_config(property::config(60))]

    #[test]
    fn soak_product(mut factors in vec(strategy(1..=20), 0..80), cx in property::any_context()) {
        factors.iter_mut().for_each(|factor| factor[0] |= 1);
        let expected: BigUint = factors.iter().map(|factor| big(factor)).product();
        let slices: Vec<_> = factors.iter().map(Vec::as_slice).collect();
        run_under(&cx, |cx| assert_eq!(limbs::product_with(&slices, cx).unwrap(), expected.to_u64_digits()));
    }
}
