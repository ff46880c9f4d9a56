//! Choosing a cut from a sample.

use std::ops::Range;

use super::tally::MOST_VALUES;
use crate::{
    engine::Engine,
    leaf::{LEAST_COLUMNS, SAMPLE_ROWS, Stack, sorted_words},
    wanted::{Wanted, sample_position},
    word::Word,
};

/// The smallest sample, which is sorted in scalar registers.
const FEW: usize = 7;
/// The largest sample. A better pivot would save under 2% of a pass.
const MOST: usize = 1024;
/// A sample that seldom misses one of [`MOST_VALUES`] equally common values.
const CENSUS: usize = 6 * MOST_VALUES;
/// The parts, in vectors, whose sample is whole vectors. Longer ones need more places, since neighbours may be alike.
const SAMPLED_BY_VECTORS: Range<usize> = SAMPLE_ROWS + 1..1024;

/// Where to cut a part.
pub(super) struct Choice<W> {
    /// The greatest ordinal of the low side.
    pub limit: W,
    /// The share of the keys that the sample expects there.
    pub low_share: f32,
    /// Whether the sample is full of repeats.
    pub repetitive: bool,
}

impl<W: Word> Engine<'_, W> {
    /// A cut so close to the ranks of a short part that two or three finish it; `None` if the sample meets repeats.
    ///
    /// A sort gains too little from so good a pivot to repay it.
    #[inline(always)]
    pub(super) fn choose_from_vectors(&self, keys: &[W], wanted: Wanted) -> Option<Choice<W>> {
        let (vectors, sample_len) = (keys.len() >> self.lanes.trailing_zeros(), SAMPLE_ROWS * self.lanes);
        if matches!(wanted, Wanted::All) || self.lanes < LEAST_COLUMNS || !SAMPLED_BY_VECTORS.contains(&vectors) {
            return None;
        }
        let aim = wanted.aim(keys.len(), sample_len);
        let limit = self.leaves.estimate(keys, aim, self.coding)?;
        Some(Choice { limit, low_share: (aim + 1) as f32 / (sample_len + 1) as f32, repetitive: false })
    }

    /// A cut that narrows the range of the ordinals, which starts at `least`; `None` if counting has sorted the keys.
    #[inline(always)]
    pub(super) fn choose(&self, keys: &mut [W], wanted: Wanted, least: W) -> Option<Choice<W>> {
        let (len, coding) = (keys.len(), self.coding);
        let sample_len = wanted.sample_len(len >> self.lanes.trailing_zeros()).min(MOST);
        if sample_len > FEW + 1 {
            return self.choose_from_many(keys, wanted, least, sample_len);
        }
        let sample: [W; FEW] = sorted_words(|i| coding.encode(keys[sample_position(i, len / FEW)]));
        self.choose_from(keys, wanted, least, &sample)
    }

    #[inline(never)]
    fn choose_from_many(&self, keys: &mut [W], wanted: Wanted, least: W, sample_len: usize) -> Option<Choice<W>> {
        let mut stack = Stack::<{ MOST * size_of::<i64>() }>::new();
        let stride = keys.len() / sample_len;
        let sample = stack.room().fill_with(sample_len, |i| self.coding.encode(keys[sample_position(i, stride)]));
        self.on_ordinals().sort(sample);
        self.choose_from(keys, wanted, least, sample)
    }

    #[inline(always)]
    fn choose_from(&self, keys: &mut [W], wanted: Wanted, least: W, sample: &[W]) -> Option<Choice<W>> {
        let distinct = 1 + sample.windows(2).filter(|pair| pair[0] != pair[1]).count();
        // A repeat in a small sample hints at values that are few enough to count.
        let could_count = distinct < sample.len() && distinct <= MOST_VALUES && matches!(wanted, Wanted::All);
        if could_count && sample.len() < CENSUS && keys.len() >= 8 * CENSUS {
            return self.choose_from_many(keys, wanted, least, CENSUS);
        }
        // Only a sample that holds each of its values several times is likely to have missed none.
        let most_values = if matches!(wanted, Wanted::All) { MOST_VALUES } else { MOST_VALUES / 4 };
        if distinct <= most_values.min(sample.len() / 3) && self.sort_by_tally(keys, sample) {
            return None;
        }
        let repetitive = 2 * distinct <= sample.len() + 1;
        let aim = wanted.aim(keys.len(), sample.len());
        let pivot = sample[aim];
        let choice =
            |limit, rank: usize| Choice { limit, low_share: rank as f32 / (sample.len() + 1) as f32, repetitive };
        if sample.get(aim + 1).is_some_and(|&next| pivot < next) {
            return Some(choice(pivot, aim + 1));
        }
        let below = sample.partition_point(|&ordinal| ordinal < pivot);
        let up_to = sample.partition_point(|&ordinal| ordinal <= pivot);
        // The pivot's equals go to the side that leaves the cut nearer to its aim, unless that empties the other.
        let equals_go_high = if up_to == sample.len() { pivot > least } else { below > 0 && aim - below < up_to - aim };
        Some(if equals_go_high { choice(pivot - W::one(), below + 1) } else { choice(pivot, up_to) })
    }
}
