//! Quantiles from one read-only pass.
//!
//! A sample of s keys brackets each quantile within a band of O(n / √s) keys. One pass counts the keys above each
//! band's lower edge and copies out those inside; the ranks are then selected among the copies. With s near n^(2/3),
//! all but the pass costs O(n^(2/3)). Where it widens them little, the bands are whole cells of a grid, and the pass
//! compares bytes. A rank that its band missed gets a second pass with a wider one, and after that is found from
//! histograms, so the worst case is linear too.

use std::{
    ops::Range,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

use sunder_core::{Context, Disjoint, Result, Scratch, cutoffs::selection::SIFT};

use super::{
    Method, Nan, Neighbours, QuantileOptions, Query,
    bands::{Plan, window},
    sample::{Sampling, Trust},
};
use crate::{
    engine::Engine,
    key::{Keys, with_engine},
    leaf::{Band, Filter, MOST_BANDS, Order, Stack, VECTOR_BYTES},
    pieces::add_counts,
    word::Word,
};

/// The keys that gather on the stack before they move to the shared buffer.
const STACK_BYTES: usize = 8192;
/// Each fraction adds to the fixed cost of sifting, and this many double the length that repays it.
const FRACTIONS_TO_DOUBLE: usize = 8;

pub fn neighbours_of_keys(keys: Keys, query: Query, cx: &Context) -> Result<Vec<Neighbours>> {
    with_engine!(keys, cx, |engine, words| engine.in_pool(words.len(), || engine.neighbours(words, query, Trust::Bold)))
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
    fn neighbours(&self, keys: &[W], query: Query, trust: Trust) -> Result<Vec<Neighbours>> {
        let (len, last) = (keys.len(), self.coding.last_number());
        let more_fractions = query.fractions.len().saturating_sub(1);
        let least_len = |for_one: usize| for_one + for_one / FRACTIONS_TO_DOUBLE * more_fractions;
        if query.fractions.len() >= MOST_BANDS || len < least_len(self.cx.cutoff(&SIFT)) {
            return self.neighbours_from_copy(keys, query);
        }
        let sample = self.sorted_sample(keys, Sampling::of(keys, query.fractions.len(), trust))?;
        let numbers = &sample[..sample.partition_point(|&ordinal| ordinal <= last)];
        if query.is_spoilt(sample.len() - numbers.len(), len) {
            return self.all_nan(query);
        }
        let windows = query.fractions.iter().map(|&q| window(q, trust.deviations(), numbers, last)).collect();
        let Plan { bands, cells, weight } = Plan::new(windows, numbers, self.coding, self.lanes > 1);
        let expected = weight.saturating_mul(len / sample.len() + 1);
        if bands.len() > MOST_BANDS || expected > len / 2 {
            return self.neighbours_from_copy(keys, query);
        }
        let mut room = Scratch::try_new(expected + expected / 2 + 16 * (len / sample.len()))?;
        let order = Order::against(self.coding, bands.iter().flat_map(|band| [band.edge, band.ceiling]));
        let filter = cells.as_ref().map_or(Filter::Exact(&bands, order), Filter::Cells);
        let mut sifted = self.sift(keys, &bands, filter, &mut room);
        let numbers = if last < W::MAX { sifted.below[bands.len() - 1] } else { len };
        if query.is_spoilt(len - numbers, len) {
            return self.all_nan(query);
        }
        let ranks = query.ranks(numbers)?;
        self.select_inside(&mut sifted, &ranks);
        let mut found: Vec<_> = ranks.iter().map(|&rank| self.look_up(&sifted, rank).map(W::into)).collect();
        drop((room, sample));
        let missed: Vec<_> =
            ranks.iter().zip(&found).filter_map(|(&rank, found)| found.is_none().then_some(rank)).collect();
        for (place, ordinal) in
            found.iter_mut().filter(|found| found.is_none()).zip(self.find_missed(keys, &missed, numbers, trust)?)
        {
            *place = Some(ordinal);
        }
        query.answer(numbers, |rank| found[ranks.partition_point(|&other| other < rank)].expect("each rank was found"))
    }

    /// The ordinals at some `ranks` among the `numbers` keys that are no NaN, which a pass with `trust` has missed.
    fn find_missed(&self, keys: &[W], ranks: &[usize], numbers: usize, trust: Trust) -> Result<Vec<i64>> {
        if ranks.is_empty() || trust == Trust::Wary {
            return Ok(ranks.iter().map(|&rank| self.ordinal_by_digits(keys, rank).into()).collect());
        }
        let fractions: Vec<_> = ranks.iter().map(|&rank| rank as f64 / (numbers - 1).max(1) as f64).collect();
        let query = Query { fractions: &fractions, options: QuantileOptions::new(Method::Nearest, Nan::Skip) };
        Ok(self.neighbours(keys, query, Trust::Wary)?.iter().map(|neighbours| neighbours.low).collect())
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

    fn sift<'a>(&self, keys: &[W], bands: &'a [Band<W>], filter: Filter<W>, room: &'a mut [W]) -> Sifted<'a, W> {
        let (capacity, filled, shared) = (room.len(), AtomicUsize::new(0), Disjoint::new(room));
        let sift_piece = |range: Range<usize>| {
            let (mut above, mut stack, piece) = ([0; MOST_BANDS], Stack::<STACK_BYTES>::new(), &keys[range]);
            let (head, aligned) = piece.split_at(piece.as_ptr().align_offset(VECTOR_BYTES).min(piece.len()));
            for mut unread in [head, aligned] {
                while !unread.is_empty() {
                    let (read, kept) = self.leaves.sift(unread, filter, &mut above, stack.room());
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
        let filled: Vec<_> = (0..bands.len()).filter(|&i| bands[i].is_filled()).collect();
        match filled[..] {
            [] => {}
            [only] => inside[only] = kept,
            _ => {
                let (middle, parallel) = (filled[filled.len() / 2], self.threads_for(kept.len()) > 1);
                let lows = self.partition(kept, &self.cut(bands[middle].edge), 0.5);
                let ((low_keys, high_keys), (low, high)) = (kept.split_at_mut(lows), inside.split_at_mut(middle));
                self.cx.join_if(
                    parallel,
                    || self.separate(low_keys, &bands[..middle], low),
                    || self.separate(high_keys, &bands[middle..], high),
                );
            }
        }
    }

    fn select_inside(&self, sifted: &mut Sifted<W>, ranks: &[usize]) {
        let kept = sifted.inside.iter().map(|keys| keys.len()).sum();
        self.pieces(kept).over(sifted.bands.len()).for_each(&mut sifted.inside, self.cx, |start, piece| {
            for (keys, &below) in piece.iter_mut().zip(&sifted.below[start..]) {
                let within = ranks.iter().filter_map(|rank| rank.checked_sub(below)).filter(|&rank| rank < keys.len());
                self.select(keys, &within.collect::<Vec<_>>());
            }
        });
    }

    /// The ordinal at a selected `rank`, unless the bands missed it.
    fn look_up(&self, sifted: &Sifted<W>, rank: usize) -> Option<W> {
        let Sifted { bands, below, inside } = sifted;
        let passed = below.partition_point(|&below| below <= rank);
        let most = bands.get(passed).map_or(W::MAX, |band| band.edge);
        let Some(band) = passed.checked_sub(1) else { return (most == W::MIN).then_some(most) };
        if !bands[band].is_filled() && bands[band].edge + W::one() == most {
            return Some(most);
        }
        inside[band].get(rank - below[band]).map(|&key| self.coding.encode(key))
    }
}

#[cfg(test)]
mod tests {
    use sunder_harness::contexts::each_context;

    use super::{Sampling, Trust};
    use crate::{Nan, medians_with};

    #[test]
    fn a_misleading_sample_changes_no_answer() {
        let len = 40_001;
        // The keys that the samples do not meet lie below the band, inside it and too many for the buffer, or above.
        for (others, misled) in [-1e9, 0.25, 1e9].into_iter().flat_map(|others| [(others, 1), (others, 2)]) {
            let mut keys = Vec::from_iter((0..len).map(|i| others + i as f64 / 1e6));
            for trust in [Trust::Bold, Trust::Wary].into_iter().take(misled) {
                let sampling = Sampling::of(&keys, 1, trust);
                for start in (0..).map(|place| sampling.position(place)).take_while(|&start| start + 4 <= len) {
                    (start..start + 4).for_each(|i| keys[i] = i as f64 - (len / 2) as f64);
                }
            }
            let median = *keys.clone().select_nth_unstable_by(len / 2, f64::total_cmp).1;
            each_context(|cx| assert_eq!(medians_with(&keys, Nan::Propagate, cx), Ok((median, median))));
        }
    }
}
