//! Sorting and merging.

use std::{cmp::Ordering, mem::MaybeUninit};

use sunder_core::{Context, OrPanic, Result, memory};

use crate::{
    check,
    generic::{
        merge::{merge_clones, merge_halves},
        merge_sort, quick, runs, small,
    },
    wanted::Wanted,
};

/// A stable sort. Each is parallel, takes O(n log n) in the worst case, and needs a buffer of n items.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SortAlgorithm {
    /// A merge sort of the runs that the items already have, with a stable quicksort for the stretches between.
    #[default]
    Adaptive,
    /// Merge sort by recursive halving.
    TopDown,
    /// Merge sort by passes that double the length of the runs.
    BottomUp,
}

/// Sorts the items; equal ones keep their order.
///
/// It takes O(n log n) in the worst case, less for long runs or few distinct items, and a buffer of n items.
///
/// # Panics
/// If the buffer cannot be allocated.
pub fn sort<T: Ord + Send>(items: &mut [T]) {
    sort_by(items, T::cmp);
}

/// [`sort`] by a comparator.
///
/// # Panics
/// If the buffer cannot be allocated.
pub fn sort_by<T: Send>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering + Sync) {
    sort_with(items, compare, Context::global()).or_panic();
}

/// [`sort`] by a key, which is computed for each comparison.
///
/// # Panics
/// If the buffer cannot be allocated.
pub fn sort_by_key<T: Send, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K + Sync) {
    sort_by(items, |a, b| key(a).cmp(&key(b)));
}

/// [`sort_by`] under a context.
///
/// # Errors
/// If the buffer cannot be allocated.
pub fn sort_with<T: Send>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering + Sync, cx: &Context) -> Result<()> {
    let less = |a: &T, b: &T| compare(a, b) == Ordering::Less;
    if items.len() > small::MOST && runs::take_run(items, items.len(), &less) == items.len() {
        return Ok(());
    }
    with_buffer(items, &less, |items, buffer| runs::sort(items, buffer, &less, cx))
}

/// [`sort_with`] by the given algorithm.
///
/// # Errors
/// If the buffer cannot be allocated.
pub fn sort_using<T: Send>(
    algorithm: SortAlgorithm,
    items: &mut [T],
    compare: impl Fn(&T, &T) -> Ordering + Sync,
    cx: &Context,
) -> Result<()> {
    let less = |a: &T, b: &T| compare(a, b) == Ordering::Less;
    match algorithm {
        SortAlgorithm::Adaptive => sort_with(items, compare, cx),
        SortAlgorithm::TopDown => {
            with_buffer(items, &less, |items, buffer| merge_sort::plain(items, buffer, &less, cx))
        }
        SortAlgorithm::BottomUp => {
            with_buffer(items, &less, |items, buffer| merge_sort::bottom_up(items, buffer, &less, cx))
        }
    }
}

/// Calls `sort` with a buffer, unless the items are few or have no size.
fn with_buffer<T>(
    items: &mut [T],
    less: &impl Fn(&T, &T) -> bool,
    sort: impl FnOnce(&mut [T], &mut [MaybeUninit<T>]),
) -> Result<()> {
    let len = items.len();
    if len <= small::MOST {
        small::sort(items, less);
    } else if size_of::<T>() > 0 {
        sort(items, &mut memory::vec_with_capacity(len)?.spare_capacity_mut()[..len]);
    }
    Ok(())
}

/// Sorts the items in place by quicksort; equal ones may change order. O(n log n) in the worst case.
pub fn sort_unstable<T: Ord + Send + Sync>(items: &mut [T]) {
    sort_unstable_by(items, T::cmp);
}

/// [`sort_unstable`] by a comparator.
pub fn sort_unstable_by<T: Send + Sync>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering + Sync) {
    sort_unstable_with(items, compare, Context::global());
}

/// [`sort_unstable`] by a key, which is computed for each comparison.
pub fn sort_unstable_by_key<T: Send + Sync, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K + Sync) {
    sort_unstable_by(items, |a, b| key(a).cmp(&key(b)));
}

/// [`sort_unstable_by`] under a context. It cannot fail.
pub fn sort_unstable_with<T: Send + Sync>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering + Sync, cx: &Context) {
    if runs::take_run(items, items.len(), &|a: &T, b: &T| compare(a, b) == Ordering::Less) < items.len() {
        quick::settle(items, Wanted::All, &compare, cx);
    }
}

/// The merge of two sorted slices; of equal items, those of `left` come first. O(n), in parallel.
///
/// ```
/// assert_eq!(sunder_selection::generic::merge(&[1, 4, 6], &[2, 4]), [1, 2, 4, 4, 6]);
/// ```
///
/// # Panics
/// If memory runs out.
pub fn merge<T: Ord + Clone + Send>(left: &[T], right: &[T]) -> Vec<T> {
    let mut merged = memory::vec_with_capacity(left.len().saturating_add(right.len())).or_panic();
    merged.extend_from_slice(left);
    merged.extend_from_slice(right);
    merge_runs_with(&mut merged, left.len(), T::cmp, Context::global()).or_panic();
    merged
}

/// [`merge`] by a comparator, into `out`. It allocates nothing.
///
/// # Errors
/// If `out` is not as long as both slices together.
pub fn merge_with<T: Clone + Send + Sync>(
    out: &mut [T],
    left: &[T],
    right: &[T],
    compare: impl Fn(&T, &T) -> Ordering + Sync,
    cx: &Context,
) -> Result<()> {
    check::length("the output", out.len(), left.len().saturating_add(right.len()))?;
    merge_clones(out, (left, right), &|a: &T, b: &T| compare(a, b) == Ordering::Less, cx);
    Ok(())
}

/// Merges the sorted `items[..middle]` and `items[middle..]` where they are, through a buffer of n items.
///
/// # Errors
/// If `middle` is beyond the items, or the buffer cannot be allocated.
pub fn merge_runs_with<T: Send>(
    items: &mut [T],
    middle: usize,
    compare: impl Fn(&T, &T) -> Ordering + Sync,
    cx: &Context,
) -> Result<()> {
    check::count(middle, items.len())?;
    let less = |a: &T, b: &T| compare(a, b) == Ordering::Less;
    with_buffer(items, &less, |items, buffer| merge_halves(items, middle, buffer, &less, cx))
}
