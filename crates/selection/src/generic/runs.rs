//! The adaptive stable sort: a merge sort of the long runs that the items already have, and of the stretches between.
//!
//! Runs of at least √n items are kept, the rest goes to the stable quicksort, and all are merged in a balanced tree.
//! Threads each sort a share in this way, and the shares are merged in parallel.

use std::mem::MaybeUninit;

use sunder_core::{Context, cutoffs::selection::GENERIC};

use super::{merge::merge_halves, merge_sort, stable_quicksort};
use crate::pieces::Pieces;

/// A shorter run is not worth a merge, however few the items.
const SHORTEST_RUN: usize = 64;

/// Items up to `end`, from where the stretch before ends.
#[derive(Clone, Copy)]
struct Stretch {
    end: usize,
    sorted: bool,
}

/// The number of leading items of which none is below the one before.
pub fn ascending_run<T>(items: &[T], less: &impl Fn(&T, &T) -> bool) -> usize {
    const UNROLL: usize = 8;
    let mut run = items.len().min(1);
    while let Some(window) = items[run.saturating_sub(1)..].first_chunk::<{ UNROLL + 1 }>() {
        if let Some(ascents) = (0..UNROLL).find(|&i| less(&window[i + 1], &window[i])) {
            return run + ascents;
        }
        run += UNROLL;
    }
    (run..items.len()).find(|&i| less(&items[i], &items[i - 1])).unwrap_or(items.len())
}

/// The length of the leading run. If it descends strictly and has `least` items or more, it is reversed.
pub fn take_run<T>(items: &mut [T], least: usize, less: &impl Fn(&T, &T) -> bool) -> usize {
    let run = ascending_run(items, less);
    if run != 1 {
        return run;
    }
    let run = ascending_run(items, &|next: &T, item: &T| !less(next, item));
    if run >= least {
        items[..run].reverse();
    }
    run
}

/// The buffer is as long as the items.
pub fn sort<T: Send>(
    items: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    less: &(impl Fn(&T, &T) -> bool + Sync),
    cx: &Context,
) {
    let len = items.len();
    let share = len.div_ceil(Pieces::new(len, &GENERIC, cx).threads(cx));
    let sort_share = |items: &mut [T], buffer: &mut [MaybeUninit<T>]| {
        let stretches = find_stretches(items, less);
        merge_stretches(items, buffer, (0, &stretches), less, cx);
    };
    merge_sort::top_down(items, buffer, (share, &sort_share), less, cx);
}

fn find_stretches<T>(items: &mut [T], less: &impl Fn(&T, &T) -> bool) -> Vec<Stretch> {
    let least = items.len().isqrt().max(SHORTEST_RUN);
    let (mut stretches, mut start) = (Vec::<Stretch>::new(), 0);
    while start < items.len() {
        let run = take_run(&mut items[start..], least, less);
        let sorted = run >= least;
        start = items.len().min(start + run.max(least));
        match stretches.last_mut() {
            Some(last) if !last.sorted && !sorted => last.end = start,
            _ => stretches.push(Stretch { end: start, sorted }),
        }
    }
    stretches
}

/// Sorts the items, which begin at position `start` of the stretches.
fn merge_stretches<T: Send>(
    items: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    (start, stretches): (usize, &[Stretch]),
    less: &(impl Fn(&T, &T) -> bool + Sync),
    cx: &Context,
) {
    let seams = &stretches[..stretches.len() - 1];
    let Some(seam) = (0..seams.len()).min_by_key(|&seam| seams[seam].end.abs_diff(start + items.len() / 2)) else {
        if !stretches[0].sorted {
            stable_quicksort::sort(items, buffer, less, cx);
        }
        return;
    };
    let middle = seams[seam].end - start;
    merge_stretches(&mut items[..middle], buffer, (start, &stretches[..=seam]), less, cx);
    merge_stretches(&mut items[middle..], buffer, (start + middle, &stretches[seam + 1..]), less, cx);
    merge_halves(items, middle, buffer, less, cx);
}
