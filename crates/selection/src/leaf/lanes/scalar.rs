//! Vectors of one word: every leaf then becomes its branchless scalar form.

use std::hint::select_unpredictable;

use sunder_simd::Portable;

use super::Lanes;
use crate::word::{self, Word};

impl<W: Word> Lanes<W> for Portable {
    type Vector = W;
    type Mask = bool;

    #[inline(always)]
    fn splat(self, word: W) -> W {
        word
    }

    #[inline(always)]
    fn add(self, a: W, b: W) -> W {
        a.wrapping_add(&b)
    }

    #[inline(always)]
    fn flip_negative(self, a: W, bits: W) -> W {
        word::flip_negative(a, bits)
    }

    #[inline(always)]
    fn equal(self, a: W, b: W) -> bool {
        a == b
    }

    #[inline(always)]
    fn greater(self, a: W, b: W) -> bool {
        a > b
    }

    #[inline(always)]
    fn greater_as_floats(self, a: W, b: W) -> bool {
        !a.as_float().le(&b.as_float())
    }

    #[inline(always)]
    fn without(self, a: bool, b: bool) -> bool {
        a & !b
    }

    #[inline(always)]
    fn set_of(self, mask: bool) -> u32 {
        mask.into()
    }

    #[inline(always)]
    fn select(self, mask: bool, chosen: W, otherwise: W) -> W {
        select_unpredictable(mask, chosen, otherwise)
    }

    #[inline(always)]
    fn count(self, counts: W, mask: bool, _: W) -> W {
        counts + W::truncated(mask.into())
    }

    #[inline(always)]
    fn sort_pair(self, a: W, b: W) -> (W, W) {
        (select_unpredictable(a > b, b, a), select_unpredictable(a > b, a, b))
    }

    #[inline(always)]
    fn mirror<const GROUP: usize>(self, a: W) -> W {
        a
    }

    #[inline(always)]
    fn trade<const GROUP: usize>(self, a: W, b: W) -> (W, W) {
        (a, b)
    }

    #[inline(always)]
    fn split(self, a: W, _: u32, _: usize) -> W {
        a
    }
}
