//! Sorting up to 32 vectors in registers.
//!
//! The vectors are the rows of a matrix. One network sorts all columns at once; bitonic merges then join 2, 4, ..
//! columns into longer sorted ones, and a transposition writes them out. Every comparator acts on two whole vectors:
//! keys that lie in the same row are first brought face to face by a `trade` between two rows.

use sunder_simd::Portable;

use super::{
    Room, Stack,
    comparators::Networks,
    lanes::{Lanes, MOST_LANES},
};
use crate::word::{Coding, Word};

/// The most vectors that a network sorts.
pub const MOST_ROWS: usize = 32;

/// Repeats the body for each constant below the limit, at most 32, so that rows are named and can stay in registers.
macro_rules! unroll {
    ($i:ident < $limit:expr, $body:block) => {
        unroll!(@ $i, $limit, $body,
            0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31)
    };
    (@ $i:ident, $limit:expr, $body:block, $($value:literal)*) => {$({
        const $i: usize = $value;
        if const { $i < $limit } $body
    })*};
}

type Rows<V> = [V; MOST_ROWS];

/// Applies the `BATCH`-th 32 comparators of a network on `R` rows.
#[inline(always)]
fn apply<W: Word, S: Lanes<W>, const R: usize, const BITONIC: bool, const BATCH: usize>(
    simd: S,
    rows: &mut Rows<S::Vector>,
) {
    unroll!(I < Networks::<R>::get(BITONIC).len.saturating_sub(32 * BATCH), {
        let (low, high) = const { Networks::<R>::get(BITONIC).pairs[32 * BATCH + I] };
        (rows[low as usize], rows[high as usize]) = simd.sort_pair(rows[low as usize], rows[high as usize]);
    });
}

/// Sorts each column, in fewer steps if it is known to be `BITONIC`.
#[inline(always)]
fn sort_columns<W: Word, S: Lanes<W>, const R: usize, const BITONIC: bool>(simd: S, rows: &mut Rows<S::Vector>) {
    macro_rules! batches {
        ($($batch:literal)*) => {$(
            if const { 32 * $batch < Networks::<R>::get(BITONIC).len } {
                apply::<W, S, R, BITONIC, $batch>(simd, rows);
            }
        )*};
    }
    batches!(0 1 2 3 4 5);
}

/// Compares the lanes that lie `GROUP` apart within `a` and within `b`.
#[inline(always)]
pub fn trade_and_sort<W: Word, S: Lanes<W>, const GROUP: usize>(
    simd: S,
    (a, b): (S::Vector, S::Vector),
) -> (S::Vector, S::Vector) {
    let (a, b) = simd.trade::<GROUP>(a, b);
    simd.sort_pair(a, b)
}

/// The steps of a bitonic merge that cross columns, on a row and its mirror image.
#[inline(always)]
fn merge_across<W: Word, S: Lanes<W>, const HALF: usize, const WHOLE: usize>(
    simd: S,
    rows: &mut Rows<S::Vector>,
    (top, bottom): (usize, usize),
) {
    let mut pair = simd.sort_pair(rows[top], simd.mirror::<WHOLE>(rows[bottom]));
    if const { HALF > 1 } {
        pair = trade_and_sort::<W, S, 1>(simd, pair);
    }
    if const { HALF > 2 } {
        pair = trade_and_sort::<W, S, 2>(simd, pair);
    }
    if const { HALF > 4 } {
        pair = trade_and_sort::<W, S, 4>(simd, pair);
    }
    (rows[top], rows[bottom]) = simd.trade::<HALF>(pair.0, pair.1);
}

/// Merges sorted sequences of `HALF` columns in pairs. A sequence runs through its lanes in bit-reversed order.
#[inline(always)]
fn merge_columns<W: Word, S: Lanes<W>, const R: usize, const HALF: usize, const WHOLE: usize>(
    simd: S,
    rows: &mut Rows<S::Vector>,
) {
    if const { HALF < S::LANES } {
        unroll!(I < R / 2, {
            merge_across::<W, S, HALF, WHOLE>(simd, rows, const { (I, R.saturating_sub(I + 1)) });
        });
        sort_columns::<W, S, R, true>(simd, rows);
    }
}

/// One round of the transposition of a square block.
#[inline(always)]
fn transpose_groups<W: Word, S: Lanes<W>, const GROUP: usize>(simd: S, block: &mut Rows<S::Vector>) {
    unroll!(I < if (I / GROUP).is_multiple_of(2) && GROUP < S::LANES { S::LANES } else { 0 }, {
        (block[I], block[I | GROUP]) = simd.trade::<GROUP>(block[I], block[I | GROUP]);
    });
}

