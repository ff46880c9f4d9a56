//! `Natural` and `Integer` against num-bigint.

use std::hash::{BuildHasher, RandomState};

use num_bigint::{BigInt, BigUint};
use num_integer::Integer as _;
use num_traits::{CheckedDiv, Euclid, FromPrimitive, Signed, ToPrimitive, Zero};
use proptest::prelude::*;
use sunder_bigint::{Context, ErrorKind, Integer, MAX_BITS, Natural};
use sunder_harness::{contexts::each_context, limbs, property};

use crate::oracle::big;

fn naturals(most: usize) -> impl Strategy<Value = (Natural, BigUint)> {
    limbs::strategy(0..=most).prop_map(|limbs| (Natural::from_limbs(&limbs[..]), big(&limbs)))
}

fn integers(most: usize) -> impl Strategy<Value = (Integer, BigInt)> {
    (naturals(most), any::<bool>())
        .prop_map(|((x, y), negative)| (Integer::signed(negative, x), BigInt::from(y) * if negative { -1 } else { 1 }))
}

/// The value as ours, in the one form that equality accepts.
trait Ours<T> {
    fn ours(&self) -> T;
}

impl Ours<Natural> for BigUint {
    fn ours(&self) -> Natural {
        Natural::from_limbs(self.to_u64_digits())
    }
}

impl Ours<Integer> for BigInt {
    fn ours(&self) -> Integer {
        Integer::signed(self.is_negative(), self.magnitude().ours())
    }
}

impl<T, O: Ours<T>> Ours<(T, T)> for (O, O) {
    fn ours(&self) -> (T, T) {
        (self.0.ours(), self.1.ours())
    }
}

/// Each mix of values and references gives what num-bigint does.
macro_rules! assert_operators {
    ($a:ident $b:ident, $x:ident $y:ident: $($op:tt)*) => {$({
        let expected = (&$x $op &$y).ours();
        for result in [&$a $op &$b, $a.clone() $op &$b, &$a $op $b.clone(), $a.clone() $op $b.clone()] {
            assert_eq!(result, expected, "{:x} {} {:x}", $a, stringify!($op), $b);
        }
    })*};
}

macro_rules! assert_same_text {
    ($a:ident, $x:ident: $($format:literal)*) => {$(assert_eq!(format!($format, $a), format!($format, $x));)*};
}

proptest! {
    #![proptest_config(property::config(1000))]

    #[test]
    fn soak_natural_operators((a, x) in naturals(12), (b, y) in naturals(8), bits in 0..400u64, word: u64) {
        assert_operators!(a b, x y: + * & | ^);
        assert_eq!(a.cmp(&b), x.cmp(&y));
        if x >= y {
            assert_operators!(a b, x y: -);
        } else {
            assert_eq!(a.checked_sub(&b), None);
        }
        if !y.is_zero() {
            assert_operators!(a b, x y: / %);
        }
        assert_eq!((&a << bits, &a >> bits), (&x << bits, &x >> bits).ours());
        assert_eq!((a.clone() * word + word, word * &a + 1u8), (&x * word + word, word * &x + 1u8).ours());
        assert_eq!((a.bits(), a.bit(bits), a.count_ones()), (x.bits(), x.bit(bits), x.count_ones()));
        assert_eq!((a.trailing_zeros(), a.trailing_ones()), (x.trailing_zeros(), x.trailing_ones()));
        assert_eq!((a.to_bytes_le(), a.to_bytes_be()), (x.to_bytes_le(), x.to_bytes_be()));
        assert_eq!([Natural::from_bytes_le(&x.to_bytes_le()), Natural::from_bytes_be(&x.to_bytes_be())], [a.clone(), a.clone()]);
        assert_same_text!(a, x: "{}" "{:?}" "{:#X}" "{:+050o}" "{:*^200b}");
        assert_eq!(a.into_limbs(), x.to_u64_digits());
    }

    #[test]
    fn soak_integer_operators((mut a, mut x) in integers(12), (b, y) in integers(8), bits in 0..400u64, word: i64) {
        assert_operators!(a b, x y: + - * & | ^);
        assert_eq!(a.cmp(&b), x.cmp(&y));
        if !y.is_zero() {
            assert_operators!(a b, x y: / %);
        }
        assert_eq!((&a << bits, &a >> bits), (&x << bits, &x >> bits).ours());
        assert_eq!((a.clone() * word - word, word - &a), (&x * word - word, word - &x).ours());
        assert_eq!((-&a, !&a), (-&x, !&x).ours());
        assert_eq!((a.abs(), a.signum()), (x.abs(), x.signum()).ours());
        assert_eq!((a.bit(bits), a.is_odd()), (x.bit(bits), x.is_odd()));
        assert_eq!((a.to_signed_bytes_le(), a.to_signed_bytes_be()), (x.to_signed_bytes_le(), x.to_signed_bytes_be()));
        assert_eq!(Integer::from_signed_bytes_le(&x.to_signed_bytes_le()), a);
        assert_eq!(Integer::from_signed_bytes_be(&x.to_signed_bytes_be()), a);
        assert_eq!((a.to_i64(), a.to_u64(), a.to_i128(), a.to_u128()), (x.to_i64(), x.to_u64(), x.to_i128(), x.to_u128()));
        assert_same_text!(a, x: "{}" "{:#x}" "{:+060}" "{:<#200b}");
        a.set_bit(bits, word < 0);
        x.set_bit(bits, word < 0);
        assert_eq!(a, x.ours());
    }

    /// The standard parser rounds correctly, so it is the oracle.
    #[test]
    fn soak_floats((a, x) in integers(18), float: f64) {
        assert_eq!(Integer::to_f64(&a), x.to_string().parse::<f64>().unwrap());
        assert_eq!(Integer::to_f32(&a), x.to_string().parse::<f32>().unwrap());
        assert_eq!(Integer::from_f64(float), BigInt::from_f64(float).map(|x| x.ours()));
        assert_eq!(Integer::from_f32(float as f32), BigInt::from_f32(float as f32).map(|x| x.ours()));
    }
}

