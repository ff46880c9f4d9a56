//! Products that need no heap: A and C stay where they are, and so does B unless a copy on the stack serves better.
//!
//! The large factor of a thin product comes from memory, and is read once. If the steps run along its lines and passes are
//! long, the processor sees what is needed next. Where the steps cross its lines or the stack keeps passes short, each
//! pass goes block by block and prefetches a block during the one before.

use std::ptr;

use sunder_core::{
    Context,
    cutoffs::matrix::{BLOCK, COPY, PACKED, STREAMS},
};

use super::{
    Product, Scaling,
    blocking::{CACHE_LINE, Pass},
    leaf::{Ahead, Job, Kernels, MAX_TILE_WIDTH},
    scalar::Entry,
    sliver,
    tiles::{self, BAND, Buffer, STACK},
    turned,
};
use crate::{
    MatrixViewMut,
    cuts::{even_step, steps, steps_without_sliver},
    view::{Grid, Sides},
};

/// What a block may take of the smallest L1 cache, beside the operands that stream past it.
const L1_SHARE: usize = 20 << 10;
/// The steps that cross the lines of A after which L1 still holds, for the next narrow tile, two lines of A and one of B.
const ACROSS_DEPTH: usize = L1_SHARE / (3 * CACHE_LINE);
/// The bytes of a block that is prefetched.
const AHEAD: usize = 60 << 10;
/// The bytes above which a run is left to the processor's own prefetching.
const LONG_RUN: usize = 8 << 10;
/// The short sides from which the arithmetic on a block lasts long enough to hide the fetching of the next.
const BUSY_SIDE: usize = 32;
/// The stack for sums that wait for an output whose rows are not contiguous.
const SUMS: usize = 32 << 10;
/// Rows this many bytes apart, or a multiple of it, crowd into a few cache sets.
const ALIASING_STRIDE: usize = 1 << 10;

/// How a product is cut, as far as that decides the order of its sums.
#[derive(Clone, Copy)]
pub(super) struct Passes {
    /// The steps in each. Unless B has contiguous rows, they leave room on the stack for a copy one tile wide.
    depth: usize,
    /// Whether A and C stream past B, or else B and C past A.
    is_tall: bool,
    /// Whether all columns of B are swept at once. They then fit the stack, unless its rows are contiguous.
    is_one_block: bool,
    /// Whether the large factor is read in runs too short for the processor to foresee.
    are_prefetched: bool,
    /// Whether the columns after the last whole vector have a [leaf of their own](sliver).
    has_sliver: bool,
}

