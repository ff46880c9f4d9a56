//! Quicksort made stable by partitioning through a buffer.
//!
//! A partition has no comparison that waits for the one before, so it outruns a merge, and d distinct items take
//! O(n log d). Beyond a depth of 2 log n, merge sort takes over, which keeps the worst case at O(n log n).

use std::{hint::select_unpredictable, mem::MaybeUninit};

use sunder_core::Context;

use super::{merge_sort, runs::ascending_run, small};

/// The items that are compared with the pivot to see whether it is often repeated.
const PROBES: usize = 8;
/// Fewer items do not repay the probes.
const LEAST_PROBED: usize = 32 * PROBES;

/// The buffer is as long as the items.
pub fn sort<T: Send>(
    items: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    less: &(impl Fn(&T, &T) -> bool + Sync),
    cx: &Context,
) {
    sort_within(2 * (items.len() | 1).ilog2(), items, buffer, less, cx);
}

fn sort_within<T: Send>(
    mut depth: u32,
    mut items: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    less: &(impl Fn(&T, &T) -> bool + Sync),
    cx: &Context,
) {
    while !is_sorted(items, less) {
        if items.len() <= small::MOST {
            return small::sort(items, less);
        }
        if depth == 0 {
            return merge_sort::plain(items, &mut buffer[..items.len()], less, cx);
        }
        depth -= 1;
        let pivot = pseudo_median(items, less);
        let (below, above) = probe(items, &items[pivot], less);
        let equals_go_low = below + above < PROBES && below < above;
        let mut lows = if equals_go_low { 0 } else { partition(items, buffer, pivot, false, less) };
        if lows == 0 {
            // Nothing has moved. If a partition was tried, the pivot is the least item and the lows will be its equals.
            lows = partition(items, buffer, pivot, true, &|item: &T, pivot: &T| !less(pivot, item));
            if !equals_go_low {
                items = &mut items[lows..];
                continue;
            }
        }
        let (low, high) = items.split_at_mut(lows);
        sort_within(depth, high, buffer, less, cx);
        items = low;
    }
}

/// Whether there are five items or more and they ascend. Random ones fail at one branch, which is easy to predict.
#[inline]
fn is_sorted<T>(items: &[T], less: &impl Fn(&T, &T) -> bool) -> bool {
    let Some([a, b, c, d, e]) = items.first_chunk() else { return false };
    !(less(b, a) | less(c, b) | less(d, c) | less(e, d)) && ascending_run(&items[4..], less) == items.len() - 4
}

/// How many of the probes are below the pivot, and how many above.
#[inline]
fn probe<T>(items: &[T], pivot: &T, less: &impl Fn(&T, &T) -> bool) -> (usize, usize) {
    if items.len() < LEAST_PROBED {
        return (PROBES / 2, PROBES / 2);
    }
    let probes = || (0..PROBES).map(|i| &items[i * (items.len() / PROBES)]);
    (probes().filter(|item| less(item, pivot)).count(), probes().filter(|item| less(pivot, item)).count())
}

/// The position of the median of three items, each the same of an eighth of them: a sample of about √n.
fn pseudo_median<T>(items: &[T], less: &impl Fn(&T, &T) -> bool) -> usize {
    let eighth = items.len() / 8;
    let [a, b, c] = [1, 4, 6].map(|part| {
        part * eighth + if eighth < 8 { 0 } else { pseudo_median(&items[part * eighth..][..eighth], less) }
    });
    let (ab, bc, ac) = (less(&items[a], &items[b]), less(&items[b], &items[c]), less(&items[a], &items[c]));
    select_unpredictable(ab == bc, b, select_unpredictable(ab == ac, c, a))
}

/// Moves the items for which `is_low(item, pivot)` holds to the front, and returns their number. Both sides keep their
/// order; `pivot_is_low` says where the pivot goes.
///
/// Lows are copied to the start of the buffer and highs, backwards, to its end. The items are overwritten only after
/// the last comparison, so a panic leaves them as they were.
#[inline(never)]
fn partition<T>(
    items: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    pivot: usize,
    pivot_is_low: bool,
    is_low: &impl Fn(&T, &T) -> bool,
) -> usize {
    let len = items.len();
    let buffer = &mut buffer[..len];
    let lows = distribute(items, buffer, pivot, pivot_is_low, is_low);
    let (items, buffer) = (items.as_mut_ptr(), buffer.as_ptr().cast::<T>());
    // SAFETY: the buffer holds one copy of each item, made after its last comparison, and each replaces one item.
    unsafe {
        items.copy_from_nonoverlapping(buffer, lows);
        for i in 0..len - lows {
            items.add(lows + i).copy_from_nonoverlapping(buffer.add(len - 1 - i), 1);
        }
    }
    lows
}

/// The first half of [`partition`], into a buffer as long as the items.
#[inline(always)]
fn distribute<T>(
    items: &[T],
    buffer: &mut [MaybeUninit<T>],
    pivot: usize,
    pivot_is_low: bool,
    is_low: &impl Fn(&T, &T) -> bool,
) -> usize {
    let (before, [pivot, after @ ..]) = items.split_at(pivot) else { unreachable!("the pivot is an item") };
    let start = buffer.as_mut_ptr().cast::<T>();
    // The next high goes `lows` places after where it would if all items were high.
    let (mut all_high, mut lows) = (start.wrapping_add(items.len()), 0);
    // SAFETY: this is called once for each item, so the lows and the highs just fill the buffer.
    let mut place = |item: &T, low: bool| unsafe {
        all_high = all_high.sub(1);
        let place = select_unpredictable(low, start, all_high).add(lows);
        place.copy_from_nonoverlapping(item, 1);
        lows += usize::from(low);
        place
    };
    let mut pivot_place = start;
    for (stretch, ends_at_pivot) in [(before, true), (after, false)] {
        let (quads, rest) = stretch.as_chunks::<4>();
        for quad in quads {
            for item in quad {
                place(item, is_low(item, pivot));
            }
        }
        for item in rest {
            place(item, is_low(item, pivot));
        }
        if ends_at_pivot {
            pivot_place = place(pivot, pivot_is_low);
        }
    }
    // SAFETY: the place is in the buffer. A comparator may have changed the pivot through a cell since it was copied.
    unsafe { pivot_place.copy_from_nonoverlapping(pivot, 1) };
    lows
}
