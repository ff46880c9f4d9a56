//! What the packers read: a block, or as in Strassen's algorithm a signed sum of blocks, which is added up on the way.

use crate::{gemm::scalar::Entry, view::Grid};

/// A block of the same shape and strides `offset` reals from the first, and its sign.
#[derive(Clone, Copy)]
pub(crate) struct Term<R> {
    pub offset: isize,
    pub sign: R,
}

/// The entries of `grid` plus those of `terms`.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a, T: Entry> {
    pub grid: Grid<T>,
    pub terms: &'a [Term<T::Real>],
}

impl<'a, T: Entry> Source<'a, T> {
    #[inline]
    pub fn plain(grid: Grid<T>) -> Self {
        Self { grid, terms: &[] }
    }

    /// A row-major source with each part of an entry in a column of its own.
    #[inline]
    pub(super) fn reals(&self) -> Source<'a, T::Real> {
        let Grid { start, rows, cols, row_stride, .. } = self.grid;
        let strides = (row_stride.wrapping_mul(T::PARTS as isize), 1);
        Source { grid: Grid::new(start.cast(), (rows, cols * T::PARTS), strides), terms: self.terms }
    }

    /// Copies entry by entry into rows that start `pitch` apart.
    ///
    /// # Safety
    /// The source must be readable, and those rows writable.
    #[inline(never)]
    pub unsafe fn gather(&self, to: *mut T, pitch: usize) {
        let Self { grid, terms } = *self;
        for col in 0..grid.cols {
            for row in 0..grid.rows {
                // SAFETY: the caller vouches for each position, in the grid and in every term.
                unsafe {
                    let from = grid.at(row, col);
                    let add =
                        |sum, term: &Term<_>| sum + *from.cast::<T::Real>().offset(term.offset).cast::<T>() * term.sign;
                    *to.add(row * pitch + col) = terms.iter().fold(*from, add);
                }
            }
        }
    }
}
