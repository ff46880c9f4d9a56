//! Searching sorted items.

use std::{cmp::Ordering, ops::Range};

use sunder_core::{Context, Result};

use crate::{
    check,
    generic::search::{partition_point, partition_points},
};

/// The first position in `sorted` whose item is not less than `item`. O(log n).
pub fn lower_bound<T: Ord>(sorted: &[T], item: &T) -> usize {
    partition_point(sorted, |other| other < item)
}

/// The first position in `sorted` whose item is greater than `item`. O(log n).
pub fn upper_bound<T: Ord>(sorted: &[T], item: &T) -> usize {
    partition_point(sorted, |other| other <= item)
}

/// The positions in `sorted` whose items equal `item`. O(log n).
pub fn equal_range<T: Ord>(sorted: &[T], item: &T) -> Range<usize> {
    equal_range_by(sorted, |other| other.cmp(item))
}

/// [`equal_range`], where `side` compares an item with the one sought.
pub fn equal_range_by<T>(sorted: &[T], side: impl Fn(&T) -> Ordering) -> Range<usize> {
    let start = partition_point(sorted, |item| side(item).is_lt());
    start..start + partition_point(&sorted[start..], |item| side(item).is_le())
}

/// The [`lower_bound`] of each of m queries, where `compare` orders an item against a query. O(m log n).
///
/// The searches advance together, so their cache misses overlap.
///
/// # Errors
/// If `out` and `queries` differ in length.
pub fn lower_bounds_with<T: Sync, Q: Sync>(
    out: &mut [usize],
    sorted: &[T],
    queries: &[Q],
    compare: impl Fn(&T, &Q) -> Ordering + Sync,
    cx: &Context,
) -> Result<()> {
    check::length("the output", out.len(), queries.len())?;
    partition_points(out, sorted, queries, &|item: &T, query: &Q| compare(item, query).is_lt(), cx);
    Ok(())
}

/// The [`upper_bound`] of each query, found as in [`lower_bounds_with`].
///
/// # Errors
/// If `out` and `queries` differ in length.
pub fn upper_bounds_with<T: Sync, Q: Sync>(
    out: &mut [usize],
    sorted: &[T],
    queries: &[Q],
    compare: impl Fn(&T, &Q) -> Ordering + Sync,
    cx: &Context,
) -> Result<()> {
    lower_bounds_with(out, sorted, queries, |item, query| compare(item, query).then(Ordering::Less), cx)
}