/// Writes one square block of rows, from `first` on, to its places in the columns at `to`.
///
/// # Safety
/// `R * LANES` words and one more vector must be writable.
#[inline(always)]
unsafe fn store_block<W: Word, S: Lanes<W>, const R: usize>(simd: S, rows: &Rows<S::Vector>, first: usize, to: *mut W) {
    let mut block = [rows[0]; MOST_ROWS];
    // Repeating the rows of a short block lets the compiler share their shuffles.
    unroll!(I < S::LANES, {
        block[I] = rows[first + I % (R - first)];
    });
    transpose_groups::<W, S, 1>(simd, &mut block);
    transpose_groups::<W, S, 2>(simd, &mut block);
    transpose_groups::<W, S, 4>(simd, &mut block);
    transpose_groups::<W, S, 8>(simd, &mut block);
    unroll!(COLUMN < S::LANES, {
        let lane = const { (COLUMN as u8).reverse_bits() as usize * S::LANES / 256 };
        // SAFETY: the store starts inside the `R * LANES` words.
        unsafe { simd.store(to.add(COLUMN * R + first), block[lane]) };
    });
}

/// Sorts the `R` vectors of ordinals at `stage`.
///
/// # Safety
/// They must be initialised, and one more vector must be writable.
#[inline(never)]
unsafe fn sort_rows<W: Word, S: Lanes<W>, const R: usize>(simd: S, stage: *mut W) {
    simd.vectorize(
        #[inline(always)]
        move || {
            let rows = &mut [simd.splat(W::zero()); MOST_ROWS];
            unroll!(I < R, {
                // SAFETY: the caller vouches for `R` vectors.
                rows[I] = unsafe { simd.load(stage.add(I * S::LANES)) };
            });
            sort_columns::<W, S, R, false>(simd, rows);
            merge_columns::<W, S, R, 1, 2>(simd, rows);
            merge_columns::<W, S, R, 2, 4>(simd, rows);
            merge_columns::<W, S, R, 4, 8>(simd, rows);
            merge_columns::<W, S, R, 8, 16>(simd, rows);
            // A short last block spills into the next column, so it is written first.
            unroll!(I < R.div_ceil(S::LANES), {
                // SAFETY: the caller vouches for the room.
                unsafe { store_block::<W, S, R>(simd, rows, (R.div_ceil(S::LANES) - 1 - I) * S::LANES, stage) };
            });
        },
    );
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

/// Sorts at most [`MOST_ROWS`] vectors of keys into `target`, or in place.
#[inline(always)]
pub fn sort<W: Word, S: Lanes<W>>(simd: S, keys: &mut [W], target: Option<Room<W>>, coding: Coding<W>) {
    let len = keys.len();
    let (rows, network): (usize, unsafe fn(S, *mut W)) = match len.div_ceil(S::LANES) {
        0..=2 => (2, sort_rows::<W, S, 2>),
        3..=4 => (4, sort_rows::<W, S, 4>),
        5..=8 => (8, sort_rows::<W, S, 8>),
        9..=12 => (12, sort_rows::<W, S, 12>),
        13..=16 => (16, sort_rows::<W, S, 16>),
        17..=24 => (24, sort_rows::<W, S, 24>),
        25..=MOST_ROWS => (MOST_ROWS, sort_rows::<W, S, MOST_ROWS>),
        _ => unreachable!("too many keys for a network"),
    };
    let mut stack = Stack::<{ (MOST_ROWS + 1) * MOST_LANES * size_of::<i32>() }>::new();
    let stage = stack.room::<W>().as_mut_ptr();
    let from = keys.as_mut_ptr();
    let to = target.map_or(from, |room| room.first(len).as_mut_ptr());
    // SAFETY: the stage holds a vector more than any network's rows, which the padding and the keys fill between
    // them; `from` and `to` each have `len` words.
    unsafe {
        for row in len / S::LANES..rows {
            simd.store(stage.add(row * S::LANES), simd.splat(W::MAX));
        }
        recode::<W, S, true>(simd, from, stage, len, coding);
        network(simd, stage);
        recode::<W, S, false>(simd, stage, to, len, coding);
    }
}

/// The `N` words `word(i)` in ascending order, without a branch.
#[inline(always)]
pub fn sorted_words<W: Word, const N: usize>(word: impl Fn(usize) -> W) -> [W; N] {
    let mut rows = [W::zero(); MOST_ROWS];
    unroll!(I < N, {
        rows[I] = word(I);
    });
    sort_columns::<W, Portable, N, false>(Portable, &mut rows);
    std::array::from_fn(|i| rows[i])
}
