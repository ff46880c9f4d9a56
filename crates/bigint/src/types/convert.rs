//! Conversions between the two types, primitives and floats.

use num_traits::float::FloatCore;
use sunder_core::{Error, ErrorKind, Result};

use crate::{Integer, Natural};

#[cold]
fn does_not_fit() -> Error {
    Error::new(ErrorKind::Overflow, "the number is outside the range of the type")
}

impl From<Natural> for Integer {
    #[inline]
    fn from(magnitude: Natural) -> Self {
        Self::signed(false, magnitude)
    }
}

impl TryFrom<Integer> for Natural {
    type Error = Error;

    fn try_from(value: Integer) -> Result<Self> {
        if value.is_negative() { Err(does_not_fit()) } else { Ok(value.into_magnitude()) }
    }
}

impl TryFrom<&Integer> for Natural {
    type Error = Error;

    fn try_from(value: &Integer) -> Result<Self> {
        if value.is_negative() { Err(does_not_fit()) } else { Ok(value.magnitude().clone()) }
    }
}

macro_rules! from_primitives {
    (unsigned $($unsigned:ty)*; signed $($signed:ty)*) => {
        $(
            impl From<$unsigned> for Natural {
                #[inline]
                fn from(value: $unsigned) -> Self {
                    Self::new(value as u128)
                }
            }

            impl From<$unsigned> for Integer {
                #[inline]
                fn from(value: $unsigned) -> Self {
                    Natural::from(value).into()
                }
            }
        )*
        $(
            impl TryFrom<$signed> for Natural {
                type Error = Error;

                #[inline]
                fn try_from(value: $signed) -> Result<Self> {
                    Integer::from(value).try_into()
                }
            }

            impl From<$signed> for Integer {
                #[inline]
                fn from(value: $signed) -> Self {
                    Self::new(value as i128)
                }
            }
        )*
    };
}

from_primitives!(unsigned bool u8 u16 u32 u64 u128 usize; signed i8 i16 i32 i64 i128 isize);

#[inline]
fn narrowed<T: TryFrom<u128> + TryFrom<i128>>(negative: bool, magnitude: &Natural) -> Result<T> {
    let narrow = |magnitude: u128| match negative {
        true => T::try_from(0i128.checked_sub_unsigned(magnitude)?).ok(),
        false => T::try_from(magnitude).ok(),
    };
    magnitude.inline().and_then(narrow).ok_or_else(does_not_fit)
}

macro_rules! to_primitives {
    ($($primitive:ty)*) => {$(
        to_primitives!(@ $primitive: Natural, &Natural; |value| narrowed(false, std::borrow::Borrow::borrow(&value)));
        to_primitives!(@ $primitive: Integer, &Integer; |value| narrowed(value.is_negative(), value.magnitude()));
    )*};
    (@ $primitive:ty: $($source:ty),*; |$value:ident| $body:expr) => {$(
        impl TryFrom<$source> for $primitive {
            type Error = Error;

            #[inline]
            fn try_from($value: $source) -> Result<Self> {
                $body
            }
        }
    )*};
}

to_primitives!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

macro_rules! floats {
    ($($float:ident $to_float:ident),*) => {$(
        impl Natural {
            /// The nearest float, the even one in a tie, or infinity above their range.
            pub fn $to_float(&self) -> $float {
                const BIAS: u64 = $float::MAX_EXP as u64 - 1;
                let (top, dropped) = self.leading_word();
                let scale = $float::from_bits(((BIAS + dropped.min(BIAS)) << ($float::MANTISSA_DIGITS - 1)) as _);
                top as $float * scale
            }
        }

        impl Integer {
            /// The nearest float, the even one in a tie, or an infinity outside their range.
            pub fn $to_float(&self) -> $float {
                if self.is_negative() { -self.magnitude().$to_float() } else { self.magnitude().$to_float() }
            }
        }

        /// Rounds towards zero. NaN and the infinities are refused.
        impl TryFrom<$float> for Integer {
            type Error = Error;

            fn try_from(value: $float) -> Result<Self> {
                if !value.is_finite() {
                    return Err(Error::new(ErrorKind::InvalidArgument, "NaN and the infinities are no integers"));
                }
                let (mantissa, exponent, sign) = FloatCore::integer_decode(value);
                let magnitude = Natural::from(mantissa) << exponent.max(0) >> (-exponent).max(0);
                Ok(Self::signed(sign < 0, magnitude))
            }
        }

        /// Rounds towards zero. NaN, the infinities and values from -1 down are refused.
        impl TryFrom<$float> for Natural {
            type Error = Error;

            fn try_from(value: $float) -> Result<Self> {
                Integer::try_from(value)?.try_into()
            }
        }
    )*};
}

floats!(f32 to_f32, f64 to_f64);
