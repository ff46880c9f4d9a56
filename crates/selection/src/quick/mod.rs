//! Quicksort and quickselect on keys: one recursion that skips the parts without a wanted rank.
//!
//! Cutting near the median gives T(n) = 2 T(n/2) + O(n) = O(n log n) for a sort, and T(n) = T(n/2) + O(n) = O(n) for
//! one rank. After three lopsided cuts in a row the exact median is taken, in linear time, so the bounds hold for every
//! input. Each part knows the range of its ordinals; one whose range is a single value is done, which makes d distinct
//! keys cost O(n log d).

mod mend;
mod partition;
mod pivot;
mod presorted;
mod tally;
#[cfg(test)]
mod tests;

use sunder_core::cutoffs::selection::{BUFFERED, FORK, NETWORK};

use self::pivot::Choice;
use crate::{
    engine::Engine,
    generic::median_of_medians,
    leaf::{Room, Stack},
    wanted::{MOST_STRIKES, Wanted, is_lopsided, strikes_after},
    word::Word,
};

/// A network does a whole sort. For a few ranks, a few values or keys in order, that pays only on this many vectors.
const VECTORS_FOR_FEW: usize = 24;

/// Some keys, and what is known and wanted of them.
struct Part<'a, W> {
    keys: &'a mut [W],
    /// Bounds on their ordinals.
    least: W,
    most: W,
    wanted: Wanted<'a>,
    /// The lopsided cuts in a row that led here.
    strikes: u8,
    /// Whether the last sample was full of repeats.
    repetitive: bool,
    /// As many places to partition into, for a part that is small enough.
    spare: Option<Room<'a, W>>,
    /// Whether `keys` is in the buffer, and `spare` is where they belong.
    away: bool,
}

impl<'a, W: Word> Part<'a, W> {
    fn whole(keys: &'a mut [W], wanted: Wanted<'a>) -> Self {
        Self { keys, least: W::MIN, most: W::MAX, wanted, strikes: 0, repetitive: false, spare: None, away: false }
    }

    #[inline(always)]
    fn is_settled(&self) -> bool {
        self.keys.len() < 2 || self.least == self.most || self.wanted.is_empty()
    }

    /// The keys, and where they must go if they are away.
    #[inline(always)]
    fn keys_and_home(self) -> (&'a mut [W], Option<Room<'a, W>>) {
        (self.keys, self.spare.filter(|_| self.away))
    }

    #[inline(always)]
    fn finish(self) {
        if let (keys, Some(home)) = self.keys_and_home() {
            home.fill_from(keys, &[]);
        }
    }

    /// The first `lows` keys, whose ordinals are at most `most`, and the others, whose ordinals are at least `least`.
    #[inline(always)]
    fn split(self, lows: usize, most: W, least: W) -> (Self, Self) {
        let len = self.keys.len();
        let (keys, wanted) = (self.keys.split_at_mut(lows), self.wanted.split_at(lows));
        let spare = self.spare.map(|room| room.split_at(lows)).unzip();
        let strikes = (strikes_after(self.strikes, lows, len), strikes_after(self.strikes, len - lows, len));
        (
            Self { keys: keys.0, wanted: wanted.0, spare: spare.0, strikes: strikes.0, most, ..self },
            Self { keys: keys.1, wanted: wanted.1, spare: spare.1, strikes: strikes.1, least, ..self },
        )
    }
}

