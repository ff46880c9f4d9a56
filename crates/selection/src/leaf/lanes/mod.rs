//! The vector operations that the leaves are written in, for each instruction set and width of word.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
pub mod avx512;
#[cfg(target_arch = "aarch64")]
mod neon;
mod scalar;

use bytemuck::Pod;
use num_traits::One;
use sunder_simd::Simd;

use crate::word::{Coding, Word};

/// The most words in any vector.
pub const MOST_LANES: usize = 16;
/// The keys whose comparisons, in several vectors, fill one `u64`.
pub const SET: usize = u64::BITS as usize;

/// A one that the compiler cannot see through, or it would make two instructions of each masked increment.
#[inline(always)]
pub fn hidden_one<T: One>() -> T {
    std::hint::black_box(T::one())
}

/// A token's operations on vectors of signed words. In a set of lanes as a `u32`, bit i stands for lane i.
pub trait Lanes<W: Word>: Simd {
    /// `LANES` words.
    type Vector: Pod;
    type Mask: Copy;
    const LANES: usize = size_of::<Self::Vector>() / size_of::<W>();
    /// The set of all lanes.
    const ALL: u32 = (1 << Self::LANES) - 1;

    fn splat(self, word: W) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a`, with `bits` inverted in its negative lanes.
    fn flip_negative(self, a: Self::Vector, bits: Self::Vector) -> Self::Vector;
    fn equal(self, a: Self::Vector, b: Self::Vector) -> Self::Mask;
    fn greater(self, a: Self::Vector, b: Self::Vector) -> Self::Mask;
    /// Where `a <= b` is false of the words read as floats.
    fn greater_as_floats(self, a: Self::Vector, b: Self::Vector) -> Self::Mask;
    /// The lanes of `a` that are not in `b`.
    fn without(self, a: Self::Mask, b: Self::Mask) -> Self::Mask;
    fn set_of(self, mask: Self::Mask) -> u32;
    fn select(self, mask: Self::Mask, chosen: Self::Vector, otherwise: Self::Vector) -> Self::Vector;
    /// `counts`, plus one in the lanes of `mask`. `ones` must be a splat of [`hidden_one`].
    fn count(self, counts: Self::Vector, mask: Self::Mask, ones: Self::Vector) -> Self::Vector;
    /// The minimum and the maximum of each lane.
    fn sort_pair(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
    /// Reverses each group of `GROUP` lanes, a power of two from 2 to `LANES`.
    fn mirror<const GROUP: usize>(self, a: Self::Vector) -> Self::Vector;
    /// Swaps the odd groups of `GROUP` lanes of `a` with the even ones of `b`: many transposes of two by two groups.
    fn trade<const GROUP: usize>(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
    /// Moves the lanes in `highs` to the top. The others, but for the lowest `skipped`, go to the bottom in order.
    fn split(self, a: Self::Vector, highs: u32, skipped: usize) -> Self::Vector;

    /// Moves the lanes in `members` to the bottom, in order.
    #[inline(always)]
    fn pack(self, a: Self::Vector, members: u32) -> Self::Vector {
        self.split(a, members ^ Self::ALL, 0)
    }

    /// # Safety
    /// `LANES` words must be readable at `from`.
    #[inline(always)]
    unsafe fn load(self, from: *const W) -> Self::Vector {
        // SAFETY: the caller vouches for the memory, and any bits are a vector.
        unsafe { from.cast::<Self::Vector>().read_unaligned() }
    }

    /// # Safety
    /// `LANES` words must be writable at `to`.
    #[inline(always)]
    unsafe fn store(self, to: *mut W, vector: Self::Vector) {
        // SAFETY: the caller vouches for the memory.
        unsafe { to.cast::<Self::Vector>().write_unaligned(vector) }
    }

    #[inline(always)]
    fn encode(self, keys: Self::Vector, coding: Coding<W>) -> Self::Vector {
        self.add(self.flip_negative(keys, self.splat(coding.flip)), self.splat(coding.offset))
    }

    #[inline(always)]
    fn decode(self, ordinals: Self::Vector, coding: Coding<W>) -> Self::Vector {
        let shifted = self.add(ordinals, self.splat(W::zero().wrapping_sub(&coding.offset)));
        self.flip_negative(shifted, self.splat(coding.flip))
    }
}

/// Wraps each method's body, which calls intrinsics of the token's instruction set on registers alone.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! intrinsics {
    ($(fn $name:ident $(<const $group:ident>)? ($($argument:ident: $type:ty),*) -> $result:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name $(<const $group: usize>)? (self, $($argument: $type),*) -> $result {
            // SAFETY: `self` proves that the processor has the instructions, none of which touches memory.
            unsafe { $body }
        }
    )*};
}
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(super) use intrinsics;

/// For each set of high lanes, the byte or word indices that move them to the top and keep both sides in order.
///
/// A lane has `UNITS / log2(SETS)` indices.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
const fn split_table<const SETS: usize, const UNITS: usize>() -> [[u8; UNITS]; SETS] {
    let units_per_lane = UNITS / SETS.ilog2() as usize;
    let mut table = [[0; UNITS]; SETS];
    let mut highs = 0;
    while highs < SETS {
        let mut next = [0, UNITS - units_per_lane * highs.count_ones() as usize];
        let mut unit = 0;
        while unit < UNITS {
            let side = highs >> (unit / units_per_lane) & 1;
            table[highs][next[side]] = unit as u8;
            next[side] += 1;
            unit += 1;
        }
        highs += 1;
    }
    table
}

/// The row of a split table. Skipped lanes count as the first highs, which puts them between the two sides.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
#[inline(always)]
fn split_row<T: Copy, const SETS: usize>(table: &[T; SETS], highs: u32, skipped: usize) -> T {
    table[(highs as usize | ((1 << skipped) - 1)) % SETS]
}
