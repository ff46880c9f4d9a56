//! Merging by vectors, from the top down.
//!
//! Each step faces the last two vectors of one sequence with the mirror image of those of the other. The maxima are the
//! greatest keys of both and form a bitonic sequence, which is sorted; the comparisons tell how many each gave up.

use super::{
    lanes::{Lanes, MOST_LANES},
    network::sort_bitonic_lanes,
};
use crate::word::{Coding, Word};

/// How many copies of the least key must come before the second sequence of a merge.
pub const SENTINELS: usize = 2 * MOST_LANES;

#[inline(always)]
pub fn reverse<W: Word, S: Lanes<W>>(simd: S, vector: S::Vector) -> S::Vector {
    match S::LANES {
        1 => vector,
        2 => simd.mirror::<2>(vector),
        4 => simd.mirror::<4>(vector),
        8 => simd.mirror::<8>(vector),
        _ => simd.mirror::<16>(vector),
    }
}

/// Merges `keys[..kept]` and the keys after the sentinels of `padded` into all of `keys`, both being sorted by ordinal.
///
/// It stops when the second is used up or the first is down to less than two vectors, and returns what is left of each.
#[inline(always)]
pub fn merge_down<W: Word, S: Lanes<W>>(
    simd: S,
    keys: &mut [W],
    mut kept: usize,
    padded: &[W],
    coding: Coding<W>,
) -> (usize, usize) {
    let step = 2 * S::LANES;
    let mut others = keys[kept..].len();
    assert!(padded.len().checked_sub(SENTINELS) == Some(others));
    let (first, second) = (keys.as_mut_ptr(), padded.as_ptr().wrapping_add(SENTINELS));
    while kept >= step && others > 0 {
        // SAFETY: `kept` is at least a step, the sentinels cover a step before `second`, and `kept + others` never
        // exceeds the length of `keys`.
        unsafe {
            let (a, b) = (first.add(kept - step), second.add(others).sub(step));
            let a_low = simd.encode(simd.load(a), coding);
            let a_high = simd.encode(simd.load(a.add(S::LANES)), coding);
            let b_low = reverse(simd, simd.encode(simd.load(b), coding));
            let b_high = reverse(simd, simd.encode(simd.load(b.add(S::LANES)), coding));
            // A tie goes to the first sequence, so no sentinel is ever taken.
            let taken = simd.set_of(simd.greater(b_high, a_low)).count_ones()
                + simd.set_of(simd.greater(b_low, a_high)).count_ones();
            let maxima = simd.sort_pair(simd.sort_pair(a_low, b_high).1, simd.sort_pair(a_high, b_low).1);
            let (low, high) = sort_bitonic_lanes(simd, maxima);
            simd.store(a.add(others), simd.decode(low, coding));
            simd.store(a.add(others + S::LANES), simd.decode(high, coding));
            assert!(taken as usize <= others, "a sentinel is not the least key");
            kept -= step - taken as usize;
            others -= taken as usize;
        }
    }
    (kept, others)
}
