//! Partition when one side is rare: the pass only reads the other keys, so most cache lines are never written back.

use bytemuck::{cast_slice, pod_read_unaligned};
use sunder_simd::Portable;

use super::{
    lanes::{Lanes, SET},
    order::Compare,
    scan::{PREFETCH_BYTES, prefetch_words},
};
use crate::{generic::partition::position, wanted::End, word::Word};

/// The keys that are searched before those found are moved, so that neither loop ends often.
const BATCH: usize = 8 * SET;
/// The positions that are noted between two tests for the end of a set.
const ROUND: usize = 4;

/// Swaps the keys on `side` of the ordinal `limit` to the front, and returns their number.
#[inline(always)]
pub fn gather<W: Word, S: Lanes<W>>(simd: S, keys: &mut [W], side: End, compare: impl Compare<W>, limit: W) -> usize {
    let bound = compare.bound(limit);
    // Without vectors, a branch on each key costs less than a set.
    let in_sets = if S::LANES == 1 { 0 } else { keys.len() / SET * SET };
    let (mut positions, mut gathered) = ([0; BATCH], 0);
    for start in (0..in_sets).step_by(BATCH) {
        let mut found = 0;
        for (i, words) in keys[start..].as_chunks::<SET>().0.iter().take(BATCH / SET).enumerate() {
            prefetch_words(words.as_ptr(), SET, PREFETCH_BYTES);
            let mut set = if side == End::Low { u64::MAX } else { 0 };
            for (j, vector) in words.chunks_exact(S::LANES).enumerate() {
                let highs = compare.highs(simd, pod_read_unaligned(cast_slice(vector)), simd.splat(bound));
                set ^= u64::from(highs) << (j * S::LANES);
            }
            note_members(set, i * SET, &mut positions[found..]);
            found += set.count_ones() as usize;
        }
        for &position in &positions[..found] {
            keys.swap(gathered, start + usize::from(position));
            gathered += 1;
        }
    }
    let (is_on_side, mut next) =
        (|&key: &W| compare.highs(Portable, key, bound) == u32::from(side == End::High), in_sets);
    while let Some(skipped) = position(keys[next..].iter(), is_on_side) {
        keys.swap(gathered, next + skipped);
        (gathered, next) = (gathered + 1, next + skipped + 1);
    }
    gathered
}

/// Writes the members of `set`, each plus `first`, and then junk to the end of a round. Most sets take one round.
#[inline(always)]
fn note_members(mut set: u64, first: usize, positions: &mut [u16]) {
    for round in positions.as_chunks_mut::<ROUND>().0 {
        for position in round {
            *position = first as u16 + set.trailing_zeros() as u16;
            set &= set.wrapping_sub(1);
        }
        if set == 0 {
            return;
        }
    }
}
