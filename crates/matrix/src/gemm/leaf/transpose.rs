//! Copies of a column-major block into rows.
//!
//! A piece is a vector wide. On x86 it is half a vector high: loads gather its columns into the halves of vectors, which
//! spares a round of shuffles and suits low blocks.

use sunder_simd::{Isa, MAX_LANES, Simd, Vector};

use super::{Source, Term, Wide, halves, opaque, pack::leaf, token};
use crate::{
    gemm::{blocking::CACHE_LINE, scalar::Entry},
    view::Grid,
};

/// The bytes in a column of the lowest piece.
pub(super) const LEAST_HEIGHT: usize = 16;
/// The bytes that a block must span to be taken for part of a matrix that is not in L2.
const PREFETCHED: usize = 256 << 10;

/// For the portable path, whose shuffles are no faster.
///
/// # Safety
/// As for [`Source::gather`].
pub(super) unsafe fn gather<T: Entry>(source: &Source<T>, to: *mut T, pitch: usize) {
    // SAFETY: the caller vouches for both sides.
    unsafe { source.gather(to, pitch) }
}

/// The rows of a piece.
pub(super) const fn height<T: Entry, S: Simd>() -> usize {
    <Wide<T, S>>::LANES / T::PARTS / if halves::can_gather::<S>() { 2 } else { 1 }
}

/// [`copy_columns`], by the narrower vectors of `Narrow` if the block is smaller than a piece.
///
/// # Safety
/// The processor must have `S`, and the rest be as `Narrow` needs.
pub(super) unsafe fn by_either<T: Entry, S: Simd, Narrow: Simd>(source: &Source<T>, to: *mut T, pitch: usize) {
    let fits = source.grid.rows >= height::<T, S>() && source.grid.cols > <Wide<T, Narrow>>::LANES / T::PARTS;
    // SAFETY: the caller vouches for everything but the height, which was just checked.
    unsafe { if fits { copy_columns::<T, S>(source, to, pitch) } else { copy_columns::<T, Narrow>(source, to, pitch) } }
}

/// # Safety
/// The processor must have `S`. `source` must be column-major, not empty and at least a piece high; the rest as for
/// [`super::Kernels::copy`].
pub(super) unsafe fn copy_columns<T: Entry, S: Simd>(source: &Source<T>, to: *mut T, pitch: usize) {
    // SAFETY: the caller vouches for the instruction set, for each column, and for whole vectors at `to`. Each piece is
    // clipped to the source.
    unsafe {
        leaf!(|simd, source| {
            let (lanes, height, line) = (<Wide<T, S>>::LANES / T::PARTS, height::<T, S>(), CACHE_LINE / size_of::<T>());
            let (grid @ Grid { rows, cols, .. }, width) = (source.grid, lanes.min(source.grid.cols));
            let is_far = grid.offset(0, cols).unsigned_abs() > PREFETCHED / size_of::<T>();
            // A column past the last repeats it.
            let mut columns = [0; MAX_LANES];
            for (col, offset) in columns[..lanes].iter_mut().enumerate() {
                *offset = grid.offset(0, col.min(width - 1));
            }
            // The last pieces move back over the ones before, which spares them masks.
            let (lines, last) = (rows / line, cols - width);
            let mut left = if lines > 0 { 0 } else { cols };
            while left < cols {
                let (mut from, mut to) = (grid.at(0, left.min(last)).cast_const(), to.add(left.min(last)));
                for _ in 0..lines {
                    if is_far {
                        let next = from.wrapping_offset(grid.offset(0, 2 * lanes));
                        columns[..lanes].iter().for_each(|&column| source.prefetch(next.wrapping_offset(column)));
                    }
                    unroll!(AT < CACHE_LINE / size_of::<T>() / self::height::<T, S>() => {
                        to = copy_piece::<T, S>(simd, source.term, from.add(AT * height), &columns, to, pitch);
                    });
                    from = opaque!(from.add(line));
                }
                left += lanes;
            }
            // Below the whole lines, a column has too few pieces for a loop of its own.
            let mut top = lines * line;
            while top < rows {
                let (from, to, mut left) =
                    (grid.at(top.min(rows - height), 0), to.add(top.min(rows - height) * pitch), 0);
                while left < cols {
                    let at = opaque!(left.min(last));
                    copy_piece::<T, S>(
                        simd,
                        source.term,
                        opaque!(from.offset(grid.offset(0, at))),
                        &columns,
                        to.add(at),
                        pitch,
                    );
                    left += lanes;
                }
                top += height;
            }
        });
    }
}

/// Returns the row of the copy that follows the piece.
///
/// # Safety
/// The piece whose `columns` start at these offsets from `from` must be readable, as must that of the term, and a
/// vector writable in each of its rows at `to`.
#[inline(always)]
unsafe fn copy_piece<T: Entry, S: Simd>(
    simd: S,
    term: Option<Term<T::Real>>,
    from: *const T,
    columns: &[isize; MAX_LANES],
    mut to: *mut T,
    pitch: usize,
) -> *mut T {
    let (mut piece, height) = ([<Wide<T, S>>::zero(simd); MAX_LANES / 2], height::<T, S>());
    // SAFETY: the caller vouches for both sides. Entries of 8 bytes are moved as the bits of `f64`, whose vectors have
    // the same size.
    unsafe {
        for (col, vector) in piece[..height].iter_mut().enumerate() {
            let pair =
                if const { matches!(S::ISA, Isa::Avx512) } { [2 * col, 2 * col + 1] } else { [col, col + height] };
            let places = [from.offset(columns[pair[0]]).cast(), from.offset(columns[pair[1]]).cast()];
            *vector = load(simd, places, 0);
            if let Some(Term { offset, sign }) = term {
                *vector = load::<Wide<T, S>>(simd, places, offset).mul_add(Vector::splat(simd, sign), *vector);
            }
        }
        match size_of::<T>() {
            4 => turn(&mut piece[..height]),
            8 => turn::<S::F64>(std::slice::from_raw_parts_mut(piece.as_mut_ptr().cast(), height)),
            _ if const { matches!(S::ISA, Isa::Avx512) } => halves::deinterleave_quarters(&mut piece),
            _ => {}
        }
        for vector in &piece[..height] {
            vector.store(to.cast());
            to = opaque!(to.wrapping_add(pitch));
        }
    }
    to
}

/// # Safety
/// A piece's column must be readable at `offset` from each place, or from the first if a vector has no halves.
#[inline(always)]
unsafe fn load<V: Vector>(simd: V::Token, [low, high]: [*const V::Scalar; 2], offset: isize) -> V {
    // SAFETY: the caller vouches for the places.
    unsafe {
        match const { halves::can_gather::<V::Token>() } {
            true => halves::load(simd, [low.offset(offset), high.offset(offset)]),
            false => V::load(simd, low.offset(offset)),
        }
    }
}

#[inline(always)]
fn turn<V: Vector>(piece: &mut [V]) {
    match V::Token::ISA {
        Isa::Avx2 => halves::transpose(piece),
        // The columns lie end to end, so each round sorts the entries by one more bit of their row.
        Isa::Avx512 => {
            for _ in 0..piece.len().ilog2() {
                let mut before = [piece[0]; MAX_LANES / 2];
                before[..piece.len()].copy_from_slice(piece);
                for pair in 0..piece.len() / 2 {
                    (piece[pair], piece[pair + piece.len() / 2]) = before[2 * pair].deinterleave(before[2 * pair + 1]);
                }
            }
        }
        _ => V::transpose(piece),
    }
}
