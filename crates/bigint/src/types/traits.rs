//! The traits of num-traits and num-integer, for generic code.

use num_integer::{ExtendedGcd, Roots};
use num_traits::{
    CheckedAdd, CheckedDiv, CheckedEuclid, CheckedMul, CheckedRem, CheckedSub, ConstOne, ConstZero, Euclid, FromBytes,
    FromPrimitive, Num, One, Pow, Signed, ToBytes, ToPrimitive, Unsigned, Zero,
};
use sunder_core::{Context, Error, Result};

use crate::{Integer, Natural};

/// What both types have in common. `$integer` are the methods of `num_integer::Integer` in which they differ.
macro_rules! number {
    ($type:ty, $euclid:ident, [$from_le:ident $from_be:ident $to_le:ident $to_be:ident], $($integer:item)*) => {
        impl Zero for $type {
            fn zero() -> Self {
                Self::ZERO
            }

            fn is_zero(&self) -> bool {
                self.is_zero()
            }
        }

        impl One for $type {
            fn one() -> Self {
                Self::ONE
            }
        }

        impl ConstZero for $type {
            const ZERO: Self = Self::ZERO;
        }

        impl ConstOne for $type {
            const ONE: Self = Self::ONE;
        }

        impl Num for $type {
            type FromStrRadixErr = Error;

            fn from_str_radix(text: &str, radix: u32) -> Result<Self> {
                Self::from_str_radix(text, radix)
            }
        }

        impl CheckedAdd for $type {
            fn checked_add(&self, other: &Self) -> Option<Self> {
                (self.bits().max(other.bits()) <= crate::MAX_BITS - 64).then(|| self + other)
            }
        }

        impl CheckedMul for $type {
            fn checked_mul(&self, other: &Self) -> Option<Self> {
                self.mul_with(other, Context::global()).ok()
            }
        }

        impl CheckedDiv for $type {
            fn checked_div(&self, divisor: &Self) -> Option<Self> {
                Some(self.div_rem_with(divisor, Context::global()).ok()?.0)
            }
        }

        impl CheckedRem for $type {
            fn checked_rem(&self, divisor: &Self) -> Option<Self> {
                Some(self.div_rem_with(divisor, Context::global()).ok()?.1)
            }
        }

        impl Euclid for $type {
            fn div_euclid(&self, divisor: &Self) -> Self {
                self.$euclid(divisor).0
            }

            fn rem_euclid(&self, divisor: &Self) -> Self {
                self.$euclid(divisor).1
            }

            fn div_rem_euclid(&self, divisor: &Self) -> (Self, Self) {
                self.$euclid(divisor)
            }
        }

        impl CheckedEuclid for $type {
            fn checked_div_euclid(&self, divisor: &Self) -> Option<Self> {
                (!divisor.is_zero()).then(|| self.$euclid(divisor).0)
            }

            fn checked_rem_euclid(&self, divisor: &Self) -> Option<Self> {
                (!divisor.is_zero()).then(|| self.$euclid(divisor).1)
            }
        }

        impl<E: Into<u64>> Pow<E> for &$type {
            type Output = $type;

            fn pow(self, exponent: E) -> $type {
                <$type>::pow(self, exponent.into())
            }
        }

        impl<E: Into<u64>> Pow<E> for $type {
            type Output = $type;

            fn pow(self, exponent: E) -> $type {
                <$type>::pow(&self, exponent.into())
            }
        }

        impl ToPrimitive for $type {
            number!(@to to_i64 i64, to_u64 u64, to_i128 i128, to_u128 u128);

            fn to_f32(&self) -> Option<f32> {
                Some(self.to_f32())
            }

            fn to_f64(&self) -> Option<f64> {
                Some(self.to_f64())
            }
        }

        impl FromPrimitive for $type {
            number!(@from from_i64 i64, from_u64 u64, from_i128 i128, from_u128 u128, from_f64 f64);
        }

        impl FromBytes for $type {
            type Bytes = [u8];

            fn from_le_bytes(bytes: &[u8]) -> Self {
                Self::$from_le(bytes)
            }

            fn from_be_bytes(bytes: &[u8]) -> Self {
                Self::$from_be(bytes)
            }
        }

        impl ToBytes for $type {
            type Bytes = Vec<u8>;

            fn to_le_bytes(&self) -> Vec<u8> {
                self.$to_le()
            }

            fn to_be_bytes(&self) -> Vec<u8> {
                self.$to_be()
            }
        }

        impl Roots for $type {
            fn nth_root(&self, degree: u32) -> Self {
                self.nth_root(degree)
            }
        }

        impl num_integer::Integer for $type {
            fn div_rem(&self, divisor: &Self) -> (Self, Self) {
                self.div_rem(divisor)
            }

            fn div_floor(&self, divisor: &Self) -> Self {
                num_integer::Integer::div_mod_floor(self, divisor).0
            }

            fn mod_floor(&self, divisor: &Self) -> Self {
                num_integer::Integer::div_mod_floor(self, divisor).1
            }

            fn gcd(&self, other: &Self) -> Self {
                self.gcd(other)
            }

            fn lcm(&self, other: &Self) -> Self {
                self.lcm(other)
            }

            fn is_multiple_of(&self, other: &Self) -> bool {
                if other.is_zero() { self.is_zero() } else { (self % other).is_zero() }
            }

            fn is_even(&self) -> bool {
                !self.bit(0)
            }

            fn is_odd(&self) -> bool {
                self.bit(0)
            }

            $($integer)*
        }
    };
    (@to $($method:ident $primitive:ty),*) => {$(
        fn $method(&self) -> Option<$primitive> {
            self.try_into().ok()
        }
    )*};
    (@from $($method:ident $primitive:ty),*) => {$(
        fn $method(value: $primitive) -> Option<Self> {
            fallibly(value)
        }
    )*};
}

/// One spelling for the conversions that can fail and those that cannot.
fn fallibly<T: TryInto<U>, U>(value: T) -> Option<U> {
    value.try_into().ok()
}

number! {
    Natural, div_rem, [from_bytes_le from_bytes_be to_bytes_le to_bytes_be],

    fn div_mod_floor(&self, divisor: &Self) -> (Self, Self) {
        self.div_rem(divisor)
    }
}

number! {
    Integer, div_rem_euclid, [from_signed_bytes_le from_signed_bytes_be to_signed_bytes_le to_signed_bytes_be],

    fn div_mod_floor(&self, divisor: &Self) -> (Self, Self) {
        self.div_mod_floor(divisor)
    }

    fn extended_gcd(&self, other: &Self) -> ExtendedGcd<Self> {
        self.extended_gcd(other)
    }
}

impl Unsigned for Natural {}

impl CheckedSub for Natural {
    fn checked_sub(&self, other: &Self) -> Option<Self> {
        self.checked_sub(other)
    }
}

impl CheckedSub for Integer {
    fn checked_sub(&self, other: &Self) -> Option<Self> {
        self.checked_add(&-other)
    }
}

impl Signed for Integer {
    fn abs(&self) -> Self {
        self.abs()
    }

    fn abs_sub(&self, other: &Self) -> Self {
        if self > other { self - other } else { Self::ZERO }
    }

    fn signum(&self) -> Self {
        self.signum()
    }

    fn is_positive(&self) -> bool {
        self.is_positive()
    }

    fn is_negative(&self) -> bool {
        self.is_negative()
    }
}
