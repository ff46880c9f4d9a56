//! The unsigned type and its storage.

mod arithmetic;
mod bits;
mod number_theory;

use std::cmp::Ordering;

use sunder_core::{OrPanic, Result, memory};

use crate::{
    MAX_LIMBS,
    arith::{compare, trimmed},
    too_large,
};

/// An unsigned integer of up to [`MAX_BITS`](crate::MAX_BITS) bits. Values below 2^128 need no heap.
///
/// Operators take values, references and unsigned primitives. They and the plain methods use
/// [`Context::global`](crate::Context::global), and panic where the method ending in `_with` gives an error. A
/// difference below zero panics too.
///
/// ```
/// use sunder_bigint::Natural;
///
/// let mersenne = (Natural::ONE << 127) - 1u32;
/// assert_eq!((&mersenne * &mersenne % 1_000_000u32).to_string(), "198529");
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Natural(Storage);

/// Each value has one form, so that equality and hashes may be derived.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Storage {
    Inline([u64; 2]),
    /// At least three limbs, of which the top one is not zero.
    Heap(Vec<u64>),
}

/// Results are computed on the stack up to this length, which covers all those of two inline operands.
const STACK_LIMBS: usize = 4;

impl Natural {
    /// The number 0.
    pub const ZERO: Self = Self::new(0);
    /// The number 1.
    pub const ONE: Self = Self::new(1);

    /// A number from a primitive, also in a constant.
    #[inline]
    pub const fn new(value: u128) -> Self {
        Self(Storage::Inline([value as u64, (value >> 64) as u64]))
    }

    /// The number with these limbs, least significant first. A vector is taken over without a copy.
    #[inline]
    pub fn from_limbs(limbs: impl AsRef<[u64]> + Into<Vec<u64>>) -> Self {
        match *trimmed(limbs.as_ref()) {
            [] => Self::ZERO,
            [low] => Self(Storage::Inline([low, 0])),
            [low, high] => Self(Storage::Inline([low, high])),
            ref significant => {
                let len = significant.len();
                let mut limbs = limbs.into();
                limbs.truncate(len);
                Self(Storage::Heap(limbs))
            }
        }
    }

    /// The limbs, least significant first, with no leading zero: none for 0.
    #[inline]
    pub fn limbs(&self) -> &[u64] {
        match &self.0 {
            Storage::Inline(limbs) => trimmed(limbs),
            Storage::Heap(limbs) => limbs,
        }
    }

    /// [`Natural::limbs`] as a vector, without a copy if they are on the heap.
    pub fn into_limbs(self) -> Vec<u64> {
        match self.0 {
            Storage::Inline(limbs) => trimmed(&limbs).to_vec(),
            Storage::Heap(limbs) => limbs,
        }
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.inline() == Some(0)
    }

    /// The value, if it is below 2^128.
    #[inline]
    pub(super) fn inline(&self) -> Option<u128> {
        match self.0 {
            Storage::Inline([low, high]) => Some(u128::from(high) << 64 | u128::from(low)),
            Storage::Heap(_) => None,
        }
    }

    /// The number that `write` leaves in `len` limbs, which start as zeros, and what it returns.
    #[inline]
    pub(super) fn build_with<T>(len: usize, write: impl FnOnce(&mut [u64]) -> Result<T>) -> Result<(Self, T)> {
        if len > MAX_LIMBS {
            return Err(too_large());
        }
        let (mut stack, mut heap) = ([0; STACK_LIMBS], Vec::new());
        if len > STACK_LIMBS {
            heap = memory::zeroed_vec(len)?;
        }
        let result = write(stack.get_mut(..len).unwrap_or(&mut heap))?;
        Ok((if len > STACK_LIMBS { Self::from_limbs(heap) } else { Self::from_limbs(stack) }, result))
    }

    /// [`Natural::build_with`], for the number alone.
    #[inline]
    pub(super) fn build<T>(len: usize, write: impl FnOnce(&mut [u64]) -> Result<T>) -> Result<Self> {
        Ok(Self::build_with(len, write)?.0)
    }

    /// [`Natural::build`], for the linear operations that can only fail for lack of memory.
    #[inline]
    #[track_caller]
    pub(super) fn filled(len: usize, write: impl FnOnce(&mut [u64])) -> Self {
        Self::build(len, |limbs| {
            write(limbs);
            Ok(())
        })
        .or_panic()
    }

    /// Lets `change` work in place on the limbs, with zeros added on top up to `len`.
    #[inline]
    #[track_caller]
    fn update(&mut self, len: usize, change: impl FnOnce(&mut [u64])) {
        let len = len.max(self.limbs().len());
        *self = match std::mem::take(self).0 {
            Storage::Inline(limbs) => Self::filled(len.max(2), |room| {
                room[..2].copy_from_slice(&limbs);
                change(room);
            }),
            Storage::Heap(mut limbs) => {
                crate::check_bits(64 * len as u128).or_panic();
                assert!(limbs.try_reserve(len - limbs.len()).is_ok(), "cannot allocate {len} limbs");
                limbs.resize(len, 0);
                change(&mut limbs);
                Self::from_limbs(limbs)
            }
        };
    }
}

impl Default for Natural {
    #[inline]
    fn default() -> Self {
        Self::ZERO
    }
}

impl Ord for Natural {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        compare(self.limbs(), other.limbs())
    }
}

impl PartialOrd for Natural {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
