//! Using order that is already there: ascending keys are only read, descending ones reversed, and near misses mended.

use std::ops::Range;

use sunder_core::Disjoint;

use crate::{engine::Engine, leaf::Order, word::Word};

/// The evenly spaced keys from which the trend is judged.
const PROBES: usize = 16;
/// The keys that are sieved or reversed, and then checked while they are in the nearest cache.
pub(super) const BLOCK_LEN: usize = 512;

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
    pub(super) fn descends(&self, key: W, next: W) -> bool {
        self.coding.encode(key) > self.coding.encode(next)
    }
}
