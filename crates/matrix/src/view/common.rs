//! What the read-only and the writable view have in common.

use std::{
    fmt,
    marker::PhantomData,
    ops::{Index, RangeBounds},
    ptr::NonNull,
};

use sunder_core::Result;

use super::{Grid, MatrixView, MatrixViewMut, entry_outside};

/// Implements the methods of a `$view` of a `$slice`. Those that only look at it take a `$receiver`.
macro_rules! common {
    ($view:ident, $slice:ty, $receiver:ty) => {
        impl<'a, T> $view<'a, T> {
            /// Views `entries` row after row.
            ///
            /// # Errors
            /// If there are not exactly `rows * cols` of them.
            #[inline]
            pub fn row_major(entries: $slice, rows: usize, cols: usize) -> Result<Self> {
                Ok(Self { grid: Grid::dense(NonNull::from(entries).as_ptr(), rows, cols)?, borrow: PhantomData })
            }

            /// Views `entries` column after column.
            ///
            /// # Errors
            /// If there are not exactly `rows * cols` of them.
            #[inline]
            pub fn column_major(entries: $slice, rows: usize, cols: usize) -> Result<Self> {
                let grid =
                    Grid { row_stride: 1, col_stride: rows as isize, ..Self::row_major(entries, rows, cols)?.grid };
                Ok(Self { grid, borrow: PhantomData })
            }

            #[inline]
            pub(crate) fn grid(self: $receiver) -> Grid<T> {
                self.grid
            }

            /// The number of rows.
            #[inline]
            pub fn rows(self: $receiver) -> usize {
                self.grid.rows
            }

            /// The number of columns.
            #[inline]
            pub fn cols(self: $receiver) -> usize {
                self.grid.cols
            }

            /// The numbers of rows and of columns.
            #[inline]
            pub fn shape(self: $receiver) -> (usize, usize) {
                (self.grid.rows, self.grid.cols)
            }

            /// The distances, in entries, to the next row and to the next column.
            #[inline]
            pub fn strides(self: $receiver) -> (isize, isize) {
                (self.grid.row_stride, self.grid.col_stride)
            }

            /// The same entries with rows and columns exchanged.
            #[inline]
            #[must_use]
            pub fn transposed(self) -> Self {
                Self { grid: self.grid.transposed(), ..self }
            }

            /// The entries in these rows and columns.
            ///
            /// # Panics
            /// If a range leaves the matrix.
            #[inline]
            #[must_use]
            #[track_caller]
            pub fn block(self, rows: impl RangeBounds<usize>, cols: impl RangeBounds<usize>) -> Self {
                Self { grid: self.grid.block(rows, cols), ..self }
            }

            /// The rows before `row`, and the rest.
            ///
            /// # Panics
            /// If `row` is above the number of rows.
            #[inline]
            #[track_caller]
            pub fn split_at_row(self, row: usize) -> (Self, Self) {
                (Self { grid: self.grid.block(..row, ..), ..self }, self.block(row.., ..))
            }

            /// The columns before `col`, and the rest.
            ///
            /// # Panics
            /// If `col` is above the number of columns.
            #[inline]
            #[track_caller]
            pub fn split_at_col(self, col: usize) -> (Self, Self) {
                (Self { grid: self.grid.block(.., ..col), ..self }, self.block(.., col..))
            }
        }

        impl<T> Index<(usize, usize)> for $view<'_, T> {
            type Output = T;

            #[inline]
            #[track_caller]
            fn index(&self, position: (usize, usize)) -> &T {
                let Some(entry) = self.grid.entry(position.0, position.1) else {
                    entry_outside(position, self.shape())
                };
                // SAFETY: the position is inside the grid, and the borrow of `self` keeps writers away.
                unsafe { &*entry }
            }
        }

        impl<T: fmt::Debug> fmt::Debug for $view<'_, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let row = |row| Vec::from_iter((0..self.cols()).map(|col| &self[(row, col)]));
                f.debug_list().entries((0..self.rows()).map(row)).finish()
            }
        }
    };
}

common!(MatrixView, &'a [T], Self);
common!(MatrixViewMut, &'a mut [T], &Self);
