//! Partition by a predicate. Items only ever swap, so one that panics loses nothing.

use std::{cmp::Ordering, ops::Range};

use sunder_core::{Context, Disjoint, cutoffs::selection::PASS};

use crate::pieces::{Partitioned, Pieces, join_sides};

/// Larger items cost more to move needlessly than a mispredicted branch does.
const LARGEST_MOVED_BYTES: usize = 96;

/// Moves the items for which `is_low(item, pivot)` holds to the front, and returns their number.
///
/// `lopsided` is the guess that nearly all go to one side.
pub fn partition<T: Send, P: Sync>(
    items: &mut [T],
    pivot: &P,
    is_low: &(impl Fn(&T, &P) -> bool + Sync),
    lopsided: bool,
    cx: &Context,
) -> usize {
    let alone = |items: &mut [T]| {
        if lopsided || size_of::<T>() > LARGEST_MOVED_BYTES {
            hoare(items, pivot, is_low)
        } else {
            lomuto(items, pivot, is_low)
        }
    };
    let pieces = Pieces::new(items.len(), &PASS, cx);
    if pieces.count() == 1 {
        return alone(items);
    }
    let shared = Disjoint::new(items);
    let parts = cx.map(pieces.count(), |piece| {
        // SAFETY: each piece runs once, and no two of their ranges meet.
        Partitioned { lows: alone(unsafe { shared.slice(pieces.range(piece)) }), range: pieces.range(piece) }
    });
    join_sides(items, &parts, &PASS, cx)
}

/// Swaps every item with the first high, and moves that boundary if the item is low. No branch depends on the data.
#[inline(never)]
fn lomuto<T, P>(items: &mut [T], pivot: &P, is_low: &impl Fn(&T, &P) -> bool) -> usize {
    let (start, mut lows) = (items.as_mut_ptr(), 0);
    // SAFETY: `lows` is at most `next`, which is below the length.
    let mut step = |next: usize| unsafe {
        let low = is_low(&*start.add(next), pivot);
        std::ptr::swap(start.add(next), start.add(lows));
        lows += usize::from(low);
    };
    for quad in 0..items.len() / 4 {
        (0..4).for_each(|i| step(4 * quad + i));
    }
    (items.len() / 4 * 4..items.len()).for_each(step);
    lows
}

/// Scans from both ends, and swaps only the items that are on the wrong side.
#[inline(never)]
fn hoare<T, P>(items: &mut [T], pivot: &P, is_low: &impl Fn(&T, &P) -> bool) -> usize {
    let (mut lows, mut end) = (0, items.len());
    loop {
        let Some(skipped) = position(items[lows..end].iter(), |item| !is_low(item, pivot)) else { return end };
        lows += skipped;
        let Some(skipped) = position(items[lows + 1..end].iter().rev(), |item| is_low(item, pivot)) else {
            return lows;
        };
        end -= skipped + 1;
        items.swap(lows, end);
        lows += 1;
    }
}

/// [`Iterator::position`], unrolled, since a taken branch for each item would set the pace of a long scan.
#[inline(always)]
pub fn position<I: ExactSizeIterator>(mut items: I, test: impl Fn(I::Item) -> bool) -> Option<usize> {
    let len = items.len();
    while items.len() >= 4 {
        for _ in 0..4 {
            if test(items.next()?) {
                return Some(len - items.len() - 1);
            }
        }
    }
    let skipped = len - items.len();
    items.position(test).map(|position| skipped + position)
}

/// Dijkstra's three-way partition about `items[pivot]`, on one thread. Returns the range of its equals.
pub fn three_way<T>(items: &mut [T], pivot: usize, compare: &impl Fn(&T, &T) -> Ordering) -> Range<usize> {
    items.swap(0, pivot);
    let (mut equals, mut highs_start) = (0..1, items.len());
    while equals.end < highs_start {
        match compare(&items[equals.end], &items[equals.start]) {
            Ordering::Less => {
                items.swap(equals.start, equals.end);
                equals = equals.start + 1..equals.end + 1;
            }
            Ordering::Equal => equals.end += 1,
            Ordering::Greater => {
                highs_start -= 1;
                items.swap(equals.end, highs_start);
            }
        }
    }
    equals
}
