//! One request to gemm, and the parts that it splits into.

use std::ops::Range;

use sunder_core::{Context, Result};

use super::{Scalar, leaf::MAX_TILE_WIDTH, scalar::Entry};
use crate::{
    MatrixView, MatrixViewMut,
    cuts::{for_bands, threads_for_pass},
    view::Sides,
};

/// `c = alpha a b + beta c`, with shapes that fit.
pub struct Product<'a, T> {
    pub(super) c: MatrixViewMut<'a, T>,
    pub(super) a: MatrixView<'a, T>,
    pub(super) b: MatrixView<'a, T>,
    pub(super) scaling: Scaling<T>,
    /// Of `a` and of `b`.
    pub(super) conjugate: [bool; 2],
}

/// The factors of a new value and of the old one.
#[derive(Clone, Copy)]
pub(crate) struct Scaling<T> {
    pub alpha: T,
    pub beta: T,
}

impl<'a, T: Scalar> Product<'a, T> {
    #[inline]
    pub(super) fn new(
        c: MatrixViewMut<'a, T>,
        (a, b): (MatrixView<'a, T>, MatrixView<'a, T>),
        scaling: Scaling<T>,
        conjugate: [bool; 2],
    ) -> Result<Self> {
        Sides::of(c.shape(), a.shape(), b.shape())?;
        Ok(Self { c, a, b, scaling, conjugate })
    }

    #[inline]
    pub(super) fn sides(&self) -> Sides {
        Sides { m: self.c.rows(), n: self.c.cols(), k: self.a.cols() }
    }

    /// The multiply-adds that take as long as the product: a thin one waits for memory, whatever its arithmetic.
    #[inline]
    pub(super) fn work(&self) -> usize
    where
        T: Entry,
    {
        /// The multiply-adds that take as long as moving a real entry, and the entries that a short row of C counts as.
        const MOVE: usize = 8;
        const LEAST_ROW: usize = 8;
        let sides @ Sides { m, n, k } = self.sides();
        let entries = k.saturating_mul(m.saturating_add(n)).saturating_add(m.saturating_mul(n.max(LEAST_ROW)));
        sides.volume().max(entries.saturating_mul(MOVE / T::PARTS))
    }

    /// Turns the product into its transpose, which has the same effect.
    #[inline]
    pub(super) fn transpose(&mut self) {
        // SAFETY: the new view replaces the old one, and has the same entries.
        self.c = unsafe { MatrixViewMut::from_grid(self.c.grid().transposed()) };
        (self.a, self.b) = (self.b.transposed(), self.a.transposed());
        self.conjugate.reverse();
    }

    /// What the steps in `depth` add to the columns `cols`. Only the first steps apply beta.
    #[inline(never)]
    pub(super) fn part(&mut self, cols: Range<usize>, depth: Range<usize>) -> Product<'_, T> {
        Product {
            c: self.c.view_mut().block(.., cols.clone()),
            a: self.a.block(.., depth.clone()),
            scaling: self.scaling.for_pass(depth.start == 0),
            b: self.b.block(depth, cols),
            conjugate: self.conjugate,
        }
    }

    /// Runs `task` in parallel on up to `count` parts, as a rule cut across the longer side of the output.
    pub(super) fn for_parts(&mut self, count: usize, cx: &Context, task: &(dyn Fn(&mut Product<'_, T>) + Sync)) {
        /// Keeps the parts' vectors whole, and their cache lines apart.
        const TILE: usize = 16;
        let Self { a, b, scaling, conjugate, .. } = *self;
        // Parts that shared short rows of B would each read all its lines, and get narrow tiles.
        let are_rows_short = b.grid().is_row_major() && b.cols() <= MAX_TILE_WIDTH / size_of::<T>();
        if self.c.rows() >= self.c.cols() || are_rows_short {
            for_bands(self.c.view_mut(), (count, TILE / 2), cx, &|rows, c| {
                task(&mut Product { c, a: a.block(rows, ..), b, scaling, conjugate });
            });
        } else {
            for_bands(self.c.view_mut().transposed(), (count, TILE), cx, &|cols, c| {
                task(&mut Product { c: c.transposed(), a, b: b.block(.., cols), scaling, conjugate });
            });
        }
    }
}

impl<T: Scalar> Scaling<T> {
    /// `c = a b`.
    #[inline]
    pub fn overwrite() -> Self {
        Self { alpha: T::one(), beta: T::zero() }
    }

    /// Passes after the first add to what is there.
    #[inline]
    pub fn for_pass(self, first: bool) -> Self {
        if first { self } else { Self { beta: T::one(), ..self } }
    }

    /// Sets `entry` to `alpha value + beta entry`. A zero beta ignores the old entry, and factors of 1 are left out so
    /// that an infinite complex part stays what it is.
    #[inline]
    pub fn apply(self, entry: &mut T, value: T) {
        let value = if self.alpha.is_one() { value } else { self.alpha * value };
        *entry = match self.beta {
            beta if beta.is_zero() => value,
            beta if beta.is_one() => value + *entry,
            beta => value + beta * *entry,
        };
    }

    /// Applies each of `values`, rows of which start `pitch` apart, to its entry of `c`.
    #[inline(never)]
    pub fn merge(self, c: MatrixViewMut<'_, T>, values: &[T], pitch: usize) {
        let (mut grid, mut strides) = (c.grid(), (pitch, 1));
        assert!(grid.is_empty() || (grid.rows - 1) * pitch + grid.cols <= values.len());
        if grid.row_stride == 1 && grid.rows > 1 {
            (grid, strides) = (grid.transposed(), (1, pitch));
        }
        for row in 0..grid.rows {
            for col in 0..grid.cols {
                // SAFETY: the position is inside `c`, which is consumed, and inside `values` by the assertion.
                unsafe {
                    self.apply(&mut *grid.at(row, col), *values.get_unchecked(row * strides.0 + col * strides.1))
                };
            }
        }
    }
}

/// `c = beta c`, all that is left of a product with a zero alpha or an empty side.
pub(super) fn scale<T: Entry>(c: MatrixViewMut<'_, T>, beta: T, cx: &Context) {
    if beta.is_one() || c.grid().is_empty() {
        return;
    }
    let c = if c.grid().is_row_major() { c } else { c.transposed() };
    let threads = threads_for_pass(c.shape(), cx);
    let scaled = |entry: &mut T| *entry = if beta.is_zero() { T::zero() } else { beta * *entry };
    for_bands(c, (threads, 1), cx, &|_, mut band| {
        for row in 0..band.rows() {
            match band.row_slice(row) {
                Some(entries) => entries.iter_mut().for_each(scaled),
                None => (0..band.cols()).for_each(|col| scaled(&mut band[(row, col)])),
            }
        }
    });
}
