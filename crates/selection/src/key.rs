//! The types that have vector paths, and the erasure that lets them share two compiled copies of each algorithm.

use bytemuck::{Pod, cast, cast_slice, cast_slice_mut};
use sunder_core::{Context, Result};

use crate::{
    quantile::{self, Neighbours, Query},
    search::{self, Side},
    word::{Coding, Kind},
};

/// A type whose median and quantiles can be taken: a [`Key`], or an integer of 8 or 16 bits.
pub trait Number: Copy + PartialOrd + Send + Sync + 'static + sealed::Number {}

/// A type with vector paths: `i32`, `u32`, `f32`, `i64`, `u64`, `f64`, `isize` or `usize`.
///
/// Floats order as in NumPy: -0.0 equals 0.0, and NaNs of either sign equal each other and come last.
pub trait Key: Number + sealed::Key {}

pub(crate) mod sealed {
    use super::{Context, Kind, Neighbours, Pod, Query, Result, Side};

    // No function takes `self`, so that none competes with a method of the user's other traits.
    pub trait Number: Pod {
        fn of_ordinal(ordinal: i64) -> Self;
        fn as_double(value: Self) -> f64;
        /// `high - low`, rounded once.
        fn gap_between(low: Self, high: Self) -> f64;
        fn neighbours_in(values: &[Self], query: Query, cx: &Context) -> Result<Vec<Neighbours>>;
    }

    pub trait Key: Number {
        const KEY_KIND: Kind;

        fn ordinal_of(key: Self) -> i64;
        fn bounds_in(out: &mut [usize], sorted: &[Self], keys: &[Self], side: Side, cx: &Context);
    }
}

macro_rules! gap {
    (Float, $low:ident, $high:ident) => {
        $high as f64 - $low as f64
    };
    ($integer:ident, $low:ident, $high:ident) => {
        $high.abs_diff($low) as f64
    };
}

macro_rules! keys {
    ($($key:ty: $kind:ident in $word:ty),*) => {$(
        impl Number for $key {}
        impl Key for $key {}

        impl sealed::Number for $key {
            #[inline]
            fn of_ordinal(ordinal: i64) -> Self {
                cast(Coding::of(Kind::$kind).decode(ordinal as $word))
            }

            #[inline]
            fn as_double(value: Self) -> f64 {
                value as f64
            }

            #[inline]
            fn gap_between(low: Self, high: Self) -> f64 {
                gap!($kind, low, high)
            }

            fn neighbours_in(values: &[Self], query: Query, cx: &Context) -> Result<Vec<Neighbours>> {
                quantile::neighbours_of_keys(erase(values), query, cx)
            }
        }

        impl sealed::Key for $key {
            const KEY_KIND: Kind = Kind::$kind;

            #[inline]
            fn ordinal_of(key: Self) -> i64 {
                Coding::<$word>::of(Kind::$kind).encode(cast(key)).into()
            }

            fn bounds_in(out: &mut [usize], sorted: &[Self], keys: &[Self], side: Side, cx: &Context) {
                search::bounds(out, sorted, keys, side, cx);
            }
        }
    )*};
}

keys!(i32: Signed in i32, u32: Unsigned in i32, f32: Float in i32);
keys!(i64: Signed in i64, u64: Unsigned in i64, f64: Float in i64);
#[cfg(target_pointer_width = "64")]
keys!(isize: Signed in i64, usize: Unsigned in i64);
#[cfg(target_pointer_width = "32")]
keys!(isize: Signed in i32, usize: Unsigned in i32);

macro_rules! short_integers {
    ($($number:ty),*) => {$(
        impl Number for $number {}

        impl sealed::Number for $number {
            #[inline]
            fn of_ordinal(ordinal: i64) -> Self {
                ordinal as Self
            }

            #[inline]
            fn as_double(value: Self) -> f64 {
                value.into()
            }

            #[inline]
            fn gap_between(low: Self, high: Self) -> f64 {
                high.abs_diff(low).into()
            }

            fn neighbours_in(values: &[Self], query: Query, _: &Context) -> Result<Vec<Neighbours>> {
                quantile::neighbours_by_counting(values, query)
            }
        }
    )*};
}

short_integers!(i8, u8, i16, u16);

/// A slice of keys whose type is known only at run time.
pub(crate) enum Erased<Narrow, Wide> {
    Narrow(Narrow, Kind),
    Wide(Wide, Kind),
}

pub(crate) type Keys<'a> = Erased<&'a [i32], &'a [i64]>;
pub(crate) type KeysMut<'a> = Erased<&'a mut [i32], &'a mut [i64]>;

pub(crate) fn erase<T: Key>(keys: &[T]) -> Keys<'_> {
    if size_of::<T>() == size_of::<i32>() {
        Erased::Narrow(cast_slice(keys), T::KEY_KIND)
    } else {
        Erased::Wide(cast_slice(keys), T::KEY_KIND)
    }
}

pub(crate) fn erase_mut<T: Key>(keys: &mut [T]) -> KeysMut<'_> {
    if size_of::<T>() == size_of::<i32>() {
        Erased::Narrow(cast_slice_mut(keys), T::KEY_KIND)
    } else {
        Erased::Wide(cast_slice_mut(keys), T::KEY_KIND)
    }
}

/// Evaluates the body with the words of erased keys and the engine for them.
macro_rules! with_engine {
    ($keys:expr, $cx:expr, |$engine:ident, $words:ident| $body:expr) => {
        match $keys {
            $crate::key::Erased::Narrow($words, kind) => {
                let $engine = $crate::engine::Engine::<i32>::new(kind, $cx);
                $body
            }
            $crate::key::Erased::Wide($words, kind) => {
                let $engine = $crate::engine::Engine::<i64>::new(kind, $cx);
                $body
            }
        }
    };
}
pub(crate) use with_engine;
