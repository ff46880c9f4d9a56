//! Ordering positions by their keys.
//!
//! Each position becomes one 64-bit entry: the leading bits of its key's ordinal, and below them the position, which
//! breaks ties and so makes the order stable. The entries are sorted as plain keys. Where the leading bits agree and
//! more remain, those entries are filled with the next bits and sorted again: a radix sort with two or three huge
//! digits.

use std::{mem::MaybeUninit, ptr};

use bytemuck::try_cast_slice_mut;
use sunder_core::{Context, Disjoint, OrPanic, Result, Scratch, cutoffs::selection::PASS, memory};

use crate::{
    Key, check,
    engine::Engine,
    key::{Keys, erase, with_engine},
    pieces::Pieces,
    wanted::End,
    word::{Kind, Word},
};

/// The positions of the keys in ascending order; equal keys keep theirs. O(n log n).
///
/// ```
/// assert_eq!(sunder_selection::argsort(&[0.5, 0.0, -0.0, -2.0]), [3, 1, 2, 0]);
/// ```
///
/// # Panics
/// If the result cannot be allocated.
pub fn argsort<T: Key>(keys: &[T]) -> Vec<usize> {
    let mut order = memory::zeroed_vec(keys.len()).or_panic();
    argsort_with(&mut order, keys, Context::global()).or_panic();
    order
}

/// [`argsort`] into `order`, which is all the memory that it needs on a 64-bit target.
///
/// # Errors
/// If the lengths differ.
pub fn argsort_with<T: Key>(order: &mut [usize], keys: &[T], cx: &Context) -> Result<()> {
    check::length("the order", order.len(), keys.len())?;
    arrange(order, erase(keys), None, cx)
}

/// The positions of the keys, arranged as [`select`](crate::select) arranges keys. O(n).
///
/// The entry at `rank` is the one that [`argsort`] puts there.
///
/// # Errors
/// If there is no such rank, or the result cannot be allocated.
pub fn argselect<T: Key>(keys: &[T], rank: usize) -> Result<Vec<usize>> {
    let mut order = memory::zeroed_vec(keys.len())?;
    argselect_with(&mut order, keys, rank, Context::global()).map(|()| order)
}

/// [`argselect`] into `order`.
///
/// # Errors
/// If there is no such rank, or the lengths differ.
pub fn argselect_with<T: Key>(order: &mut [usize], keys: &[T], rank: usize, cx: &Context) -> Result<()> {
    check::rank(rank, keys.len())?;
    check::length("the order", order.len(), keys.len())?;
    arrange(order, erase(keys), Some(rank), cx)
}

/// Sorts the keys, and moves each value with its key. Equal keys keep their order. O(n log n), with O(n) memory.
///
/// # Panics
/// If the lengths differ, or memory runs out.
#[track_caller]
pub fn sort_pairs<T: Key, V: Send>(keys: &mut [T], values: &mut [V]) {
    sort_pairs_with(keys, values, Context::global()).or_panic();
}

/// [`sort_pairs`] under a context.
///
/// # Errors
/// If the lengths differ, or memory runs out.
pub fn sort_pairs_with<T: Key, V: Send>(keys: &mut [T], values: &mut [V], cx: &Context) -> Result<()> {
    check::length("the slice of values", values.len(), keys.len())?;
    let mut order = Scratch::try_new(keys.len())?;
    let mut spare_keys = memory::vec_with_capacity(keys.len())?;
    let mut spare_values = memory::vec_with_capacity(keys.len())?;
    argsort_with(&mut order, keys, cx)?;
    // SAFETY: argsort gives a permutation of the positions of both slices.
    unsafe {
        permute(keys, &order, spare_keys.spare_capacity_mut(), cx);
        permute(values, &order, spare_values.spare_capacity_mut(), cx);
    }
    Ok(())
}

/// Moves `items[order[i]]` to `items[i]`, by way of `spare`.
///
/// # Safety
/// `order` must be a permutation of the positions of `items`.
unsafe fn permute<V: Send>(items: &mut [V], order: &[usize], spare: &mut [MaybeUninit<V>], cx: &Context) {
    let (spare, pieces) = (&mut spare[..items.len()], Pieces::new(items.len(), &PASS, cx));
    let items = Disjoint::new(items);
    pieces.for_each(spare, cx, |start, piece| {
        for (place, &position) in piece.iter_mut().zip(&order[start..]) {
            // SAFETY: each position is inside `items`, and is read by one thread, once.
            place.write(unsafe { items.as_mut_ptr().add(position).read() });
        }
    });
    pieces.for_each(spare, cx, |start, piece| {
        // SAFETY: the pieces are disjoint and initialised, and the items that they overwrite have been moved out.
        unsafe { ptr::copy_nonoverlapping(piece.as_ptr().cast(), items.as_mut_ptr().add(start), piece.len()) };
    });
}

