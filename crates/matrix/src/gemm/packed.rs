//! Large products: what is packed and how, and the order of the tiles in a block.
//!
//! The exact products come through here too. They move their words as floats of the same size, and bring their own
//! tile.

use std::ops::Range;

use sunder_core::{Context, Result};

use super::{
    Product,
    blocking::{Blocks, Pass, Workspace},
    leaf::{Kernels, Source, Target},
    scalar::Entry,
    tiles,
};
use crate::{
    MatrixView, MatrixViewMut,
    cuts::steps,
    view::{Grid, Sides},
};

/// A change to make to every entry once it is packed, and to the padding between them.
pub(crate) type Conversion<'a, T> = &'a (dyn Fn(&mut [T]) + Sync);

/// A factor of a packed product.
#[derive(Clone, Copy)]
pub(crate) struct Factor<'a, T: Entry> {
    /// Readable for `'a`.
    source: Source<T>,
    conversion: Option<Conversion<'a, T>>,
}

impl<'a, T: Entry> Factor<'a, T> {
    pub fn new(view: MatrixView<'a, T>, conversion: Option<Conversion<'a, T>>) -> Self {
        Self { source: Source::plain(view.grid()), conversion }
    }

    /// # Safety
    /// `source` must be readable for `'a`.
    pub unsafe fn sum(source: Source<T>) -> Self {
        Self { source, conversion: None }
    }

    #[inline(never)]
    fn block(&self, rows: Range<usize>, cols: Range<usize>) -> Source<T> {
        Source { grid: self.source.grid.block(rows, cols), ..self.source }
    }

    fn convert(&self, packed: &mut [T]) {
        if let Some(convert) = self.conversion {
            convert(packed);
        }
    }

    /// Whether the tiles can read it as a left factor where it is.
    fn serves_in_place(&self, kernels: &Kernels<T>) -> bool {
        /// The ways of L1, and the bytes of each.
        const L1: (usize, usize) = (8, 4 << 10);
        let Source { grid, term } = self.source;
        let fills_a_set =
            kernels.tiling.rows >= L1.0 && grid.row_stride.unsigned_abs().is_multiple_of(L1.1 / size_of::<T>());
        term.is_none() && self.conversion.is_none() && grid.col_stride == 1 && !fills_a_set
    }
}

/// One pass over one row of tiles, no higher than the kernels' tiling.
pub(crate) struct Strip<'a, T> {
    pub c: MatrixViewMut<'a, T>,
    /// With a column stride of 1, or else a dense column-major panel of the tiling's height.
    pub a: MatrixView<'a, T>,
    /// Dense row-major panels of the tiling's width. Columns beyond those of `c` are arbitrary.
    pub b: &'a [T],
    pub first_pass: bool,
    /// The rows of A that come next, as [`super::leaf::PackedJob`] takes them.
    pub ahead: (*const T, isize, usize),
}

impl<T> Strip<'_, T> {
    /// Runs `task` on each tile, given the tiling's `width`.
    pub fn for_each_tile(mut self, width: usize, mut task: impl FnMut(&mut Strip<'_, T>)) {
        steps(0..self.c.cols(), width).for_each(|cols| task(&mut self.part(cols, width)));
    }

    /// The columns `cols`, which start at a multiple of the tiling's `width`.
    pub fn part(&mut self, cols: Range<usize>, width: usize) -> Strip<'_, T> {
        let (ahead, stride, more) = self.ahead;
        let skipped = more.min(cols.start / width);
        Strip {
            b: &self.b[cols.start * self.a.cols()..],
            c: self.c.view_mut().block(.., cols),
            a: self.a,
            first_pass: self.first_pass,
            ahead: (ahead.wrapping_offset(stride.wrapping_mul(skipped as isize)), stride, more - skipped),
        }
    }
}

struct Packed<'a, T: Entry> {
    c: Grid<T>,
    a: Factor<'a, T>,
    b: Factor<'a, T>,
    kernels: &'static Kernels<T>,
    strip: &'a (dyn Fn(Strip<'_, T>) + Sync),
}

