//! What the packers read: a block, or as in Strassen's algorithm the sum or difference of two, which is formed on the way.

use sunder_simd::prefetch;

use crate::{gemm::scalar::Entry, view::Grid};

/// A block of the same shape and strides `offset` reals from the first, and its sign.
#[derive(Clone, Copy)]
pub(crate) struct Term<R> {
    pub offset: isize,
    pub sign: R,
}

/// The entries of `grid` plus those of `term`.
#[derive(Clone, Copy)]
pub(crate) struct Source<T: Entry> {
    pub grid: Grid<T>,
    pub term: Option<Term<T::Real>>,
}

impl<T: Entry> Source<T> {
    #[inline]
    pub fn plain(grid: Grid<T>) -> Self {
        Self { grid, term: None }
    }

    /// A row-major source with each part of an entry in a column of its own.
    #[inline]
    pub(super) fn reals(&self) -> Source<T::Real> {
        let Grid { start, rows, cols, row_stride, .. } = self.grid;
        let strides = (row_stride.wrapping_mul(T::PARTS as isize), 1);
        Source { grid: Grid::new(start.cast(), (rows, cols * T::PARTS), strides), term: self.term }
    }

    /// Prefetches a place of the grid, which need not be valid, and the same of the term.
    #[inline(always)]
    pub(super) fn prefetch(&self, place: *const T) {
        prefetch(place);
        if let Some(term) = self.term {
            prefetch(place.cast::<T::Real>().wrapping_offset(term.offset));
        }
    }

    /// Copies entry by entry into rows that start `pitch` apart.
    ///
    /// # Safety
    /// The source must be readable, and those rows writable.
    #[inline(never)]
    pub unsafe fn gather(&self, to: *mut T, pitch: usize) {
        let Self { grid, term } = *self;
        for col in 0..grid.cols {
            for row in 0..grid.rows {
                // SAFETY: the caller vouches for each position, in the grid and in the term.
                unsafe {
                    let from = grid.at(row, col);
                    *to.add(row * pitch + col) = match term {
                        Some(Term { offset, sign }) => {
                            *from + *from.cast::<T::Real>().offset(offset).cast::<T>() * sign
                        }
                        None => *from,
                    };
                }
            }
        }
    }
}