proptest! {
    #![proptest_config(property::config(300))]

    #[test]
    fn soak_full_forms(
        (a, x) in integers(120),
        (b, y) in integers(50),
        small in 1..=12u32,
        radix in 2..=36u32,
        cx in property::any_context(),
    ) {
        assert_eq!(a.mul_with(&b, &cx).unwrap(), (&x * &y).ours());
        assert_eq!(b.pow_with(u64::from(small - 1), &cx).unwrap(), y.pow(small - 1).ours());
        assert_eq!(a.magnitude().nth_root_with(small, &cx).unwrap(), x.magnitude().nth_root(small).ours());
        assert_eq!(a.to_str_radix_with(radix, &cx).unwrap(), x.to_str_radix(radix));
        assert_eq!(Integer::from_str_radix_with(&x.to_str_radix(radix), radix, &cx).unwrap(), a);
        let bezout = a.extended_gcd_with(&b, &cx).unwrap();
        assert_eq!((&a * bezout.x + &b * bezout.y, a.lcm(&b)), (x.gcd(&y), x.lcm(&y)).ours());
        assert_eq!((bezout.gcd, a.gcd(&b)), (x.gcd(&y), x.gcd(&y)).ours());
        if !y.is_zero() {
            assert_eq!(a.div_rem_with(&b, &cx).unwrap(), x.div_rem(&y).ours());
            assert_eq!(a.div_mod_floor_with(&b, &cx).unwrap(), x.div_mod_floor(&y).ours());
            assert_eq!(a.div_rem_euclid_with(&b, &cx).unwrap(), x.div_rem_euclid(&y).ours());
            assert_eq!(a.pow_mod_with(&small.into(), &b, &cx).unwrap(), x.modpow(&small.into(), &y.abs()).ours());
            // The gcd is num-bigint's, and the product has been checked against it above.
            match a.mod_inverse_with(&b, &cx) {
                Ok(inverse) => assert!(inverse < b.abs() && !inverse.is_negative() && ((&a * inverse - 1) % &b).is_zero()),
                Err(error) => assert!(error.kind() == ErrorKind::NotInvertible && x.gcd(&y) != 1.into()),
            }
        }
    }
}

#[test]
fn modular_powers_of_negative_numbers() {
    each_context(|cx| {
        let power = |a: i32, e: i32, m: i32| Integer::from(a).pow_mod_with(&e.into(), &m.into(), cx);
        for (a, e, m, expected) in [(-1, 2, 10, 1), (-9, 1024, 123, 42), (0, 0, 1, 0), (-2, 3, -5, 2), (-3, -1, 7, 2)] {
            assert_eq!(power(a, e, m), Ok(Integer::new(expected)), "{a}^{e} modulo {m}");
        }
        assert_eq!(power(2, -1, 4).unwrap_err().kind(), ErrorKind::NotInvertible);
        assert_eq!(power(2, 1, 0).unwrap_err().kind(), ErrorKind::DivisionByZero);
    });
}

#[test]
fn text_with_signs_and_underscores() {
    assert_eq!("-0".parse(), Ok(Integer::ZERO));
    assert_eq!("+1_000__000_".parse(), Ok(Natural::new(1_000_000)));
    for (text, position) in [("", 0), ("-", 1), ("12a", 2), ("-1_2 ", 4), ("_1", 0), ("+-1", 1), ("1é", 1)] {
        let error = text.parse::<Integer>().unwrap_err();
        assert_eq!((error.kind(), error.position()), (ErrorKind::Parse, Some(position)), "{text:?}");
    }
    assert_eq!("-1".parse::<Natural>().unwrap_err().position(), Some(0));
    let long = "12".repeat(100);
    assert_eq!(format!("-{long}").parse::<Integer>().unwrap().to_string(), format!("-{long}"));
    assert_eq!(format!("0{long}_").parse::<Natural>(), long.parse());
    assert_eq!(format!("+{long}x").parse::<Natural>().unwrap_err().position(), Some(201));
    for radix in [0, 1, 37] {
        assert!(Natural::from_str_radix("0", radix).is_err());
        assert!(Natural::ONE.to_str_radix_with(radix, Context::global()).is_err());
    }
}