/// Runs `strip` on each pass over each part of `c = a b`, which has no empty side, the passes of a part in order.
pub(crate) fn for_each_strip<T: Entry>(
    c: MatrixViewMut<'_, T>,
    (a, b): (Factor<'_, T>, Factor<'_, T>),
    workspace: &mut Workspace,
    cx: &Context,
    strip: &(dyn Fn(Strip<'_, T>) + Sync),
) {
    let (left, right) = (a.source.grid, b.source.grid);
    let sides = Sides { m: c.rows(), n: c.cols(), k: left.cols };
    assert_eq!((left.rows, right.rows, right.cols), (sides.m, sides.k, sides.n));
    workspace.run(&Packed { c: c.grid(), a, b, kernels: Kernels::of(cx.arch()), strip }, sides, cx);
}

pub(super) fn multiply<T: Entry>(
    product: &mut Product<'_, T>,
    workspace: Option<&mut Workspace>,
    cx: &Context,
) -> Result<()> {
    let (kernels, Product { a, b, scaling, conjugate, .. }) = (Kernels::of(cx.arch()), &*product);
    let (factors, scaling, conjugate) = ((Factor::new(*a, None), Factor::new(*b, None)), *scaling, *conjugate);
    let workspace = match workspace {
        Some(workspace) => workspace,
        None => &mut Workspace::new(kernels.tiling, product.sides(), !factors.0.serves_in_place(kernels), cx)?,
    };
    for_each_strip(product.c.view_mut(), factors, workspace, cx, &|strip| {
        let target = Target { offset: 0, scaling: scaling.for_pass(strip.first_pass) };
        // SAFETY: the only target is the strip itself.
        unsafe { tiles::cover_strip(strip, &[target], conjugate, kernels) };
    });
    Ok(())
}

impl<T: Entry> Packed<'_, T> {
    fn a_in_panels(&self) -> bool {
        self.a.source.grid.row_stride == 1 && self.a.source.grid.col_stride != 1
    }

    fn row_pitch(&self, depth: usize) -> usize {
        self.kernels.tiling.row_pitch(depth) / size_of::<T>()
    }
}

impl<T: Entry> Blocks for Packed<'_, T> {
    fn packs_a(&self) -> bool {
        !self.a.serves_in_place(self.kernels)
    }

    fn pack_a(&self, to: &mut [u8], rows: Range<usize>, depth: Range<usize>) {
        /// The rows to convert at once, while they are in L1.
        const TILES: usize = 2;
        let (height, pitch) = (self.kernels.tiling.rows, self.row_pitch(depth.len()));
        let to = &mut bytemuck::cast_slice_mut::<u8, T>(to)[..rows.len().next_multiple_of(height) * pitch];
        if !self.a_in_panels() {
            for (rows, to) in steps(rows, TILES * height).zip(to.chunks_mut(TILES * height * pitch)) {
                // SAFETY: the factor is readable, and the chunk has a pitch of whole vectors for each row.
                unsafe { self.kernels.copy(&self.a.block(rows, depth.clone()), to.as_mut_ptr(), pitch) };
                self.a.convert(to);
            }
            return;
        }
        let whole = rows.len() / height * height;
        let transposed = |rows| {
            let block = self.a.block(rows, depth.clone());
            Source { grid: block.grid.transposed(), ..block }
        };
        // SAFETY: the factor is readable and column-major, and each tile's worth of `to` holds a panel.
        unsafe {
            self.kernels.panels_of_a(&transposed(rows.start..rows.start + whole), to.as_mut_ptr(), height * pitch);
            if whole < rows.len() {
                transposed(rows.start + whole..rows.end).gather(to[whole * pitch..].as_mut_ptr(), height);
            }
        }
        self.a.convert(to);
    }

    fn pack_b(&self, to: &mut [u8], depth: Range<usize>, cols: Range<usize>) {
        let width = self.kernels.tiling.cols;
        let to = &mut bytemuck::cast_slice_mut::<u8, T>(to)[..cols.len().next_multiple_of(width) * depth.len()];
        let whole = if self.b.source.grid.is_row_major() { cols.len() / width * width } else { 0 };
        // SAFETY: the factor is readable, the first part is row-major and whole panels wide, and `to` holds all panels.
        unsafe {
            let panels = self.b.block(depth.clone(), cols.start..cols.start + whole);
            self.kernels.panels_of_b(&panels, to.as_mut_ptr(), width * depth.len());
            for panel in steps(cols.start + whole..cols.end, width) {
                let to = to[(panel.start - cols.start) * depth.len()..].as_mut_ptr();
                self.kernels.copy(&self.b.block(depth.clone(), panel), to, width);
            }
        }
        self.b.convert(to);
    }

    unsafe fn multiply(&self, a: &[u8], b: &[u8], Pass { rows, cols, depth }: &Pass) {
        let (height, width) = (self.kernels.tiling.rows, self.kernels.tiling.cols);
        let (shape, pitch) = ((rows.len(), depth.len()), self.row_pitch(depth.len()) as isize);
        // In panels, too, a tile starts a whole number of these rows from the first.
        let a = match self.packs_a() {
            true => Grid::new(a.as_ptr().cast(), shape, (pitch, 1)),
            false => self.a.block(rows.clone(), depth.clone()).grid,
        };
        let strides = if self.a_in_panels() { (1, height as isize) } else { (a.row_stride, 1) };
        let c = self.c.block(rows.clone(), cols.clone());
        let b = &bytemuck::cast_slice(b)[..cols.len().next_multiple_of(width) * depth.len()];
        for rows in steps(0..c.rows, height) {
            let ahead = (a.at(rows.end, 0).cast_const(), a.row_stride, height - 1);
            let a_rows = Grid::new(a.at(rows.start, 0), (rows.len(), depth.len()), strides);
            // SAFETY: the packers filled these places, and the caller gives this block of C to this call alone.
            let (c, a_rows) = unsafe { (MatrixViewMut::from_grid(c.block(rows, ..)), MatrixView::from_grid(a_rows)) };
            (self.strip)(Strip { c, a: a_rows, b, first_pass: depth.start == 0, ahead });
        }
    }
}
