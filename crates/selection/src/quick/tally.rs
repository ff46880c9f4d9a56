//! Counting sort, for keys whose sample shows only a few values: one read and one write of each key.

use std::ops::Range;

use crate::{engine::Engine, leaf::COUNTED, pieces::add_counts, word::Word};

/// Beyond this many values, comparing each key with them all costs as much as partitioning.
pub const MOST_VALUES: usize = 16;
/// The keys that meet all values while they are in the nearest cache.
const BLOCK_LEN: usize = 2048;

impl<W: Word> Engine<'_, W> {
    /// Sorts the keys if each has one of the ordinals in the sorted `sample`, which has at most [`MOST_VALUES`].
    #[inline(never)]
    pub(super) fn sort_by_tally(&self, keys: &mut [W], sample: &[W]) -> bool {
        let (mut values, mut distinct) = ([W::zero(); MOST_VALUES], 0);
        for equals in sample.chunk_by(W::eq) {
            values[distinct] = self.coding.decode(equals[0]);
            distinct += 1;
        }
        let (sought, values) = (&values.as_chunks().0[..distinct.div_ceil(COUNTED)], &values[..distinct]);
        let tally = |range: Range<usize>| {
            let mut counts = [0; MOST_VALUES];
            for block in keys[range].chunks(BLOCK_LEN) {
                let mut found = [0; MOST_VALUES];
                for (found, &values) in found.as_chunks_mut().0.iter_mut().zip(sought) {
                    *found = self.leaves.occurrences(block, values);
                }
                counts = add_counts(counts, found);
                if found[..distinct].iter().sum::<usize>() < block.len() {
                    return None;
                }
            }
            Some(counts)
        };
        let sum = |a: Option<_>, b: Option<_>| Some(add_counts(a?, b?));
        let Some(counts) = self.pieces(keys.len()).reduce(self.cx, tally, sum) else { return false };
        if distinct > 1 {
            self.pieces(keys.len()).for_each(keys, self.cx, |start, piece| {
                let (mut from, mut total) = (0, 0);
                for (&count, &value) in counts.iter().zip(values) {
                    total += count;
                    let to = total.saturating_sub(start).min(piece.len());
                    self.leaves.fill(&mut piece[from..to], value);
                    from = to;
                }
            });
        }
        true
    }
}
