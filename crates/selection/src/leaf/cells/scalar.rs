//! Vectors of one cell.

use sunder_simd::Portable;

use super::{Bytes, MOST_NARROWED, Narrow};
use crate::word::Word;

impl Bytes for Portable {
    type Bytes = i8;

    #[inline(always)]
    fn splat_byte(self, byte: i8) -> i8 {
        byte
    }

    #[inline(always)]
    fn clamp_bytes(self, a: i8, least: i8, most: i8) -> i8 {
        a.max(least).min(most)
    }

    #[inline(always)]
    fn count_greater(self, counts: [i8; 2], a: i8, b: i8, _: i8) -> [i8; 2] {
        counts.map(|count| count.wrapping_add((a > b).into()))
    }

    #[inline(always)]
    fn set_of_greater(self, a: i8, b: i8) -> u64 {
        (a > b).into()
    }

    #[inline(always)]
    fn look_up(self, table: [i8; 16], index: i8) -> i8 {
        table[index as usize % table.len()]
    }
}

impl<W: Word> Narrow<W> for Portable {
    #[inline(always)]
    fn and(self, a: W, b: W) -> W {
        a & b
    }

    #[inline(always)]
    fn shift_right(self, a: W, bits: u32) -> W {
        a.unsigned_shr(bits)
    }

    #[inline(always)]
    fn clamped_sum(self, a: W, b: W, least: W, most: W) -> W {
        // Rounding a sum of two `f32` to `f64` first never changes it.
        W::of_float((a.as_float() + b.as_float()).clamp(least.as_float(), most.as_float()))
    }

    #[inline(always)]
    fn narrow(self, words: &[W; MOST_NARROWED]) -> i8 {
        (words[0].into().clamp(0, 255) - 128) as i8
    }
}
