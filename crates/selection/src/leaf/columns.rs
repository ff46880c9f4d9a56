//! A pivot from a sample of whole vectors, which costs about as much as one of as many single keys.
//!
//! The vectors are the rows of a matrix, and one network sorts all its columns. Each lane of row j then estimates the
//! same quantile, near (j + 1/2) / [`SAMPLE_ROWS`], and a middling lane does so nearly as well as the sorted matrix.

use std::slice::from_ref;

use bytemuck::cast_slice;

use super::{
    lanes::{Lanes, hidden_one},
    network::sorted_columns,
};
use crate::{
    wanted::sample_position,
    word::{Coding, Word},
};

/// The vectors of a sample. An odd number has a middle row.
pub const SAMPLE_ROWS: usize = 15;
/// With fewer lanes, a row has none that is middling.
pub const LEAST_COLUMNS: usize = 4;

/// The ordinal of a key near `rank` in a sample from more than [`SAMPLE_ROWS`] vectors of keys.
///
/// Some key is above it. If the keys near that rank repeat, the answer is `None`.
#[inline(always)]
pub fn estimate<W: Word, S: Lanes<W>>(simd: S, keys: &[W], rank: usize, coding: Coding<W>) -> Option<W> {
    if S::LANES < LEAST_COLUMNS {
        return None;
    }
    let stride = keys.len().checked_sub(S::LANES).expect("a whole vector") / SAMPLE_ROWS;
    let rows = sorted_columns::<W, S, SAMPLE_ROWS>(
        simd,
        #[inline(always)]
        // SAFETY: no position is beyond `SAMPLE_ROWS` strides, and a vector of keys follows those.
        |i| simd.encode(unsafe { simd.load(keys.as_ptr().add(sample_position(i, stride))) }, coding),
    );
    let row = &rows[rank / S::LANES];
    let ordinals: &[W] = cast_slice(from_ref(row));
    // A lane's place in the sorted row is the number of lanes below it.
    let (mut places, ones) = (simd.splat(W::zero()), simd.splat(hidden_one()));
    for &ordinal in ordinals {
        places = simd.count(places, simd.greater(*row, simd.splat(ordinal)), ones);
    }
    let unequal_pairs = cast_slice(&[places]).iter().fold(W::zero(), |sum, place| sum.wrapping_add(place));
    let equal_pairs = S::LANES * (S::LANES - 1) / 2 - unequal_pairs.into() as usize;
    // Neighbouring rows overlap: the ranks of one are covered by the middle half of its lanes, and never by its last.
    let aim = S::LANES / 4 + rank % S::LANES / 2;
    let found = simd.set_of(simd.equal(places, simd.splat(W::truncated(aim as i64))));
    (found.is_power_of_two() && equal_pairs < S::LANES / 4).then(|| ordinals[found.trailing_zeros() as usize])
}