impl<W: Word> Engine<'_, W> {
    pub fn sort(&self, keys: &mut [W]) {
        if keys.len() <= self.network_len(true) {
            return self.leaves.sort(keys, None, self.coding);
        }
        self.in_pool(keys.len(), || {
            if !self.sort_if_presorted(keys) {
                self.settle(keys, Wanted::All);
            }
        });
    }

    /// Puts the key of each of the ascending `ranks` in its place, with no greater key before it or smaller after it.
    pub fn select(&self, keys: &mut [W], ranks: &[usize]) {
        match Wanted::among(ranks, keys.len()) {
            Wanted::All => self.sort(keys),
            wanted => self.in_pool(keys.len(), || self.settle(keys, wanted)),
        }
    }

    fn settle(&self, keys: &mut [W], wanted: Wanted) {
        // Once a sort has a part for each thread, sharing a partition gains nothing.
        let solo_len = if matches!(wanted, Wanted::All) { keys.len() / self.threads_for(keys.len()) } else { 0 };
        self.refine(Part::whole(keys, wanted), solo_len);
    }

    #[inline]
    fn network_len(&self, few: bool) -> usize {
        let vectors = self.cx.cutoff(&NETWORK);
        self.lanes * if few { vectors.min(VECTORS_FOR_FEW) } else { vectors }
    }

    /// Settles the wanted ranks of `part`. Only partitions of more than `solo_len` keys are shared between threads.
    fn refine(&self, mut part: Part<W>, solo_len: usize) {
        while !part.is_settled() {
            let len = part.keys.len();
            if let Some(end) = part.wanted.only_end(len) {
                self.move_to_end(part.keys, end);
                break;
            }
            if len <= self.network_len(part.repetitive || !matches!(part.wanted, Wanted::All)) {
                let (keys, home) = part.keys_and_home();
                return self.leaves.sort(keys, home, self.coding);
            }
            if part.spare.is_none() && size_of_val(part.keys) <= self.cx.cutoff(&BUFFERED) {
                return self.refine_with_buffer(part, solo_len);
            }
            let Some((low, high)) = self.divide(part, len > solo_len) else { return };
            // The loop takes the side with work left, and a recursion at most 7/8, which keeps the stack shallow.
            let loop_on_low = high.is_settled() || (!low.is_settled() && is_lopsided(low.keys.len(), len));
            let (first, second) = if loop_on_low { (high, low) } else { (low, high) };
            if first.is_settled() {
                first.finish();
            } else if len < self.cx.cutoff(&FORK) {
                self.refine(first, solo_len);
            } else {
                return self.fork([first, second], solo_len);
            }
            part = second;
        }
        part.finish();
    }

    #[inline(never)]
    fn fork(&self, [first, second]: [Part<W>; 2], solo_len: usize) {
        self.cx.join(|| self.refine(first, solo_len), || self.refine(second, solo_len));
    }

    #[inline(never)]
    fn refine_with_buffer(&self, part: Part<W>, solo_len: usize) {
        let mut buffer = Stack::<{ *BUFFERED.range().end() }>::new();
        let spare = Some(buffer.room().first(part.keys.len()));
        self.refine(Part { spare, ..part }, solo_len);
    }

    /// Cuts the part in two, or finishes it if it has only a few values.
    #[inline(always)]
    fn divide<'a>(&self, mut part: Part<'a, W>, shared: bool) -> Option<(Part<'a, W>, Part<'a, W>)> {
        if part.strikes >= MOST_STRIKES {
            let middle = part.keys.len() / 2;
            let median = self.exact_median(part.keys);
            return Some(part.split(middle, median, median));
        }
        let from_vectors = if part.repetitive { None } else { self.choose_from_vectors(part.keys, part.wanted) };
        let choice = from_vectors.or_else(|| self.choose(part.keys, part.wanted, part.least));
        let Some(Choice { limit, low_share, repetitive }) = choice else {
            part.finish();
            return None;
        };
        part.repetitive = repetitive;
        let cut = self.cut(limit);
        let lows = match part.spare {
            Some(room) => {
                let (moved, lows) = self.leaves.partition_into(part.keys, room, &cut);
                (part.keys, part.spare, part.away) = (moved, Some(Room::of(part.keys)), !part.away);
                lows
            }
            None if shared => self.partition(part.keys, &cut, low_share),
            None => self.partition_alone(part.keys, &cut, low_share),
        };
        Some(part.split(lows, limit, limit + W::one()))
    }

    /// Partitions the keys about their middle rank, and returns its ordinal.
    #[cold]
    fn exact_median(&self, keys: &mut [W]) -> W {
        let (coding, middle) = (self.coding, keys.len() / 2);
        median_of_medians::select(keys, middle, &|a: &W, b: &W| coding.encode(*a).cmp(&coding.encode(*b)));
        coding.encode(keys[middle])
    }
}
