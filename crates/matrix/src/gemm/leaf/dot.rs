//! A tile of dot products, whose vectors run along the inner dimension: no lane is idle however small the output is.

use sunder_simd::{Simd, Vector, prefetch};

use super::{
    Wide,
    lanes::{add_multiple, settle},
    token,
};
use crate::gemm::scalar::Entry;

/// The most rows of accumulators, and the most columns.
pub(crate) const MAX_DOTS: usize = 4;

/// The dot products of contiguous rows of `a` with `cols` contiguous columns of `b`, all of `depth` readable entries.
pub(crate) struct Dots<T> {
    pub a: *const T,
    pub b: *const T,
    pub a_stride: isize,
    pub b_stride: isize,
    pub cols: usize,
    pub depth: usize,
    pub conjugate: [bool; 2],
    /// The start of `depth` entries to prefetch meanwhile. Any address will do.
    pub ahead: *const T,
    /// Where the results are written.
    pub out: *mut [[T; MAX_DOTS]; MAX_DOTS],
}

/// # Safety
/// The processor must have `S`, and `job` be valid for `ROWS` rows of accumulators and from 1 to `COLS` columns.
pub(super) unsafe fn tile<T: Entry, S: Simd, const ROWS: usize, const COLS: usize>(job: &Dots<T>) {
    // SAFETY: the caller vouches for the instruction set and the job; the steps cover `depth` entries and no more.
    unsafe {
        let simd = token::<S>();
        let sums = simd.vectorize(
            #[inline(always)]
            move || {
                let (lanes, reals) = (<Wide<T, S>>::LANES, job.depth * T::PARTS);
                let mut columns = [job.b; COLS];
                // A column past the last repeats it.
                let start_of = |column: usize| column.min(job.cols - 1) as isize * job.b_stride;
                unroll!(COL < COLS => {
                    columns[COL] = job.b.offset(start_of(COL));
                });
                let (mut sums, mut done) = ([[Vector::zero(simd); COLS]; ROWS], 0);
                while done + lanes <= reals {
                    prefetch(job.ahead.cast::<T::Real>().wrapping_add(done));
                    step::<T, S, ROWS, COLS, false>(simd, &mut sums, job, columns, done);
                    done += lanes;
                }
                if done < reals {
                    step::<T, S, ROWS, COLS, true>(simd, &mut sums, job, columns, done);
                }
                sums
            },
        );
        write_totals(simd, job, sums.as_flattened(), COLS);
    }
}

/// # Safety
/// Each row and column must have a whole vector from the real `start`, or if `LAST` no more than one.
#[inline(always)]
unsafe fn step<T: Entry, S: Simd, const ROWS: usize, const COLS: usize, const LAST: bool>(
    simd: S,
    sums: &mut [[Wide<T, S>; COLS]; ROWS],
    job: &Dots<T>,
    columns: [*const T; COLS],
    start: usize,
) {
    let mut b = [sums[0][0]; COLS];
    unroll!(COL < COLS => {
        // SAFETY: the caller vouches for the column.
        b[COL] = unsafe { load::<T, S, LAST>(simd, columns[COL], start, job.depth) };
    });
    unroll!(ROW < ROWS / T::PARTS => {
        // SAFETY: the caller vouches for the row.
        let a = unsafe { load::<T, S, LAST>(simd, job.a.offset(ROW as isize * job.a_stride), start, job.depth) };
        if const { T::PARTS == 1 } {
            add_multiple(&mut sums[ROW], a, &b);
            settle(&mut sums[ROW]);
        } else {
            add_multiple(&mut sums[2 * ROW], a, &b);
            settle(&mut sums[2 * ROW]);
            add_multiple(&mut sums[2 * ROW + 1], a.swap_pairs(), &b);
            settle(&mut sums[2 * ROW + 1]);
        }
    });
}

/// # Safety
/// As for [`step`], of the `depth` entries from `first`.
#[inline(always)]
unsafe fn load<T: Entry, S: Simd, const LAST: bool>(
    simd: S,
    first: *const T,
    start: usize,
    depth: usize,
) -> Wide<T, S> {
    // SAFETY: the caller vouches for the lanes that are read.
    unsafe {
        let from = first.cast::<T::Real>().add(start);
        if LAST { Vector::load_partial(simd, from, depth * T::PARTS - start) } else { Vector::load(simd, from) }
    }
}

/// The sum of the lanes, as a tree; for a complex type, those of the even and of the odd ones.
#[inline(always)]
fn totals<T: Entry, S: Simd>(sums: Wide<T, S>) -> [T::Real; 2] {
    let mut lanes = sums.to_array();
    unroll!(ROUND < (<Wide<T, S>>::LANES / T::PARTS).ilog2() => {
        let half = <Wide<T, S>>::LANES >> (ROUND + 1);
        for lane in 0..half {
            lanes[lane] += lanes[half + lane];
        }
    });
    [lanes[0], lanes[1]]
}

/// Turns the accumulators into the results. The rows of `sums` are `width` long.
///
/// # Safety
/// `job.out` must be writable.
#[inline(never)]
unsafe fn write_totals<T: Entry, S: Simd>(simd: S, job: &Dots<T>, sums: &[Wide<T, S>], width: usize) {
    // SAFETY: the caller vouches for the place.
    let out = unsafe { &mut *job.out };
    simd.vectorize(
        #[inline(always)]
        || {
            let (mut sums, flips) = (sums, job.conjugate[0] != job.conjugate[1]);
            for out in out {
                let Some((row, rest)) = sums.split_at_checked(T::PARTS * width) else { break };
                for col in 0..job.cols {
                    let [even, odd] = totals::<T, S>(row[col]);
                    out[col] = if const { T::PARTS == 1 } {
                        T::from_parts([even; 2])
                    } else {
                        // Conjugating b is conjugating a and then the sum.
                        let [im_re, re_im] = totals::<T, S>(row[width + col]);
                        let parts = if flips { [even + odd, re_im - im_re] } else { [even - odd, re_im + im_re] };
                        T::from_parts(parts).conjugate_if(job.conjugate[1])
                    };
                }
                sums = rest;
            }
        },
    );
}
