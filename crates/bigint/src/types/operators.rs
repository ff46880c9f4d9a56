//! The operators, for every mix of values, references and primitives.
//!
//! Each has two definitions: one from two references, and one in place, which a left operand by value reuses.

use std::{
    borrow::Borrow,
    iter::{Product, Sum},
    ops::{
        Add, AddAssign, BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Div, DivAssign, Mul, MulAssign,
        Neg, Not, Rem, RemAssign, Shl, ShlAssign, Shr, ShrAssign, Sub, SubAssign,
    },
};

use num_traits::PrimInt;
use sunder_core::{Context, OrPanic};

use crate::{Integer, Natural};

macro_rules! operator {
    ($type:ty, $primitives:tt, $Op:ident $op:ident $Assign:ident $assign:ident, |$a:ident, $b:ident| $new:expr) => {
        operator!($type, $primitives, $Op $op $Assign $assign, |$a, $b| $new, *$a = $Op::$op(&*$a, $b));
    };
    (
        $type:ty, [$($primitive:ty)*], $Op:ident $op:ident $Assign:ident $assign:ident,
        |$a:ident, $b:ident| $new:expr, $in_place:expr
    ) => {
        impl $Op<&$type> for &$type {
            type Output = $type;

            #[track_caller]
            fn $op(self, other: &$type) -> $type {
                let ($a, $b) = (self, other);
                $new
            }
        }

        impl $Assign<&$type> for $type {
            #[track_caller]
            fn $assign(&mut self, other: &$type) {
                let ($a, $b) = (self, other);
                $in_place;
            }
        }

        impl<T: Into<$type>> $Assign<T> for $type {
            #[track_caller]
            fn $assign(&mut self, other: T) {
                self.$assign(&other.into());
            }
        }

        impl<T> $Op<T> for $type
        where
            $type: $Assign<T>,
        {
            type Output = $type;

            #[track_caller]
            fn $op(mut self, other: T) -> $type {
                self.$assign(other);
                self
            }
        }

        impl<T: Into<$type>> $Op<T> for &$type {
            type Output = $type;

            #[track_caller]
            fn $op(self, other: T) -> $type {
                self.$op(&other.into())
            }
        }

        $(
            operator!(@left $primitive, $type, $type, $Op $op);
            operator!(@left $primitive, &$type, $type, $Op $op);
        )*
    };
    (@left $primitive:ty, $right:ty, $type:ty, $Op:ident $op:ident) => {
        impl $Op<$right> for $primitive {
            type Output = $type;

            #[inline]
            #[track_caller]
            fn $op(self, other: $right) -> $type {
                <$type>::from(self).$op(other)
            }
        }
    };
}

macro_rules! natural {
    ($($definition:tt)*) => { operator!(Natural, [u8 u16 u32 u64 u128 usize], $($definition)*); };
}

natural!(Add add AddAssign add_assign, |a, b| a.plus(b), a.add_in_place(b));
natural!(Sub sub SubAssign sub_assign, |a, b| a.minus(b), a.sub_in_place(b));
natural!(Mul mul MulAssign mul_assign, |a, b| a.times(b), a.mul_in_place(b));
natural!(Div div DivAssign div_assign, |a, b| a.quotient(b));
natural!(Rem rem RemAssign rem_assign, |a, b| a.remainder(b));
natural!(BitAnd bitand BitAndAssign bitand_assign, |a, b| a.and(b));
natural!(BitOr bitor BitOrAssign bitor_assign, |a, b| a.clone().bitor(b), a.or_in_place(b));
natural!(BitXor bitxor BitXorAssign bitxor_assign, |a, b| a.clone().bitxor(b), a.xor_in_place(b));

macro_rules! integer {
    ($($definition:tt)*) => {
        operator!(Integer, [u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize], $($definition)*);
    };
}

