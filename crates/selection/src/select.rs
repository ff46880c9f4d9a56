//! Order statistics in place: one rank, several, the k at either end, and the three-way partition.

use std::ops::{Range, RangeInclusive};

use sunder_core::{Context, Result};

use crate::{
    Key, check,
    engine::Engine,
    key::{KeysMut, erase_mut, with_engine},
    word::Word,
};

/// Moves the key of `rank`, counted from 0, to that position, with no greater key before it and no smaller after it.
///
/// It takes O(n) in the worst case, about n + min(rank, n - rank) comparisons on average, and allocates nothing.
///
/// ```
/// let mut keys = [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8, 9];
/// assert_eq!(sunder_selection::select(&mut keys, 3)?, 3);
/// # Ok::<(), sunder_selection::Error>(())
/// ```
///
/// # Errors
/// If there is no such rank.
pub fn select<T: Key>(keys: &mut [T], rank: usize) -> Result<T> {
    select_with(keys, rank, Context::global())
}

/// [`select`] under a context.
///
/// # Errors
/// If there is no such rank.
pub fn select_with<T: Key>(keys: &mut [T], rank: usize, cx: &Context) -> Result<T> {
    check::rank(rank, keys.len())?;
    select_erased(erase_mut(keys), &[rank], cx);
    Ok(keys[rank])
}

/// Does what [`select`] does for each of m `ranks` at once, in O(n log m). They may come in any order.
///
/// # Errors
/// If there are no keys, or a rank is out of range.
pub fn select_many<T: Key>(keys: &mut [T], ranks: &[usize]) -> Result<()> {
    select_many_with(keys, ranks, Context::global())
}

/// [`select_many`] under a context.
///
/// # Errors
/// If there are no keys, or a rank is out of range.
pub fn select_many_with<T: Key>(keys: &mut [T], ranks: &[usize], cx: &Context) -> Result<()> {
    let ranks = check::ranks(ranks, keys.len())?;
    select_erased(erase_mut(keys), &ranks, cx);
    Ok(())
}

/// Moves the `count` least keys to the front, least first, and returns them. O(n + count log count).
///
/// # Errors
/// If there are fewer keys.
pub fn bottom_k<T: Key>(keys: &mut [T], count: usize) -> Result<&mut [T]> {
    bottom_k_with(keys, count, Context::global())
}

/// [`bottom_k`] under a context.
///
/// # Errors
/// If there are fewer keys.
pub fn bottom_k_with<'a, T: Key>(keys: &'a mut [T], count: usize, cx: &Context) -> Result<&'a mut [T]> {
    check::count(count, keys.len())?;
    if count > 0 {
        select_with(keys, count - 1, cx)?;
    }
    crate::sort_with(&mut keys[..count], cx);
    Ok(&mut keys[..count])
}

/// Moves the `count` greatest keys to the back, greatest first, and returns them. O(n + count log count).
///
/// ```
/// assert_eq!(sunder_selection::top_k(&mut [4u32, 9, 1, 7], 2)?, [9, 7]);
/// # Ok::<(), sunder_selection::Error>(())
/// ```
///
/// # Errors
/// If there are fewer keys.
pub fn top_k<T: Key>(keys: &mut [T], count: usize) -> Result<&mut [T]> {
    top_k_with(keys, count, Context::global())
}

/// [`top_k`] under a context.
///
/// # Errors
/// If there are fewer keys.
pub fn top_k_with<'a, T: Key>(keys: &'a mut [T], count: usize, cx: &Context) -> Result<&'a mut [T]> {
    check::count(count, keys.len())?;
    let start = keys.len() - count;
    if count > 0 {
        select_with(keys, start, cx)?;
    }
    sort_descending(erase_mut(&mut keys[start..]), cx);
    Ok(&mut keys[start..])
}

/// Arranges the keys as those below `pivot`, those equal to it and those above, and returns the middle range. O(n).
pub fn partition<T: Key>(keys: &mut [T], pivot: T) -> Range<usize> {
    partition_with(keys, pivot, Context::global())
}

/// [`partition`] under a context. It cannot fail.
pub fn partition_with<T: Key>(keys: &mut [T], pivot: T, cx: &Context) -> Range<usize> {
    partition_erased(erase_mut(keys), T::ordinal_of(pivot), cx)
}

fn select_erased(keys: KeysMut, ranks: &[usize], cx: &Context) {
    with_engine!(keys, cx, |engine, words| engine.select(words, ranks));
}

fn sort_descending(keys: KeysMut, cx: &Context) {
    with_engine!(keys, cx, |engine, words| {
        engine.sort(words);
        engine.reverse(words);
    });
}

fn partition_erased(keys: KeysMut, pivot: i64, cx: &Context) -> Range<usize> {
    with_engine!(keys, cx, |engine, words| engine.partition_around(words, engine.coding.equals(Word::truncated(pivot))))
}

impl<W: Word> Engine<'_, W> {
    /// Arranges the keys as those below the ordinals `middle`, in it and above it, and returns the middle range.
    pub fn partition_around(&self, keys: &mut [W], middle: RangeInclusive<W>) -> Range<usize> {
        self.in_pool(keys.len(), || {
            let up_to = |keys: &mut [W], limit| self.partition(keys, &self.cut(limit), 0.5);
            let end = up_to(keys, *middle.end());
            middle.start().checked_sub(&W::one()).map_or(0, |limit| up_to(&mut keys[..end], limit))..end
        })
    }
}
