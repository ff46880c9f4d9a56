//! The points of a transform, as rows and columns.
//!
//! The upper steps join whole rows, so they can take a strip of columns at a time, and the lower steps stay within a
//! row. Either fits a cache, and however long a product is, it crosses the memory only three times. Padding after each
//! row and each plane keeps their columns out of each other's cache sets.

use sunder_core::{Context, Result, Scratch, cutoffs::poly};

use super::shape::Shape;

/// A strip has a sixteenth of the columns, but within this range: fewer would waste the memory's bursts.
const WIDTHS: [usize; 2] = [64, 256];
/// A strip is made wider while it has fewer points than this.
const STRIP_POINTS: usize = 1024;
/// With more rows, a strip would leave the caches.
const MOST_ROWS: usize = 384;
/// The doubles after each plane.
const GAP: usize = 72;

/// Where the points of one shape lie.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Grid {
    pub shape: Shape,
    /// How many steps of radix 4 join rows.
    pub steps: u32,
    pub row_len: usize,
    /// The columns in a strip.
    pub width: usize,
    /// From one row to the next.
    pub pitch: usize,
    /// From the real parts of an array to its imaginary parts, and from those to the next array.
    pub plane: usize,
}

/// Neighbouring coefficients that are also neighbours in memory.
pub(super) struct Segment {
    pub first: usize,
    pub len: usize,
    /// Where they start within an array.
    pub offset: usize,
}

impl Grid {
    #[inline]
    pub fn new(shape: Shape, cx: &Context) -> Self {
        let (mut steps, mut rows, mut row_len) = (0u32, shape.odd, 1usize << shape.log);
        while row_len > cx.cutoff(&poly::FFT_ROW) && 4 * rows <= MOST_ROWS {
            (steps, rows, row_len) = (steps + 1, 4 * rows, row_len / 4);
        }
        let width = (STRIP_POINTS >> rows.ilog2()).max((row_len / 16).clamp(WIDTHS[0], WIDTHS[1])).min(row_len);
        let pitch = if width < row_len { row_len + width } else { row_len };
        Self { shape, steps, row_len, width, pitch, plane: rows * pitch + GAP }
    }

    #[inline]
    pub fn rows(&self) -> usize {
        self.shape.odd << (2 * self.steps)
    }

    #[inline]
    pub fn strips(&self) -> usize {
        self.row_len >> self.width.ilog2()
    }

    /// Room for `arrays` arrays of points.
    #[inline]
    pub fn allocate(&self, arrays: usize) -> Result<Scratch<f64>> {
        Scratch::try_new((2 * arrays).saturating_mul(self.plane))
    }

    /// Visits the coefficients of a strip, in their order.
    #[inline]
    pub fn each_segment(&self, strip: usize, mut visit: impl FnMut(Segment)) {
        let (points, column) = (self.shape.points(), strip * self.width);
        let (rows, len) = if self.width == self.row_len { (1, points) } else { (self.rows(), self.width) };
        for part in 0..2 {
            for row in 0..rows {
                let first = part * points + row * self.row_len + column;
                visit(Segment { first, len, offset: part * self.plane + row * self.pitch + column });
            }
        }
    }
}

/// The same place in neighbouring arrays of a grid. It proves nothing: those who read or write it are `unsafe`.
#[derive(Clone, Copy)]
pub(super) struct Arrays {
    pub start: *mut f64,
    pub plane: usize,
}

// SAFETY: it is only an address.
unsafe impl Sync for Arrays {}

impl Arrays {
    /// The arrays in `values`, which must not be written through the result.
    #[inline]
    pub fn reading(values: &[f64], grid: &Grid) -> Self {
        Self { start: values.as_ptr().cast_mut(), plane: grid.plane }
    }

    /// The place `offset` further on in the array `array` further on.
    #[inline(always)]
    pub fn at(self, array: usize, offset: usize) -> Self {
        Self { start: self.start.wrapping_add(2 * array * self.plane + offset), ..self }
    }
}