/// Settles `rank` of the stable order, or all of it.
fn arrange(order: &mut [usize], keys: Keys, rank: Option<usize>, cx: &Context) -> Result<()> {
    let fill =
        |entries: &mut [i64]| with_engine!(keys, cx, |engine, words| Packer::arrange(engine, words, entries, rank));
    if size_of::<usize>() == size_of::<i64>()
        && let Ok(entries) = try_cast_slice_mut(order)
    {
        fill(entries);
    } else {
        let mut entries = Scratch::try_new(order.len())?;
        fill(&mut entries);
        order.iter_mut().zip(entries.iter()).for_each(|(position, &entry)| *position = entry as usize);
    }
    Ok(())
}

struct Packer<'a, W: Word> {
    keys: &'a [W],
    engine: Engine<'a, W>,
    /// Orders entries as unsigned numbers.
    sorter: Engine<'a, i64>,
    /// What is taken off each ordinal, so that the leading bits are those that differ.
    least: i64,
    position_bits: u32,
}

impl<'a, W: Word> Packer<'a, W> {
    fn arrange(engine: Engine<'a, W>, keys: &'a [W], entries: &mut [i64], rank: Option<usize>) {
        let Some(position_bits) = keys.len().checked_ilog2().map(|bits| bits + 1) else { return };
        engine.in_pool(keys.len(), || {
            let end = |end| (*engine.coding.equals(engine.extreme(keys, end).0).start()).into();
            let fits = W::BITS as u32 + position_bits <= i64::BITS;
            let (least, most): (i64, i64) =
                if fits { (W::MIN.into(), W::MAX.into()) } else { (end(End::Low), end(End::High)) };
            let packer = Self { keys, engine, sorter: Engine::new(Kind::Unsigned, engine.cx), least, position_bits };
            let bits_left = packer.pack(entries, u64::BITS - most.abs_diff(least).leading_zeros(), |at, _| at);
            packer.settle(entries, bits_left, rank);
            engine.pieces(keys.len()).for_each(entries, engine.cx, |_, piece| {
                piece.iter_mut().for_each(|entry| *entry &= packer.position_mask());
            });
        });
    }

    fn position_mask(&self) -> i64 {
        (1 << self.position_bits) - 1
    }

    /// Fills the entries with the highest of the low `bits` of their ordinals, and returns how many did not fit.
    ///
    /// `position` tells whose entry it is, from its index and its old value.
    fn pack(&self, entries: &mut [i64], bits: u32, position: impl Fn(usize, i64) -> usize + Sync) -> u32 {
        let bits_left = bits.saturating_sub(u64::BITS - self.position_bits);
        let Self { keys, least, position_bits, .. } = *self;
        let coding = self.engine.coding;
        self.engine.pieces(entries.len()).for_each(entries, self.engine.cx, |start, piece| {
            for (index, entry) in (start..).zip(piece) {
                let position = position(index, *entry);
                let ordinal: i64 = (*coding.equals(coding.encode(keys[position])).start()).into();
                *entry = (ordinal.abs_diff(least) >> bits_left << position_bits | position as u64) as i64;
            }
        });
        bits_left
    }

    /// Orders packed entries, whose keys have `bits_left` more bits.
    fn settle(&self, entries: &mut [i64], bits_left: u32, rank: Option<usize>) {
        let Some(rank) = rank else {
            self.sorter.sort(entries);
            return self.break_all_ties(entries, bits_left);
        };
        self.sorter.select(entries, &[rank]);
        if bits_left > 0 {
            let ordinal = self.sorter.coding.encode(entries[rank]);
            let ties =
                self.sorter.partition_around(entries, ordinal & !self.position_mask()..=ordinal | self.position_mask());
            self.break_ties(&mut entries[ties.clone()], bits_left, Some(rank - ties.start));
        }
    }

    fn break_ties(&self, ties: &mut [i64], bits: u32, rank: Option<usize>) {
        let mask = self.position_mask();
        let bits_left = self.pack(ties, bits, |_, entry| (entry & mask) as usize);
        self.settle(ties, bits_left, rank);
    }

    fn break_all_ties(&self, sorted: &mut [i64], bits_left: u32) {
        let digit = |entry: i64| entry as u64 >> self.position_bits;
        if bits_left == 0 {
            return;
        }
        if self.engine.threads_for(sorted.len()) > 1 {
            let middle = digit(sorted[sorted.len() / 2]);
            let (before, rest) = sorted.split_at_mut(sorted.partition_point(|&entry| digit(entry) < middle));
            let (ties, after) = rest.split_at_mut(rest.partition_point(|&entry| digit(entry) == middle));
            let cx = self.engine.cx;
            let sides = || cx.join(|| self.break_all_ties(before, bits_left), || self.break_all_ties(after, bits_left));
            cx.join(sides, || self.break_ties(ties, bits_left, None));
            return;
        }
        for ties in sorted.chunk_by_mut(|&a, &b| digit(a) == digit(b)).filter(|ties| ties.len() > 1) {
            self.break_ties(ties, bits_left, None);
        }
    }
}
