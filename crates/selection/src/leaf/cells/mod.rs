//! The vector operations that turn keys into cells of one byte, and those on the cells.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(target_arch = "aarch64")]
mod neon;
mod scalar;

use bytemuck::Pod;

use super::lanes::Lanes;
use crate::word::Word;

/// The most vectors of words that narrow to one of bytes.
pub const MOST_NARROWED: usize = size_of::<i64>();

/// A token's operations on vectors of signed bytes.
pub trait Bytes: Copy {
    type Bytes: Pod;
    /// The lanes of a vector of bytes.
    const BYTES: usize = size_of::<Self::Bytes>();

    fn splat_byte(self, byte: i8) -> Self::Bytes;
    fn clamp_bytes(self, a: Self::Bytes, least: Self::Bytes, most: Self::Bytes) -> Self::Bytes;
    /// Both `counts`, plus one where `a > b`. Neither may pass 255. `ones` is as for [`Lanes::count`].
    fn count_greater(
        self,
        counts: [Self::Bytes; 2],
        a: Self::Bytes,
        b: Self::Bytes,
        ones: Self::Bytes,
    ) -> [Self::Bytes; 2];
    /// The set of the lanes where `a > b`.
    fn set_of_greater(self, a: Self::Bytes, b: Self::Bytes) -> u64;
    /// The entry of the table at each index, which must be below 16.
    fn look_up(self, table: [i8; 16], indices: Self::Bytes) -> Self::Bytes;
}

/// A token's way from words to bytes.
pub trait Narrow<W: Word>: Lanes<W> + Bytes {
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Shifts zeros in, by fewer `bits` than a word has.
    fn shift_right(self, a: Self::Vector, bits: u32) -> Self::Vector;
    /// `a + b` of the words read as floats, held between `least` and `most`. A NaN in `a` stays a NaN.
    fn clamped_sum(self, a: Self::Vector, b: Self::Vector, least: Self::Vector, most: Self::Vector) -> Self::Vector;
    /// The first `BYTES` words in their order, each held between 0 and 255, less 128.
    fn narrow(self, words: &[Self::Vector; MOST_NARROWED]) -> Self::Bytes;
}
