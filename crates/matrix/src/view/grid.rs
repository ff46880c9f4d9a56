//! The addresses of a matrix's entries, with no claim on the memory.

use std::ops::{Bound, Range, RangeBounds};

use sunder_core::{Error, ErrorKind, Result};

/// Entry (i, j) lies `i * row_stride + j * col_stride` entries from `start`.
#[derive(Debug)]
pub(crate) struct Grid<T> {
    pub start: *const T,
    pub rows: usize,
    pub cols: usize,
    pub row_stride: isize,
    pub col_stride: isize,
}

// SAFETY: a grid only computes addresses; the views that follow them carry the bounds of a reference.
unsafe impl<T> Send for Grid<T> {}
// SAFETY: as for `Send`.
unsafe impl<T> Sync for Grid<T> {}

impl<T> Clone for Grid<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Grid<T> {}

impl<T> Grid<T> {
    #[inline]
    pub fn new(start: *const T, (rows, cols): (usize, usize), (row_stride, col_stride): (isize, isize)) -> Self {
        Self { start, rows, cols, row_stride, col_stride }
    }

    /// A row-major grid that covers all of `entries`.
    #[inline]
    pub fn dense(entries: *const [T], rows: usize, cols: usize) -> Result<Self> {
        if rows.checked_mul(cols) != Some(entries.len()) {
            return Err(wrong_length(rows, cols, entries.len()));
        }
        Ok(Self::new(entries.cast(), (rows, cols), (cols as isize, 1)))
    }

    /// A grid that starts at `buffer[offset]` and stays inside `buffer`.
    #[inline]
    pub fn within(buffer: *const [T], offset: usize, shape: (usize, usize), strides: (isize, isize)) -> Result<Self> {
        let grid = Self::new(buffer.cast::<T>().wrapping_add(offset), shape, strides);
        let inside = |(before, after): (usize, usize)| before <= offset && after < buffer.len().saturating_sub(offset);
        if grid.is_empty() || grid.reach().is_some_and(inside) {
            return Ok(grid);
        }
        Err(grid.fault(&format!("from offset {offset} leaves its buffer of {} entries", buffer.len())))
    }

    /// How far the entries of a grid that is not empty lie before and after its start.
    #[inline]
    fn reach(&self) -> Option<(usize, usize)> {
        let (mut before, mut after) = (0usize, 0usize);
        for (len, stride) in [(self.rows, self.row_stride), (self.cols, self.col_stride)] {
            let side = if stride < 0 { &mut before } else { &mut after };
            *side = side.checked_add((len - 1).checked_mul(stride.unsigned_abs())?)?;
        }
        Some((before, after))
    }

    /// Refuses a grid in which two positions share an address.
    #[inline(always)]
    pub fn without_overlap(self) -> Result<Self> {
        let (down, across) = (self.row_stride.unsigned_abs(), self.col_stride.unsigned_abs());
        let plainly_apart = across == 1 && down >= self.cols || down == 1 && across >= self.rows;
        if !plainly_apart && overlaps((self.rows, self.cols), (down, across)) {
            return Err(self.fault("overlaps itself"));
        }
        Ok(self)
    }

    #[cold]
    fn fault(self, what: &str) -> Error {
        let Self { rows, cols, row_stride, col_stride, .. } = self;
        Error::new(ErrorKind::Shape, format!("a {rows}x{cols} view with strides ({row_stride}, {col_stride}) {what}"))
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.rows == 0 || self.cols == 0
    }

    /// Whether the entries of a row are adjacent.
    #[inline]
    pub fn is_row_major(&self) -> bool {
        self.col_stride == 1 || self.cols <= 1
    }

    /// Whether the entries of a column are adjacent.
    #[inline]
    pub fn is_column_major(&self) -> bool {
        self.row_stride == 1 || self.rows <= 1
    }

    /// How many entries (`row`, `col`) lies from the start.
    #[inline]
    pub fn offset(&self, row: usize, col: usize) -> isize {
        (row as isize).wrapping_mul(self.row_stride).wrapping_add((col as isize).wrapping_mul(self.col_stride))
    }

    /// The address of a position, which may lie outside the grid.
    #[inline]
    pub fn at(&self, row: usize, col: usize) -> *mut T {
        self.start.wrapping_offset(self.offset(row, col)).cast_mut()
    }

    /// The address of a position inside the grid.
    #[inline]
    pub fn entry(&self, row: usize, col: usize) -> Option<*mut T> {
        (row < self.rows && col < self.cols).then(|| self.at(row, col))
    }

    #[inline]
    pub fn transposed(self) -> Self {
        Self::new(self.start, (self.cols, self.rows), (self.col_stride, self.row_stride))
    }

    /// Panics if the block leaves the grid.
    #[inline]
    #[track_caller]
    pub fn block(self, rows: impl RangeBounds<usize>, cols: impl RangeBounds<usize>) -> Self {
        let (rows, cols) = (resolve(rows, self.rows), resolve(cols, self.cols));
        if rows.start > rows.end || rows.end > self.rows || cols.start > cols.end || cols.end > self.cols {
            block_outside(rows, cols, self.rows, self.cols);
        }
        Self { start: self.at(rows.start, cols.start), rows: rows.len(), cols: cols.len(), ..self }
    }

    /// The same addresses, read as another type of the same size.
    #[inline]
    pub fn cast<U>(self) -> Grid<U> {
        debug_assert_eq!(size_of::<T>(), size_of::<U>());
        Grid::new(self.start.cast(), (self.rows, self.cols), (self.row_stride, self.col_stride))
    }
}

/// The least solution of `i * down = j * across` is (across, down) over their gcd.
fn overlaps((rows, cols): (usize, usize), (down, across): (usize, usize)) -> bool {
    let (mut gcd, mut rest) = (down, across);
    while rest != 0 {
        (gcd, rest) = (rest, gcd % rest);
    }
    match gcd {
        0 => rows.saturating_mul(cols) > 1,
        _ => across / gcd < rows && down / gcd < cols,
    }
}

#[inline]
fn resolve(range: impl RangeBounds<usize>, len: usize) -> Range<usize> {
    let start = match range.start_bound() {
        Bound::Included(&start) => start,
        Bound::Excluded(&before) => before.saturating_add(1),
        Bound::Unbounded => 0,
    };
    let end = match range.end_bound() {
        Bound::Included(&last) => last.saturating_add(1),
        Bound::Excluded(&end) => end,
        Bound::Unbounded => len,
    };
    start..end
}

#[cold]
fn wrong_length(rows: usize, cols: usize, len: usize) -> Error {
    let needed = rows as u128 * cols as u128;
    Error::new(ErrorKind::Shape, format!("a {rows}x{cols} matrix has {needed} entries, not {len}"))
}

#[cold]
#[track_caller]
fn block_outside(rows: Range<usize>, cols: Range<usize>, height: usize, width: usize) -> ! {
    panic!("rows {rows:?} and columns {cols:?} leave a {height}x{width} matrix")
}

#[cold]
#[track_caller]
pub(crate) fn entry_outside((row, col): (usize, usize), (rows, cols): (usize, usize)) -> ! {
    panic!("entry ({row}, {col}) is outside a {rows}x{cols} matrix")
}
