//! The vector code: each loop is written once over [`lanes::Lanes`], and reached through [`Leaves`].

mod cells;
mod columns;
mod comparators;
mod gather;
mod grid;
mod lanes;
mod merge;
mod network;
mod order;
mod partition;
mod room;
mod scan;
mod sift;
mod sift_cells;
mod stage;

use sunder_simd::Portable;

use self::{
    cells::Narrow,
    order::{Ordinals, with_order},
};
pub use self::{
    columns::{LEAST_COLUMNS, SAMPLE_ROWS},
    grid::{Grid, LAST_CELL},
    merge::SENTINELS,
    network::sorted_words,
    order::Order,
    partition::{BLOCK, Ends},
    room::{Room, Stack},
    scan::COUNTED,
    sift::{Band, MOST_BANDS},
    sift_cells::{CellBands, MOST_CELL_BANDS},
};
use crate::{
    wanted::End,
    word::{Coding, Word},
};

/// The bytes of the widest vector.
pub const VECTOR_BYTES: usize = lanes::MOST_LANES * size_of::<i32>();

/// A test that calls a key low if its ordinal is at most `limit`, and high otherwise.
#[derive(Clone, Copy)]
pub struct Cut<W> {
    pub order: Order<W>,
    pub limit: W,
}

/// What a pass for quantiles counts and copies.
#[derive(Clone, Copy)]
pub enum Filter<'a, W> {
    Exact(&'a [Band<W>], Order<W>),
    Cells(&'a CellBands<W>),
}

/// The leaves of one instruction set. Behind a `dyn`, they let the algorithms above be compiled only once.
pub trait Leaves<W: Word>: Sync {
    /// The keys in one vector.
    fn lanes(&self) -> usize;

    /// Sorts at most 64 vectors of keys into `target`, or in place.
    fn sort(&self, keys: &mut [W], target: Option<Room<W>>, coding: Coding<W>);

    /// See [`columns::estimate`].
    fn estimate(&self, keys: &[W], rank: usize, coding: Coding<W>) -> Option<W>;

    /// Moves `keys` to the start of `room`, the lows first. Returns them, and the number of lows.
    fn partition_into<'a>(&self, keys: &[W], room: Room<'a, W>, cut: &Cut<W>) -> (&'a mut [W], usize);

    /// Partitions `blocks` blocks of [`BLOCK`] vectors in place.
    ///
    /// # Safety
    /// As for [`partition::partition_blocks`].
    unsafe fn partition_blocks(&self, ends: &mut Ends<W>, blocks: usize, cut: &Cut<W>);

    /// See [`gather::gather`].
    fn gather(&self, keys: &mut [W], side: End, cut: &Cut<W>) -> usize;

    /// The position of the first key on `side` of the cut, or the length.
    fn find(&self, keys: &[W], side: End, cut: &Cut<W>) -> usize;

    /// The length of the longest start of `keys` in which no key is above the next.
    fn ascending_run(&self, keys: &[W], order: Order<W>) -> usize;

    /// The ordinal at one end of some keys.
    fn extreme(&self, keys: &[W], end: End, coding: Coding<W>) -> W;

    /// How many of the keys, fewer than 2^31, have the bits of each of the `values`.
    fn occurrences(&self, keys: &[W], values: [W; COUNTED]) -> [usize; COUNTED];

    fn fill(&self, keys: &mut [W], value: W);

    /// Swaps `front` with the mirror image of `back`, which is as long.
    fn swap_mirrored(&self, front: &mut [W], back: &mut [W]);

    /// See [`partition::sieve`].
    fn sieve(&self, keys: &mut [W], from: usize, to: usize, aside: &mut [W], order: Order<W>) -> usize;

    /// See [`merge::merge_down`].
    fn merge_down(&self, keys: &mut [W], kept: usize, padded: &[W], coding: Coding<W>) -> (usize, usize);

    /// See [`sift::sift`]. It reads at least one key, if there is one.
    fn sift<'a>(&self, keys: &[W], filter: Filter<W>, above: &mut [usize], room: Room<'a, W>) -> (usize, &'a mut [W]);
}

/// Evaluates the body, compiled for the token.
macro_rules! vectorized {
    ($simd:expr, $body:expr) => {
        $simd.vectorize(
            #[inline(always)]
            move || $body,
        )
    };
}

/// The leaves for inputs too short to fill the vectors of another instruction set.
fn scalar<W: Word>() -> &'static dyn Leaves<W> {
    &Portable
}

impl<W: Word, S: Narrow<W>> Leaves<W> for S {
    fn lanes(&self) -> usize {
        S::LANES
    }

    fn sort(&self, keys: &mut [W], target: Option<Room<W>>, coding: Coding<W>) {
        let simd = *self;
        vectorized!(simd, stage::sort(simd, keys, target, coding));
    }

