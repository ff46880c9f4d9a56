//! Copies of a block into the layouts that the tiles read.

use std::mem::MaybeUninit;

use sunder_simd::{Isa, MAX_LANES, Simd, Vector, prefetch};

use super::{Source, Wide, lanes::store_in_pieces, token};
use crate::{
    gemm::{blocking::CACHE_LINE, scalar::Entry},
    view::Grid,
};

/// How many rows are copied into panels side by side, so that each panel receives whole cache lines.
const BAND: usize = 8;

/// The entries above which a block is taken to be part of a matrix that is not in L1.
const PREFETCHED: usize = 1024;

/// A real type.
pub(super) trait Plain: Entry<Real = Self> + sunder_simd::Real {}

impl<R: Entry<Real = R> + sunder_simd::Real> Plain for R {}

/// The vector at `from` of the sum `source`; of `count` lanes if `PARTIAL`.
///
/// # Safety
/// Those lanes must be readable, in the grid and in every term.
#[inline(always)]
unsafe fn load<R: Plain, S: Simd, const PARTIAL: bool>(
    simd: S,
    source: &Source<'_, R>,
    from: *const R,
    count: usize,
) -> Wide<R, S> {
    // SAFETY: the caller vouches for the lanes.
    unsafe {
        let mut sum = if PARTIAL { Vector::load_partial(simd, from, count) } else { Vector::load(simd, from) };
        for term in source.terms {
            let from = from.offset(term.offset);
            let next: Wide<R, S> =
                if PARTIAL { Vector::load_partial(simd, from, count) } else { Vector::load(simd, from) };
            sum = next.mul_add(Vector::splat(simd, term.sign), sum);
        }
        sum
    }
}

#[inline(always)]
fn prefetch_all<R: Plain>(source: &Source<'_, R>, place: *const R) {
    prefetch(place);
    for term in source.terms {
        prefetch(place.wrapping_offset(term.offset));
    }
}

/// Runs the body compiled for `S`, twice over: once knowing that the source has no further terms.
macro_rules! leaf {
    (|$simd:ident, $source:ident| $body:block) => {{
        let $simd = token::<S>();
        $simd.vectorize(
            #[inline(always)]
            move || {
                if const { !matches!(S::ISA, Isa::Portable) } && $source.terms.is_empty() {
                    let $source = &Source::plain($source.grid);
                    $body
                } else {
                    let $source = &{ *$source };
                    $body
                }
            },
        )
    }};
}

/// # Safety
/// The processor must have `S`, and `source` be row-major; the rest as for [`super::Kernels::copy`].
pub(super) unsafe fn copy_rows<R: Plain, S: Simd>(source: &Source<'_, R>, to: *mut R, pitch: usize) {
    // SAFETY: the caller vouches for the instruction set, for each row, and for whole vectors at `to`.
    unsafe {
        leaf!(|simd, source| {
            let (lanes, cols) = (<Wide<R, S>>::LANES, source.grid.cols);
            for row in 0..source.grid.rows {
                let (from, to, mut done) = (source.grid.at(row, 0), to.add(row * pitch), 0);
                while done + lanes <= cols {
                    prefetch_all(source, source.grid.at(row + 2, done));
                    load::<R, S, false>(simd, source, from.add(done), lanes).store(to.add(done));
                    done += lanes;
                }
                if done < cols {
                    load::<R, S, true>(simd, source, from.add(done), cols - done).store(to.add(done));
                }
            }
        });
    }
}

/// # Safety
/// As for [`Source::gather`].
pub(super) unsafe fn gather<T: Entry>(source: &Source<'_, T>, to: *mut T, pitch: usize) {
    // SAFETY: the caller vouches for both sides.
    unsafe { source.gather(to, pitch) }
}

/// # Safety
/// The processor must have `S`, and `source` be column-major; the rest as for [`super::Kernels::copy`].
pub(super) unsafe fn copy_columns<T: Entry, S: Simd>(source: &Source<'_, T>, to: *mut T, pitch: usize) {
    let Source { grid, terms } = *source;
    // SAFETY: the caller vouches for everything; a pair of `f32` is moved as the bits of an `f64`, in as many lanes.
    unsafe {
        if const { T::PARTS == 1 } {
            transpose::<T::Real, S>(&Source { grid: grid.cast(), terms }, to.cast(), pitch);
        } else if !terms.is_empty() {
            source.gather(to, pitch);
        } else if const { size_of::<T>() == size_of::<f64>() } {
            transpose::<f64, S>(&Source::plain(grid.cast()), to.cast(), pitch);
        } else {
            // Each entry fills a narrow register by itself.
            for col in 0..grid.cols {
                for row in 0..grid.rows {
                    *to.add(row * pitch + col) = *grid.at(0, col).add(row);
                }
            }
        }
    }
}

