//! The loops that fit a large product to the caches.
//!
//! The inner dimension is cut into passes. In each, a block of B is packed to stay in L2, and the rows of A stream past
//! it a tile's height at a time. A block serves all rows of a slab of A, and a slab all columns, so packing is a
//! lower-order cost. Threads share the slab and take blocks of their own. They split C between tiles and never split a
//! pass, so each entry is summed in one order.

use std::{
    ops::Range,
    sync::atomic::{AtomicUsize, Ordering},
};

use sunder_core::{
    Context, Disjoint, Result, Scratch,
    cutoffs::matrix::{BLOCK, BLOCK_DEPTH, SLAB},
    memory::HUGE_PAGE,
};

use super::sharing::{Desks, Task};
use crate::{
    cuts::{Cuts, enter_if, even_step, parts_for, steps, threads_for},
    view::Sides,
};

pub(crate) const CACHE_LINE: usize = 64;
/// The fewest tiles each way that are worth a task.
const TASK_TILES: usize = 4;
/// The multiply-adds that repay clearing a huge page. On one, a block meets few misses of the TLB and spreads evenly over L2.
const HUGE_VOLUME: usize = 1 << 25;

/// The register tile of a kind of entry.
#[derive(Clone, Copy)]
pub(crate) struct Tiling {
    pub rows: usize,
    pub cols: usize,
    pub entry_bytes: usize,
    /// The time of a multiply-add, in halves of that of `f64`.
    pub weight: usize,
}

impl Tiling {
    /// The bytes between packed rows of A: an odd number of lines, so that they fall into different cache sets.
    pub fn row_pitch(&self, depth: usize) -> usize {
        ((depth * self.entry_bytes).div_ceil(CACHE_LINE) | 1) * CACHE_LINE
    }

    fn panel_bytes(&self, depth: usize) -> usize {
        self.cols * depth * self.entry_bytes
    }
}

/// A block of C, and the part of the inner dimension that one pass adds to it.
#[derive(Clone)]
pub(crate) struct Pass {
    pub rows: Range<usize>,
    pub cols: Range<usize>,
    pub depth: Range<usize>,
}

/// One product, as the loops see it. Packed buffers start on a cache line or a whole number of rows after one.
pub(crate) trait Blocks: Sync {
    /// Whether A is packed, or read where it is.
    fn packs_a(&self) -> bool;

    /// Packs whole tiles' worth of rows of A, in [`Tiling::row_pitch`] bytes a row.
    fn pack_a(&self, to: &mut [u8], rows: Range<usize>, depth: Range<usize>);

    /// Packs a block of B as panels of a tile's width.
    fn pack_b(&self, to: &mut [u8], depth: Range<usize>, cols: Range<usize>);

    /// Adds the product of what the packers made for `pass` to C, or starts C with it if the pass is the first.
    ///
    /// # Safety
    /// Nothing else may touch that block of C meanwhile.
    unsafe fn multiply(&self, a: &[u8], b: &[u8], pass: &Pass);
}

/// The packing buffers for products up to some sides. Their size is bounded by the cutoffs.
pub(crate) struct Workspace {
    tiling: Tiling,
    /// The most steps in a pass that the buffers hold, and the most that the next product may take.
    depth: usize,
    depth_limit: usize,
    slab_bytes: usize,
    block_bytes: usize,
    /// Some bytes to skip, the slab, then a block for each thread.
    memory: Scratch<u8>,
    skipped: usize,
    desks: Desks,
}

impl Workspace {
    pub fn new(tiling: Tiling, most: Sides, packs_a: bool, cx: &Context) -> Result<Self> {
        Self::with_depth(cx.cutoff(&BLOCK_DEPTH), tiling, most, packs_a, cx)
    }

    /// For passes of at most `depth` steps.
    pub fn with_depth(depth: usize, tiling: Tiling, most: Sides, packs_a: bool, cx: &Context) -> Result<Self> {
        let depth = depth.min(most.k).max(1);
        let fitted = |bytes: usize, unit: usize, units: usize| {
            bytes.min(unit.saturating_mul(units)).max(unit).next_multiple_of(CACHE_LINE)
        };
        let slab_tiles = most.m.div_ceil(tiling.rows);
        let slab_bytes = fitted(cx.cutoff(&SLAB), tiling.rows * tiling.row_pitch(depth), slab_tiles);
        let slab_bytes = if packs_a { slab_bytes } else { 0 };
        let block_bytes = fitted(cx.cutoff(&BLOCK), tiling.panel_bytes(depth), most.n.div_ceil(tiling.cols));
        let threads = if threads_for(most.volume(), tiling.weight, cx) > 1 { cx.threads() } else { 1 };
        let alignment = if most.volume() < HUGE_VOLUME { 1 } else { HUGE_PAGE };
        let bytes = (slab_bytes + threads * block_bytes).next_multiple_of(alignment);
        let memory = Scratch::<u8>::try_new(bytes + alignment - 1)?;
        let skipped = memory.as_ptr().addr().wrapping_neg() % alignment;
        Ok(Self {
            tiling,
            depth,
            depth_limit: depth,
            slab_bytes,
            block_bytes,
            memory,
            skipped,
            desks: Desks::new(threads),
        })
    }

