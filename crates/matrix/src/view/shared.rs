//! The read-only view.

use std::{
    fmt,
    marker::PhantomData,
    ops::{Index, RangeBounds},
};

use sunder_core::Result;

use super::{Grid, entry_outside};
use crate::Matrix;

/// A borrowed matrix with any strides: transposed, a block of a larger one, reversed, or with repeated rows.
///
/// ```
/// use sunder_matrix::{Matrix, MatrixView};
///
/// let entries = [1, 2, 3, 4, 5, 6];
/// let upside_down = MatrixView::strided(&entries, 3, (2, 3), (-3, 1))?;
/// assert_eq!(upside_down.block(.., 1..).transposed().to_matrix(), Matrix::from([[5, 2], [6, 3]]));
/// # Ok::<(), sunder_matrix::Error>(())
/// ```
pub struct MatrixView<'a, T> {
    /// Every entry is readable for `'a`.
    grid: Grid<T>,
    borrow: PhantomData<&'a T>,
}

impl<'a, T> MatrixView<'a, T> {
    /// Views `entries` row after row.
    ///
    /// # Errors
    /// If there are not exactly `rows * cols` of them.
    #[inline]
    pub fn row_major(entries: &'a [T], rows: usize, cols: usize) -> Result<Self> {
        Ok(Self { grid: Grid::dense(entries, rows, cols)?, borrow: PhantomData })
    }

    /// Views `entries` column after column.
    ///
    /// # Errors
    /// If there are not exactly `rows * cols` of them.
    #[inline]
    pub fn column_major(entries: &'a [T], rows: usize, cols: usize) -> Result<Self> {
        let grid = Grid { row_stride: 1, col_stride: rows as isize, ..Grid::dense(entries, rows, cols)? };
        Ok(Self { grid, borrow: PhantomData })
    }

    /// The view of `shape` whose entry (i, j) is `buffer[offset + i * strides.0 + j * strides.1]`.
    ///
    /// # Errors
    /// If an entry would lie outside `buffer`.
    #[inline]
    pub fn strided(buffer: &'a [T], offset: usize, shape: (usize, usize), strides: (isize, isize)) -> Result<Self> {
        Ok(Self { grid: Grid::within(buffer, offset, shape, strides)?, borrow: PhantomData })
    }

    /// The view of `shape` whose entry (i, j) is at `start.offset(i * strides.0 + j * strides.1)`.
    ///
    /// # Safety
    /// Each of those entries must be aligned, initialised, in one allocation, and not written during `'a`. If the shape
    /// is empty, `start` may be anything.
    #[inline]
    pub unsafe fn from_raw_parts(start: *const T, shape: (usize, usize), strides: (isize, isize)) -> Self {
        Self { grid: Grid::new(start, shape, strides), borrow: PhantomData }
    }

    /// # Safety
    /// As for [`MatrixView::from_raw_parts`].
    #[inline]
    pub(crate) unsafe fn from_grid(grid: Grid<T>) -> Self {
        Self { grid, borrow: PhantomData }
    }

    #[inline]
    pub(crate) fn grid(self) -> Grid<T> {
        self.grid
    }

    /// The number of rows.
    #[inline]
    pub fn rows(self) -> usize {
        self.grid.rows
    }

    /// The number of columns.
    #[inline]
    pub fn cols(self) -> usize {
        self.grid.cols
    }

    /// The numbers of rows and of columns.
    #[inline]
    pub fn shape(self) -> (usize, usize) {
        (self.grid.rows, self.grid.cols)
    }

    /// The distances, in entries, to the next row and to the next column.
    #[inline]
    pub fn strides(self) -> (isize, isize) {
        (self.grid.row_stride, self.grid.col_stride)
    }

    /// The address of entry (0, 0).
    #[inline]
    pub fn as_ptr(self) -> *const T {
        self.grid.start
    }

    /// The entry at a position, if there is one.
    #[inline]
    pub fn get(self, row: usize, col: usize) -> Option<&'a T> {
        // SAFETY: the position is inside the grid, whose entries are readable for 'a.
        self.grid.entry(row, col).map(|entry| unsafe { &*entry })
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
        (self.block(..row, ..), self.block(row.., ..))
    }

    /// The columns before `col`, and the rest.
    ///
    /// # Panics
    /// If `col` is above the number of columns.
    #[inline]
    #[track_caller]
    pub fn split_at_col(self, col: usize) -> (Self, Self) {
        (self.block(.., ..col), self.block(.., col..))
    }

    /// A copy that owns its entries.
    ///
    /// # Panics
    /// If the memory cannot be allocated.
    pub fn to_matrix(self) -> Matrix<T>
    where
        T: Clone,
    {
        Matrix::from_fn(self.rows(), self.cols(), |row, col| self[(row, col)].clone())
    }

    /// A row as a slice, if it exists and its entries are adjacent.
    #[inline]
    pub(crate) fn row_slice(self, row: usize) -> Option<&'a [T]> {
        let first = self.grid.entry(row, 0).filter(|_| self.grid.is_row_major())?;
        // SAFETY: the row's entries are adjacent, and readable for 'a.
        Some(unsafe { std::slice::from_raw_parts(first, self.cols()) })
    }
}

impl<T> Clone for MatrixView<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for MatrixView<'_, T> {}

impl<T> Index<(usize, usize)> for MatrixView<'_, T> {
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, position: (usize, usize)) -> &T {
        let Some(entry) = self.get(position.0, position.1) else { entry_outside(position, self.shape()) };
        entry
    }
}

impl<T: fmt::Debug> fmt::Debug for MatrixView<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let row = |row| Vec::from_iter((0..self.cols()).map(|col| &self[(row, col)]));
        f.debug_list().entries((0..self.rows()).map(row)).finish()
    }
}
