//! Prefetching the block that comes next, a few cache lines at a time between the steps of the tiles.
//!
//! The processor's own prefetchers follow a few long runs, and a block may be many short ones. Asking for all of it at
//! once would stall the arithmetic, so the requests are spread over the work on the block before.

use sunder_simd::prefetch;

use crate::{gemm::blocking::CACHE_LINE, view::Grid};

/// A burst takes one line of each of so many rows, whose misses of the TLB then overlap.
const BURST: usize = 4;

/// What is left of a block to prefetch. Its addresses are only hints, and need not be valid.
pub(crate) struct Ahead {
    /// The first of the rows that are being fetched, and the bytes of them that are done.
    row: *const u8,
    done: usize,
    row_bytes: usize,
    stride: isize,
    /// The groups of rows that are not finished.
    groups: usize,
    /// The steps between two bursts, at least 1.
    interval: usize,
}

impl Ahead {
    /// Spreads a block with contiguous rows, which is not empty, over `steps` steps.
    #[inline]
    pub fn new<T>(block: Grid<T>, steps: usize) -> Self {
        let (groups, row_bytes) = (block.rows.div_ceil(BURST), block.cols * size_of::<T>());
        Self {
            // A line that is shared with the block before is already there.
            row: block.start.cast::<u8>().wrapping_add(CACHE_LINE - 1),
            done: 0,
            row_bytes,
            stride: block.row_stride.wrapping_mul(size_of::<T>() as isize),
            groups,
            interval: (steps / (groups * row_bytes.div_ceil(CACHE_LINE))).max(1),
        }
    }

    /// Prefetches a burst, and says how many of `steps` steps to take before the next.
    #[inline(always)]
    pub(super) fn fetch(&mut self, steps: usize) -> usize {
        if self.groups == 0 {
            return steps;
        }
        let mut line = self.row.wrapping_add(self.done);
        unroll!(_ROW < BURST => {
            prefetch(line);
            line = line.wrapping_offset(self.stride);
        });
        self.done += CACHE_LINE;
        if self.done >= self.row_bytes {
            (self.row, self.done, self.groups) = (line.wrapping_sub(self.done - CACHE_LINE), 0, self.groups - 1);
        }
        steps.min(self.interval)
    }
}
