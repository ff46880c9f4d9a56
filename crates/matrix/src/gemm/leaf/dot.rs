//! A tile of dot products, whose vectors run along the inner dimension: no lane is idle however small the output is.

use sunder_simd::{Simd, Vector, prefetch};

use super::{
    Wide,
    lanes::{join_parts, load, total},
    tile::add_multiple,
    token,
};
use crate::gemm::scalar::Entry;

/// The most rows of accumulators, and the most columns.
pub(crate) const MAX_DOTS: usize = 4;

/// The dot products of contiguous rows of `a` with contiguous columns of `b`, all of `depth` readable entries.
pub(crate) struct Dots<T> {
    pub a: *const T,
    pub b: *const T,
    pub a_stride: isize,
    pub b_stride: isize,
    pub depth: usize,
    pub conjugate: [bool; 2],
    /// The start of `depth` entries to prefetch meanwhile. Any address will do.
    pub ahead: *const T,
    /// Where the results are written.
    pub out: *mut [[T; MAX_DOTS]; MAX_DOTS],
}

/// # Safety
/// The processor must have `S`, and `job` be valid for the tile.
pub(super) unsafe fn tile<T: Entry, S: Simd, const ROWS: usize, const COLS: usize>(job: &Dots<T>) {
    // SAFETY: the caller vouches for the instruction set and the job; the steps cover `depth` entries and no more.
    unsafe {
        let simd = token::<S>();
        simd.vectorize(
            #[inline(always)]
            move || {
                let (lanes, reals) = (<Wide<T, S>>::LANES, job.depth * T::PARTS);
                let mut sums = [[Vector::zero(simd); COLS]; ROWS];
                for vector in 0..reals / lanes {
                    prefetch(job.ahead.cast::<T::Real>().wrapping_add(vector * lanes));
                    step::<T, S, ROWS, COLS>(simd, &mut sums, job, vector * lanes, false, lanes);
                }
                if reals % lanes != 0 {
                    step::<T, S, ROWS, COLS>(simd, &mut sums, job, reals / lanes * lanes, true, reals % lanes);
                }
                join_parts::<T, S, ROWS, COLS>(simd, &mut sums, job.conjugate);
                unroll!(row < ROWS / T::PARTS => {
                    for (col, &sum) in sums[row].iter().enumerate() {
                        job.out.cast::<T>().add(row * MAX_DOTS + col).write(total::<T, S>(sum));
                    }
                });
            },
        );
    }
}

/// # Safety
/// Each row and column must have `count` readable reals from `start`.
#[inline(always)]
unsafe fn step<T: Entry, S: Simd, const ROWS: usize, const COLS: usize>(
    simd: S,
    sums: &mut [[Wide<T, S>; COLS]; ROWS],
    job: &Dots<T>,
    start: usize,
    partial: bool,
    count: usize,
) {
    let place = |first: *const T, index: usize, stride: isize| {
        first.wrapping_offset(index as isize * stride).cast::<T::Real>().wrapping_add(start)
    };
    let mut b = [Vector::zero(simd); COLS];
    unroll!(col < COLS => {
        // SAFETY: the caller vouches for the column.
        b[col] = unsafe { load(simd, place(job.b, col, job.b_stride), partial, count) };
    });
    unroll!(row < ROWS => {
        // SAFETY: the caller vouches for the row.
        let a: Wide<T, S> = unsafe { load(simd, place(job.a, row / T::PARTS, job.a_stride), partial, count) };
        let a = match (T::PARTS, row % 2) {
            (1, _) => a,
            (_, 0) => a.dup_even(),
            _ => a.dup_odd(),
        };
        add_multiple(&mut sums[row], a, &b);
    });
}