impl Passes {
    pub fn of<T: Entry>(product: &Product<'_, T>, kernels: &Kernels<T>, cx: &Context) -> Self {
        let (Sides { m, n, k }, large) = (product.sides(), cx.cutoff(&PACKED));
        let (is_tall, has_sliver) = (m >= large && (m > n || n >= large), sliver::pays(product.sides(), kernels, cx));
        // The small factor is read again and again, so a pass takes no more of it than stays in L2.
        let (cached, short) = (half_block(cx), m.min(n));
        let bytes = |entries: usize| entries.saturating_mul(size_of::<T>());
        let is_far = |side: usize| bytes(side.saturating_mul(k)) > 4 * cached;
        let (a, b) = (product.a.grid(), product.b.grid());
        let deepest = if a.col_stride != 1 && kernels.are_narrow() { ACROSS_DEPTH } else { usize::MAX };
        if k < large || short >= large {
            let is_busy = short < large && short.min(k) >= BUSY_SIDE && bytes(short * k) <= STACK;
            let (depth, are_prefetched) = (k.min(STACK / MAX_TILE_WIDTH), is_busy && is_far(m.max(n)));
            let depth = if bytes(m.saturating_mul(k)) > cached { even_step(depth, deepest) } else { depth };
            return Self { depth, is_tall, is_one_block: false, are_prefetched, has_sliver };
        }
        let are_across = if is_tall { a.row_stride == 1 && a.col_stride != 1 } else { n >= large && b.col_stride == 1 };
        let steps_in = |bytes: usize, cols: usize| bytes / size_of::<T>() / tiles::pitch(cols, kernels);
        let tile = n.min(kernels.usual * kernels.lanes);
        let depth = match (are_across, is_tall) {
            (true, _) => {
                // With more than a tile's worth of arithmetic on each entry, updating C matters more than memory.
                let streams = cx.cutoff(&STREAMS) * if short > kernels.tiling.rows { 2 } else { 1 };
                streams.min(steps_in(STACK, if is_tall { n } else { tile }))
            }
            (false, true) if b.col_stride == 1 && b.row_stride.unsigned_abs() <= 2 * n && !is_long(n, kernels) => {
                // Rows from memory that must be cut anyway are cut short enough to be prefetched.
                let most = steps_in(cached.max(STACK), n);
                if most < k && is_far(m) { most.min(LONG_RUN / size_of::<T>()) } else { most }
            }
            (false, true) => steps_in(STACK, n),
            // A single tile reads nothing twice.
            (false, false) if b.col_stride == 1 && n == tile && m <= kernels.tallest(kernels.vectors(n)) => k,
            (false, false) => {
                let most = steps_in(if n < large { L1_SHARE } else { STACK }, tile);
                most.min((cached / size_of::<T>() / m).max(STACK / MAX_TILE_WIDTH)).min(deepest)
            }
        };
        let (depth, is_thin) = (even_step(k, depth), m.max(n) >= large);
        let are_along = if is_tall { a.col_stride == 1 } else { b.row_stride == 1 };
        let are_prefetched = are_across || are_along && is_thin && is_far(m.max(n)) && bytes(depth) <= LONG_RUN;
        Self { depth, is_tall, is_one_block: is_tall, are_prefetched, has_sliver }
    }
}

/// Whether rows of B are so long that a narrow tile, which straddles two lines, has no use for half of each.
fn is_long<T: Entry>(row: usize, kernels: &Kernels<T>) -> bool {
    kernels.are_narrow() && row > 5 * CACHE_LINE / 2 / size_of::<T>()
}

/// The bytes of L2 for an operand that stays there while the large factor streams through.
fn half_block(cx: &Context) -> usize {
    cx.cutoff(&BLOCK) / 2
}

/// Runs a product with no empty side, in the passes of the product that it is a block of.
pub(super) fn multiply<T: Entry>(product: &mut Product<'_, T>, passes: Passes, kernels: &Kernels<T>, cx: &Context) {
    #[inline(never)]
    fn with_copies<T: Entry>(walk: &mut Walk<'_, '_, T>, cx: &Context) {
        let mut buffer = Buffer::<[u8; STACK]>::new();
        walk.copy = buffer.start();
        walk.run(cx);
    }
    if product.c.strides().1 != 1 {
        return through_sums(product, passes, kernels, cx);
    }
    let turned = if product.a.cols() <= passes.depth { turn_rows(product, kernels) } else { 0 };
    if turned > 0 {
        let Product { ref mut c, a, b, scaling, conjugate } = *product;
        let (c, a) = (c.view_mut().block(turned.., ..), a.block(turned.., ..));
        if c.rows() > 0 {
            multiply(&mut Product { c, a, b, scaling, conjugate }, passes, kernels, cx);
        }
        return;
    }
    let (Sides { m, n, .. }, b, Passes { depth, is_tall, .. }) = (product.sides(), product.b.grid(), passes);
    let bytes = |cols: usize| tiles::pitch(cols, kernels).saturating_mul(depth * size_of::<T>());
    // Narrow blocks of B stay in L1 but reread A, which pays only while that stays in L2 and B is read again.
    let room = if is_tall { STACK } else { L1_SHARE };
    let is_read_once = m <= kernels.tallest(kernels.usual) && b.is_row_major() && !passes.are_prefetched;
    let width = if bytes(n) <= room || passes.is_one_block || is_read_once {
        n
    } else {
        // A pass may be so deep that a row has room only for a tile that is shorter than a line.
        let odd_lines = (room / CACHE_LINE / depth).checked_sub(1).map_or(0, |lines| lines | 1);
        let tile = kernels.usual * kernels.lanes;
        n.min((odd_lines * CACHE_LINE / size_of::<T>() / tile).max(1) * tile)
    };
    let stride = b.row_stride.unsigned_abs().saturating_mul(size_of::<T>());
    let uses = m.saturating_mul(match stride {
        // Rows that alias come from a slower cache each time.
        _ if stride.is_multiple_of(ALIASING_STRIDE) => 4,
        // The unused halves of lines crowd L1 only if the pass is deep.
        _ if is_long(b.row_stride.unsigned_abs(), kernels) && depth > ACROSS_DEPTH / 2 => 2 * T::PARTS,
        _ => 1,
    });
    let is_worth_a_copy = uses >= cx.cutoff(&COPY) && stride.saturating_mul(depth) > L1_SHARE && bytes(width) <= STACK;
    // A last block of one vector would run slowly, so it joins the one before if that fits the stack.
    let sliver = if bytes(width + kernels.lanes) <= STACK { kernels.lanes } else { 0 };
    let walk = &mut Walk { product, kernels, passes, width, sliver, copy: ptr::null_mut(), copied: None };
    if !b.is_row_major() || is_worth_a_copy { with_copies(walk, cx) } else { walk.run(cx) }
}

