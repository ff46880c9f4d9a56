//! Quantiles from one read-only pass.
//!
//! A sample of s keys brackets each quantile within a band of O(n / √s) keys. One pass counts the keys above each
//! band's lower edge and copies out those inside; the ranks are then selected among the copies. With s near n^(2/3),
//! all but the pass costs O(n^(2/3)). A rank that its band missed is found from histograms instead, so the worst case
//! is linear too.

use std::{
    ops::Range,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

use sunder_core::{Context, Disjoint, Result, Scratch, cutoffs::selection::SIFT};
use sunder_simd::prefetch;

use super::{Neighbours, Query, bands};
use crate::{
    engine::Engine,
    key::{Keys, with_engine},
    leaf::{Band, MOST_BANDS, Order, Stack, VECTOR_BYTES},
    pieces::add_counts,
    wanted::sample_position,
    word::Word,
};

/// The keys that gather on the stack before they move to the shared buffer.
const STACK_BYTES: usize = 8192;
/// More samples than a core can have cache misses under way.
const SAMPLES_AHEAD: usize = 32;

pub fn neighbours_of_keys(keys: Keys, query: Query, cx: &Context) -> Result<Vec<Neighbours>> {
    with_engine!(keys, cx, |engine, words| engine.in_pool(words.len(), || engine.neighbours(words, query)))
}

/// What a pass learnt.
struct Sifted<'a, W> {
    bands: &'a [Band<W>],
    /// For each band, the number of keys up to its edge.
    below: Vec<usize>,
    /// For each band, the keys inside it; nothing if there was no room for them all.
    inside: Vec<&'a mut [W]>,
}

