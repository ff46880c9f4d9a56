//! Partition in place, on one thread or many.
//!
//! A block from each end is held on the stack. That leaves room to write any block to both ends, as long as it is read
//! from the end with less room. Threads each take a piece from the front and one from the back, sized so that their
//! lows should just fill the first; the few keys that end up on the wrong side are swapped afterwards.

use sunder_core::{Disjoint, cutoffs::selection::PASS};

use crate::{
    engine::Engine,
    leaf::{BLOCK, Cut, Ends, Room, Stack, VECTOR_BYTES},
    pieces::{Partitioned, join_sides},
    wanted::End,
    word::Word,
};

/// The most blocks that a partition holds.
const HELD_BLOCKS: usize = 4;
/// One side is gathered key by key if it expects at most one in this many keys, and one more for each lane.
const SPARSE: usize = 16;

type Held = Stack<{ HELD_BLOCKS * BLOCK * VECTOR_BYTES }>;

impl<W: Word> Engine<'_, W> {
    /// Moves the lows to the front, and returns their number. A good guess at their share makes it faster.
    pub fn partition(&self, keys: &mut [W], cut: &Cut<W>, low_share: f32) -> usize {
        let pieces = self.pieces(keys.len());
        if pieces.count() == 1 {
            return self.partition_alone(keys, cut, low_share);
        }
        let middle = ((keys.len() as f32 * low_share) as usize).min(keys.len());
        let (fronts, backs) = (pieces.over(middle), pieces.over(keys.len() - middle));
        let shared = Disjoint::new(keys);
        let parts = self.cx.map(pieces.count(), |piece| {
            let (front, back) = (fronts.range(piece), backs.range(piece));
            let back = middle + back.start..middle + back.end;
            // SAFETY: each piece runs once, and no two of their ranges meet.
            let pair = unsafe { (shared.slice(front.clone()), shared.slice(back.clone())) };
            let lows = self.partition_pair(pair, cut, low_share);
            [Partitioned { range: front, lows: lows.0 }, Partitioned { range: back, lows: lows.1 }]
        });
        join_sides(keys, parts.as_flattened(), &PASS, self.cx)
    }

    /// [`Engine::partition`] on this thread.
    pub(super) fn partition_alone(&self, keys: &mut [W], cut: &Cut<W>, low_share: f32) -> usize {
        match self.rare_side(low_share) {
            Some(side) => self.partition_sparse(keys, cut, side),
            None => self.partition_dense(keys, cut),
        }
    }

    fn rare_side(&self, low_share: f32) -> Option<End> {
        let (side, share) = if low_share < 0.5 { (End::Low, low_share) } else { (End::High, 1.0 - low_share) };
        (share * (SPARSE + self.lanes) as f32 <= 1.0).then_some(side)
    }

    #[inline(never)]
    fn partition_dense(&self, keys: &mut [W], cut: &Cut<W>) -> usize {
        let (len, block, mut stack) = (keys.len(), BLOCK * self.lanes, Held::new());
        if len <= HELD_BLOCKS * block {
            let held = stack.room().fill_from(keys, &[]);
            return self.leaves.partition_into(held, Room::of(keys), cut).1;
        }
        // The extra keys that are held leave whole, aligned blocks.
        let start = block + ((keys.as_ptr().addr().wrapping_neg() / size_of::<W>()) & (self.lanes - 1));
        let blocks = (len - start) / block - 1;
        let end = start + blocks * block;
        let held = stack.room().fill_from(&keys[..start], &keys[end..]);
        let base = keys.as_mut_ptr();
        // SAFETY: a block or more is free at each end, and exactly `blocks` blocks lie between.
        let lows = unsafe {
            let mut ends = Ends {
                lows_end: base,
                unread_start: base.add(start),
                unread_end: base.add(end),
                highs_start: base.add(len),
            };
            self.leaves.partition_blocks(&mut ends, blocks, cut);
            ends.lows_end.offset_from_unsigned(base)
        };
        lows + self.leaves.partition_into(held, Room::of(&mut keys[lows..]), cut).1
    }

    /// Gathers the keys of the rare side at the front, and moves them to the back if they are the highs.
    fn partition_sparse(&self, keys: &mut [W], cut: &Cut<W>, rare: End) -> usize {
        let gathered = self.leaves.gather(keys, rare, cut);
        if rare == End::Low {
            return gathered;
        }
        let lows = keys.len() - gathered;
        let (front, back) = keys.split_at_mut(lows.max(gathered));
        front[..back.len()].swap_with_slice(back);
        lows
    }

    /// Partitions two pieces so that most lows end up in the first, and returns the number at the start of each.
    fn partition_pair(&self, (front, back): (&mut [W], &mut [W]), cut: &Cut<W>, low_share: f32) -> (usize, usize) {
        let (lows, highs) = if self.rare_side(low_share).is_some() { (0, 0) } else { self.exchange(front, back, cut) };
        let rest = back.len() - highs;
        (
            lows + self.partition_alone(&mut front[lows..], cut, low_share),
            self.partition_alone(&mut back[..rest], cut, low_share),
        )
    }

    /// Gathers lows at the start of `front` and highs at the end of `back` until one runs out. Returns their numbers.
    fn exchange(&self, front: &mut [W], back: &mut [W], cut: &Cut<W>) -> (usize, usize) {
        let (block, mut stack) = (BLOCK * self.lanes, Held::new());
        if front.len().min(back.len()) < block {
            return (0, 0);
        }
        let held = stack.room().fill_from(&front[..block], &back[back.len() - block..]);
        let (first, last) = (front.as_mut_ptr_range(), back.as_mut_ptr_range());
        // SAFETY: a block is free at each end, and each round reads no more blocks than either piece has left. The free
        // spaces always add up to the held keys, which fill them again.
        unsafe {
            let (unread_start, unread_end) = (first.start.add(block), last.end.sub(block));
            let mut ends = Ends { lows_end: first.start, unread_start, unread_end, highs_start: last.end };
            loop {
                let in_front = first.end.offset_from_unsigned(ends.unread_start);
                match in_front.min(ends.unread_end.offset_from_unsigned(last.start)) / block {
                    0 => break,
                    blocks => self.leaves.partition_blocks(&mut ends, blocks, cut),
                }
            }
            let (for_front, for_back) = held.split_at(ends.unread_start.offset_from_unsigned(ends.lows_end));
            ends.lows_end.copy_from_nonoverlapping(for_front.as_ptr(), for_front.len());
            ends.unread_end.copy_from_nonoverlapping(for_back.as_ptr(), for_back.len());
            (ends.lows_end.offset_from_unsigned(first.start), last.end.offset_from_unsigned(ends.highs_start))
        }
    }
}
