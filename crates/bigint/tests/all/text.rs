//! Digits in every radix against num-bigint.

use num_bigint::BigUint;
use proptest::prelude::*;
use sunder_bigint::{Context, ErrorKind, limbs};
use sunder_core::{
    Cutoff,
    cutoffs::bigint::{PARSE_RECURSIVE, PRINT_FRACTION, PRINT_RECURSIVE, PRINT_SCALED},
};
use sunder_harness::{
    Rng,
    contexts::{each_context, each_isa, run_under},
    guarded::poisoned,
    limbs::{any, residue, strategy, trimmed},
    property,
};

use crate::{
    oracle::{big, padded},
    transforms::each_context_and_transform,
};

/// Prints and parses, into buffers that only just fit.
fn check(a: &[u64], radix: u32, cx: &Context) {
    let expected = big(a).to_str_radix(radix);
    assert!(limbs::max_digits(a, radix).unwrap() - expected.len() <= 1);
    let mut text = poisoned(expected.len());
    assert_eq!(limbs::to_digits_with(&mut text, a, radix, cx), Ok(expected.len()));
    assert!(text == expected.as_bytes(), "{a:x?} in radix {radix}");

    let a = trimmed(a);
    assert!(limbs::max_limbs(text.len(), radix).unwrap() >= a.len());
    let mut r = poisoned(a.len());
    assert_eq!(limbs::from_digits_with(&mut r, &text.to_ascii_uppercase(), radix, cx), Ok(a.len()));
    assert!(r == a, "{expected} in radix {radix}");
}

#[test]
fn every_radix_matches_the_oracle() {
    let mut rng = Rng::new(30);
    each_context(|cx| {
        for radix in (2..=36).chain([10; 10]) {
            let len = rng.log_uniform(0..=80);
            check(&any(&mut rng, len), radix, cx);
        }
    });
}

/// Runs of the lowest and the highest digit put the fractions of the scaled tree next to 0 and 1.
#[test]
fn runs_of_extreme_digits_survive() {
    let mut rng = Rng::new(31);
    each_context_and_transform(|cx| {
        for radix in [10, 10, 10, 3, 36] {
            let power = BigUint::from(radix).pow(rng.within(1..=1200) as u32);
            let lower = BigUint::from(radix).pow(rng.within(0..=1200) as u32);
            for value in [&power - 1u32, &power + 1u32, (&power - 1u32) * &lower, &power + lower - 1u32, power] {
                check(&value.to_u64_digits(), radix, cx);
            }
        }
    });
}

/// They end at every place of a group of the vector leaves, and carry through all its lanes.
#[test]
fn decimal_numbers_of_every_length() {
    let mut rng = Rng::new(34);
    each_isa(|cx| {
        for digits in 1..=500 {
            let power = BigUint::from(10u32).pow(digits);
            check(&(&power - 1u32).to_u64_digits(), 10, cx);
            check(&power.to_u64_digits(), 10, cx);
        }
        for len in 1..=50 {
            check(&vec![u64::MAX; len], 10, cx);
            check(&rng.words(len), 10, cx);
        }
    });
}

#[test]
fn the_longest_leaves_fit() {
    each_isa(|cx| {
        let cutoffs = [PARSE_RECURSIVE, PRINT_RECURSIVE, PRINT_FRACTION, PRINT_SCALED];
        let longest = |cx: Context, cutoff: &Cutoff| cx.with_value(cutoff, *cutoff.range().end()).unwrap();
        let digits = 19 * (cutoffs[..3].iter().map(|cutoff| *cutoff.range().end()).max().unwrap() - 1);
        let number = BigUint::from(10u32).pow(digits as u32 - 1) - 1u32;
        check(&number.to_u64_digits(), 10, &cutoffs.iter().fold(cx.clone(), longest));
    });
}

#[test]
fn sizes_past_every_default_cutoff_match_the_oracle() {
    let mut rng = Rng::new(32);
    each_isa(|cx| {
        for (len, radix) in [(900, 10), (6100, 10), (2500, 7), (2500, 8)] {
            check(&rng.words(len), radix, cx);
        }
    });
}

