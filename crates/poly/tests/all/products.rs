use sunder_harness::{
    Rng,
    contexts::{each_context, each_isa},
    guarded::{Edge, Guarded},
    polynomials::{self as oracle, moduli},
};
use sunder_poly::{
    Context,
    modular::{self, MulAlgorithm},
    product_len,
};

use crate::{KINDS, MULS, modulus, written};

fn check(a: &[u64], b: &[u64], m: u64, cx: &Context) {
    let expected = oracle::product(a, b, m);
    let shape = (a.len(), b.len(), m);
    assert!(written(expected.len(), |r| modular::mul_with(r, a, b, modulus(m), cx)) == expected, "{shape:?}");
    for algorithm in MULS {
        let product = written(expected.len(), |r| modular::mul_by(algorithm, r, a, b, modulus(m), cx));
        assert!(product == expected, "{algorithm:?} {shape:?}");
    }
}

#[test]
fn every_algorithm_agrees_with_the_oracle() {
    let mut rng = Rng::new(0);
    each_context(|cx| {
        for m in moduli() {
            let [a, b] = [700, 300].map(|most| {
                let len = rng.log_uniform(0..=most);
                oracle::any(&mut rng, len, m)
            });
            check(&a, &b, m, cx);
            check(&b, &b, m, cx);
        }
    });
}

#[test]
fn the_largest_coefficients_do_not_overflow() {
    each_isa(|cx| {
        for m in moduli() {
            for len in [16, 64, 65, 300] {
                check(&vec![m - 1; len + 7], &vec![m - 1; len], m, cx);
            }
        }
    });
}

#[test]
fn moduli_of_every_width_are_reduced() {
    let mut rng = Rng::new(6);
    each_isa(|cx| {
        for bits in 1..64 {
            let m = 1 << bits | rng.word() >> (64 - bits);
            check(&oracle::any(&mut rng, 90, m), &oracle::uniform(&mut rng, 40, m), m, cx);
        }
        let (m, cx) = (1 << 62, cx.clone().with_cutoff("poly.threads", 1 << 24).unwrap());
        for len in [1024, 1025] {
            let a = vec![m - 1; len];
            let square =
                written(2 * len - 1, |r| modular::mul_by(MulAlgorithm::Schoolbook, r, &a, &a, modulus(m), &cx));
            assert!(square.into_iter().eq((1..len as u64).chain((1..=len as u64).rev())));
        }
    });
}

#[test]
fn a_modulus_with_few_roots_of_unity_works_past_them() {
    let mut rng = Rng::new(1);
    each_isa(|cx| {
        for m in [641, 1_000_000_007] {
            for len in [256, 257, 512, 513, 1024, 1025] {
                check(&oracle::uniform(&mut rng, len, m), &oracle::uniform(&mut rng, len, m), m, cx);
            }
        }
    });
}

#[test]
fn every_truncated_length_is_right() {
    let (mut rng, m) = (Rng::new(2), 1_073_479_681);
    each_isa(|cx| {
        let cx = cx.clone().with_cutoff("poly.ntt_block", 256).unwrap();
        for terms in (32..=4200).step_by(32).chain([70_000, 131_073]) {
            let shorter = rng.within(terms / 8..=terms / 2);
            let (a, b) = (oracle::any(&mut rng, terms + 1 - shorter, m), oracle::any(&mut rng, shorter, m));
            let product = written(terms, |r| modular::mul_by(MulAlgorithm::Ntt, r, &a, &b, modulus(m), &cx));
            oracle::check_product_plus(&product, &a, &b, &[], m).unwrap();
        }
    });
}

