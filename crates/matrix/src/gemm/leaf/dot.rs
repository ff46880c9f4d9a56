//! A tile of dot products, whose vectors run along the inner dimension: no lane is idle however small the output is.

use sunder_simd::{Simd, Vector, prefetch};

use super::{
    Wide,
    lanes::{add_multiple, settle},
    token,
};
use crate::gemm::{blocking::CACHE_LINE, scalar::Entry};

/// The most rows of accumulators, and the most columns.
pub(crate) const DOT_ROWS: usize = 6;
pub(crate) const DOT_COLS: usize = 6;

/// The dot products of contiguous rows of `a` with `cols` contiguous columns of `b`, all of `depth` readable entries.
pub(crate) struct Dots<T> {
    pub a: *const T,
    pub b: *const T,
    pub a_stride: isize,
    pub b_stride: isize,
    pub cols: usize,
    pub depth: usize,
    pub conjugate: [bool; 2],
    /// Every `interval` steps, at least 1, one more line of each column is prefetched, from `ahead` bytes into it. Past
    /// its end, `gap` bytes are skipped. Any addresses will do.
    pub interval: usize,
    pub ahead: usize,
    pub gap: isize,
    /// Where the results are written.
    pub out: *mut [[T; DOT_COLS]; DOT_ROWS],
}

/// # Safety
/// The processor must have `S`, and `job` be valid for `ROWS` rows of accumulators and from 1 to `COLS` columns.
pub(super) unsafe fn tile<T: Entry, S: Simd, const ROWS: usize, const COLS: usize>(job: &Dots<T>) {
    // SAFETY: the caller vouches for the instruction set and the job; the steps cover `depth` entries and no more.
    unsafe {
        let simd = token::<S>();
        let mut sums = simd.vectorize(
            #[inline(always)]
            move || {
                let (lanes, reals) = (<Wide<T, S>>::LANES, job.depth * T::PARTS);
                let (mut columns, mut ahead, mut wait) = ([job.b; COLS], job.ahead, job.interval);
                // A column past the last repeats it.
                let start_of = |column: usize| column.min(job.cols - 1) as isize * job.b_stride;
                unroll!(COL < COLS => {
                    columns[COL] = job.b.offset(start_of(COL));
                });
                let (mut sums, mut done) = ([[Vector::zero(simd); COLS]; ROWS], 0);
                while done + lanes <= reals {
                    wait -= 1;
                    if wait == 0 {
                        let gap = if ahead < job.depth * size_of::<T>() { 0 } else { job.gap };
                        unroll!(COL < COLS => {
                            prefetch(columns[COL].wrapping_byte_add(ahead.wrapping_add_signed(gap)));
                        });
                        (ahead, wait) = (ahead + CACHE_LINE, job.interval);
                    }
                    step::<T, S, ROWS, COLS, false>(simd, &mut sums, job, columns, done);
                    done += lanes;
                }
                if done < reals {
                    step::<T, S, ROWS, COLS, true>(simd, &mut sums, job, columns, done);
                }
                sums
            },
        );
        write_totals::<T, S, COLS>(simd, job, sums.as_flattened_mut());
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
    for col in 0..COLS {
        // SAFETY: the caller vouches for the column.
        b[col] = unsafe { load::<T, S, LAST>(simd, columns[col], start, job.depth) };
    }
    for row in 0..ROWS / T::PARTS {
        // SAFETY: the caller vouches for the row.
        let a = unsafe { load::<T, S, LAST>(simd, job.a.offset(row as isize * job.a_stride), start, job.depth) };
        if const { T::PARTS == 1 } {
            add_multiple(&mut sums[row], a, &b);
            settle(&mut sums[row]);
        } else {
            add_multiple(&mut sums[2 * row], a, &b);
            settle(&mut sums[2 * row]);
            add_multiple(&mut sums[2 * row + 1], a.swap_pairs(), &b);
            settle(&mut sums[2 * row + 1]);
        }
    }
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

/// Adds up the lanes of each accumulator, as a tree. The rows of `sums` are `COLS` long.
///
/// # Safety
/// `job.out` must be writable.
#[inline(never)]
unsafe fn write_totals<T: Entry, S: Simd, const COLS: usize>(simd: S, job: &Dots<T>, sums: &mut [Wide<T, S>]) {
    // SAFETY: the caller vouches for the place.
    let (out, rows) = (unsafe { &mut *job.out }, sums.len() / COLS / T::PARTS);
    simd.vectorize(
        #[inline(always)]
        || {
            if const { T::PARTS == 2 } {
                // A complex row holds re re and im im in turn, then im re and re im. Conjugating b is conjugating a and
                // then the sum.
                let part = usize::from(job.conjugate[0] != job.conjugate[1]);
                let signs = Vector::from_slice(simd, &T::SIGNS[part..]);
                for row in 0..rows {
                    for sum in &mut sums[(2 * row + part) * COLS..][..COLS] {
                        *sum = *sum * signs;
                    }
                }
            }
            // Each round halves the lanes of every sum, and so the vectors that hold them.
            let mut count = sums.len();
            for _ in 0..<Wide<T, S>>::LANES.ilog2() {
                for pair in 0..count.div_ceil(2) {
                    let (even, odd) = sums[2 * pair].deinterleave(sums[(2 * pair + 1).min(count - 1)]);
                    sums[pair] = even + odd;
                }
                count = count.div_ceil(2);
            }
        },
    );
    // SAFETY: a vector is its lanes in order, and has at least one.
    let totals = unsafe { std::slice::from_raw_parts(sums.as_ptr().cast::<T::Real>(), sums.len()) };
    for (out, totals) in out.iter_mut().zip(totals.chunks_exact(T::PARTS * COLS)) {
        for col in 0..job.cols {
            out[col] = T::from_parts([totals[col], totals[(T::PARTS - 1) * COLS + col]]).conjugate_if(job.conjugate[1]);
        }
    }
}
