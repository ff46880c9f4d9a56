//! Which ranks a quicksort must settle, and where it should therefore cut.
//!
//! Selection is quicksort that skips the parts without a wanted rank. Following Floyd and Rivest, it cuts just beyond
//! the ranks as seen from the nearer end, so that one rank k of n costs n + min(k, n - k) + o(n) comparisons.

/// After this many lopsided cuts in a row, the next one is made at the exact median.
pub const MOST_STRIKES: u8 = 3;

/// Ranks closer together than this, on average, are settled sooner by a sort.
const DENSE: usize = 16;

/// The ranks to settle in one part of an array.
#[derive(Clone, Copy)]
pub enum Wanted<'a> {
    All,
    /// Ascending ranks in the whole array, where the part begins at `start`.
    Ranks {
        ranks: &'a [usize],
        start: usize,
    },
}

/// One end of an array or of an order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Low,
    High,
}

impl<'a> Wanted<'a> {
    /// The ascending `ranks` in an array of `len`.
    #[inline]
    pub fn among(ranks: &'a [usize], len: usize) -> Self {
        if ranks.len() > 2 && ranks.len() > len / DENSE { Wanted::All } else { Wanted::Ranks { ranks, start: 0 } }
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        matches!(self, Wanted::Ranks { ranks: [], .. })
    }

    /// What is wanted in the first `len` items of the part, and in the others.
    #[inline(always)]
    pub fn split_at(self, len: usize) -> (Self, Self) {
        let Wanted::Ranks { ranks, start } = self else { return (self, self) };
        let (low, high) = ranks.split_at(ranks.partition_point(|&rank| rank < start + len));
        (Wanted::Ranks { ranks: low, start }, Wanted::Ranks { ranks: high, start: start + len })
    }

    /// The end of a part of `len`, if nothing else is wanted.
    #[inline]
    pub fn only_end(self, len: usize) -> Option<End> {
        match self {
            Wanted::Ranks { ranks: &[rank], start } if rank == start => Some(End::Low),
            Wanted::Ranks { ranks: &[rank], start } if rank == start + len - 1 => Some(End::High),
            _ => None,
        }
    }

    /// The size of the sample that balances its own cost against that of a poor cut, for a pass of `steps` steps.
    #[inline]
    pub fn sample_len(self, steps: usize) -> usize {
        let bits = (steps | 4).ilog2();
        1 << if matches!(self, Wanted::All) { (bits - 1) / 2 } else { (2 * bits + 1) / 3 - 1 }
    }

    /// The rank, in a sample of `sample_len` from a part of `len`, of the pivot to cut at.
    #[inline]
    pub fn aim(self, len: usize, sample_len: usize) -> usize {
        let middle = (sample_len - 1) / 2;
        let Wanted::Ranks { ranks, start } = self else { return middle };
        let (from_low, from_high) = (ranks[ranks.len() - 1] + 1 - start, start + len - ranks[0]);
        let share = (from_low.min(from_high) as f32 / len as f32).min(0.5);
        let expected = share * sample_len as f32;
        // A cut on the wrong side of the ranks wastes the pass, unless they are near the middle.
        let margin = (1.0 - 2.0 * share) * (0.4 + (0.56 * sample_len.ilog2() as f32 * expected).sqrt());
        let depth = ((expected + margin) as i32 as usize).min(middle);
        if from_low <= from_high { depth } else { sample_len - 1 - depth }
    }
}

/// Whether a side of `side_len` keeps so much of `len` that the cut counts as a strike.
#[inline]
pub fn is_lopsided(side_len: usize, len: usize) -> bool {
    side_len > len - len / 8
}

/// The strikes against a side of `side_len`, cut from a part of `len` with `strikes`.
#[inline]
pub fn strikes_after(strikes: u8, side_len: usize, len: usize) -> u8 {
    if is_lopsided(side_len, len) { strikes + 1 } else { 0 }
}

/// The position of the `i`-th sample: somewhere in the `i`-th stretch of `stride`, in step with no period of the data.
#[inline]
pub fn sample_position(i: usize, stride: usize) -> usize {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    let phase = (i as u64 + 1).wrapping_mul(GOLDEN_RATIO);
    i * stride + ((u128::from(phase) * stride as u128) >> 64) as usize
}