/// # Safety
/// As for [`copy_columns`].
unsafe fn transpose<R: Plain, S: Simd>(source: &Source<'_, R>, to: *mut R, pitch: usize) {
    // SAFETY: the caller vouches for the instruction set, for each column, and for whole vectors at `to`. Each square
    // is clipped to the source, or reads on only into columns that follow without a gap.
    unsafe {
        let simd = token::<S>();
        simd.vectorize(
            #[inline(always)]
            move || {
                let (lanes, grid @ Grid { rows, cols, .. }) = (<Wide<R, S>>::LANES, source.grid);
                let (height, width) = (lanes.min(rows), lanes.min(cols));
                let next = if rows * cols > PREFETCHED { grid.offset(0, lanes) } else { 0 };
                // The last squares move back over the ones before, which spares them masks.
                for left in (0..cols).step_by(lanes) {
                    let may_read_on = grid.col_stride == rows as isize && left + 2 * lanes <= cols;
                    let plain = width == lanes && (height == lanes || may_read_on) && source.terms.is_empty();
                    let (left, mut done) = (left.min(cols - width), 0);
                    while done < rows {
                        let top = done.min(rows - height);
                        let (from, to) = (grid.at(0, left).add(top), to.add(top * pitch + left));
                        let mut square = [Vector::zero(simd); MAX_LANES];
                        let square: &mut [Wide<R, S>] = &mut square[..lanes];
                        if plain {
                            for (col, vector) in square.iter_mut().enumerate() {
                                prefetch(from.offset(grid.offset(0, col)).wrapping_offset(next));
                                *vector = Vector::load(simd, from.offset(grid.offset(0, col)));
                            }
                        } else {
                            load_square(simd, source, square, (from, next), (height, width));
                        }
                        Vector::transpose(square);
                        for (row, vector) in square.iter().enumerate() {
                            if row < height {
                                vector.store(to.add(row * pitch));
                            }
                        }
                        done += lanes;
                    }
                }
            },
        );
    }
}

/// Loads `width` columns of `height` lanes from `from`, repeats the last to fill `square`, and prefetches `next` further.
///
/// # Safety
/// Those entries must be readable, and neither count zero or above the lanes.
#[inline(always)]
unsafe fn load_square<R: Plain, S: Simd>(
    simd: S,
    source: &Source<'_, R>,
    square: &mut [Wide<R, S>],
    (from, next): (*mut R, isize),
    (height, width): (usize, usize),
) {
    let mut columns = [MaybeUninit::<Wide<R, S>>::uninit(); MAX_LANES];
    // SAFETY: the caller vouches for the columns, and only those that were written are read.
    unsafe {
        for (col, vector) in columns[..width].iter_mut().enumerate() {
            let from = from.offset(source.grid.offset(0, col));
            prefetch_all(source, from.wrapping_offset(next));
            vector.write(match height == square.len() {
                true => load::<R, S, false>(simd, source, from, height),
                false => load::<R, S, true>(simd, source, from, height),
            });
        }
        for (col, vector) in square.iter_mut().enumerate() {
            *vector = columns[col.min(width - 1)].assume_init();
        }
    }
}

/// Cuts the columns into panels of `REALS` reals and `VECTORS` vectors, each dense and `step` reals after the last.
///
/// # Safety
/// The processor must have `S`; `source` must be readable, row-major and whole panels wide; the panels writable.
pub(super) unsafe fn panels<R: Plain, S: Simd, const REALS: usize, const VECTORS: usize>(
    source: &Source<'_, R>,
    to: *mut R,
    step: usize,
) {
    // SAFETY: the caller vouches for the instruction set, and for each row of each panel on both sides.
    unsafe {
        leaf!(|simd, source| {
            let (lanes, grid) = (<Wide<R, S>>::LANES, source.grid);
            let (width, mut top) = (REALS + VECTORS * lanes, 0);
            while top < grid.rows {
                for panel in 0..grid.cols / width {
                    for row in top..grid.rows.min(top + BAND) {
                        let (from, to) = (grid.at(row, 0).add(panel * width), to.add(panel * step + row * width));
                        copy_panel_row::<R, S, REALS, VECTORS>(simd, source, from, to);
                    }
                }
                top += BAND;
            }
        });
    }
}

/// # Safety
/// As for [`panels`], of one row of one panel.
#[inline(always)]
unsafe fn copy_panel_row<R: Plain, S: Simd, const REALS: usize, const VECTORS: usize>(
    simd: S,
    source: &Source<'_, R>,
    from: *const R,
    to: *mut R,
) {
    let (lanes, ahead) = (<Wide<R, S>>::LANES, from.wrapping_offset(source.grid.offset(BAND, 0)));
    unroll!(LINE < (REALS * size_of::<R>() + VECTORS * size_of::<Wide<R, S>>()).div_ceil(CACHE_LINE) => {
        prefetch_all(source, ahead.wrapping_byte_add(LINE * CACHE_LINE));
    });
    // SAFETY: the caller vouches for the row, which these vectors and the rest make up.
    unsafe {
        unroll!(AT < VECTORS + REALS / <Wide<R, S>>::LANES => {
            load::<R, S, false>(simd, source, from.add(AT * lanes), lanes).store(to.add(AT * lanes));
        });
        if const { !REALS.is_multiple_of(<Wide<R, S>>::LANES) } {
            let (done, rest) = (REALS - REALS % lanes, REALS % lanes);
            store_in_pieces(&[load::<R, S, true>(simd, source, from.add(done), rest)], to.add(done), 0, rest);
        }
    }
}
