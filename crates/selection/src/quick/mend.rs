//! Sorting keys that nearly ascend.
//!
//! Both keys of every descent are set aside until none is left, which takes a small multiple of the fewest that would
//! do (Levcopoulos and Petersson). The m keys set aside are sorted and merged back: O(n + m log m) in all.

use sunder_core::Scratch;

use super::presorted::BLOCK_LEN;
use crate::{
    engine::Engine,
    leaf::{Order, SENTINELS},
    wanted::Wanted,
    word::Word,
};

/// At most one key in this many is set aside; more would cost as much as quicksort.
const OUTLIER_SHARE: usize = 4;
/// Mending keeps two threads busy, and beats quicksort only on this few.
const MOST_THREADS: usize = 6;

impl<W: Word> Engine<'_, W> {
    /// Sorts the keys if at least half of them can stay in their order, and scratch memory is to be had.
    pub(super) fn mend(&self, keys: &mut [W]) -> bool {
        let threads = self.threads_for(keys.len());
        let parts = threads.min(2);
        let (part_len, block) = (keys.len().div_ceil(parts), self.sieve_len(keys.len() / parts));
        if block == 0 || keys.len() <= self.network_len(false) || threads > MOST_THREADS {
            return false;
        }
        let scratch_len = SENTINELS + part_len / OUTLIER_SHARE + 2 * self.sieve_len(part_len);
        let Ok(mut scratch) = Scratch::<W>::try_new(parts * scratch_len) else { return false };
        if parts == 2 {
            return self.mend_halves(keys, scratch.split_at_mut(scratch_len));
        }
        let kept = self.set_aside(keys, &mut scratch);
        self.merge_back(keys, kept, &mut scratch)
    }

    /// Each half sets its outliers aside, hands over those that belong to the other, and merges its own back.
    fn mend_halves(&self, keys: &mut [W], scratch: (&mut [W], &mut [W])) -> bool {
        let middle = keys.len() / 2;
        let (left, right) = keys.split_at_mut(middle);
        let kept = self.cx.join(|| self.set_aside(left, scratch.0), || self.set_aside(right, scratch.1));
        let across_seam = left[..kept.0].iter().rev().zip(&right[..kept.1]);
        let descents = across_seam.take_while(|&(&key, &next)| self.descends(key, next)).count();
        let (first_end, second) = (kept.0 - descents, middle + descents..middle + kept.1);
        if first_end == 0 || first_end + second.len() <= middle {
            return false;
        }
        // Outliers follow each of the two runs. The lows among the later ones move to just after the earlier lows.
        let cut = self.cut(self.coding.encode(keys[first_end - 1]));
        let lows_end = first_end + self.partition(&mut keys[first_end..second.start], &cut, 0.5);
        let late_lows = self.partition(&mut keys[second.end..], &cut, 0.5);
        let moved = late_lows.min(second.end - lows_end);
        let (highs, lows) =
            keys[lows_end..second.end + late_lows].split_at_mut(second.end + late_lows - lows_end - moved);
        highs[..moved].swap_with_slice(lows);

        let (left, right) = keys.split_at_mut(lows_end + late_lows);
        let (start, end) = (second.start.saturating_sub(left.len()), second.end.saturating_sub(left.len()));
        let finish = |keys: &mut [W], kept, scratch: &mut [W]| {
            if !self.merge_back(keys, kept, scratch) {
                self.settle(keys, Wanted::All);
            }
        };
        let finish_right = || {
            right[..end].rotate_left(start);
            finish(right, end - start, scratch.1);
        };
        self.cx.join(|| finish(left, first_end, scratch.0), finish_right);
        true
    }

    /// The keys that are sieved at a time, of `len` in all.
    fn sieve_len(&self, len: usize) -> usize {
        (len / 8).min(BLOCK_LEN) / self.lanes * self.lanes
    }

    /// Sorts the keys, of which the first `kept` ascend, if those are more than half.
    fn merge_back(&self, keys: &mut [W], mut kept: usize, scratch: &mut [W]) -> bool {
        let len = keys.len();
        if kept <= len / 2 {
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
    fn set_aside(&self, keys: &mut [W], aside: &mut [W]) -> usize {
        let (order, block) = (Order::exact(self.coding), self.sieve_len(keys.len()));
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
