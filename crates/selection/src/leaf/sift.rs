//! One read-only pass that counts the keys above each of a few edges, and copies out those just above one.

use bytemuck::cast_slice;

use super::{
    Room,
    lanes::{Lanes, hidden_one},
    order::Compare,
    scan::{PREFETCH_BYTES, prefetch_words},
};
use crate::word::Word;

/// The most bands of one pass.
pub const MOST_BANDS: usize = 48;
/// The vectors that meet each band together, which pays for fetching it.
const GROUP: usize = 4;
/// The most keys of one call, whose counts must fit a word.
const MOST_KEYS: usize = 1 << 30;

/// The vectors of a group. The scalar path takes its keys one by one, so that any length suits it.
#[inline(always)]
pub fn group<W: Word, S: Lanes<W>>() -> usize {
    if S::LANES == 1 { 1 } else { GROUP }
}

/// The ordinals, or cells, above `edge` and up to `ceiling`; none if the two are equal.
#[derive(Clone, Copy, Debug)]
pub struct Band<W> {
    pub edge: W,
    pub ceiling: W,
}

impl<W: Ord> Band<W> {
    pub fn is_filled(&self) -> bool {
        self.edge < self.ceiling
    }
}

/// Reads whole groups of `keys` until they run out or `room` is nearly full, and adds to `above` the number of keys
/// above each of the ascending bands' edges. Returns how many it read, and copies of those that are inside a band.
#[inline(always)]
pub fn sift<'a, W: Word, S: Lanes<W>>(
    simd: S,
    keys: &[W],
    (bands, above): (&[Band<W>], &mut [usize]),
    mut room: Room<'a, W>,
    compare: impl Compare<W>,
) -> (usize, &'a mut [W]) {
    let (viewed, ones) = (viewed(bands, compare), simd.splat(hidden_one()));
    let mut counts = [simd.splat(W::zero()); MOST_BANDS];
    let (lowest, others) = viewed[..bands.len()].split_first().expect("a band");
    let [lowest_count, other_counts @ ..] = &mut counts;
    let (lowest_edge, lowest_ceiling) = (simd.splat(lowest.edge), simd.splat(lowest.ceiling));
    let (vectors, mut read, mut kept) = (group::<W, S>(), 0, 0);
    for group in keys[..keys.len().min(MOST_KEYS)].chunks_exact(vectors * S::LANES) {
        if kept + group.len() > room.len() {
            break;
        }
        read += group.len();
        prefetch_words(group.as_ptr(), vectors * S::LANES, PREFETCH_BYTES);
        // SAFETY: `i` is always below `vectors`, the size of the group.
        let load = |i: usize| unsafe { simd.load(group.as_ptr().add(i * S::LANES)) };
        let mut views = [lowest_edge; GROUP];
        let mut passed_lowest = [simd.greater(lowest_edge, lowest_edge); GROUP];
        for i in 0..vectors {
            views[i] = compare.view(simd, load(i));
            passed_lowest[i] = compare.above(simd, views[i], lowest_edge);
            *lowest_count = simd.count(*lowest_count, passed_lowest[i], ones);
        }
        // Each key ends up with the ceiling of the last edge that it passes.
        let mut ceilings = [lowest_ceiling; GROUP];
        for (band, count) in others.iter().zip(&mut *other_counts) {
            let (edge, ceiling) = (simd.splat(band.edge), simd.splat(band.ceiling));
            for i in 0..vectors {
                let passed = compare.above(simd, views[i], edge);
                *count = simd.count(*count, passed, ones);
                ceilings[i] = simd.select(passed, ceiling, ceilings[i]);
            }
        }
        for i in 0..vectors {
            let inside = simd.set_of(simd.without(passed_lowest[i], compare.above(simd, views[i], ceilings[i])));
            // SAFETY: the room had space for the whole group.
            unsafe { simd.store(room.as_mut_ptr().add(kept), simd.pack(load(i), inside)) };
            kept += inside.count_ones() as usize;
        }
    }
    add_up::<W>(above, cast_slice(&counts[..bands.len()]), S::LANES);
    // SAFETY: the stores wrote every place below `kept`.
    (read, unsafe { room.first(kept).written() })
}

/// The bands as `compare` takes them. Inside a leaf, this loop and the next would become slow scatters and gathers.
#[inline(never)]
fn viewed<W: Word>(bands: &[Band<W>], compare: impl Compare<W>) -> [Band<W>; MOST_BANDS] {
    let mut viewed = [Band { edge: W::zero(), ceiling: W::zero() }; MOST_BANDS];
    for (viewed, band) in viewed.iter_mut().zip(bands) {
        *viewed = Band { edge: compare.bound(band.edge), ceiling: compare.bound(band.ceiling) };
    }
    viewed
}

/// Adds the sum of each `lanes` counts to its total.
#[inline(never)]
fn add_up<W: Word>(totals: &mut [usize], counts: &[W], lanes: usize) {
    for (total, lanes) in totals.iter_mut().zip(counts.chunks(lanes)) {
        *total += lanes.iter().map(|&lane| lane.into() as usize).sum::<usize>();
    }
}