#[test]
fn every_group_of_three_decimal_digits_is_right_in_every_place() {
    for group in 0..1000 {
        check(&[group * 1_001_001_001_001_001 + group % 10 * 10u64.pow(18)], 10, Context::global());
    }
}

#[test]
fn leading_zeros_are_skipped() {
    let mut r = [7; 2];
    assert_eq!((limbs::from_digits(&mut r, &[b'0'; 100], 10), r), (Ok(0), [0, 0]));
    assert_eq!((limbs::from_digits(&mut r, format!("{:0>100}", "fF").as_bytes(), 16), r), (Ok(1), [255, 0]));
}

#[test]
fn a_bad_byte_is_named_by_its_position() {
    let fault = |text: &[u8], radix, cx: &Context| {
        let mut r = [7; 8];
        let error = limbs::from_digits_with(&mut r, text, radix, cx).unwrap_err();
        assert_eq!((error.kind(), r), (ErrorKind::Parse, [7; 8]));
        error.position().unwrap()
    };
    each_context(|cx| {
        assert_eq!([b"".as_slice(), b"-", b"12a", b"00_1"].map(|text| fault(text, 10, cx)), [0, 0, 2, 2]);
        assert_eq!([fault(b"1012", 2, cx), fault(b"zz{", 36, cx), fault(&[b'x'; 150], 10, cx)], [3, 2, 0]);
    });
    for (radix, position) in (2..=36).zip([0, 31, 4095, 4096, 4199].into_iter().cycle()) {
        for byte in (0..=u8::MAX).filter(|&byte| !char::from(byte).is_digit(radix)) {
            let mut text = [b'1'; 4200];
            text[position] = byte;
            assert_eq!(fault(&text, radix, Context::global()), position);
        }
    }
}

#[test]
fn bad_radices_short_buffers_and_absurd_sizes_are_errors() {
    let cx = Context::new();
    for radix in [0, 1, 37, u32::MAX] {
        assert_eq!(
            limbs::to_digits_with(&mut [0; 9], &[1], radix, &cx).unwrap_err().kind(),
            ErrorKind::InvalidArgument
        );
        assert_eq!(limbs::from_digits_with(&mut [0], b"0", radix, &cx).unwrap_err().kind(), ErrorKind::InvalidArgument);
    }
    let (mut text, mut r) = ([7; 3], [7]);
    assert_eq!(limbs::to_digits_with(&mut text, &[1000], 10, &cx).unwrap_err().kind(), ErrorKind::Shape);
    assert_eq!(limbs::from_digits_with(&mut r, b"18446744073709551616", 10, &cx).unwrap_err().kind(), ErrorKind::Shape);
    assert_eq!((text, r), ([7; 3], [7]));
    assert_eq!(limbs::max_limbs(usize::MAX, 10).unwrap_err().kind(), ErrorKind::TooLarge);
}

/// Prints `a` in decimal, checks the digits by a residue, and parses them back.
fn round_trip(a: &[u64]) -> Vec<u8> {
    let mut text = vec![0; limbs::max_digits(a, 10).unwrap()];
    let len = limbs::to_digits(&mut text, a, 10);
    text.truncate(len);
    let prime = (1 << 59) - 55;
    assert_eq!(text.iter().fold(0, |high, digit| (10 * high + u64::from(digit - b'0')) % prime), residue(a, prime));
    let mut r = poisoned(a.len());
    limbs::from_digits(&mut r, &text, 10).unwrap();
    assert!(r == a);
    text
}

/// A quadratic method would take minutes.
#[test]
fn the_factorial_of_a_million_prints() {
    let text = round_trip(&limbs::factorial(1_000_000));
    let zeros = text.iter().rev().take_while(|&&digit| digit == b'0').count();
    assert_eq!((text.len(), &text[..10], zeros), (5_565_709, b"8263931688".as_slice(), 249_998));
}

#[test]
#[ignore = "needs gigabytes and minutes"]
fn large_numbers_print_and_parse() {
    round_trip(&Rng::new(33).words(10_000_000));
}

proptest! {
    #![proptest_config(property::config(100))]

    #[test]
    fn soak_text(a in strategy(0..=600), radix in prop_oneof![Just(10), 2..=36u32], cx in property::any_context()) {
        run_under(&cx, |cx| check(&padded(&big(&a), a.len() + 1), radix, cx));
    }
}