/// 12289 has the roots of unity for some of these powers of two, but not for the next.
#[test]
fn lengths_just_past_a_power_of_two_are_unwrapped() {
    let mut rng = Rng::new(8);
    each_isa(|cx| {
        for (half, m) in [16, 32, 128, 512, 16_384].into_iter().flat_map(|half| [(half, 998_244_353), (half, 12_289)]) {
            for len in [half + 1, half + half / 16] {
                let [a, b] = [len + 1, len].map(|len| oracle::any(&mut rng, len, m));
                for a in [&a, &b] {
                    let mul = |r: &mut [u64]| modular::mul_by(MulAlgorithm::Ntt, r, a, &b, modulus(m), cx);
                    oracle::check_product_plus(&written(a.len() + len - 1, mul), a, &b, &[], m).unwrap();
                }
            }
        }
    });
}

#[test]
fn lengths_between_two_transforms_are_unwrapped() {
    let mut rng = Rng::new(7);
    each_isa(|cx| {
        for terms in (500..=4300).step_by(41) {
            let (m, shorter) = (rng.pick(&KINDS), rng.within(terms / 20..=terms / 2));
            let (a, b) = (oracle::uniform(&mut rng, terms + 1 - shorter, m), oracle::uniform(&mut rng, shorter, m));
            let product = written(terms, |r| modular::mul_by(MulAlgorithm::Fft, r, &a, &b, modulus(m), cx));
            oracle::check_product_plus(&product, &a, &b, &[], m).unwrap();
        }
    });
}

/// The moduli rise until evenly spread coefficients need a second digit. Just before that, the largest are declined.
#[test]
fn large_digits_fall_back_on_primes() {
    each_isa(|cx| {
        for m in (8..32).map(|step| step << 16) {
            let (a, b) = (vec![m / 2; 3000], vec![m / 2 + 1; 200]);
            let (a, b, long) = (&a[..300], &b[..], &a[..]);
            for a in [a, long] {
                let product = written(a.len() + 199, |r| modular::mul_by(MulAlgorithm::Fft, r, a, b, modulus(m), cx));
                assert!(product == oracle::product(a, b, m));
            }
        }
    });
}

#[test]
fn a_long_factor_is_taken_in_pieces() {
    let mut rng = Rng::new(3);
    each_context(|cx| {
        for m in KINDS {
            let short = rng.log_uniform(1..=130);
            check(&oracle::uniform(&mut rng, short, m), &oracle::uniform(&mut rng, 2500, m), m, cx);
        }
    });
}

#[test]
fn more_primes_than_tables_are_kept_take_turns() {
    let (mut rng, cx) = (Rng::new(4), Context::new().with_threads(1));
    for len in [40, 400, 100] {
        for m in [7681, 12_289, 40_961, 65_537, 786_433, 998_244_353] {
            check(&oracle::uniform(&mut rng, len, m), &oracle::uniform(&mut rng, len, m), m, &cx);
        }
    }
}

#[test]
fn leaves_stay_inside_their_slices() {
    let mut rng = Rng::new(5);
    each_isa(|cx| {
        let cx = &cx.clone().with_cutoff("poly.mul_tiles", 1).unwrap().with_cutoff("poly.mul_vectors", 1).unwrap();
        for (edge, m) in
            Edge::BOTH.into_iter().flat_map(|edge| [998_244_353, 1 << 31, 1 << 62, u64::MAX].map(|m| (edge, m)))
        {
            for len in 1..=34 {
                let [a, b] = [len, 1 + len % 9].map(|len| Guarded::new(&oracle::any(&mut rng, len, m), edge));
                for algorithm in MULS {
                    let mut r = Guarded::poisoned(product_len(a.len(), b.len()), edge);
                    modular::mul_by(algorithm, &mut r, &a, &b, modulus(m), cx).unwrap();
                    assert_eq!(*r, oracle::product(&a, &b, m));
                }
                let mut sum = Guarded::poisoned(a.len().max(b.len()), edge);
                modular::add_with(&mut sum, &a, &b, modulus(m), cx).unwrap();
                let at = |values: &[u64], i: usize| values.get(i).copied().unwrap_or(0);
                assert!((0..sum.len()).all(|i| sum[i] == oracle::mul_add(1, at(&a, i), at(&b, i), m)));
            }
        }
    });
}