integer!(Add add AddAssign add_assign, |a, b| a.plus(b, false), a.add_in_place(b, false));
integer!(Sub sub SubAssign sub_assign, |a, b| a.plus(b, true), a.add_in_place(b, true));
integer!(Mul mul MulAssign mul_assign, |a, b| a.mul_with(b, Context::global()).or_panic(), a.mul_in_place(b));
integer!(Div div DivAssign div_assign, |a, b| a.div_rem(b).0);
integer!(Rem rem RemAssign rem_assign, |a, b| Integer::signed(a.is_negative(), a.magnitude() % b.magnitude()));
integer!(BitAnd bitand BitAndAssign bitand_assign, |a, b| a.bitwise(b, u64::bitand));
integer!(BitOr bitor BitOrAssign bitor_assign, |a, b| a.bitwise(b, u64::bitor));
integer!(BitXor bitxor BitXorAssign bitxor_assign, |a, b| a.bitwise(b, u64::bitxor));

/// Any count above `u64::MAX` has the same effect as that one.
#[track_caller]
fn shift_count(bits: impl PrimInt) -> u64 {
    assert!(bits.to_u128().is_some(), "a shift count must not be negative");
    bits.to_u64().unwrap_or(u64::MAX)
}

macro_rules! shift {
    ($Op:ident $op:ident $Assign:ident $assign:ident for $($type:ty),*; |$a:ident, $bits:ident| $new:expr) => {$(
        impl<T: PrimInt> $Op<T> for &$type {
            type Output = $type;

            #[track_caller]
            fn $op(self, bits: T) -> $type {
                let ($a, $bits) = (self, shift_count(bits));
                $new
            }
        }

        impl<T: PrimInt> $Op<T> for $type {
            type Output = $type;

            #[track_caller]
            fn $op(self, bits: T) -> $type {
                (&self).$op(bits)
            }
        }

        impl<T: PrimInt> $Assign<T> for $type {
            #[track_caller]
            fn $assign(&mut self, bits: T) {
                *self = (&*self).$op(bits);
            }
        }
    )*};
}

shift!(Shl shl ShlAssign shl_assign for Natural, Integer; |a, bits| a.try_shl(bits).or_panic());
shift!(Shr shr ShrAssign shr_assign for Natural, Integer; |a, bits| a.shifted_right(bits));

macro_rules! unary {
    ($Op:ident $op:ident, |$a:ident| $new:expr) => {
        impl $Op for Integer {
            type Output = Integer;

            #[inline]
            fn $op(self) -> Integer {
                let $a = self;
                $new
            }
        }

        impl $Op for &Integer {
            type Output = Integer;

            #[inline]
            fn $op(self) -> Integer {
                self.clone().$op()
            }
        }
    };
}

unary!(Neg neg, |a| Integer::signed(!a.is_negative(), a.into_magnitude()));
unary!(Not not, |a| a.neg().sub(1));

/// Products go through a balanced tree: a fold would take quadratic time.
macro_rules! sum_and_product {
    ($type:ty, $tree:ident) => {
        impl<T> Sum<T> for $type
        where
            $type: AddAssign<T>,
        {
            fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
                terms.fold(Self::ZERO, Add::add)
            }
        }

        impl<T: Into<$type>> Product<T> for $type {
            fn product<I: Iterator<Item = T>>(factors: I) -> Self {
                $tree(&factors.map(T::into).collect::<Vec<Self>>())
            }
        }

        impl<'a> Product<&'a $type> for $type {
            fn product<I: Iterator<Item = &'a $type>>(factors: I) -> Self {
                $tree(&factors.collect::<Vec<_>>())
            }
        }
    };
}

sum_and_product!(Natural, natural_product);
sum_and_product!(Integer, integer_product);

fn natural_product(factors: &[impl Borrow<Natural>]) -> Natural {
    Natural::product_with(factors, Context::global()).or_panic()
}

fn integer_product(factors: &[impl Borrow<Integer>]) -> Integer {
    let negatives = factors.iter().map(Borrow::borrow).filter(|factor| factor.is_negative()).count();
    let magnitudes: Vec<_> = factors.iter().map(|factor| factor.borrow().magnitude()).collect();
    Integer::signed(negatives % 2 == 1, natural_product(&magnitudes))
}
