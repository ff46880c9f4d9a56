//! Keys as machine words, and the integers that order them.
//!
//! Every key type is stored as `i32` or `i64` and has a [`Coding`]: a bijection onto *ordinals*, signed integers in the
//! order of the keys. So each algorithm is compiled for two widths, whatever the number of key types.

use std::{fmt::Debug, ops::RangeInclusive};

use bytemuck::Pod;
use num_traits::{PrimInt, WrappingAdd, WrappingSub};
use sunder_simd::{Arch, with_token};

use crate::leaf::Leaves;

/// `i32` or `i64`.
pub trait Word: PrimInt + WrappingAdd + WrappingSub + Pod + Into<i64> + Debug + Send + Sync {
    const BITS: usize;
    const MIN: Self;
    const MAX: Self;
    /// The fraction field of the float of this width.
    const FRACTION: Self;
    /// The exponent field, which is also the pattern of infinity.
    const EXPONENT: Self;

    /// The low bits of `value`.
    fn truncated(value: i64) -> Self;
    /// The value of the word read as a float.
    fn as_float(self) -> f64;
    /// The word of the nearest float.
    fn of_float(value: f64) -> Self;
    /// The vector code for this width.
    fn leaves(arch: Arch) -> &'static dyn Leaves<Self>;
}

macro_rules! word {
    ($word:ident, $float:ident) => {
        impl Word for $word {
            const BITS: usize = $word::BITS as usize;
            const MIN: Self = $word::MIN;
            const MAX: Self = $word::MAX;
            const FRACTION: Self = (1 << ($float::MANTISSA_DIGITS - 1)) - 1;
            const EXPONENT: Self = $float::INFINITY.to_bits() as $word;

            #[inline(always)]
            fn truncated(value: i64) -> Self {
                value as $word
            }

            #[inline(always)]
            fn as_float(self) -> f64 {
                $float::from_bits(self as _).into()
            }

            #[inline(always)]
            fn of_float(value: f64) -> Self {
                (value as $float).to_bits() as $word
            }

            fn leaves(arch: Arch) -> &'static dyn Leaves<Self> {
                // A token has no size, so this allocates nothing.
                with_token!(arch, |simd| Box::leak(Box::new(simd)))
            }
        }
    };
}

word!(i32, f32);
word!(i64, f64);

/// How the bits of a key are meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Signed,
    Unsigned,
    Float,
}

/// The map from keys to ordinals: flip some bits of the negative words, then add an offset.
///
/// Floats come out as -inf, .., -0, +0, .., +inf, and then all NaNs: the offset wraps the negative ones to the top.
#[derive(Clone, Copy, Debug)]
pub struct Coding<W> {
    pub flip: W,
    pub offset: W,
}

impl<W: Word> Coding<W> {
    #[inline]
    pub fn of(kind: Kind) -> Self {
        match kind {
            Kind::Signed => Self { flip: W::zero(), offset: W::zero() },
            Kind::Unsigned => Self { flip: W::zero(), offset: W::MIN },
            Kind::Float => Self { flip: W::MAX, offset: W::zero() - W::FRACTION },
        }
    }

    #[inline(always)]
    pub fn is_float(self) -> bool {
        self.flip != W::zero()
    }

    #[inline(always)]
    pub fn encode(self, key: W) -> W {
        flip_negative(key, self.flip).wrapping_add(&self.offset)
    }

    #[inline(always)]
    pub fn decode(self, ordinal: W) -> W {
        flip_negative(ordinal.wrapping_sub(&self.offset), self.flip)
    }

    /// The greatest ordinal that is no NaN.
    #[inline]
    pub fn last_number(self) -> W {
        if self.is_float() { self.encode(W::EXPONENT) } else { W::MAX }
    }

    /// The ordinal of the usual NaN of a float coding.
    pub fn nan(self) -> W {
        self.encode(W::EXPONENT | (W::FRACTION ^ W::FRACTION >> 1))
    }

    /// The ordinals of the zeros and subnormals of a float coding.
    #[inline]
    pub fn tiny(self) -> RangeInclusive<W> {
        self.encode(W::MIN | W::FRACTION)..=self.encode(W::FRACTION)
    }

    /// The ordinals of the keys that count as equal to that of `ordinal`: both zeros, all NaNs, or itself alone.
    #[inline]
    pub fn equals(self, ordinal: W) -> RangeInclusive<W> {
        let zeros = self.offset.wrapping_sub(&W::one())..=self.offset;
        if ordinal > self.last_number() {
            self.last_number() + W::one()..=W::MAX
        } else if self.is_float() && zeros.contains(&ordinal) {
            zeros
        } else {
            ordinal..=ordinal
        }
    }
}

/// `word`, with `bits` inverted if it is negative.
#[inline(always)]
pub fn flip_negative<W: Word>(word: W, bits: W) -> W {
    word ^ (word >> (W::BITS - 1) & bits)
}
