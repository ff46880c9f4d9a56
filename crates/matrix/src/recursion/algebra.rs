//! What the recursive algorithms need of their entries, and the passes over matrices that follow from it.

use std::{ops::Range, slice};

use bytemuck::Pod;
use sunder_core::{Context, Result};

use crate::{
    MatrixView, MatrixViewMut,
    cuts::{for_bands, parts_for, threads_for_pass},
    view::Sides,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    Plus,
    Minus,
}

/// What becomes of the output's old entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Update {
    Overwrite,
    Add,
}

/// `c = a b` or `c += a b`, with shapes that fit.
pub(crate) struct Operands<'a, T> {
    pub c: MatrixViewMut<'a, T>,
    pub a: MatrixView<'a, T>,
    pub b: MatrixView<'a, T>,
    pub update: Update,
}

/// The arithmetic of a ring whose elements are stored as `T`, with any scratch that its classical product needs.
pub(crate) trait Algebra<T>: Send + Sync {
    /// `to = x ± y`, entry by entry.
    fn sum(&self, to: &mut [T], x: &[T], sign: Sign, y: &[T]);

    /// `to ±= x`, entry by entry.
    fn accumulate(&self, to: &mut [T], sign: Sign, x: &[T]);

    /// Updates `entry` with the sum of the products of `pairs`.
    fn dot(&self, entry: &mut T, update: Update, pairs: &mut dyn Iterator<Item = (&T, &T)>);

    /// The fastest cubic product, for no empty side.
    fn classical(&mut self, operands: Operands<'_, T>, cx: &Context);

    /// How many steps of Strassen's algorithm [`Algebra::leaf`] takes by itself.
    fn leaf_levels(&self) -> u32 {
        0
    }

    /// The product at the bottom of Strassen's recursion.
    fn leaf(&mut self, operands: Operands<'_, T>, cx: &Context) {
        self.classical(operands, cx);
    }

    /// The threads worth using to add two matrices.
    fn threads_for_pass(&self, shape: (usize, usize), cx: &Context) -> usize {
        threads_for_pass(shape, cx)
    }
}

impl Sign {
    pub fn is_minus(self) -> bool {
        self == Self::Minus
    }

    /// [`Algebra::sum`] from the operations on entries.
    #[inline(always)]
    pub fn sum<T>(self, to: &mut [T], x: &[T], y: &[T], add: impl Fn(&T, &T) -> T, sub: impl Fn(&T, &T) -> T) {
        for ((to, x), y) in to.iter_mut().zip(x).zip(y) {
            *to = if self.is_minus() { sub(x, y) } else { add(x, y) };
        }
    }

    /// [`Algebra::accumulate`] from the operations on entries.
    #[inline(always)]
    pub fn accumulate<T>(self, to: &mut [T], x: &[T], add: impl Fn(&mut T, &T), sub: impl Fn(&mut T, &T)) {
        for (to, x) in to.iter_mut().zip(x) {
            if self.is_minus() { sub(to, x) } else { add(to, x) }
        }
    }
}

impl<'a, T> Operands<'a, T> {
    /// `c = a b`, or an error that states the shapes.
    pub fn new(c: MatrixViewMut<'a, T>, a: MatrixView<'a, T>, b: MatrixView<'a, T>) -> Result<Self> {
        Sides::of(c.shape(), a.shape(), b.shape())?;
        Ok(Self { c, a, b, update: Update::Overwrite })
    }

    /// The same product, if entries commute.
    pub fn transposed(self) -> Self {
        Self { c: self.c.transposed(), a: self.b.transposed(), b: self.a.transposed(), ..self }
    }

    /// The same product if entries commute, with a row-major output if it was column-major.
    pub fn with_row_major_output(self) -> Self {
        if self.c.grid().is_row_major() { self } else { self.transposed() }
    }

    /// The same entries as another type.
    ///
    /// # Safety
    /// The types must have the same layout and the same valid values.
    pub unsafe fn cast<U>(self) -> Operands<'a, U> {
        // SAFETY: the caller vouches for the type, and the new views replace the old ones.
        unsafe {
            let [a, b] = [self.a, self.b].map(|view| MatrixView::from_grid(view.grid().cast()));
            Operands { c: MatrixViewMut::from_grid(self.c.grid().cast()), a, b, update: self.update }
        }
    }

    /// The same bits as another type of the same size.
    pub fn bits<U: Pod>(self) -> Operands<'a, U>
    where
        T: Pod,
    {
        const { assert!(size_of::<T>() == size_of::<U>() && align_of::<T>() >= align_of::<U>()) };
        // SAFETY: the layouts agree, and any bits are a value of either type.
        unsafe { self.cast() }
    }

    pub fn sides(&self) -> Sides {
        Sides { m: self.c.rows(), n: self.c.cols(), k: self.a.cols() }
    }

    /// What the steps in `depth` contribute to a block of the output. Steps after the first add to it.
    #[inline(never)]
    pub fn part(&mut self, rows: Range<usize>, cols: Range<usize>, depth: Range<usize>) -> Operands<'_, T> {
        Operands {
            c: self.c.view_mut().block(rows.clone(), cols.clone()),
            update: if depth.start == 0 { self.update } else { Update::Add },
            a: self.a.block(rows, depth.clone()),
            b: self.b.block(depth, cols),
        }
    }
}

type RunTask<'a, T> = &'a (dyn Fn(&mut [T], &[T], &[T]) + Sync);

/// Runs `task` in parallel on matching runs of three matrices of one shape: whole rows or columns where all allow it.
pub(super) fn for_each_run<T: Send + Sync>(
    mut to: MatrixViewMut<'_, T>,
    mut from: [MatrixView<'_, T>; 2],
    threads: usize,
    cx: &Context,
    task: RunTask<'_, T>,
) {
    if !to.grid().is_row_major() {
        (to, from) = (to.transposed(), from.map(MatrixView::transposed));
    }
    for_bands(to, (parts_for(threads), 1), cx, &|rows, mut to| {
        let [x, y] = from.map(|from| from.block(rows.clone(), ..));
        for row in 0..to.rows() {
            if let (Some(to), Some(x), Some(y)) = (to.row_slice(row), x.row_slice(row), y.row_slice(row)) {
                task(to, x, y);
                continue;
            }
            for at in (0..to.cols()).map(|col| (row, col)) {
                task(slice::from_mut(&mut to[at]), slice::from_ref(&x[at]), slice::from_ref(&y[at]));
            }
        }
    });
}
