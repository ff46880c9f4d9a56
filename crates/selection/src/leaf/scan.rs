//! Passes that look for something: a key on one side of a cut, the end of a run, the least or the greatest key.

use bytemuck::cast_slice;
use sunder_simd::prefetch;

use super::{
    lanes::{Lanes, hidden_one},
    merge::reverse,
    order::Compare,
};
use crate::{wanted::End, word::Word};

const UNROLL: usize = 4;
/// How far ahead a pass prefetches. The processor's own prefetcher stops at the end of each page.
pub const PREFETCH_BYTES: isize = 8192;
const CACHE_LINE: usize = 64;

/// Prefetches the `len` words that lie `bytes` away from `words`.
#[inline(always)]
pub fn prefetch_words<W>(words: *const W, len: usize, bytes: isize) {
    for line in 0..(len * size_of::<W>()).div_ceil(CACHE_LINE) {
        prefetch(words.wrapping_byte_offset(bytes).wrapping_byte_add(line * CACHE_LINE));
    }
}

/// The first position in `keys`, none or a vector or more, that `hits(at)` puts in its set of lanes; or the length.
#[inline(always)]
fn first_hit<W: Word, S: Lanes<W>>(keys: &[W], hits: impl Fn(usize) -> u32) -> usize {
    let (len, mut at) = (keys.len(), 0);
    while at + UNROLL * S::LANES <= len {
        prefetch_words(keys.as_ptr().wrapping_add(at), UNROLL * S::LANES, PREFETCH_BYTES);
        let mut sets = [0; UNROLL];
        for (i, set) in sets.iter_mut().enumerate() {
            *set = hits(at + i * S::LANES);
        }
        if sets.iter().fold(0, |any, set| any | set) != 0 {
            let joined = sets.iter().rfold(0, |joined, &set| joined << S::LANES | u64::from(set));
            return at + joined.trailing_zeros() as usize;
        }
        at += UNROLL * S::LANES;
    }
    while at < len {
        at = at.min(len - S::LANES);
        match hits(at) {
            0 => at += S::LANES,
            set => return at + set.trailing_zeros() as usize,
        }
    }
    len
}

/// The position of the first key on `side` of the ordinal `limit`, or the length.
#[inline(always)]
pub fn find<W: Word, S: Lanes<W>>(simd: S, keys: &[W], side: End, compare: impl Compare<W>, limit: W) -> usize {
    assert!(keys.is_empty() || keys.len() >= S::LANES);
    let bound = simd.splat(compare.bound(limit));
    let inverted = if side == End::Low { S::ALL } else { 0 };
    first_hit::<W, S>(
        keys,
        #[inline(always)]
        // SAFETY: `first_hit` names only vectors inside the length.
        |at| compare.highs(simd, unsafe { simd.load(keys.as_ptr().add(at)) }, bound) ^ inverted,
    )
}

/// The length of the longest start of `keys` in which no key is above the next.
#[inline(always)]
pub fn ascending_run<W: Word, S: Lanes<W>>(simd: S, keys: &[W], compare: impl Compare<W>) -> usize {
    let Some(pairs) = keys.len().checked_sub(1) else { return 0 };
    assert!(pairs == 0 || pairs >= S::LANES);
    1 + first_hit::<W, S>(
        &keys[..pairs],
        #[inline(always)]
        |at| {
            // SAFETY: `first_hit` names only vectors inside the first `pairs` keys, and there is one more.
            let (current, next) = unsafe { (simd.load(keys.as_ptr().add(at)), simd.load(keys.as_ptr().add(at + 1))) };
            compare.highs(simd, current, compare.view(simd, next))
        },
    )
}

/// The ordinal at `end` of the keys, of which there must be a vector or more. `compare` must view keys as ordinals.
#[inline(always)]
pub fn extreme<W: Word, S: Lanes<W>>(simd: S, keys: &[W], end: End, compare: impl Compare<W>) -> W {
    let last = keys.len().checked_sub(S::LANES).expect("a whole vector");
    let pick = if end == End::Low { W::min } else { W::max };
    let mut best = [simd.splat(if end == End::Low { W::MAX } else { W::MIN }); UNROLL];
    for group in 0..keys.len().div_ceil(UNROLL * S::LANES) {
        for (i, best) in best.iter_mut().enumerate() {
            // SAFETY: a vector at or before `last` is inside `keys`.
            let vector = unsafe { simd.load(keys.as_ptr().add(last.min((group * UNROLL + i) * S::LANES))) };
            let (least, most) = simd.sort_pair(*best, compare.view(simd, vector));
            *best = if end == End::Low { least } else { most };
        }
    }
    let words: &[W] = cast_slice(&best);
    words.iter().copied().fold(words[0], pick)
}

/// The values that [`occurrences`] counts together, so that each load serves several comparisons.
pub const COUNTED: usize = 4;

/// How many of the keys, fewer than 2^31, have the bits of each of the `values`.
#[inline(always)]
pub fn occurrences<W: Word, S: Lanes<W>>(simd: S, keys: &[W], values: [W; COUNTED]) -> [usize; COUNTED] {
    let (groups, ones) = (keys.chunks_exact(UNROLL * S::LANES), simd.splat(hidden_one()));
    let (tail, mut counts) = (groups.remainder(), [[simd.splat(W::zero()); 2]; COUNTED]);
    for group in groups {
        prefetch_words(group.as_ptr(), group.len(), PREFETCH_BYTES);
        for i in 0..UNROLL {
            // SAFETY: the group has that many vectors.
            let keys = unsafe { simd.load(group.as_ptr().add(i * S::LANES)) };
            for (counts, &value) in counts.iter_mut().zip(&values) {
                counts[i % 2] = simd.count(counts[i % 2], simd.equal(keys, simd.splat(value)), ones);
            }
        }
    }
    let mut totals = [0; COUNTED];
    for ((total, [even, odd]), value) in totals.iter_mut().zip(counts).zip(values) {
        let sums = [simd.add(even, odd)];
        let in_groups = cast_slice::<_, W>(&sums).iter().fold(W::zero(), |sum, lane| sum.wrapping_add(lane));
        *total = in_groups.into() as usize + tail.iter().filter(|&&key| key == value).count();
    }
    totals
}

/// Swaps `front` with the mirror image of `back`, which is as long.
#[inline(always)]
pub fn swap_mirrored<W: Word, S: Lanes<W>>(simd: S, front: &mut [W], back: &mut [W]) {
    let (mut fronts, mut backs) = (front.chunks_exact_mut(S::LANES), back.rchunks_exact_mut(S::LANES));
    for (front, back) in fronts.by_ref().zip(backs.by_ref()) {
        prefetch(front.as_ptr().wrapping_byte_offset(PREFETCH_BYTES));
        prefetch(back.as_ptr().wrapping_byte_offset(-PREFETCH_BYTES));
        // SAFETY: each chunk is one vector.
        unsafe {
            let (a, b) = (simd.load(front.as_ptr()), simd.load(back.as_ptr()));
            simd.store(front.as_mut_ptr(), reverse(simd, b));
            simd.store(back.as_mut_ptr(), reverse(simd, a));
        }
    }
    for (a, b) in fronts.into_remainder().iter_mut().zip(backs.into_remainder().iter_mut().rev()) {
        std::mem::swap(a, b);
    }
}