    /// Keeps the passes of later products to `steps` steps, at least 1.
    pub fn limit_depth(&mut self, steps: usize) {
        self.depth_limit = steps;
    }

    /// Runs a product with no empty side.
    pub fn run(&mut self, blocks: &dyn Blocks, sides: Sides, cx: &Context) {
        let threads = threads_for(sides.volume(), self.tiling.weight, cx).min(self.desks.count());
        enter_if(threads > 1, cx, &mut || self.run_on(threads, blocks, sides, cx));
    }

    fn run_on(&mut self, threads: usize, blocks: &dyn Blocks, Sides { m, n, k }: Sides, cx: &Context) {
        let Self { tiling, block_bytes, .. } = *self;
        let (slab, own_blocks) = self.memory[self.skipped..].split_at_mut(self.slab_bytes);
        let own_blocks = Disjoint::new(own_blocks);
        let for_each = |count, task: &(dyn Fn(usize) + Sync)| match threads {
            1 => (0..count).for_each(task),
            _ => cx.for_each(count, task),
        };
        let depth = even_step(k, self.depth.min(self.depth_limit));
        let widest = block_bytes / tiling.panel_bytes(depth);
        let (slab_tiles, slab_depth) = match blocks.packs_a() {
            true => (slab.len() / (tiling.rows * tiling.row_pitch(depth)), depth),
            false => (usize::MAX, k),
        };
        for rows in Cuts::of(0..m, tiling.rows).at_most(slab_tiles).iter() {
            let (row_cuts, col_cuts) =
                tasks(Cuts::of(rows.clone(), tiling.rows), Cuts::of(0..n, tiling.cols), widest, threads);
            for passes in steps(0..k, slab_depth) {
                let pitch = if blocks.packs_a() { tiling.row_pitch(passes.len()) } else { 0 };
                let place = |part: &Range<usize>| {
                    (part.start - rows.start) * pitch..(part.end - rows.start).next_multiple_of(tiling.rows) * pitch
                };
                if blocks.packs_a() {
                    let (cuts, slab) = (row_cuts.clone().in_parts(parts_for(threads)), Disjoint::new(&mut *slab));
                    for_each(cuts.count, &|i| {
                        // SAFETY: the parts are cut between tiles, so their places do not meet.
                        blocks.pack_a(unsafe { slab.slice(place(&cuts.get(i))) }, cuts.get(i), passes.clone());
                    });
                }
                let (count, started) = (row_cuts.count * col_cuts.count, AtomicUsize::new(0));
                for_each(count, &|i| {
                    started.fetch_add(1, Ordering::Relaxed);
                    let (rows, cols) = (row_cuts.get(i / col_cuts.count), col_cuts.get(i % col_cuts.count));
                    let task = Task::new(Pass { rows, cols, depth: passes.clone() }, depth, tiling.rows);
                    self.desks.work(task, &|| started.load(Ordering::Relaxed) == count, &|desk, pass, is_new| {
                        // SAFETY: no other call has this desk meanwhile.
                        let block = unsafe { own_blocks.slice(desk * block_bytes..(desk + 1) * block_bytes) };
                        if is_new {
                            blocks.pack_b(block, pass.depth.clone(), pass.cols.clone());
                        }
                        // SAFETY: each task has its own rows and columns of C, also once it is split.
                        unsafe { blocks.multiply(&slab[place(&pass.rows)], block, pass) };
                    });
                });
            }
        }
    }
}

/// Cuts columns first, because tasks with the same columns each pack the same block.
fn tasks(rows: Cuts, cols: Cuts, widest: usize, threads: usize) -> (Cuts, Cuts) {
    let cols = cols.at_most(widest);
    let col_count = cols.count.next_multiple_of(threads).min(cols.tiles() / TASK_TILES).max(cols.count);
    let balanced = col_count.is_multiple_of(threads) || col_count > 4 * threads;
    let row_count = if balanced { 1 } else { threads.min((4 * threads).div_ceil(col_count)) };
    let most_rows = rows.tiles().div_ceil(TASK_TILES);
    (rows.in_parts(row_count.min(most_rows)), cols.in_parts(col_count))
}