impl<W: Word> Engine<'_, W> {
    fn neighbours(&self, keys: &[W], query: Query) -> Result<Vec<Neighbours>> {
        let (len, last) = (keys.len(), self.coding.last_number());
        if len < self.cx.cutoff(&SIFT) || query.fractions.len() >= MOST_BANDS {
            return self.neighbours_from_copy(keys, query);
        }
        let sample = self.sorted_sample(keys, bands::sample_len(len, query.fractions.len()))?;
        let numbers = &sample[..sample.partition_point(|&ordinal| ordinal <= last)];
        if query.is_spoilt(sample.len() - numbers.len(), len) {
            return self.all_nan(query);
        }
        let bands = bands::around(query.fractions, numbers, last);
        let expected = bands::weight(&bands, numbers).saturating_mul(len / sample.len() + 1);
        if bands.len() > MOST_BANDS || expected > len / 2 {
            return self.neighbours_from_copy(keys, query);
        }
        let mut room = Scratch::try_new(expected + expected / 2 + 16 * (len / sample.len()))?;
        let mut sifted = self.sift(keys, &bands, &mut room);
        let numbers = if last < W::MAX { sifted.below[bands.len() - 1] } else { len };
        if query.is_spoilt(len - numbers, len) {
            return self.all_nan(query);
        }
        let ranks = query.ranks(numbers)?;
        self.select_inside(&mut sifted, &ranks);
        query.answer(numbers, |rank| {
            self.look_up(&sifted, rank).unwrap_or_else(|| self.ordinal_by_digits(keys, rank)).into()
        })
    }

    fn neighbours_from_copy(&self, keys: &[W], query: Query) -> Result<Vec<Neighbours>> {
        let mut copy = Scratch::try_new(keys.len())?;
        let pieces = self.pieces(keys.len());
        pieces.for_each(&mut copy, self.cx, |start, piece| piece.copy_from_slice(&keys[start..][..piece.len()]));
        let not_nan = self.cut(self.coding.last_number());
        let numbers = if self.coding.is_float() { self.partition(&mut copy, &not_nan, 1.0) } else { keys.len() };
        if query.is_spoilt(keys.len() - numbers, keys.len()) {
            return self.all_nan(query);
        }
        self.select(&mut copy[..numbers], &query.ranks(numbers)?);
        query.answer(numbers, |rank| self.coding.encode(copy[rank]).into())
    }

    fn all_nan(&self, query: Query) -> Result<Vec<Neighbours>> {
        query.answer(1, |_| self.coding.nan().into())
    }

    fn sorted_sample(&self, keys: &[W], sample_len: usize) -> Result<Scratch<W>> {
        let mut sample = Scratch::try_new(sample_len)?;
        let (stride, coding) = (keys.len() / sample_len, self.coding);
        self.pieces(keys.len()).over(sample_len).for_each(&mut sample, self.cx, |start, piece| {
            for (i, ordinal) in (start..).zip(piece) {
                prefetch(keys.as_ptr().wrapping_add(sample_position(i + SAMPLES_AHEAD, stride)));
                *ordinal = coding.encode(keys[sample_position(i, stride)]);
            }
        });
        self.on_ordinals().sort(&mut sample);
        Ok(sample)
    }

    fn sift<'a>(&self, keys: &[W], bands: &'a [Band<W>], room: &'a mut [W]) -> Sifted<'a, W> {
        let order = Order::against(self.coding, bands.iter().flat_map(|band| [band.edge, band.ceiling]));
        let (capacity, filled, shared) = (room.len(), AtomicUsize::new(0), Disjoint::new(room));
        let sift_piece = |range: Range<usize>| {
            let (mut above, mut stack, piece) = ([0; MOST_BANDS], Stack::<STACK_BYTES>::new(), &keys[range]);
            let (head, aligned) = piece.split_at(piece.as_ptr().align_offset(VECTOR_BYTES).min(piece.len()));
            for mut unread in [head, aligned] {
                while !unread.is_empty() {
                    let (read, kept) = self.leaves.sift(unread, bands, &mut above, stack.room(), order);
                    let start = filled.fetch_add(kept.len(), Relaxed);
                    if start + kept.len() <= capacity {
                        // SAFETY: the counter hands out each position once.
                        unsafe { shared.slice(start..start + kept.len()) }.copy_from_slice(kept);
                    }
                    unread = &unread[read..];
                }
            }
            above
        };
        let above = self.pieces(keys.len()).reduce(self.cx, sift_piece, add_counts);
        let mut inside: Vec<&mut [W]> = bands.iter().map(|_| Default::default()).collect();
        self.separate(room.get_mut(..filled.into_inner()).unwrap_or_default(), bands, &mut inside);
        Sifted { bands, below: above[..bands.len()].iter().map(|above| keys.len() - above).collect(), inside }
    }

    /// Hands each band its part of `kept`.
    fn separate<'a>(&self, kept: &'a mut [W], bands: &[Band<W>], inside: &mut [&'a mut [W]]) {
        let is_filled = |band: &Band<W>| band.edge < band.ceiling;
        let filled: Vec<_> = (0..bands.len()).filter(|&i| is_filled(&bands[i])).collect();
        match filled[..] {
            [] => {}
            [only] => inside[only] = kept,
            _ => {
                let middle = filled[filled.len() / 2];
                let lows = self.partition(kept, &self.cut(bands[middle].edge), 0.5);
                let ((low_keys, high_keys), (low, high)) = (kept.split_at_mut(lows), inside.split_at_mut(middle));
                self.separate(low_keys, &bands[..middle], low);
                self.separate(high_keys, &bands[middle..], high);
            }
        }
    }

    fn select_inside(&self, sifted: &mut Sifted<W>, ranks: &[usize]) {
        for (keys, &below) in sifted.inside.iter_mut().zip(&sifted.below) {
            let within: Vec<_> =
                ranks.iter().filter_map(|rank| rank.checked_sub(below)).filter(|&rank| rank < keys.len()).collect();
            self.select(keys, &within);
        }
    }

    /// The ordinal at a selected `rank`, unless the bands missed it.
    fn look_up(&self, sifted: &Sifted<W>, rank: usize) -> Option<W> {
        let Sifted { bands, below, inside } = sifted;
        let passed = below.partition_point(|&below| below <= rank);
        let most = bands.get(passed).map_or(W::MAX, |band| band.edge);
        let Some(band) = passed.checked_sub(1) else { return (most == W::MIN).then_some(most) };
        if bands[band].edge + W::one() == most {
            return Some(most);
        }
        inside[band].get(rank - below[band]).map(|&key| self.coding.encode(key))
    }
}

#[cfg(test)]
mod tests {
    use sunder_harness::contexts::each_context;

    use super::{bands, sample_position};
    use crate::{Nan, medians_with};

    #[test]
    fn a_misleading_sample_changes_no_answer() {
        let len = 40_001;
        let sample_len = bands::sample_len(len, 1);
        // The keys that the sample does not meet lie below its band, inside it and too many for the buffer, or above.
        for others in [-1e9, 0.25, 1e9] {
            let mut keys = Vec::from_iter((0..len).map(|i| others + i as f64 / 1e6));
            for i in 0..sample_len {
                keys[sample_position(i, len / sample_len)] = i as f64 - (sample_len / 2) as f64;
            }
            let median = *keys.clone().select_nth_unstable_by(len / 2, f64::total_cmp).1;
            each_context(|cx| assert_eq!(medians_with(&keys, Nan::Propagate, cx), Ok((median, median))));
        }
    }
}
