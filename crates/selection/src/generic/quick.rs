//! Quicksort and quickselect on a comparator, with sampled pivots.
//!
//! The recursion and its bounds are those of the vector code: O(n log n) for all ranks and O(n) for one, on every
//! input, since three lopsided cuts in a row are followed by one at the exact median. A pivot that equals the one
//! before it takes all its equals out at once, so d distinct items cost O(n log d).

use std::{cmp::Ordering, ops::Range};

use sunder_core::{Context, cutoffs::selection::GENERIC};

use super::{
    median_of_medians,
    partition::{partition, position},
    small,
};
use crate::{
    pieces::Pieces,
    wanted::{End, MOST_STRIKES, Wanted, is_lopsided, sample_position, strikes_after},
};

/// Sorting pays for a few ranks only on this many items.
const ITEMS_FOR_FEW_RANKS: usize = 12;
/// A branch that goes one way for all but one in this many items is cheaper than a move.
const PREDICTABLE: usize = 12;

/// Some items, and what is known and wanted of them.
struct Part<'a, T> {
    items: &'a mut [T],
    /// An earlier pivot, which no item is below.
    floor: Option<&'a T>,
    wanted: Wanted<'a>,
    strikes: u8,
}

/// Settles the wanted ranks.
pub fn settle<T: Send + Sync>(
    items: &mut [T],
    wanted: Wanted,
    compare: &(impl Fn(&T, &T) -> Ordering + Sync),
    cx: &Context,
) {
    refine(Part { items, floor: None, wanted, strikes: 0 }, compare, cx);
}

fn refine<T: Send + Sync>(mut part: Part<T>, compare: &(impl Fn(&T, &T) -> Ordering + Sync), cx: &Context) {
    let less = |a: &T, b: &T| compare(a, b) == Ordering::Less;
    loop {
        let Part { items, floor, wanted, strikes } = part;
        let len = items.len();
        if len < 2 || wanted.is_empty() {
            return;
        }
        if let Some(end) = wanted.only_end(len) {
            return move_to_end(items, end, &less, cx);
        }
        if len <= if matches!(wanted, Wanted::All) { small::MOST } else { ITEMS_FOR_FEW_RANKS } {
            return small::sort(items, &less);
        }
        let settled = if strikes >= MOST_STRIKES {
            median_of_medians::select(items, len / 2, compare);
            len / 2..len / 2 + 1
        } else {
            let lopsided = move_pivot_to_front(items, wanted, compare, cx);
            let (pivot, others) = items.split_first_mut().expect("there are items");
            if floor.is_some_and(|floor| !less(floor, pivot)) {
                0..1 + partition(others, pivot, &|item: &T, pivot: &T| !less(pivot, item), false, cx)
            } else {
                let lows = partition(others, pivot, &less, lopsided, cx);
                items.swap(0, lows);
                lows..lows + 1
            }
        };
        let (rest, highs) = items.split_at_mut(settled.end);
        let (lows, pivots) = rest.split_at_mut(settled.start);
        let (low, high) = (wanted.split_at(settled.start).0, wanted.split_at(settled.end).1);
        let mut first = Part { strikes: strikes_after(strikes, lows.len(), len), items: lows, floor, wanted: low };
        let floor = pivots.last();
        let mut second = Part { strikes: strikes_after(strikes, highs.len(), len), items: highs, floor, wanted: high };
        // Recursing into at most 7/8 keeps the stack shallow.
        (first, second) = if is_lopsided(first.items.len(), len) { (second, first) } else { (first, second) };
        part = match (first.wanted.is_empty(), second.wanted.is_empty()) {
            (true, _) => second,
            (_, true) => first,
            _ if len >= cx.cutoff(&GENERIC) => {
                return cx.join(|| refine(first, compare, cx), || refine(second, compare, cx)).0;
            }
            _ => {
                refine(first, compare, cx);
                second
            }
        };
    }
}

/// Selects a pivot from a sample, and tells whether it should have nearly all items on one side.
fn move_pivot_to_front<T: Send + Sync>(
    items: &mut [T],
    wanted: Wanted,
    compare: &(impl Fn(&T, &T) -> Ordering + Sync),
    cx: &Context,
) -> bool {
    let sample_len = (wanted.sample_len(items.len()) / 2).max(2) | 1;
    let (aim, stride) = (wanted.aim(items.len(), sample_len), items.len() / sample_len);
    for i in 0..sample_len {
        items.swap(i, sample_position(i, stride));
    }
    settle(&mut items[..sample_len], Wanted::among(&[aim], sample_len), compare, cx);
    items.swap(0, aim);
    (aim + 1).min(sample_len - aim) * PREDICTABLE <= sample_len
}

/// Swaps the item at one end of the order to that end of the slice.
fn move_to_end<T: Send + Sync>(items: &mut [T], end: End, less: &(impl Fn(&T, &T) -> bool + Sync), cx: &Context) {
    let (position, place) = match end {
        End::Low => (first_best(items, less, cx), 0),
        End::High => (first_best(items, &|a: &T, b: &T| less(b, a), cx), items.len() - 1),
    };
    items.swap(position, place);
}

/// The first position of an item that none `beats`. There must be an item.
pub fn first_best<T: Sync>(items: &[T], beats: &(impl Fn(&T, &T) -> bool + Sync), cx: &Context) -> usize {
    let better = |best: usize, next: usize| if beats(&items[next], &items[best]) { next } else { best };
    let of_piece = |range: Range<usize>| {
        let (piece, mut best) = (&items[range.clone()], 0);
        // A new best is rare, so a branch beats a conditional move that every comparison would wait for.
        while let Some(skipped) = position(piece[best + 1..].iter(), |item| beats(item, &piece[best])) {
            best += 1 + skipped;
        }
        range.start + best
    };
    Pieces::new(items.len(), &GENERIC, cx).reduce(cx, of_piece, better)
}
