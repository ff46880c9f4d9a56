//! Sorting up to 32 vectors in registers.
//!
//! The vectors are the rows of a matrix. One network sorts all columns at once; bitonic merges then join 2, 4, ..
//! columns into longer sorted ones, and a transposition writes them out. Every comparator acts on two whole vectors:
//! keys that lie in the same row are first brought face to face by a `trade` between two rows.

use sunder_simd::Portable;

use super::{comparators::Networks, lanes::Lanes};
use crate::word::Word;

/// The most vectors that a network sorts.
pub const MOST_ROWS: usize = 32;

/// Repeats the body for each constant below the limit, at most 32, so that rows are named and can stay in registers.
macro_rules! unroll {
    ($i:ident < $limit:expr, $body:block) => {
        unroll!(@ $i, $limit, $body,
            0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31)
    };
    (@ $i:ident, $limit:expr, $body:block, $($value:literal)*) => {{
        const $i: usize = [$($value),*].len();
        const { assert!($i >= $limit, "more steps than `unroll!` has copies") };
        $({
            const $i: usize = $value;
            if const { $i < $limit } $body
        })*
    }};
}

type Rows<V> = [V; MOST_ROWS];

/// Applies the `BATCH`-th 32 comparators of a network on `R` rows.
#[inline(always)]
fn apply<W: Word, S: Lanes<W>, const R: usize, const BITONIC: bool, const BATCH: usize>(
    simd: S,
    rows: &mut Rows<S::Vector>,
) {
    unroll!(I < if 32 * BATCH + I < Networks::<R>::get(BITONIC).len { 32 } else { 0 }, {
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
    const { assert!(Networks::<R>::get(BITONIC).len <= 6 * 32, "more comparators than the batches hold") };
    batches!(0 1 2 3 4 5);
}

/// Compares the lanes that lie `GROUP` apart within `a` and within `b`.
#[inline(always)]
fn trade_and_sort<W: Word, S: Lanes<W>, const GROUP: usize>(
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

/// # Safety
/// `R` vectors must be readable at `from`.
#[inline(always)]
unsafe fn load_rows<W: Word, S: Lanes<W>, const R: usize>(simd: S, from: *const W) -> Rows<S::Vector> {
    let mut rows = [simd.splat(W::zero()); MOST_ROWS];
    unroll!(I < R, {
        // SAFETY: the caller vouches for the memory.
        rows[I] = unsafe { simd.load(from.add(I * S::LANES)) };
    });
    rows
}

/// Sorts the `R` vectors of ordinals at `stage`.
///
/// # Safety
/// They must be initialised, and one more vector must be writable.
#[inline(never)]
pub unsafe fn sort_rows<W: Word, S: Lanes<W>, const R: usize>(simd: S, stage: *mut W) {
    simd.vectorize(
        #[inline(always)]
        move || {
            // SAFETY: the caller vouches for `R` vectors.
            let rows = &mut unsafe { load_rows::<W, S, R>(simd, stage) };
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

/// Sorts the lanes of `a` and those of `b`, each of which is bitonic.
#[inline(always)]
pub fn sort_bitonic_lanes<W: Word, S: Lanes<W>>(simd: S, mut pair: (S::Vector, S::Vector)) -> (S::Vector, S::Vector) {
    macro_rules! steps {
        (down $($down:literal)*, up $($up:literal)*) => {
            $(if $down < S::LANES {
                pair = trade_and_sort::<W, S, $down>(simd, pair);
            })*
            $(if $up < S::LANES {
                pair = simd.trade::<$up>(pair.0, pair.1);
            })*
        };
    }
    steps!(down 8 4 2 1, up 1 2 4 8);
    pair
}

/// Sorts the `R` vectors of ordinals at `stage`, which are one bitonic sequence, but for the order within each vector.
///
/// # Safety
/// They must be initialised and writable.
#[inline(never)]
pub unsafe fn sort_bitonic_columns<W: Word, S: Lanes<W>, const R: usize>(simd: S, stage: *mut W) {
    simd.vectorize(
        #[inline(always)]
        move || {
            // SAFETY: the caller vouches for `R` vectors.
            let rows = &mut unsafe { load_rows::<W, S, R>(simd, stage) };
            sort_columns::<W, S, R, true>(simd, rows);
            unroll!(I < R, {
                // SAFETY: as above.
                unsafe { simd.store(stage.add(I * S::LANES), rows[I]) };
            });
        },
    );
}

/// The `N` vectors `row(i)`, with each lane in ascending order.
#[inline(always)]
pub fn sorted_columns<W: Word, S: Lanes<W>, const N: usize>(
    simd: S,
    row: impl Fn(usize) -> S::Vector,
) -> [S::Vector; N] {
    let mut rows = [simd.splat(W::zero()); MOST_ROWS];
    unroll!(I < N, {
        rows[I] = row(I);
    });
    sort_columns::<W, S, N, false>(simd, &mut rows);
    *rows.first_chunk().expect("no more rows than a network has")
}

/// The `N` words `word(i)` in ascending order, without a branch.
#[inline(always)]
pub fn sorted_words<W: Word, const N: usize>(word: impl Fn(usize) -> W) -> [W; N] {
    sorted_columns::<W, Portable, N>(Portable, word)
}
