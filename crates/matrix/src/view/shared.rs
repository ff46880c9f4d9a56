//! The read-only view.

use std::marker::PhantomData;

use sunder_core::Result;

use super::Grid;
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
    pub(super) grid: Grid<T>,
    pub(super) borrow: PhantomData<&'a T>,
}

impl<'a, T> MatrixView<'a, T> {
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
