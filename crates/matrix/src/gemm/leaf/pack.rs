//! Copies of a block into the layouts that the tiles read. The block may be a signed sum of several, as in Strassen's
//! algorithm, and is then added up on the way.

use sunder_simd::{MAX_LANES, Simd, Vector, prefetch};

use super::{
    Wide,
    lanes::{load, store},
    token,
};
use crate::{
    cuts::steps,
    gemm::{blocking::CACHE_LINE, scalar::Entry},
    view::Grid,
};

/// How many rows are copied into panels side by side, so that each panel receives whole cache lines.
const BAND: usize = 8;

/// A block of the same shape and strides `offset` entries from the first, and its sign.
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

impl<T: Entry> Source<'_, T> {
    #[inline]
    pub fn plain(grid: Grid<T>) -> Self {
        Self { grid, terms: &[] }
    }

    /// Copies entry by entry into rows that start `pitch` apart.
    ///
    /// # Safety
    /// The source must be readable, and those rows writable.
    pub unsafe fn gather(&self, to: *mut T, pitch: usize) {
        let Self { grid, terms } = *self;
        // SAFETY: the caller vouches for each position, in the grid and in every term.
        unsafe {
            for row in 0..grid.rows {
                for col in 0..grid.cols {
                    *to.add(row * pitch + col) = *grid.at(row, col);
                }
                for term in terms {
                    for col in 0..grid.cols {
                        *to.add(row * pitch + col) += *grid.at(row, col).offset(term.offset) * term.sign;
                    }
                }
            }
        }
    }

    /// The vector `skipped` reals after `from`, of `count` lanes if that is less than all.
    ///
    /// # Safety
    /// Those lanes must be readable, in the grid and in every term.
    #[inline(always)]
    unsafe fn vector<S: Simd>(&self, simd: S, from: *const T, skipped: usize, count: usize) -> Wide<T, S> {
        let partial = count < <Wide<T, S>>::LANES;
        // SAFETY: the caller vouches for the lanes.
        unsafe {
            let mut sum = load(simd, from.cast::<T::Real>().add(skipped), partial, count);
            for term in self.terms {
                let from = from.offset(term.offset).cast::<T::Real>().add(skipped);
                sum = load::<Wide<T, S>>(simd, from, partial, count).mul_add(Vector::splat(simd, term.sign), sum);
            }
            sum
        }
    }
}

/// Runs the body compiled for `S`, twice over: once knowing that the source has no further terms.
macro_rules! leaf {
    (|$simd:ident, $source:ident| $body:block) => {{
        let ($simd, $source) = (token::<S>(), *$source);
        $simd.vectorize(
            #[inline(always)]
            move || {
                if $source.terms.is_empty() {
                    let $source = Source::plain($source.grid);
                    $body
                } else {
                    $body
                }
            },
        )
    }};
}

/// # Safety
/// The processor must have `S`, and `source` be row-major; the rest as for [`super::Kernels::copy`].
pub(super) unsafe fn copy_rows<T: Entry, S: Simd>(source: &Source<'_, T>, to: *mut T, pitch: usize) {
    // SAFETY: the caller vouches for the instruction set, for each row, and for whole vectors at `to`.
    unsafe {
        leaf!(|simd, source| {
            let (lanes, reals) = (<Wide<T, S>>::LANES, source.grid.cols * T::PARTS);
            for row in 0..source.grid.rows {
                let (from, to) = (source.grid.at(row, 0), to.add(row * pitch).cast::<T::Real>());
                let mut done = 0;
                while done + lanes <= reals {
                    source.vector(simd, from, done, lanes).store(to.add(done));
                    done += lanes;
                }
                if done < reals {
                    source.vector(simd, from, done, reals - done).store(to.add(done));
                }
            }
        });
    }
}

/// # Safety
/// The processor must have `S`, and `source` be column-major; the rest as for [`super::Kernels::copy`].
pub(super) unsafe fn copy_columns<T: Entry, S: Simd>(source: &Source<'_, T>, to: *mut T, pitch: usize) {
    // SAFETY: the caller vouches for everything; a pair of `f32` is moved as the bits of an `f64`, in as many lanes.
    unsafe {
        if const { T::PARTS == 1 } {
            transpose::<T, S>(source, to, pitch);
        } else if size_of::<T>() == size_of::<f64>() && source.terms.is_empty() {
            transpose::<f64, S>(&Source::plain(source.grid.cast()), to.cast(), pitch);
        } else {
            source.gather(to, pitch);
        }
    }
}

