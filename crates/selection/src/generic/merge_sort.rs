//! Merge sort: sort both halves and merge them, T(n) = 2 T(n/2) + O(n) = O(n log n), with O(log³ n) span.

use std::mem::MaybeUninit;

use sunder_core::{Context, Disjoint, cutoffs::selection::GENERIC};

use super::{merge::merge_halves, small};
use crate::pieces::Pieces;

/// Sorts some items, given a buffer at least as long.
type Task<'a, T> = dyn Fn(&mut [T], &mut [MaybeUninit<T>]) + Sync + 'a;

/// Halves the items until there are at most `base_len`, which `base` sorts. The buffer is as long as the items.
pub fn top_down<T: Send>(
    items: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    (base_len, base): (usize, &Task<T>),
    less: &(impl Fn(&T, &T) -> bool + Sync),
    cx: &Context,
) {
    let (len, middle) = (items.len(), items.len() / 2);
    if len <= base_len {
        return base(items, buffer);
    }
    let ((left, right), (left_buffer, right_buffer)) = (items.split_at_mut(middle), buffer.split_at_mut(middle));
    let sort = |half, buffer| top_down(half, buffer, (base_len, base), less, cx);
    cx.join_if(len >= cx.cutoff(&GENERIC), || sort(left, left_buffer), || sort(right, right_buffer));
    merge_halves(items, middle, buffer, less, cx);
}

/// [`top_down`] all the way to a few items.
pub fn plain<T: Send>(
    items: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    less: &(impl Fn(&T, &T) -> bool + Sync),
    cx: &Context,
) {
    top_down(items, buffer, (small::MOST, &|few, _| small::sort(few, less)), less, cx);
}

/// Sorts short runs, and then merges neighbours in passes that each double their length.
pub fn bottom_up<T: Send>(
    items: &mut [T],
    buffer: &mut [MaybeUninit<T>],
    less: &(impl Fn(&T, &T) -> bool + Sync),
    cx: &Context,
) {
    let len = items.len();
    let (pieces, buffer) = (Pieces::new(len, &GENERIC, cx), Disjoint::new(&mut buffer[..len]));
    let mut pass = |width: usize, task: &Task<T>| {
        let piece_len = pieces.step().next_multiple_of(width);
        cx.for_each_chunk(items, piece_len, |index, piece| {
            // SAFETY: each piece takes the part of the buffer at its own positions.
            let buffer = unsafe { buffer.slice(index * piece_len..index * piece_len + piece.len()) };
            piece.chunks_mut(width).for_each(|run| task(run, buffer));
        });
    };
    let mut width = small::MOST;
    pass(width, &|run, _| small::sort(run, less));
    while width < len {
        pass(2 * width, &|pair, buffer| merge_halves(pair, width.min(pair.len()), buffer, less, cx));
        width *= 2;
    }
}
