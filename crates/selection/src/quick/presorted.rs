//! Using order that is already there.
//!
//! Descending keys are reversed. Of nearly ascending ones, both keys of every descent are set aside until none is left,
//! which takes a small multiple of the fewest that would do (Levcopoulos and Petersson). The m keys set aside are
//! sorted and merged back: O(n + m log m) in all.

use std::ops::Range;

use sunder_core::{Disjoint, Scratch};

use crate::{
    engine::Engine,
    leaf::{Order, SENTINELS},
    wanted::Wanted,
    word::Word,
};

/// The evenly spaced keys from which the trend is judged.
const PROBES: usize = 16;
/// At most one key in this many is set aside; more would cost as much as quicksort.
const OUTLIER_SHARE: usize = 4;
/// The keys that are sieved or reversed, and then checked while they are in the nearest cache.
const BLOCK_LEN: usize = 512;
/// Setting aside is serial, and beats quicksort only on this few threads.
const MOST_IDLE_THREADS: usize = 4;

impl<W: Word> Engine<'_, W> {
    /// Sorts the keys if they are nearly in order either way. Otherwise returns false, and may have permuted them.
    pub(super) fn sort_if_presorted(&self, keys: &mut [W]) -> bool {
        let stride = (keys.len() - 1) / (PROBES - 1);
        let probes: [W; PROBES] = std::array::from_fn(|i| self.coding.encode(keys[i * stride]));
        let rises = probes.windows(2).filter(|pair| pair[0] < pair[1]).count();
        let falls = probes.windows(2).filter(|pair| pair[0] > pair[1]).count();
        if 4 * falls <= rises {
            self.is_ascending(keys) || self.mend(keys)
        } else if 4 * rises <= falls {
            self.reverse(keys) || self.mend(keys)
        } else {
            false
        }
    }

    /// Whether the ordinals ascend.
    fn is_ascending(&self, keys: &[W]) -> bool {
        let with_next = |range: Range<usize>| &keys[range.start..keys.len().min(range.end + 1)];
        self.pieces(keys.len()).reduce(self.cx, |range| self.ascends(with_next(range)), |a, b| a && b)
    }

    fn ascends(&self, keys: &[W]) -> bool {
        let ascend_in = |keys: &[W], order| self.leaves.ascending_run(keys, order) == keys.len();
        if !self.coding.is_float() {
            return ascend_in(keys, Order::exact(self.coding));
        }
        // The float unit is quicker, but it gives up at a NaN and may miss a descent among zeros and subnormals.
        let (run, tiny) = (&keys[..self.leaves.ascending_run(keys, Order::native(self.coding))], self.coding.tiny());
        let is_negative = |&key: &W| self.coding.encode(key) < *tiny.start();
        let is_not_positive = |&key: &W| self.coding.encode(key) <= *tiny.end();
        let near_zero = match run {
            [first, .., last] if is_not_positive(first) && !is_negative(last) => {
                &run[run.partition_point(is_negative)..run.partition_point(is_not_positive)]
            }
            _ => &[],
        };
        let rest = &keys[run.len().saturating_sub(1)..];
        [near_zero, rest].into_iter().all(|part| part.len() < 2 || ascend_in(part, Order::exact(self.coding)))
    }

    /// Reverses the keys, and tells whether that made them ascend.
    pub fn reverse(&self, keys: &mut [W]) -> bool {
        let (len, half) = (keys.len(), keys.len() / 2);
        let pieces = self.pieces(len).over(half);
        let shared = Disjoint::new(keys);
        let reverse_piece = |range: Range<usize>| {
            // SAFETY: the ranges are disjoint and lie in the first half, so their mirror images lie in the second.
            let (back, front) = unsafe { (shared.slice(len - range.end..len - range.start), shared.slice(range)) };
            self.swap_mirrored(front, back)
        };
        let pieces_ascend = pieces.reduce(self.cx, reverse_piece, |a, b| a && b);
        let mut seams = (0..=pieces.count()).map(|piece| pieces.range(piece).start).flat_map(|at| [at, len - at]);
        pieces_ascend && seams.all(|at| at == 0 || at == len || !self.descends(keys[at - 1], keys[at]))
    }

    /// Swaps `front` with the mirror image of `back`, and tells whether both ascend then.
    fn swap_mirrored(&self, front: &mut [W], back: &mut [W]) -> bool {
        let (len, mut ascend) = (front.len(), true);
        for start in (0..len).step_by(BLOCK_LEN) {
            let (seam, end) = (start.saturating_sub(1), len.min(start + BLOCK_LEN));
            self.leaves.swap_mirrored(&mut front[start..end], &mut back[len - end..len - start]);
            ascend = ascend && self.ascends(&front[seam..end]) && self.ascends(&back[len - end..len - seam]);
        }
        ascend
    }

    #[inline]
    fn descends(&self, key: W, next: W) -> bool {
        self.coding.encode(key) > self.coding.encode(next)
    }

    /// Sorts the keys if at least half of them can stay in their order, and scratch memory is to be had.
    fn mend(&self, keys: &mut [W]) -> bool {
        let len = keys.len();
        let block = (len / 8).min(BLOCK_LEN) / self.lanes * self.lanes;
        if block == 0 || self.threads_for(len) > MOST_IDLE_THREADS {
            return false;
        }
        let Ok(mut scratch) = Scratch::<W>::try_new(SENTINELS + len / OUTLIER_SHARE + 2 * block) else { return false };
        let mut kept = self.set_aside(keys, &mut scratch, block);
        if kept < len / 2 + 1 {
            return false;
        }
        self.sort(&mut keys[kept..]);
        scratch[..SENTINELS].fill(self.coding.decode(W::MIN));
        while kept < len {
            let end = len.min(kept + scratch.len() - SENTINELS);
            let padded = &mut scratch[..SENTINELS + end - kept];
            padded[SENTINELS..].copy_from_slice(&keys[kept..end]);
            self.merge(&mut keys[..end], kept, padded);
            kept = end;
        }
        true
    }

    /// Gathers an ascending subsequence at the front of `keys`, and returns its length.
    fn set_aside(&self, keys: &mut [W], aside: &mut [W], block: usize) -> usize {
        let order = Order::exact(self.coding);
        let mut read = self.leaves.ascending_run(keys, order);
        // The keys set aside, `read - kept` of them, fill `aside` from its end.
        let mut kept = read;
        while read < keys.len() && read - kept <= read / OUTLIER_SHARE {
            let free = aside.len() - (read - kept);
            let sieved = block.min((keys.len() - read - 1) / self.lanes * self.lanes);
            let (taken, survivors) = if sieved > 0 {
                (sieved, sieved - self.leaves.sieve(keys, read, kept, &mut aside[free - sieved..free], order))
            } else {
                keys.copy_within(read.., kept);
                (keys.len() - read, keys.len() - read)
            };
            read += taken;
            if survivors < taken / 2 {
                // From here on the keys are out of order: the survivors join the others after the ascending ones.
                let dropped = read - kept - survivors;
                keys[kept + survivors..read].copy_from_slice(&aside[aside.len() - dropped..]);
                return kept;
            }
            let free = free - (taken - survivors);
            kept = self.extend_ascending(&mut keys[..kept + survivors], kept, &mut aside[..free]);
        }
        keys[kept..read].copy_from_slice(&aside[aside.len() - (read - kept)..]);
        kept
    }

    /// Extends the ascending `keys[..kept]` by the later keys, but for each descent, which goes to the end of `aside`.
    fn extend_ascending(&self, keys: &mut [W], mut kept: usize, aside: &mut [W]) -> usize {
        let (mut read, mut free) = (kept, aside.len());
        while read < keys.len() {
            if kept > 0 && self.descends(keys[kept - 1], keys[read]) {
                aside[free - 2..free].copy_from_slice(&[keys[kept - 1], keys[read]]);
                (kept, read, free) = (kept - 1, read + 1, free - 2);
            } else {
                let run = self.leaves.ascending_run(&keys[read..], Order::exact(self.coding));
                if kept < read {
                    keys.copy_within(read..read + run, kept);
                }
                (kept, read) = (kept + run, read + run);
            }
        }
        kept
    }

    /// Merges `keys[..kept]` and the keys after the sentinels of `padded` into all of `keys`.
    fn merge(&self, keys: &mut [W], kept: usize, padded: &[W]) {
        let (kept, others) = self.leaves.merge_down(keys, kept, padded, self.coding);
        if others == 0 {
            return;
        }
        // Only a few keys of the first sequence are left. Those of the second that are below them all go first.
        let others = &padded[SENTINELS..][..others];
        let below = others.partition_point(|&key| kept == 0 || self.descends(keys[0], key));
        keys.copy_within(..kept, others.len());
        keys[..others.len()].copy_from_slice(others);
        self.settle(&mut keys[below..kept + others.len()], Wanted::All);
    }
}