    fn estimate(&self, keys: &[W], rank: usize, coding: Coding<W>) -> Option<W> {
        let simd = *self;
        vectorized!(simd, columns::estimate(simd, keys, rank, coding))
    }

    fn partition_into<'a>(&self, keys: &[W], room: Room<'a, W>, cut: &Cut<W>) -> (&'a mut [W], usize) {
        let simd = *self;
        if !partition::fits_vectors::<W, S>(keys.len()) {
            return scalar().partition_into(keys, room, cut);
        }
        with_order!(simd, cut.order, |compare| partition::partition_into(simd, keys, room, compare, cut.limit))
    }

    unsafe fn partition_blocks(&self, ends: &mut Ends<W>, blocks: usize, cut: &Cut<W>) {
        let simd = *self;
        // SAFETY: the contract is passed on.
        unsafe {
            with_order!(simd, cut.order, |compare| partition::partition_blocks(simd, ends, blocks, compare, cut.limit));
        }
    }

    fn gather(&self, keys: &mut [W], side: End, cut: &Cut<W>) -> usize {
        let simd = *self;
        with_order!(simd, cut.order, |compare| gather::gather(simd, keys, side, compare, cut.limit))
    }

    fn find(&self, keys: &[W], side: End, cut: &Cut<W>) -> usize {
        let simd = *self;
        if !partition::fits_vectors::<W, S>(keys.len()) {
            return scalar().find(keys, side, cut);
        }
        with_order!(simd, cut.order, |compare| scan::find(simd, keys, side, compare, cut.limit))
    }

    fn ascending_run(&self, keys: &[W], order: Order<W>) -> usize {
        let simd = *self;
        if !partition::fits_vectors::<W, S>(keys.len()) {
            return scalar().ascending_run(keys, order);
        }
        with_order!(simd, order, |compare| scan::ascending_run(simd, keys, compare))
    }

    fn extreme(&self, keys: &[W], end: End, coding: Coding<W>) -> W {
        let simd = *self;
        if !partition::fits_vectors::<W, S>(keys.len()) {
            return scalar().extreme(keys, end, coding);
        }
        vectorized!(
            simd,
            match (end, Order::exact(coding)) {
                (End::Low, Order::Integers(compare)) => scan::extreme(simd, keys, End::Low, compare),
                (End::High, Order::Integers(compare)) => scan::extreme(simd, keys, End::High, compare),
                (End::Low, _) => scan::extreme(simd, keys, End::Low, Ordinals(coding)),
                (End::High, _) => scan::extreme(simd, keys, End::High, Ordinals(coding)),
            }
        )
    }

    fn occurrences(&self, keys: &[W], values: [W; COUNTED]) -> [usize; COUNTED] {
        let simd = *self;
        vectorized!(simd, scan::occurrences(simd, keys, values))
    }

    fn fill(&self, keys: &mut [W], value: W) {
        vectorized!(*self, keys.fill(value));
    }

    fn swap_mirrored(&self, front: &mut [W], back: &mut [W]) {
        let simd = *self;
        vectorized!(simd, scan::swap_mirrored(simd, front, back));
    }

    fn sieve(&self, keys: &mut [W], from: usize, to: usize, aside: &mut [W], order: Order<W>) -> usize {
        let simd = *self;
        with_order!(simd, order, |compare| partition::sieve(simd, keys, (from, to), aside, compare))
    }

    fn merge_down(&self, keys: &mut [W], kept: usize, padded: &[W], coding: Coding<W>) -> (usize, usize) {
        let simd = *self;
        vectorized!(simd, merge::merge_down(simd, keys, kept, padded, coding))
    }

    fn sift<'a>(&self, keys: &[W], filter: Filter<W>, above: &mut [usize], room: Room<'a, W>) -> (usize, &'a mut [W]) {
        let simd = *self;
        let least_keys = match filter {
            Filter::Exact(..) => sift::group::<W, S>() * S::LANES,
            Filter::Cells(_) => sift_cells::least_keys::<W, S>(),
        };
        if S::LANES > 1 && keys.len() < least_keys {
            return scalar().sift(keys, filter, above, room);
        }
        match filter {
            Filter::Exact(bands, order) => {
                with_order!(simd, order, |compare| sift::sift(simd, keys, (bands, above), room, compare))
            }
            Filter::Cells(bands) => vectorized!(
                simd,
                match bands.grid {
                    Grid::Integers(grid) => sift_cells::sift_cells(simd, keys, (bands, above), room, grid),
                    Grid::Floats(grid) => sift_cells::sift_cells(simd, keys, (bands, above), room, grid),
                }
            ),
        }
    }
}
