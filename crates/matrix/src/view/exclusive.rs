//! The writable view.

use std::{marker::PhantomData, ops::IndexMut};

use bytemuck::Pod;
use sunder_core::Result;

use super::{Grid, MatrixView, entry_outside};

/// A mutably borrowed matrix with any strides that keep its entries apart. Its parts can go to different threads.
///
/// ```
/// use sunder_matrix::MatrixViewMut;
///
/// let mut entries = [0; 4];
/// let (mut left, mut right) = MatrixViewMut::row_major(&mut entries, 2, 2)?.split_at_col(1);
/// (left[(1, 0)], right[(0, 0)]) = (7, 8);
/// assert_eq!(entries, [0, 8, 7, 0]);
/// # Ok::<(), sunder_matrix::Error>(())
/// ```
pub struct MatrixViewMut<'a, T> {
    /// The entries are distinct, and this view alone may reach them during `'a`.
    pub(super) grid: Grid<T>,
    pub(super) borrow: PhantomData<&'a mut T>,
}

impl<'a, T> MatrixViewMut<'a, T> {
    /// The view of `shape` whose entry (i, j) is `buffer[offset + i * strides.0 + j * strides.1]`.
    ///
    /// # Errors
    /// If an entry would lie outside `buffer`, or two would share their place.
    #[inline]
    pub fn strided(buffer: &'a mut [T], offset: usize, shape: (usize, usize), strides: (isize, isize)) -> Result<Self> {
        let grid = Grid::within(&raw mut *buffer, offset, shape, strides)?.without_overlap()?;
        Ok(Self { grid, borrow: PhantomData })
    }

    /// The view of `shape` whose entry (i, j) is at `start.offset(i * strides.0 + j * strides.1)`.
    ///
    /// # Errors
    /// If two entries would share their place.
    ///
    /// # Safety
    /// Each of those entries must be aligned, initialised, in one allocation, and reached by nothing else during `'a`.
    /// If the shape is empty, `start` may be anything.
    #[inline(always)]
    pub unsafe fn from_raw_parts(start: *mut T, shape: (usize, usize), strides: (isize, isize)) -> Result<Self> {
        Ok(Self { grid: Grid::new(start, shape, strides).without_overlap()?, borrow: PhantomData })
    }

    /// # Safety
    /// As for [`MatrixViewMut::from_raw_parts`], and the entries must be distinct.
    #[inline]
    pub(crate) unsafe fn from_grid(grid: Grid<T>) -> Self {
        Self { grid, borrow: PhantomData }
    }

    /// A read-only view of the same entries.
    #[inline]
    pub fn view(&self) -> MatrixView<'_, T> {
        // SAFETY: the borrow of `self` keeps the only writer away.
        unsafe { MatrixView::from_grid(self.grid) }
    }

    /// A shorter-lived view of the same entries, to hand to a function that consumes one.
    #[inline]
    pub fn view_mut(&mut self) -> MatrixViewMut<'_, T> {
        MatrixViewMut { grid: self.grid, borrow: PhantomData }
    }

    /// The address of entry (0, 0).
    #[inline]
    pub fn as_mut_ptr(&mut self) -> *mut T {
        self.grid.start.cast_mut()
    }

    /// The entry at a position, if there is one.
    #[inline]
    pub fn get_mut(&mut self, row: usize, col: usize) -> Option<&mut T> {
        // SAFETY: the position is inside the grid, and `self` is borrowed exclusively.
        self.grid.entry(row, col).map(|entry| unsafe { &mut *entry })
    }

    /// The same bits as another type of the same size.
    #[inline]
    pub(crate) fn bits<U: Pod>(self) -> MatrixViewMut<'a, U>
    where
        T: Pod,
    {
        const { assert!(size_of::<T>() == size_of::<U>() && align_of::<T>() >= align_of::<U>()) };
        MatrixViewMut { grid: self.grid.cast(), borrow: PhantomData }
    }

    /// A row as a slice, if it exists and its entries are adjacent.
    #[inline]
    pub(crate) fn row_slice(&mut self, row: usize) -> Option<&mut [T]> {
        let first = self.grid.entry(row, 0).filter(|_| self.grid.is_row_major())?;
        // SAFETY: the row's entries are adjacent, and `self` is borrowed exclusively.
        Some(unsafe { std::slice::from_raw_parts_mut(first, self.cols()) })
    }
}

impl<T> IndexMut<(usize, usize)> for MatrixViewMut<'_, T> {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, position: (usize, usize)) -> &mut T {
        let shape = self.shape();
        let Some(entry) = self.get_mut(position.0, position.1) else { entry_outside(position, shape) };
        entry
    }
}
