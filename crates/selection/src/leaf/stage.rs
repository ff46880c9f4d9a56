//! Sorting a short part on a stage: a buffer on the stack that holds its ordinals, padded to whole networks.
//!
//! A part too long for one network takes two and a bitonic merge, which costs less than a partition and its pivot.

use bytemuck::{cast_slice, pod_read_unaligned};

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
    // SAFETY: the stage holds a vector more than two networks, and its first `len` ordinals are written before use.
    let sorted = unsafe {
        for start in (0..len).step_by(full) {
            sort_run(simd, &keys[..len.min(start + full)], start, stage.add(start), coding);
        }
        if len > full {
            merge_runs(simd, stage, len);
        }
        std::slice::from_raw_parts(stage, len)
    };
    decode(simd, sorted, target.unwrap_or(Room::of(keys)), coding);
}

/// Writes the sorted ordinals of `keys[start..]` to `stage`, padded with the greatest ordinal to whole vectors.
///
/// The keys before `start` are whole vectors.
///
/// # Safety
/// The run must be at most [`MOST_ROWS`] vectors, and one vector more than that must be writable.
#[inline(always)]
unsafe fn sort_run<W: Word, S: Lanes<W>>(simd: S, keys: &[W], start: usize, stage: *mut W, coding: Coding<W>) {
    let (from, len) = (keys[start..].as_ptr(), keys.len() - start);
    let (rows, network): (usize, Network<S, W>) = match len.div_ceil(S::LANES) {
        0..=2 => (2, sort_rows::<W, S, 2>),
        3..=4 => (4, sort_rows::<W, S, 4>),
        5..=8 => (8, sort_rows::<W, S, 8>),
        9..=12 => (12, sort_rows::<W, S, 12>),
        13..=16 => (16, sort_rows::<W, S, 16>),
        17..=24 => (24, sort_rows::<W, S, 24>),
        _ => (MOST_ROWS, sort_rows::<W, S, MOST_ROWS>),
    };
    let whole = len / S::LANES;
    // SAFETY: the loads are whole vectors of the run, and the stores fill the network's rows and at most one more.
    unsafe {
        for row in 0..whole {
            simd.store(stage.add(row * S::LANES), simd.encode(simd.load(from.add(row * S::LANES)), coding));
        }
        simd.store(stage.add(whole * S::LANES), odd_row(simd, keys, coding));
        for row in whole + 1..rows {
            simd.store(stage.add(row * S::LANES), simd.splat(W::MAX));
        }
        network(simd, stage);
    }
}

/// The ordinals of the keys after the last whole vector, and padding.
///
/// It is made in a register, since a row that is loaded from two overlapping stores must wait for both to retire.
#[inline(always)]
fn odd_row<W: Word, S: Lanes<W>>(simd: S, keys: &[W], coding: Coding<W>) -> S::Vector {
    let vector = |words: &[W]| pod_read_unaligned(cast_slice(&words[words.len() - S::LANES..]));
    let last = if keys.len() >= S::LANES {
        vector(keys)
    } else {
        let mut short = [W::zero(); MOST_LANES];
        short.iter_mut().rev().zip(keys).for_each(|(place, &key)| *place = key);
        vector(&short)
    };
    let from_end: [W; MOST_LANES] = std::array::from_fn(|lane| W::truncated((MOST_LANES - 1 - lane) as i64));
    let is_odd = simd.greater(simd.splat(W::truncated((keys.len() % S::LANES) as i64)), vector(&from_end));
    simd.select(is_odd, simd.encode(last, coding), simd.splat(W::MAX))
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

/// Fills the start of `room` with the keys of the `ordinals`.
#[inline(always)]
fn decode<W: Word, S: Lanes<W>>(simd: S, ordinals: &[W], room: Room<W>, coding: Coding<W>) {
    let len = ordinals.len();
    let Some(last) = len.checked_sub(S::LANES) else {
        room.fill_with(len, |i| coding.decode(ordinals[i]));
        return;
    };
    let (from, to) = (ordinals.as_ptr(), room.first(len).as_mut_ptr());
    for vector in 0..len.div_ceil(S::LANES) {
        let at = last.min(vector * S::LANES);
        // SAFETY: the vector at `at` ends within `len`, the length of both.
        unsafe { simd.store(to.add(at), simd.decode(simd.load(from.add(at)), coding)) };
    }
}