/// # Safety
/// As for [`copy_columns`], and `T` must be real.
unsafe fn transpose<T: Entry, S: Simd>(source: &Source<'_, T>, to: *mut T, pitch: usize) {
    // SAFETY: the caller vouches for the instruction set, for each column, and for whole vectors at `to`. Each square
    // is clipped to the source.
    unsafe {
        leaf!(|simd, source| {
            let (lanes, Grid { rows, cols, .. }) = (<Wide<T, S>>::LANES, source.grid);
            let mut left = 0;
            while left < cols {
                let mut top = 0;
                while top + lanes <= rows && left + lanes <= cols {
                    square(simd, &source, (top, left), (lanes, lanes), to, pitch);
                    top += lanes;
                }
                while top < rows {
                    square(simd, &source, (top, left), (lanes.min(rows - top), lanes.min(cols - left)), to, pitch);
                    top += lanes;
                }
                left += lanes;
            }
        });
    }
}

/// # Safety
/// As for [`transpose`], and the block of `shape` at `corner` must be inside the source.
#[inline(always)]
unsafe fn square<T: Entry, S: Simd>(
    simd: S,
    source: &Source<'_, T>,
    (top, left): (usize, usize),
    (rows, cols): (usize, usize),
    to: *mut T,
    pitch: usize,
) {
    let mut vectors: [Wide<T, S>; MAX_LANES] = [Vector::zero(simd); MAX_LANES];
    let vectors = &mut vectors[..<Wide<T, S>>::LANES];
    let mut from = source.grid.at(top, left);
    for (col, vector) in vectors.iter_mut().enumerate() {
        if col < cols {
            // SAFETY: the caller vouches for the block.
            *vector = unsafe { source.vector(simd, from, 0, rows) };
            from = from.wrapping_offset(source.grid.col_stride);
        }
    }
    Vector::transpose(vectors);
    for (row, vector) in vectors.iter().enumerate() {
        if row < rows {
            // SAFETY: the caller vouches for a whole vector in each of the block's rows.
            unsafe { vector.store(to.add((top + row) * pitch + left).cast()) };
        }
    }
}

/// # Safety
/// As for [`panels`].
pub(super) unsafe fn panels_of_a<T: Entry, S: Simd, const ROWS: usize>(from: &Source<'_, T>, to: *mut T, step: usize) {
    // SAFETY: the caller vouches for everything.
    unsafe { leaf!(|simd, from| { panels(simd, &from, ROWS, to, step) }) }
}

/// # Safety
/// As for [`panels`].
pub(super) unsafe fn panels_of_b<T: Entry, S: Simd, const VECTORS: usize>(
    from: &Source<'_, T>,
    to: *mut T,
    step: usize,
) {
    // SAFETY: the caller vouches for everything.
    unsafe { leaf!(|simd, from| { panels(simd, &from, VECTORS * <Wide<T, S>>::LANES, to, step) }) }
}

/// Cuts the columns into panels of `reals` reals, each stored densely, `step` entries after the one before.
///
/// # Safety
/// The processor must have `S`; `source` must be readable, row-major and whole panels wide; the panels writable.
#[inline(always)]
unsafe fn panels<T: Entry, S: Simd>(simd: S, source: &Source<'_, T>, reals: usize, to: *mut T, step: usize) {
    let (lanes, width, grid) = (<Wide<T, S>>::LANES, reals / T::PARTS, source.grid);
    for band in steps(0..grid.rows, BAND) {
        for panel in 0..grid.cols / width {
            for row in band.clone() {
                let from = grid.at(row, 0).wrapping_add(panel * width);
                for vector in 0..reals.div_ceil(lanes) {
                    let (done, count) = (vector * lanes, lanes.min(reals - vector * lanes));
                    if (done * size_of::<T::Real>()).is_multiple_of(CACHE_LINE) {
                        let ahead = from.wrapping_offset(grid.offset(BAND, 0)).wrapping_add(done / T::PARTS);
                        prefetch(ahead);
                        source.terms.iter().for_each(|term| prefetch(ahead.wrapping_offset(term.offset)));
                    }
                    // SAFETY: the caller vouches for this row of the panel, on both sides.
                    unsafe {
                        let to = to.add(panel * step + row * width).cast::<T::Real>().add(done);
                        store(source.vector(simd, from, done, count), to, count < lanes, count);
                    }
                }
            }
        }
    }
}
