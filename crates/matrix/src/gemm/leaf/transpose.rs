//! Copies of a column-major block into rows.

use sunder_simd::{Isa, MAX_LANES, Simd, Vector, prefetch};

use super::{Source, Term, Wide, halves, pack::Plain, token};
use crate::{
    gemm::{blocking::CACHE_LINE, scalar::Entry},
    view::Grid,
};

/// The entries above which a block is taken to be part of a matrix that is not in L1.
const PREFETCHED: usize = 1024;

/// For the portable path, whose shuffles are no faster.
///
/// # Safety
/// As for [`Source::gather`].
pub(super) unsafe fn gather<T: Entry>(source: &Source<T>, to: *mut T, pitch: usize) {
    // SAFETY: the caller vouches for both sides.
    unsafe { source.gather(to, pitch) }
}

/// # Safety
/// The processor must have `S`, and `source` be column-major; the rest as for [`super::Kernels::copy`].
pub(super) unsafe fn copy_columns<T: Entry, S: Simd>(source: &Source<T>, to: *mut T, pitch: usize) {
    let Source { grid, term } = *source;
    let is_too_low = halves::exist::<S>() && 2 * grid.rows * T::PARTS < <Wide<T, S>>::LANES;
    // SAFETY: the caller vouches for everything; a pair of `f32` is moved as the bits of an `f64`, in as many lanes.
    unsafe {
        if is_too_low || T::PARTS == 2 && term.is_some() {
            source.gather(to, pitch);
        } else if const { T::PARTS == 1 } {
            transpose::<T::Real, S>(&Source { grid: grid.cast(), term }, to.cast(), pitch);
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

/// The rows that are transposed at once.
const fn band<R: Plain, S: Simd>() -> usize {
    <Wide<R, S>>::LANES / if halves::exist::<S>() { 2 } else { 1 }
}

/// # Safety
/// As for [`copy_columns`], and where vectors are loaded in halves there must be a band's worth of rows.
unsafe fn transpose<R: Plain, S: Simd>(source: &Source<R>, to: *mut R, pitch: usize) {
    // SAFETY: the caller vouches for the instruction set, for each column, and for whole vectors at `to`. Each piece is
    // clipped to the source.
    unsafe {
        let simd = token::<S>();
        simd.vectorize(
            #[inline(always)]
            move || {
                let (lanes, band) = (<Wide<R, S>>::LANES, const { band::<R, S>() });
                let Source { grid: grid @ Grid { rows, cols, .. }, term } = *source;
                let (height, width) = (if halves::exist::<S>() { band } else { band.min(rows) }, lanes.min(cols));
                let next = (rows * cols > PREFETCHED).then_some(grid.offset(0, lanes));
                // A column past the last repeats it.
                let mut columns = [0; MAX_LANES];
                for (col, offset) in columns[..lanes].iter_mut().enumerate() {
                    *offset = grid.offset(0, col.min(width - 1));
                }
                // The last pieces move back over the ones before, which spares them masks.
                let mut cols_done = 0;
                while cols_done < cols {
                    let (left, mut done) = (cols_done.min(cols - width), 0);
                    while done < rows {
                        let top = done.min(rows - height);
                        let (from, to) = (grid.at(0, left).add(top), to.add(top * pitch + left));
                        if let Some(next) = next.filter(|_| (done * size_of::<R>()).is_multiple_of(CACHE_LINE)) {
                            for column in &columns[..lanes] {
                                prefetch(from.wrapping_offset(column + next));
                                prefetch(from.wrapping_offset(column + next + term.map_or(0, |term| term.offset)));
                            }
                        }
                        let mut piece = [Vector::zero(simd); MAX_LANES];
                        let piece = &mut piece[..band];
                        for (index, vector) in piece.iter_mut().enumerate() {
                            *vector = load::<R, S>(simd, from, &columns[index..], height);
                        }
                        if let Some(Term { offset, sign }) = term {
                            for (index, vector) in piece.iter_mut().enumerate() {
                                let other = load::<R, S>(simd, from.offset(offset), &columns[index..], height);
                                *vector = other.mul_add(Vector::splat(simd, sign), *vector);
                            }
                        }
                        if const { halves::exist::<S>() } {
                            halves::transpose(piece)
                        } else {
                            Vector::transpose(piece)
                        }
                        for (row, vector) in piece.iter().enumerate() {
                            if row < height {
                                vector.store(to.add(row * pitch));
                            }
                        }
                        done += band;
                    }
                    cols_done += lanes;
                }
            },
        );
    }
}

/// The top of the first of `columns`; in halves, also that of the one a band further.
///
/// # Safety
/// `height` entries of each column must be readable: no more than a band, and in halves no fewer.
#[inline(always)]
unsafe fn load<R: Plain, S: Simd>(simd: S, from: *const R, columns: &[isize], height: usize) -> Wide<R, S> {
    // SAFETY: the caller vouches for the entries.
    unsafe {
        if const { halves::exist::<S>() } {
            halves::load(simd, [from.offset(columns[0]), from.offset(columns[band::<R, S>()])])
        } else if const { matches!(S::ISA, Isa::Avx512) } || height < <Wide<R, S>>::LANES {
            Vector::load_partial(simd, from.offset(columns[0]), height)
        } else {
            Vector::load(simd, from.offset(columns[0]))
        }
    }
}