#[test]
fn absurd_sizes_and_zero_divisors_are_errors() {
    let (cx, five) = (Context::global(), Integer::new(5));
    const { assert!(MAX_BITS >= 1 << 33) };
    for refusal in [five.pow_with(999_999_999_999_999, cx), five.try_shl(1 << 54), five.try_shl(u64::MAX)] {
        assert_eq!(refusal.unwrap_err().kind(), ErrorKind::TooLarge);
    }
    assert_eq!(Integer::new(4).pow_with(u64::MAX, cx).unwrap_err().kind(), ErrorKind::TooLarge);
    assert_eq!(Integer::ZERO.div_rem_with(&Integer::ZERO, cx).unwrap_err().kind(), ErrorKind::DivisionByZero);
    assert_eq!(five.checked_div(&Integer::ZERO), None);

    // Small results of absurd arguments.
    assert_eq!((Integer::ZERO << u128::MAX, &five >> u128::MAX), (Integer::ZERO, Integer::ZERO));
    assert_eq!((-&five >> u64::MAX, Integer::new(-1).pow(u64::MAX)), (Integer::new(-1), Integer::new(-1)));
    assert_eq!((five.nth_root(u32::MAX), five.bit(u64::MAX)), (Integer::ONE, false));
}

#[test]
fn roots_of_high_degree_at_and_below_a_power() {
    for (root, degree) in [(2u64, 1000), (3, 500), (1 << 32, 70), (u64::MAX, 33)] {
        let power = Natural::from(root).pow(degree.into());
        assert_eq!((power.nth_root(degree), (power - 1u8).nth_root(degree)), (root.into(), (root - 1).into()));
    }
}

#[test]
#[should_panic(expected = "below zero")]
fn a_natural_difference_below_zero_panics() {
    let _ = Natural::ONE - 2u8;
}

#[test]
fn primitives_at_the_ends_of_their_ranges() {
    assert_eq!(i128::try_from(Integer::from(i128::MIN)), Ok(i128::MIN));
    assert_eq!(u128::try_from(Natural::from(u128::MAX)), Ok(u128::MAX));
    let refusals =
        [i8::try_from(Integer::new(-129)).err(), u8::try_from(Integer::new(-1)).err(), Natural::try_from(-1).err()];
    assert!(refusals.iter().all(|error| error.as_ref().is_some_and(|error| error.kind() == ErrorKind::Overflow)));
    assert!(Integer::try_from(f64::NAN).is_err() && Integer::try_from(f32::INFINITY).is_err());
    assert_eq!(Natural::try_from(-0.9), Ok(Natural::ZERO));
}

#[test]
fn equal_values_hash_alike_however_they_were_made() {
    let (hasher, shrunk) = (RandomState::new(), (Natural::ONE << 500) + 7u8 - (Natural::ONE << 500));
    assert_eq!(hasher.hash_one(shrunk), hasher.hash_one(Natural::new(7)));
    assert_eq!(hasher.hash_one(Integer::new(-3) * Integer::ZERO), hasher.hash_one(Integer::ZERO));
}

#[test]
fn sums_and_products_of_iterators() {
    assert_eq!((1..=300u32).product::<Natural>(), Natural::factorial(300));
    assert_eq!((-5..=-1).product::<Integer>(), Integer::new(-120));
    let terms = [Integer::new(i128::MAX), Integer::new(i128::MAX), Integer::new(-1)];
    assert_eq!(terms.iter().sum::<Integer>(), Integer::from(u128::MAX - 2));
    assert_eq!(terms[..0].iter().product::<Integer>(), Integer::ONE);
}

#[cfg(feature = "num-bigint")]
#[test]
fn conversions_to_and_from_num_bigint() {
    for text in ["0", "-1", "340282366920938463463374607431768211456", "-12345678901234567890123456789012345678901"] {
        let (ours, theirs) = (text.parse::<Integer>().unwrap(), text.parse::<BigInt>().unwrap());
        assert_eq!((BigInt::from(&ours), Integer::from(&theirs)), (theirs, ours));
    }
}

#[cfg(feature = "serde")]
#[test]
fn serde_as_text_and_as_bytes() {
    use serde_test::{Configure, Token, assert_de_tokens, assert_de_tokens_error, assert_tokens};

    assert_tokens(&Integer::new(-300).readable(), &[Token::Str("-300")]);
    assert_tokens(&Integer::new(-300).compact(), &[Token::Bytes(&[0xd4, 0xfe])]);
    assert_tokens(&Natural::new(255).compact(), &[Token::Bytes(&[0xff])]);
    assert_de_tokens(&Integer::new(-7).readable(), &[Token::I64(-7)]);
    assert_de_tokens(&Natural::new(7).compact(), &[Token::Seq { len: Some(1) }, Token::U8(7), Token::SeqEnd]);
    let message = "not a digit of the radix at position 0";
    assert_de_tokens_error::<serde_test::Readable<Natural>>(&[Token::I64(-7)], message);
}