/// Computes those of the first rows of a row-major output that are better [`turned`], and says how many they are.
#[inline]
fn turn_rows<T: Entry>(product: &mut Product<'_, T>, kernels: &Kernels<T>) -> usize {
    let c = product.c.grid();
    let job = &mut Job::new(c, product.a.grid(), product.b.grid(), product.scaling, product.conjugate);
    let rows = turned::rows(job, (c.rows, c.cols), kernels);
    if rows > 0 {
        // SAFETY: the job is that of the product, whose output is borrowed exclusively.
        unsafe { turned::cover(job, (rows, c.cols), kernels) };
    }
    rows
}

/// For an output whose rows are not contiguous: each block of it is summed on the stack, and then merged.
#[inline(never)]
fn through_sums<T: Entry>(product: &mut Product<'_, T>, passes: Passes, kernels: &Kernels<T>, cx: &Context) {
    const SHORT_SIDE: usize = 64;
    let (Sides { m, n, k }, mut buffer) = (product.sides(), Buffer::<[u8; SUMS]>::new());
    let (room, tile) = (SUMS / size_of::<T>(), kernels.usual * kernels.lanes);
    let width = if m > n { n.min(SHORT_SIDE) } else { n.min((room / m.min(SHORT_SIDE) / tile).max(1) * tile) };
    for cols in steps(0..n, width) {
        let Product { mut c, a, b, scaling, conjugate } = product.part(cols.clone(), 0..k);
        for rows in steps(0..m, even_step(m, room / width)) {
            let sums = Grid::new(buffer.start::<T>(), (rows.len(), cols.len()), (cols.len() as isize, 1));
            // SAFETY: the sums fit the buffer by the choice of rows, and a product that overwrites writes them first.
            let (sums, a) = (unsafe { MatrixViewMut::from_grid(sums) }, a.block(rows.clone(), ..));
            multiply(&mut Product { c: sums, a, b, scaling: Scaling::overwrite(), conjugate }, passes, kernels, cx);
            // SAFETY: the product initialised all of these.
            let sums = unsafe { std::slice::from_raw_parts(buffer.start(), rows.len() * cols.len()) };
            scaling.merge(c.view_mut().block(rows, ..), sums, cols.len());
        }
    }
}

/// A product into contiguous rows, on its way from block to block.
struct Walk<'a, 'b, T: Entry> {
    product: &'a mut Product<'b, T>,
    kernels: &'a Kernels<T>,
    passes: Passes,
    /// The columns of B that the tiles sweep at once, and how many more at the end.
    width: usize,
    sliver: usize,
    /// Null, or [`STACK`] bytes for a copy of B.
    copy: *mut T,
    /// The corner of the block of B that the copy holds.
    copied: Option<(usize, usize)>,
}

