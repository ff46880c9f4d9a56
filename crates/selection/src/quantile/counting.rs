//! Order statistics from histograms, which need no copy and have no bad input.

use sunder_core::{Result, memory};

use super::{Neighbours, Query};
use crate::{engine::Engine, word::Word};

/// The bits of an ordinal that one pass settles.
const DIGIT_BITS: usize = 11;

/// The quantiles of integers of at most 16 bits, from a count of each value between the least and the greatest.
pub fn neighbours_by_counting<T: Copy + Into<i32>>(values: &[T], query: Query) -> Result<Vec<Neighbours>> {
    let widened = || values.iter().map(|&value| value.into());
    let (least, most) =
        widened().fold((i32::MAX, i32::MIN), |(least, most), value| (least.min(value), most.max(value)));
    let mut counts = memory::zeroed_vec((most - least) as usize + 1)?;
    widened().for_each(|value| counts[(value - least) as usize] += 1);
    accumulate(&mut counts);
    query.answer(values.len(), |rank| i64::from(least) + counts.partition_point(|&up_to| up_to <= rank) as i64)
}

fn accumulate(counts: &mut [usize]) {
    for i in 1..counts.len() {
        counts[i] += counts[i - 1];
    }
}

impl<W: Word> Engine<'_, W> {
    /// The ordinal at `rank`, found digit by digit in three or six passes.
    #[cold]
    pub(super) fn ordinal_by_digits(&self, keys: &[W], mut rank: usize) -> W {
        let (mut least, mut bits): (i64, _) = (W::MIN.into(), W::BITS);
        while bits > 0 {
            let shift = bits.saturating_sub(DIGIT_BITS);
            let histogram = |range| {
                let mut counts = vec![0; 1 << (bits - shift)];
                for &key in &keys[range] {
                    let ordinal: i64 = self.coding.encode(key).into();
                    let digit = ordinal.wrapping_sub(least) as u64 >> shift;
                    if digit < counts.len() as u64 {
                        counts[digit as usize] += 1;
                    }
                }
                counts
            };
            let sum = |a: Vec<usize>, b: Vec<usize>| a.iter().zip(b).map(|(a, b)| a + b).collect();
            let mut counts = self.pieces(keys.len()).reduce(self.cx, histogram, sum);
            accumulate(&mut counts);
            let digit = counts.partition_point(|&up_to| up_to <= rank);
            rank -= counts[..digit].last().unwrap_or(&0);
            (least, bits) = (least.wrapping_add((digit as i64) << shift), shift);
        }
        W::truncated(least)
    }
}

#[cfg(test)]
mod tests {
    use sunder_harness::contexts::each_context;

    use crate::{engine::Engine, word::Kind};

    #[test]
    fn digits_find_every_rank() {
        let sorted = [i64::MIN, i64::MIN, -(1 << 53), -1, 0, 0, 1, 2047, 2048, 1 << 42, i64::MAX - 1, i64::MAX];
        let wide = sorted.repeat(10);
        let narrow: Vec<_> = wide.iter().map(|key| (key >> 32) as i32).collect();
        each_context(|cx| {
            for (rank, &key) in sorted.iter().enumerate() {
                assert_eq!(Engine::new(Kind::Signed, cx).ordinal_by_digits(&wide, 10 * rank), key);
                assert_eq!(Engine::new(Kind::Signed, cx).ordinal_by_digits(&narrow, 10 * rank + 9), (key >> 32) as i32);
            }
        });
    }
}
