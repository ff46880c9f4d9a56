//! Sorting a short part on a stage: a buffer on the stack that holds its ordinals, padded to whole networks.
//!
//! A part too long for one network takes two and a bitonic merge, which costs less than a partition and its pivot.

use super::{
    Room, Stack,
    lanes::{Lanes, MOST_LANES},
    merge::reverse,
    network::{MOST_ROWS, sort_bitonic_columns, sort_bitonic_lanes, sort_rows},
};
use crate::word::{Coding, Word};

/// A function that works on a fixed number of vectors.
type Network<S, W> = unsafe fn(S, *mut W);

/// Sorts at most twice [`MOST_ROWS`] vectors of keys into `target`, or in place.
#[inline(always)]
pub fn sort<W: Word, S: Lanes<W>>(simd: S, keys: &mut [W], target: Option<Room<W>>, coding: Coding<W>) {
    let (len, full) = (keys.len(), MOST_ROWS * S::LANES);
    assert!(len <= 2 * full, "too many keys for two networks");
    let mut stack = Stack::<{ (2 * MOST_ROWS + 1) * MOST_LANES * size_of::<i32>() }>::new();
    let stage = stack.room::<W>().as_mut_ptr();
    let from = keys.as_mut_ptr();
    let to = target.map_or(from, |room| room.first(len).as_mut_ptr());
    // SAFETY: the stage holds a vector more than two networks, and `from` and `to` each have `len` words.
    unsafe {
        for start in (0..len).step_by(full) {
            sort_run(simd, from.add(start), stage.add(start), full.min(len - start), coding);
        }
        if len > full {
            merge_runs(simd, stage, len);
        }
        recode::<W, S, false>(simd, stage, to, len, coding);
    }
}

/// Writes the sorted ordinals of `len` keys to `stage`, padded with the greatest ordinal to whole vectors.
///
/// # Safety
/// The keys must be readable and at most [`MOST_ROWS`] vectors. One vector more than that must be writable.
#[inline(always)]
unsafe fn sort_run<W: Word, S: Lanes<W>>(simd: S, from: *const W, stage: *mut W, len: usize, coding: Coding<W>) {
    let (rows, network): (usize, Network<S, W>) = match len.div_ceil(S::LANES) {
        0..=2 => (2, sort_rows::<W, S, 2>),
        3..=4 => (4, sort_rows::<W, S, 4>),
        5..=8 => (8, sort_rows::<W, S, 8>),
        9..=12 => (12, sort_rows::<W, S, 12>),
        13..=16 => (16, sort_rows::<W, S, 16>),
        17..=24 => (24, sort_rows::<W, S, 24>),
        _ => (MOST_ROWS, sort_rows::<W, S, MOST_ROWS>),
    };
    // SAFETY: the padding and the keys fill the network's rows between them.
    unsafe {
        for row in len / S::LANES..rows {
            simd.store(stage.add(row * S::LANES), simd.splat(W::MAX));
        }
        recode::<W, S, true>(simd, from, stage, len, coding);
        network(simd, stage);
    }
}

/// Merges the run of [`MOST_ROWS`] vectors at `stage` with the padded run after it, `len` ordinals in all.
///
/// The end of the first run faces the mirror image of the second. That leaves two bitonic sequences, one below the other.
///
/// # Safety
/// Both runs must be initialised, in a stage of twice [`MOST_ROWS`] vectors.
#[inline(always)]
unsafe fn merge_runs<W: Word, S: Lanes<W>>(simd: S, stage: *mut W, len: usize) {
    let row = |i: usize| stage.wrapping_add(i * S::LANES);
    let filled = len.div_ceil(S::LANES) - MOST_ROWS;
    let (rows, network): (usize, Network<S, W>) = match filled {
        0..=8 => (8, sort_bitonic_columns::<W, S, 8>),
        9..=16 => (16, sort_bitonic_columns::<W, S, 16>),
        17..=24 => (24, sort_bitonic_columns::<W, S, 24>),
        _ => (MOST_ROWS, sort_bitonic_columns::<W, S, MOST_ROWS>),
    };
    // SAFETY: all rows are within the stage, and the padding completes those that are read.
    unsafe {
        for i in filled..rows {
            simd.store(row(MOST_ROWS + i), simd.splat(W::MAX));
        }
        for i in 0..filled {
            let (first, second) = (row(MOST_ROWS - 1 - i), row(MOST_ROWS + i));
            let (low, high) = simd.sort_pair(simd.load(first), reverse(simd, simd.load(second)));
            simd.store(first, low);
            simd.store(second, reverse(simd, high));
        }
        sort_bitonic_columns::<W, S, MOST_ROWS>(simd, stage);
        network(simd, row(MOST_ROWS));
        for i in (0..MOST_ROWS + filled).step_by(2) {
            let (first, second) = sort_bitonic_lanes(simd, (simd.load(row(i)), simd.load(row(i + 1))));
            simd.store(row(i), first);
            simd.store(row(i + 1), second);
        }
    }
}

/// Copies `len` words, as ordinals if `ENCODE` and otherwise as keys.
///
/// # Safety
/// They must be readable at `from` and writable at `to`, and the two must not overlap.
#[inline(always)]
unsafe fn recode<W: Word, S: Lanes<W>, const ENCODE: bool>(
    simd: S,
    from: *const W,
    to: *mut W,
    len: usize,
    coding: Coding<W>,
) {
    let Some(last) = len.checked_sub(S::LANES) else {
        for i in 0..len {
            // SAFETY: `i` is below `len`.
            unsafe { to.add(i).write(if ENCODE { coding.encode(*from.add(i)) } else { coding.decode(*from.add(i)) }) };
        }
        return;
    };
    for vector in 0..len.div_ceil(S::LANES) {
        let at = last.min(vector * S::LANES);
        // SAFETY: the vector at `at` ends within `len`.
        unsafe {
            let words = simd.load(from.add(at));
            simd.store(to.add(at), if ENCODE { simd.encode(words, coding) } else { simd.decode(words, coding) });
        }
    }
}
