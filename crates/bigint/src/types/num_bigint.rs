//! Conversions to and from the types of num-bigint, in linear time, so that a program can move over piece by piece.

use num_bigint::{BigInt, BigUint, Sign};

use crate::{Integer, Natural};

impl From<&BigUint> for Natural {
    fn from(value: &BigUint) -> Self {
        Self::from_limbs(value.to_u64_digits())
    }
}

impl From<&Natural> for BigUint {
    fn from(value: &Natural) -> Self {
        Self::new(value.limbs().iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
    }
}

impl From<&BigInt> for Integer {
    fn from(value: &BigInt) -> Self {
        Self::signed(value.sign() == Sign::Minus, value.magnitude().into())
    }
}

impl From<&Integer> for BigInt {
    fn from(value: &Integer) -> Self {
        Self::from_biguint(if value.is_negative() { Sign::Minus } else { Sign::Plus }, value.magnitude().into())
    }
}

macro_rules! by_value {
    ($($source:ty => $target:ty),*) => {$(
        impl From<$source> for $target {
            fn from(value: $source) -> Self {
                Self::from(&value)
            }
        }
    )*};
}

by_value!(BigUint => Natural, Natural => BigUint, BigInt => Integer, Integer => BigInt);
