//! Order statistics and partition.

use std::{cmp::Ordering, ops::Range};

use sunder_core::{Context, Result};

use crate::{
    check,
    generic::{median_of_medians, partition::partition as two_way, quick, quickselect},
    wanted::Wanted,
};

/// A way to find one rank. Each works in place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SelectAlgorithm {
    /// Floyd and Rivest's sampled pivots, with the median of medians as a fallback. Parallel, and O(n) for every input.
    #[default]
    Sampled,
    /// Random pivots: O(n) expected on every input, on one thread.
    Quickselect,
    /// The median of the medians of groups of five as the pivot: O(n) for every input, on one thread.
    MedianOfMedians,
}

/// Moves the item of `rank`, counted from 0, to that position, with no greater item before it and no smaller after it.
///
/// It takes O(n) in the worst case, and about n + min(rank, n - rank) comparisons on average.
///
/// # Errors
/// If there is no such rank.
pub fn select<T: Ord + Send + Sync>(items: &mut [T], rank: usize) -> Result<&mut T> {
    select_by(items, rank, T::cmp)
}

/// [`select`] by a comparator.
///
/// # Errors
/// If there is no such rank.
pub fn select_by<T: Send + Sync>(
    items: &mut [T],
    rank: usize,
    compare: impl Fn(&T, &T) -> Ordering + Sync,
) -> Result<&mut T> {
    select_with(items, rank, compare, Context::global())
}

/// [`select`] by a key, which is computed for each comparison.
///
/// # Errors
/// If there is no such rank.
pub fn select_by_key<T: Send + Sync, K: Ord>(
    items: &mut [T],
    rank: usize,
    key: impl Fn(&T) -> K + Sync,
) -> Result<&mut T> {
    select_by(items, rank, |a, b| key(a).cmp(&key(b)))
}

/// [`select_by`] under a context.
///
/// # Errors
/// If there is no such rank.
#[inline]
pub fn select_with<'a, T: Send + Sync>(
    items: &'a mut [T],
    rank: usize,
    compare: impl Fn(&T, &T) -> Ordering + Sync,
    cx: &Context,
) -> Result<&'a mut T> {
    select_using(SelectAlgorithm::Sampled, items, rank, compare, cx)
}

/// [`select_with`] by the given algorithm.
///
/// # Errors
/// If there is no such rank.
#[inline]
pub fn select_using<'a, T: Send + Sync>(
    algorithm: SelectAlgorithm,
    items: &'a mut [T],
    rank: usize,
    compare: impl Fn(&T, &T) -> Ordering + Sync,
    cx: &Context,
) -> Result<&'a mut T> {
    check::rank(rank, items.len())?;
    match algorithm {
        SelectAlgorithm::Sampled => quick::settle(items, Wanted::among(&[rank], items.len()), &compare, cx),
        SelectAlgorithm::Quickselect => quickselect::select(items, rank, &compare),
        SelectAlgorithm::MedianOfMedians => median_of_medians::select(items, rank, &compare),
    }
    Ok(&mut items[rank])
}

/// Does what [`select_with`] does for each of m `ranks` at once, in O(n log m). They may come in any order.
///
/// # Errors
/// If there are no items, or a rank is out of range.
pub fn select_many_with<T: Send + Sync>(
    items: &mut [T],
    ranks: &[usize],
    compare: impl Fn(&T, &T) -> Ordering + Sync,
    cx: &Context,
) -> Result<()> {
    let ranks = check::ranks(ranks, items.len())?;
    quick::settle(items, Wanted::among(&ranks, items.len()), &compare, cx);
    Ok(())
}

/// Moves the `count` least items to the front, least first, and returns them. O(n + count log count).
///
/// For the greatest, reverse the comparator.
///
/// # Errors
/// If there are fewer items.
pub fn bottom_k_with<'a, T: Send + Sync>(
    items: &'a mut [T],
    count: usize,
    compare: impl Fn(&T, &T) -> Ordering + Sync,
    cx: &Context,
) -> Result<&'a mut [T]> {
    check::count(count, items.len())?;
    if count > 0 {
        quick::settle(items, Wanted::among(&[count - 1], items.len()), &compare, cx);
    }
    quick::settle(&mut items[..count], Wanted::All, &compare, cx);
    Ok(&mut items[..count])
}

/// The first position of the least item. For the greatest, reverse the comparator. O(n).
///
/// # Errors
/// If there are no items.
pub fn argmin_with<T: Sync>(items: &[T], compare: impl Fn(&T, &T) -> Ordering + Sync, cx: &Context) -> Result<usize> {
    check::not_empty(items.len())?;
    Ok(quick::first_best(items, &|a: &T, b: &T| compare(a, b) == Ordering::Less, cx))
}

/// Arranges the items as those below `pivot`, those equal to it and those above, and returns the middle range. O(n).
pub fn partition<T: Ord + Send + Sync>(items: &mut [T], pivot: &T) -> Range<usize> {
    partition_with(items, |item| item.cmp(pivot), Context::global())
}

/// [`partition`] under a context, where `side` compares an item with the pivot. It cannot fail.
pub fn partition_with<T: Send>(items: &mut [T], side: impl Fn(&T) -> Ordering + Sync, cx: &Context) -> Range<usize> {
    let below = |items: &mut [T], limit| two_way(items, &limit, &|item: &T, limit| side(item) < *limit, false, cx);
    let end = below(items, Ordering::Greater);
    below(&mut items[..end], Ordering::Equal)..end
}