impl<T: Entry> Walk<'_, '_, T> {
    #[inline]
    fn run(&mut self, cx: &Context) {
        if self.passes.are_prefetched {
            return self.run_prefetched(cx);
        }
        let Sides { m, n, k } = self.product.sides();
        for depth in steps(0..k, self.passes.depth) {
            self.sweep(&Pass { rows: 0..m, cols: 0..n, depth }, None);
        }
    }

    /// The long side is cut into panels of C, which stay in L2 through all passes, and those into blocks.
    #[inline(never)]
    fn run_prefetched(&mut self, cx: &Context) {
        let (Sides { m, n, k }, Passes { depth, is_tall, .. }) = (self.product.sides(), self.passes);
        let (long, short, unit, sliver) = if is_tall { (m, n, BAND, 0) } else { (n, m, self.width, self.sliver) };
        let multiple = |unit: usize, bytes: usize, side: usize| (bytes / size_of::<T>() / side / unit).max(1) * unit;
        let block = even_step(long.div_ceil(unit), multiple(unit, AHEAD, depth) / unit) * unit;
        let mut waiting = None;
        for panel in steps_without_sliver(0..long, multiple(block, half_block(cx), short), sliver) {
            for depth in steps(0..k, depth) {
                for block in steps_without_sliver(panel.clone(), block, sliver) {
                    let (rows, cols) = if is_tall { (block, 0..n) } else { (0..m, block) };
                    let next = Pass { rows, cols, depth: depth.clone() };
                    let [_, a, b] = self.blocks(&next);
                    let Some(now) = waiting.replace(next) else { continue };
                    let (area, tile) = (now.rows.len() * now.cols.len(), self.kernels.tiling);
                    // The last lines need time to arrive.
                    let steps = area * now.depth.len() / (tile.rows * tile.cols) * 3 / 4;
                    let large = if is_tall { a.transposed() } else { b };
                    self.sweep(
                        &now,
                        Some(Ahead::new(if large.col_stride == 1 { large } else { large.transposed() }, steps)),
                    );
                }
            }
        }
        waiting.inspect(|last| self.sweep(last, None));
    }

    /// Of C, A and B.
    #[inline]
    fn blocks(&self, Pass { rows, cols, depth }: &Pass) -> [Grid<T>; 3] {
        let Product { c, a, b, .. } = &*self.product;
        [
            c.grid().block(rows.clone(), cols.clone()),
            a.grid().block(rows.clone(), depth.clone()),
            b.grid().block(depth.clone(), cols.clone()),
        ]
    }

    #[inline(never)]
    fn sweep(&mut self, pass: &Pass, mut ahead: Option<Ahead>) {
        let ([c, a, b], kernels) = (self.blocks(pass), self.kernels);
        let scaling = self.product.scaling.for_pass(pass.depth.start == 0);
        let ahead = ahead.as_mut().map_or(ptr::null_mut(), ptr::from_mut);
        for cols in steps_without_sliver(0..c.cols, self.width, self.sliver) {
            let (c, mut b) = (c.block(.., cols.clone()), b.block(.., cols.clone()));
            if !self.copy.is_null() {
                let (pitch, corner) = (tiles::pitch(b.cols, kernels), (pass.depth.start, pass.cols.start + cols.start));
                assert!(b.rows * pitch * size_of::<T>() <= STACK);
                b = match self.copied.replace(corner) == Some(corner) {
                    true => Grid::new(self.copy, (b.rows, b.cols), (pitch as isize, 1)),
                    // SAFETY: the pitch holds a row in whole vectors, and the rows fit the buffer by the assertion.
                    false => unsafe { tiles::copied(b, self.copy, pitch, kernels) },
                };
            }
            let job = &mut Job { ahead, ..Job::new(c, a, b, scaling, self.product.conjugate) };
            // SAFETY: the blocks lie inside the product, whose output is borrowed exclusively and has contiguous rows.
            // So has `b`, which is copied otherwise. `ahead` is null or this call's own.
            unsafe { sliver::cover(job, (c.rows, c.cols), self.passes.has_sliver, kernels) };
        }
    }
}
