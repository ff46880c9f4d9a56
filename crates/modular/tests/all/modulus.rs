use sunder_harness::Rng;
use sunder_modular::{ErrorKind, Modulus};

/// Powers of two and their neighbours, and a random modulus of each width.
fn moduli(rng: &mut Rng) -> Vec<u64> {
    let around =
        |bits: u32| [1 << bits, (1 << bits) + 1, u64::MAX >> (63 - bits), 1 << bits | rng.word() >> (64 - bits)];
    (1..64).flat_map(around).collect()
}

#[test]
fn arithmetic_agrees_with_double_words() {
    let mut rng = Rng::new(0);
    for value in moduli(&mut rng) {
        let modulus = Modulus::new(value).unwrap();
        let residue = |x: u128| (x % u128::from(value)) as u64;
        let residues = [0, 1, value / 2, value - 2, value - 1, rng.below(value), rng.below(value)];
        let words = [0, 1, value, u64::MAX, 1 << 63, rng.word(), rng.word()];
        for i in 0..49 {
            let (a, b, x, y) = (residues[i / 7], residues[i % 7], words[i / 7], words[i % 7]);
            let (wide_a, wide_b, wide) = (u128::from(a), u128::from(b), u128::from(x) << 64 | u128::from(y));
            assert_eq!(modulus.add(a, b), residue(wide_a + wide_b));
            assert_eq!(modulus.add(modulus.sub(a, b), b), a);
            assert_eq!(modulus.neg(a), residue(u128::from(value - a)));
            assert_eq!(modulus.mul(a, y), residue(wide_a * u128::from(y)));
            assert_eq!(modulus.mul_add(a, b, value - 1), residue(wide_a * wide_b + u128::from(value - 1)));
            assert_eq!(modulus.reduce(x), x % value);
            assert_eq!(modulus.reduce_signed(x as i64), i128::from(x as i64).rem_euclid(value.into()) as u64);
            assert_eq!(modulus.reduce_128(wide), residue(wide));
            let top = residue(u128::from(!x) << 64 | u128::from(x));
            assert_eq!(modulus.reduce_192(!x, wide), residue(u128::from(top) << 64 | u128::from(y)));
        }
    }
}

#[test]
fn an_inverse_exists_just_where_there_is_no_common_factor() {
    fn gcd(a: u64, b: u64) -> u64 {
        if b == 0 { a } else { gcd(b, a % b) }
    }
    let mut rng = Rng::new(1);
    for value in moduli(&mut rng) {
        let modulus = Modulus::new(value).unwrap();
        for a in [0, 1, value / 2, value - 1, rng.below(value), rng.below(value)] {
            match modulus.inverse(a) {
                Ok(inverse) => assert!(inverse < value && modulus.mul(a, inverse) == 1),
                Err(error) => assert!(gcd(a, value) > 1 && error.kind() == ErrorKind::NotInvertible),
            }
        }
    }
}

#[test]
fn powers_match_known_values() {
    let power = |base, exponent, value| {
        let modulus = Modulus::new(value).unwrap();
        modulus.pow(modulus.reduce_signed(base), exponent)
    };
    assert_eq!([power(-1, 2, 10), power(-9, 1024, 123), power(0, 0, 2)], [1, 42, 1]);
    assert_eq!(power(3, u64::MAX - 59, u64::MAX - 58), 1);
}

#[test]
fn primes_are_told_from_pseudoprimes() {
    let is_prime = |value| Modulus::new(value).unwrap().is_prime();
    for value in 2..2000 {
        assert_eq!(is_prime(value), (2..value).all(|divisor| value % divisor != 0), "{value}");
    }
    assert!([998_244_353, (1 << 61) - 1, u64::MAX - 58].into_iter().all(is_prime));
    assert!(![3_215_031_751, 149_491 * 747_451 * 34_233_211, u64::MAX].into_iter().any(is_prime));
}

#[test]
fn a_modulus_below_two_is_named() {
    for value in [0, 1] {
        assert_eq!(Modulus::new(value).unwrap_err().to_string(), format!("the modulus {value} is below 2"));
    }
}

#[test]
fn roots_of_unity_have_just_their_order() {
    for value in [2, 3, 97, 641, 91, 561] {
        let modulus = Modulus::new(value).unwrap();
        let is_principal = |root, order| {
            let separates = |k| modulus.inverse(modulus.sub(modulus.pow(root, k), 1)).is_ok();
            modulus.pow(root, order) == 1 && (1..order).all(separates)
        };
        for order in 1..=40 {
            assert!((0..value).all(|root| modulus.is_root_of_unity(root, order as usize) == is_principal(root, order)));
            match modulus.root_of_unity(order as usize) {
                Ok(root) => assert!(is_principal(root, order)),
                Err(_) => assert!(!modulus.is_prime() || (value - 1) % order != 0),
            }
        }
    }
    assert_eq!(Modulus::constant(998_244_353).root_of_unity(1 << 23), Ok(15_311_432));
}
