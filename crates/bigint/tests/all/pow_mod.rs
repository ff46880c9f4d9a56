//! Modular powers on limbs, against long division and num-bigint.

use proptest::prelude::*;
use sunder_bigint::{Context, ErrorKind, limbs};
use sunder_harness::{
    Rng,
    contexts::{each_context, each_isa},
    guarded::{Edge, Guarded, poisoned},
    limbs as oracle, property,
};

use crate::oracle::{big, padded};

fn power(base: &[u64], exponent: &[u64], modulus: &[u64], cx: &Context) -> Vec<u64> {
    let mut r = poisoned(modulus.len());
    limbs::pow_mod_with(&mut r, base, exponent, modulus, cx).unwrap();
    r
}

#[track_caller]
fn assert_right(base: &[u64], exponent: &[u64], modulus: &[u64], cx: &Context) {
    let expected = oracle::power_mod(base, exponent, modulus);
    assert!(power(base, exponent, modulus, cx) == expected, "{base:x?} ^ {exponent:x?} modulo {modulus:x?}");
}

#[test]
fn zeros_and_ones() {
    each_context(|cx| {
        assert_eq!(power(&[0], &[0], &[1], cx), [0]);
        assert_eq!(power(&[], &[], &[7, 0], cx), [1, 0]);
        assert_eq!(power(&[], &[5], &[7, 3], cx), [0, 0]);
        assert_eq!(power(&[], &[5], &[8, 3], cx), [0, 0]);
        assert_eq!(power(&[9], &[2], &[10], cx), [1]);
        assert_eq!(power(&[114], &[1024], &[123], cx), [42]);
    });
}

#[test]
fn a_zero_modulus_or_a_wrong_length_is_refused() {
    let mut r = [9, 9];
    let mut refusal = |modulus: &[u64]| limbs::pow_mod_with(&mut r, &[2], &[3], modulus, &Context::new()).unwrap_err();
    assert_eq!(refusal(&[0, 0]).kind(), ErrorKind::DivisionByZero);
    assert_eq!(refusal(&[5]).kind(), ErrorKind::Shape);
    assert_eq!(r, [9, 9]);
}

/// The multiple m of the modulus must come out as 0.
#[test]
fn a_power_that_the_modulus_divides() {
    let mut rng = Rng::new(1);
    each_context(|cx| {
        for len in [1, 4, 9, 20] {
            let mut root = oracle::normalized(&mut rng, len);
            root[0] |= 1;
            assert_eq!(power(&root, &[5], &oracle::product(&root, &root), cx), vec![0; 2 * len]);
        }
    });
}

/// Moduli of all ones leave the least room below R; the bit lengths straddle each number of limbs and of blocks.
#[test]
fn moduli_of_every_length() {
    let mut rng = Rng::new(2);
    let near_blocks = (1..=6).flat_map(|blocks| 416 * blocks - 3..=416 * blocks);
    let lengths: Vec<usize> = near_blocks.chain((1..=34).map(|limbs| 64 * limbs)).chain([2, 65, 4096]).collect();
    each_isa(|cx| {
        for cx in [cx.clone(), cx.clone().with_cutoff("bigint.mul_ifma", 1).unwrap()] {
            for &bits in &lengths {
                let mut ones = vec![u64::MAX; bits.div_ceil(64)];
                ones[(bits - 1) / 64] >>= bits.wrapping_neg() % 64;
                let mut minus_one = ones.clone();
                minus_one[0] -= 1;
                assert_right(&minus_one, &[rng.word()], &ones, &cx);

                let edge = rng.pick(&Edge::BOTH);
                let random: Vec<_> = ones.iter().map(|&limb| limb & rng.word() | 1).collect();
                let (base, modulus) = (Guarded::new(&rng.words(ones.len()), edge), Guarded::new(&random, edge));
                assert_right(&base, &[rng.word()], &modulus, &cx);
            }
        }
    });
}

#[test]
fn even_moduli() {
    let mut rng = Rng::new(3);
    each_context(|cx| {
        for (twos, odd_len) in [(1usize, 3), (63, 1), (64, 0), (65, 12), (130, 2), (700, 0), (704, 5)] {
            let modulus = (big(&oracle::any(&mut rng, odd_len)) | big(&[1])) << twos;
            let modulus = modulus.to_u64_digits();
            for exponent in [vec![1], vec![twos as u64 - 1], vec![twos as u64], vec![0, 0, 1], rng.words(1)] {
                assert_right(&[2], &exponent, &modulus, cx);
                assert_right(&oracle::any(&mut rng, 14), &exponent, &modulus, cx);
            }
        }
    });
}

/// Long enough for the widest window.
#[test]
fn fermat_holds_for_a_mersenne_prime() {
    let prime = (big(&[1]) << 2203u32) - 1u32;
    let (exponent, modulus) = ((&prime - 1u32).to_u64_digits(), prime.to_u64_digits());
    each_isa(|cx| assert_eq!(big(&power(&[3, 5], &exponent, &modulus, cx)), big(&[1])));
}

proptest! {
    #![proptest_config(property::config(300))]

    #[test]
    fn soak_modular_powers(
        base in oracle::strategy(0..=100),
        exponent in oracle::strategy(0..=3),
        modulus in oracle::strategy(1..=70).prop_filter("a modulus above 0", |m| !oracle::trimmed(m).is_empty()),
        cx in property::any_context(),
    ) {
        let expected = padded(&big(&base).modpow(&big(&exponent), &big(&modulus)), modulus.len());
        prop_assert_eq!(&power(&base, &exponent, &modulus, &cx), &expected);
        prop_assert_eq!(&oracle::power_mod(&base, &exponent, &modulus), &expected);
    }
}
