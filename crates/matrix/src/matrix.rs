//! The owned matrix.

use std::{
    fmt,
    ops::{Index, IndexMut},
};

use num_traits::{One, Zero};
use sunder_core::{OrPanic, Result, memory};

use crate::{
    MatrixView, MatrixViewMut,
    view::{Sides, entry_outside},
};

/// A matrix that owns its entries and stores them row after row.
///
/// `+`, `-` and `*` work on matrices and on references to them, and panic if the shapes do not fit.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Matrix<T> {
    entries: Vec<T>,
    rows: usize,
    cols: usize,
}

impl<T> Matrix<T> {
    /// Takes over `entries`, which run row after row.
    ///
    /// # Errors
    /// If there are not exactly `rows * cols` of them.
    pub fn from_vec(entries: Vec<T>, rows: usize, cols: usize) -> Result<Self> {
        MatrixView::row_major(&entries, rows, cols)?;
        Ok(Self { entries, rows, cols })
    }

    /// The matrix of `entry(row, col)`.
    ///
    /// # Panics
    /// If the memory cannot be allocated.
    #[track_caller]
    pub fn from_fn(rows: usize, cols: usize, entry: impl FnMut(usize, usize) -> T) -> Self {
        Self::try_from_fn(rows, cols, entry).or_panic()
    }

    /// The matrix of `entry(row, col)`.
    ///
    /// # Errors
    /// If the memory cannot be allocated.
    pub fn try_from_fn(rows: usize, cols: usize, mut entry: impl FnMut(usize, usize) -> T) -> Result<Self> {
        let mut entries = memory::vec_with_capacity(rows.saturating_mul(cols))?;
        for row in 0..if cols == 0 { 0 } else { rows } {
            entries.extend((0..cols).map(|col| entry(row, col)));
        }
        Ok(Self { entries, rows, cols })
    }

    /// A matrix of zeros.
    ///
    /// # Panics
    /// If the memory cannot be allocated.
    #[track_caller]
    pub fn zeros(rows: usize, cols: usize) -> Self
    where
        T: Zero,
    {
        Self::from_fn(rows, cols, |_, _| T::zero())
    }

    /// The identity matrix with `side` rows.
    ///
    /// # Panics
    /// If the memory cannot be allocated.
    #[track_caller]
    pub fn identity(side: usize) -> Self
    where
        T: Zero + One,
    {
        Self::try_identity(side).or_panic()
    }

    pub(crate) fn try_identity(side: usize) -> Result<Self>
    where
        T: Zero + One,
    {
        Self::try_from_fn(side, side, |row, col| if row == col { T::one() } else { T::zero() })
    }

    /// A new matrix of the shape of `a b`, which `multiply` fills.
    pub(crate) fn product(
        a: MatrixView<'_, T>,
        b: MatrixView<'_, T>,
        multiply: impl FnOnce(MatrixViewMut<'_, T>) -> Result<()>,
    ) -> Result<Self>
    where
        T: Zero,
    {
        let Sides { m, n, .. } = Sides::of_factors(a.shape(), b.shape())?;
        let mut product = Self::try_from_fn(m, n, |_, _| T::zero())?;
        multiply(product.view_mut())?;
        Ok(product)
    }

    /// The matrix of `change` of each entry: a multiple, say, or another type.
    ///
    /// # Panics
    /// If the memory cannot be allocated.
    #[track_caller]
    pub fn map<U>(&self, mut change: impl FnMut(&T) -> U) -> Matrix<U> {
        Matrix::from_fn(self.rows, self.cols, |row, col| change(&self[(row, col)]))
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// The numbers of rows and of columns.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.cols)
    }

    /// The entries, row after row.
    pub fn as_slice(&self) -> &[T] {
        &self.entries
    }

    /// The entries, row after row.
    pub fn as_mut_slice(&mut self) -> &mut [T] {
        &mut self.entries
    }

    /// The entries, row after row.
    pub fn into_vec(self) -> Vec<T> {
        self.entries
    }

    /// A view of the whole matrix.
    #[inline]
    pub fn view(&self) -> MatrixView<'_, T> {
        MatrixView::row_major(&self.entries, self.rows, self.cols).or_panic()
    }

    /// A writable view of the whole matrix.
    #[inline]
    pub fn view_mut(&mut self) -> MatrixViewMut<'_, T> {
        MatrixViewMut::row_major(&mut self.entries, self.rows, self.cols).or_panic()
    }

    #[inline]
    #[track_caller]
    fn place(&self, (row, col): (usize, usize)) -> usize {
        if row >= self.rows || col >= self.cols {
            entry_outside((row, col), self.shape());
        }
        row * self.cols + col
    }
}

impl<T, const ROWS: usize, const COLS: usize> From<[[T; COLS]; ROWS]> for Matrix<T> {
    fn from(rows: [[T; COLS]; ROWS]) -> Self {
        Self { entries: rows.into_iter().flatten().collect(), rows: ROWS, cols: COLS }
    }
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, position: (usize, usize)) -> &T {
        &self.entries[self.place(position)]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, position: (usize, usize)) -> &mut T {
        let place = self.place(position);
        &mut self.entries[place]
    }
}

impl<T: fmt::Debug> fmt::Debug for Matrix<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.view().fmt(f)
    }
}
