//! Division against num-bigint.

use num_bigint::BigUint;
use num_integer::Integer;
use proptest::prelude::*;
use sunder_bigint::{
    Context, ErrorKind,
    limbs::{self, DivAlgorithm},
};
use sunder_harness::{
    Rng,
    contexts::{each_context, each_isa, run_under},
    guarded::poisoned,
    limbs::{any, check_product_plus, normalized, strategy, trimmed},
    property,
};

use crate::{
    oracle::{big, padded},
    transforms::each_context_and_transform,
};

/// Divides in every way there is.
fn check(a: &[u64], b: &[u64], cx: &Context) {
    let (quotient, remainder) = big(a).div_rem(&big(b));
    let expected = (padded(&quotient, (a.len() + 1).saturating_sub(b.len())), padded(&remainder, b.len()));
    for algorithm in DivAlgorithm::ALL.iter().copied().map(Some).chain([None]) {
        let (mut q, mut r) = (poisoned(expected.0.len()), poisoned(b.len()));
        match algorithm {
            Some(algorithm) => limbs::div_rem_by(algorithm, &mut q, &mut r, a, b, cx).unwrap(),
            None => limbs::div_rem_with(&mut q, &mut r, a, b, cx).unwrap(),
        }
        assert!((q, r) == expected, "{algorithm:?} on {a:x?} / {b:x?}");
    }
    let mut r = poisoned(b.len());
    limbs::rem_with(&mut r, a, b, cx).unwrap();
    assert_eq!(r, expected.1);
}

#[test]
fn carry_heavy_operands_match_the_oracle() {
    let mut rng = Rng::new(10);
    each_context_and_transform(|cx| {
        for _ in 0..60 {
            let (m, n) = (rng.log_uniform(0..=130), rng.log_uniform(1..=70));
            check(&any(&mut rng, m), &normalized(&mut rng, n), cx);
        }
    });
}

/// These put every estimate of a quotient on the edge between two values.
#[test]
fn remainders_at_either_end_match_the_oracle() {
    let mut rng = Rng::new(11);
    each_context_and_transform(|cx| {
        for _ in 0..15 {
            let (m, n) = (rng.log_uniform(1..=200), rng.log_uniform(1..=200));
            let (q, b) = (big(&any(&mut rng, m)), normalized(&mut rng, n));
            for r in [BigUint::ZERO, big(&b) - 1u32] {
                check(&padded(&(&q * big(&b) + r), m + n), &b, cx);
            }
        }
    });
}

/// The divisors end at every place of a block of IFMA digits, and the remainders are at either end at every step.
#[test]
fn sparse_and_full_quotients_by_divisors_of_every_length() {
    let mut rng = Rng::new(15);
    each_isa(|cx| {
        for n in 9..=35 {
            let (m, mut half) = (rng.within(16..=40), vec![0; n]);
            half[n - 1] = 1 << 63;
            let power = big(&[1]) << (64 * m - 1);
            for b in [vec![u64::MAX; n], half, normalized(&mut rng, n)] {
                let multiple = &power * big(&b);
                for a in [&multiple - 1u32, &multiple + big(&b) - 1u32, &multiple - big(&b), multiple] {
                    check(&padded(&a, m + n), &b, cx);
                }
            }
        }
    });
}

/// A quotient of ones times the complement of this divisor fills the lanes of the longest IFMA division.
#[test]
fn the_longest_schoolbook_division_does_not_overflow() {
    each_isa(|cx| {
        for n in [1651, 1652] {
            let b = (big(&[1]) << (64 * n - 1)) + 1u32;
            check(&padded(&((&b << (64 * n)) - 1u32), 2 * n), &b.to_u64_digits(), cx);
        }
    });
}

#[test]
fn sizes_past_every_default_cutoff_match_the_oracle() {
    let mut rng = Rng::new(12);
    each_isa(|cx| {
        for (m, n) in [(6200, 3100), (5000, 700), (2600, 2200), (2048, 1024)] {
            check(&any(&mut rng, m), &normalized(&mut rng, n), cx);
        }
    });
}

#[test]
fn a_repeated_block_of_digits_divides_exactly() {
    let a: BigUint = "1234567890".repeat(8).parse().unwrap();
    let expected: BigUint = (0..8).map(|i| BigUint::from(10u32).pow(10 * i)).sum();
    let mut quotient = a.to_u64_digits();
    each_context(|cx| check(&quotient, &[1_234_567_890], cx));
    assert_eq!(limbs::div_rem_limb(&mut quotient, 1_234_567_890), Ok(0));
    assert_eq!(big(&quotient), expected);
}

#[test]
fn single_limbs_of_every_width_divide() {
    let mut rng = Rng::new(13);
    for shift in 0..64 {
        for d in [u64::MAX >> shift, 1 << shift, (rng.word() | 1 << 63) >> shift] {
            let mut a = any(&mut rng, 9);
            let (quotient, remainder) = big(&a).div_rem(&d.into());
            assert_eq!(BigUint::from(limbs::rem_limb(&a, d).unwrap()), remainder);
            assert_eq!(BigUint::from(limbs::div_rem_limb(&mut a, d).unwrap()), remainder);
            assert_eq!(big(&a), quotient);
        }
    }
}

#[test]
fn bad_arguments_are_errors_that_leave_the_outputs() {
    let refusal = |q_len, r_len, a: &[u64], b: &[u64]| {
        let (mut q, mut r) = (vec![7; q_len], vec![7; r_len]);
        let error = limbs::div_rem_with(&mut q, &mut r, a, b, &Context::new()).unwrap_err();
        assert!(q.iter().chain(&r).all(|&limb| limb == 7));
        error.kind()
    };
    assert_eq!(refusal(1, 1, &[0], &[0]), ErrorKind::DivisionByZero);
    assert_eq!(refusal(2, 0, &[1], &[]), ErrorKind::DivisionByZero);
    assert_eq!(refusal(1, 2, &[1, 1], &[1, 0]), ErrorKind::Shape);
    assert_eq!(refusal(1, 1, &[1, 1], &[1]), ErrorKind::Shape);
    assert_eq!(refusal(2, 2, &[1, 1], &[1]), ErrorKind::Shape);
    assert_eq!(limbs::rem_limb(&[1], 0).unwrap_err().kind(), ErrorKind::DivisionByZero);
    assert_eq!(limbs::div_rem_limb(&mut [1], 0).unwrap_err().kind(), ErrorKind::DivisionByZero);
}

#[test]
#[ignore = "needs gigabytes and minutes"]
fn large_division_checks_by_residues() {
    let (mut rng, n) = (Rng::new(14), 10_000_000);
    let (a, b) = (rng.words(2 * n), normalized(&mut rng, n));
    let (mut q, mut r) = (poisoned(n + 1), poisoned(n));
    limbs::div_rem(&mut q, &mut r, &a, &b);
    assert!(limbs::compare(&r, &b).is_lt());
    check_product_plus(&a, &q, &b, &r).unwrap();
}

proptest! {
    #![proptest_config(property::config(150))]

    #[test]
    fn soak_division(a in strategy(0..=700), b in strategy(1..=400), cx in property::any_context()) {
        if !trimmed(&b).is_empty() {
            run_under(&cx, |cx| check(&a, trimmed(&b), cx));
        }
    }
}
