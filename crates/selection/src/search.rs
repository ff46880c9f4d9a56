//! Binary search for keys, one at a time or in batches.

use std::ops::Range;

use sunder_core::{Context, OrPanic, Result, memory};

use crate::{
    Key, check,
    generic::search::{partition_point, partition_points},
};

/// Which end of a run of equal keys a search finds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
}

/// The first position in `sorted` whose key is not less than `key`. O(log n).
///
/// If the slice is not sorted, this and the other searches give some position from 0 to its length.
pub fn lower_bound<T: Key>(sorted: &[T], key: T) -> usize {
    if is_nan(key) {
        partition_point(sorted, |&item| !is_nan(item))
    } else {
        partition_point(sorted, |&item| item < key)
    }
}

/// The first position in `sorted` whose key is greater than `key`. O(log n).
pub fn upper_bound<T: Key>(sorted: &[T], key: T) -> usize {
    if is_nan(key) { sorted.len() } else { partition_point(sorted, |&item| item <= key) }
}

/// The positions in `sorted` whose keys equal `key`. O(log n).
pub fn equal_range<T: Key>(sorted: &[T], key: T) -> Range<usize> {
    let start = lower_bound(sorted, key);
    start..start + upper_bound(&sorted[start..], key)
}

/// The [`lower_bound`] of each of m `keys`, in O(m log n). The searches advance together to overlap their cache misses.
///
/// ```
/// let sorted = [-5, -2, 0, 3, 8, 8, 9, 12, 12, 26, 31];
/// assert_eq!(sunder_selection::lower_bounds(&sorted, &[-10, -5, 0, 8, 13, 50]), [0, 0, 2, 4, 9, 11]);
/// ```
///
/// # Panics
/// If the result cannot be allocated.
pub fn lower_bounds<T: Key>(sorted: &[T], keys: &[T]) -> Vec<usize> {
    allocated(sorted, keys, Side::Lower)
}

/// The [`upper_bound`] of each of `keys`, found as in [`lower_bounds`].
///
/// # Panics
/// If the result cannot be allocated.
pub fn upper_bounds<T: Key>(sorted: &[T], keys: &[T]) -> Vec<usize> {
    allocated(sorted, keys, Side::Upper)
}

/// The [`equal_range`] of each of `keys`, found as in [`lower_bounds`].
///
/// # Panics
/// If the result cannot be allocated.
pub fn equal_ranges<T: Key>(sorted: &[T], keys: &[T]) -> Vec<Range<usize>> {
    let mut ranges = memory::vec_with_capacity(keys.len()).or_panic();
    ranges
        .extend(lower_bounds(sorted, keys).into_iter().zip(upper_bounds(sorted, keys)).map(|(start, end)| start..end));
    ranges
}

/// [`lower_bounds`] into `out`.
///
/// # Errors
/// If `out` and `keys` differ in length.
pub fn lower_bounds_with<T: Key>(out: &mut [usize], sorted: &[T], keys: &[T], cx: &Context) -> Result<()> {
    check::length("the output", out.len(), keys.len()).map(|()| T::bounds_in(out, sorted, keys, Side::Lower, cx))
}

/// [`upper_bounds`] into `out`.
///
/// # Errors
/// If `out` and `keys` differ in length.
pub fn upper_bounds_with<T: Key>(out: &mut [usize], sorted: &[T], keys: &[T], cx: &Context) -> Result<()> {
    check::length("the output", out.len(), keys.len()).map(|()| T::bounds_in(out, sorted, keys, Side::Upper, cx))
}

fn allocated<T: Key>(sorted: &[T], keys: &[T], side: Side) -> Vec<usize> {
    let mut out = memory::zeroed_vec(keys.len()).or_panic();
    T::bounds_in(&mut out, sorted, keys, side, Context::global());
    out
}

pub(crate) fn bounds<T: Key>(out: &mut [usize], sorted: &[T], keys: &[T], side: Side, cx: &Context) {
    // The comparisons are rightly false of the NaNs at the end of the slice; only a NaN key needs care.
    match side {
        Side::Lower => partition_points(out, sorted, keys, &|item: &T, key: &T| item < key, cx),
        Side::Upper => partition_points(out, sorted, keys, &|item: &T, key: &T| item <= key, cx),
    }
    let mut of_nan = None;
    for (position, &key) in out.iter_mut().zip(keys).filter(|&(_, &key)| is_nan(key)) {
        *position =
            *of_nan.get_or_insert_with(|| if side == Side::Lower { lower_bound(sorted, key) } else { sorted.len() });
    }
}

#[inline]
fn is_nan<T: Key>(key: T) -> bool {
    key.partial_cmp(&key).is_none()
}
