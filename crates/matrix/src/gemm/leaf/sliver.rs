//! The last few columns of a real product, which would leave most lanes of a tile's last vector idle.
//!
//! Here each column gets a group of lanes, and a broadcast repeats a group of neighbours in A instead of one entry. If the
//! rows of A are contiguous those are several steps, whose sums are added up at the end. If its columns are, they are
//! several rows, and each entry is summed as in any other tile.

use std::ops::Range;

use sunder_simd::{MAX_LANES, Simd, Vector};

use super::{Job, Leaf, Wide, opaque, parts, token};
use crate::gemm::{Scaling, scalar::Entry};

/// The accumulators: as many as keep the multipliers busy.
pub(crate) const SLIVER_SUMS: usize = 8;

/// The leaves for at most half a vector of columns, and for at most a quarter.
///
/// Their job has `down` rows and `last_lanes` columns.
pub(crate) struct Slivers<T> {
    pub by_steps: [Leaf<Job<T>>; 2],
    pub by_rows: [Leaf<Job<T>>; 2],
}

/// # Safety
/// `S` must be AVX-512 and the processor have it. `T` must be real, `job` valid with at most a `GROUP`th of a vector of
/// columns, and the rows of its `a` contiguous.
pub(super) unsafe fn by_steps<T: Entry, S: Simd, const GROUP: usize>(job: &Job<T>) {
    // SAFETY: the caller vouches for the instruction set and the job, and each tile starts at one of its rows.
    unsafe {
        let simd = token::<S>();
        simd.vectorize(
            #[inline(always)]
            move || {
                for top in (0..job.down).step_by(SLIVER_SUMS) {
                    match job.down - top > SLIVER_SUMS / 2 {
                        true => tile_by_steps::<T, S, GROUP, SLIVER_SUMS>(simd, job, top),
                        false => tile_by_steps::<T, S, GROUP, { SLIVER_SUMS / 2 }>(simd, job, top),
                    }
                }
            },
        );
    }
}

/// Computes `ROWS` rows from `top`, or as many as are left.
///
/// # Safety
/// As for [`by_steps`], and `top` must be one of the job's rows.
#[inline(always)]
unsafe fn tile_by_steps<T: Entry, S: Simd, const GROUP: usize, const ROWS: usize>(simd: S, job: &Job<T>, top: usize) {
    // SAFETY: the caller vouches for the instruction set and the job, inside which every step and row stays.
    unsafe {
        // Reading the job anew for each tile is cheaper than what the compiler would prepare and spill.
        let job = &*opaque!(&raw const *job);
        let (mut a, left) = (job.a.offset(top as isize * job.a_strides.0), job.down - top);
        let (mut rows, mut sums) = ([a; ROWS], [Vector::zero(simd); ROWS]);
        for (row, start) in (1..).zip(&mut rows) {
            // A row past the last repeats it.
            (*start, a) = (a, opaque!(if row < left { a.offset(job.a_strides.0) } else { a }));
        }
        let (mut b, mut done) = (job.b, 0);
        while done + GROUP <= job.depth {
            add_steps::<T, S, GROUP>(simd, &mut sums, &rows, &mut b, job, done..done + GROUP);
            done += GROUP;
        }
        if done < job.depth {
            add_steps::<T, S, GROUP>(simd, &mut sums, &rows, &mut b, job, done..job.depth);
        }
        let job = &*opaque!(&raw const *job);
        unroll!(AT < ROWS / GROUP => {
            let by_step = by_member::<_, GROUP>(&sums, AT);
            let total = by_step[1..].iter().fold(by_step[0], |total, &sum| total + sum);
            let c = job.c.wrapping_offset(job.c_stride.wrapping_mul((top + AT * GROUP) as isize));
            write::<T, S, GROUP>(simd, total, (c, job.c_stride), 0..left.saturating_sub(AT * GROUP), job);
        });
    }
}

/// Adds at most a group of steps, and moves `b` past their rows.
///
/// # Safety
/// As for [`by_steps`]. The steps, the `rows` of A and the row at `b` must be the job's.
#[inline(always)]
unsafe fn add_steps<T: Entry, S: Simd, const GROUP: usize>(
    simd: S,
    sums: &mut [Wide<T, S>],
    rows: &[*const T],
    b: &mut *const T,
    job: &Job<T>,
    steps: Range<usize>,
) {
    let (mut of_b, count) = ([Vector::zero(simd); GROUP], steps.end - steps.start);
    // SAFETY: the caller vouches for the steps, and no more than those are read.
    unsafe {
        unroll!(STEP < GROUP => {
            if STEP < count {
                of_b[STEP] = row_of_b::<T, S, GROUP>(simd, b, job);
            }
        });
        let of_b = side_by_side(of_b);
        for (sum, row) in sums.iter_mut().zip(rows) {
            let from = row.add(steps.start).cast::<T::Real>();
            let a: Wide<T, S> = match count == GROUP {
                true => parts::repeat(simd, from, GROUP),
                false => parts::repeat(simd, <Wide<T, S>>::load_partial(simd, from, count).to_array().as_ptr(), GROUP),
            };
            *sum = a.mul_add(of_b, *sum);
        }
    }
}

/// # Safety
/// As for [`by_steps`], but the columns of `a` must be contiguous, and have [`SLIVER_SUMS`] groups at the least.
pub(super) unsafe fn by_rows<T: Entry, S: Simd, const GROUP: usize>(job: &Job<T>) {
    // SAFETY: the caller vouches for the instruction set and the job. The last tile moves back to end with its rows.
    unsafe {
        let simd = token::<S>();
        simd.vectorize(
            #[inline(always)]
            move || {
                for done in (0..job.down).step_by(SLIVER_SUMS * GROUP) {
                    let job = &*opaque!(&raw const *job);
                    let top = done.min(job.down - SLIVER_SUMS * GROUP);
                    let (mut sums, mut a, mut b) = ([Vector::zero(simd); SLIVER_SUMS], job.a.add(top), job.b);
                    for _ in 0..job.depth {
                        let of_b = side_by_side([row_of_b::<T, S, GROUP>(simd, &mut b, job); GROUP]);
                        for (at, sum) in sums.iter_mut().enumerate() {
                            *sum = parts::repeat::<Wide<T, S>>(simd, a.add(at * GROUP).cast(), GROUP).mul_add(of_b, *sum);
                        }
                        a = a.wrapping_offset(job.a_strides.1);
                    }
                    let job = &*opaque!(&raw const *job);
                    unroll!(AT < SLIVER_SUMS / GROUP => {
                        let by_row = by_member::<_, GROUP>(&sums, AT);
                        unroll!(ROW < GROUP => {
                            let first = top + AT * GROUP * GROUP + ROW;
                            let rows = (job.c.offset(first as isize * job.c_stride), GROUP as isize * job.c_stride);
                            write::<T, S, GROUP>(simd, by_row[ROW], rows, done.saturating_sub(first).div_ceil(GROUP)..GROUP, job);
                        });
                    });
                }
            },
        );
    }
}

/// The row at `b`, in the first lanes. Moves `b` to the next.
///
/// # Safety
/// The processor must have AVX-512, and the row be one of the job's.
#[inline(always)]
unsafe fn row_of_b<T: Entry, S: Simd, const GROUP: usize>(simd: S, b: &mut *const T, job: &Job<T>) -> Wide<T, S> {
    let mut row = [T::Real::default(); MAX_LANES];
    // SAFETY: the caller vouches for the row, whose columns fit a part of the array.
    unsafe { parts::read(b.cast(), row.as_mut_ptr(), <Wide<T, S>>::LANES / GROUP, job.last_lanes) };
    *b = b.wrapping_offset(job.b_strides.0);
    Vector::from_slice(simd, &row)
}

/// A group of the first lanes of all `rows`, then one of their second lanes, and so on.
#[inline(always)]
fn side_by_side<V: Vector, const GROUP: usize>(mut rows: [V; GROUP]) -> V {
    unroll!(ROUND < GROUP.ilog2() as usize => {
        let half = GROUP >> (ROUND + 1);
        for row in 0..half {
            rows[row] = rows[row].interleave(rows[row + half]).0;
        }
    });
    rows[0]
}

/// For each member of a group, its lanes in the `at`-th group of `sums`, end to end.
#[inline(always)]
fn by_member<V: Vector, const GROUP: usize>(sums: &[V], at: usize) -> [V; GROUP] {
    let mut vectors = [sums[0]; GROUP];
    vectors.copy_from_slice(&sums[at * GROUP..][..GROUP]);
    unroll!(_ROUND < GROUP.ilog2() as usize => {
        let before = vectors;
        for pair in 0..GROUP / 2 {
            (vectors[pair], vectors[pair + GROUP / 2]) = before[2 * pair].deinterleave(before[2 * pair + 1]);
        }
    });
    vectors
}

/// Updates rows of the output, from `first` and `stride` apart, with those of the `GROUP` parts of `sums` that are `used`.
///
/// # Safety
/// The processor must have AVX-512, and those rows be the job's.
#[inline(always)]
unsafe fn write<T: Entry, S: Simd, const GROUP: usize>(
    simd: S,
    mut sums: Wide<T, S>,
    (first, stride): (*mut T, isize),
    used: Range<usize>,
    job: &Job<T>,
) {
    let (Scaling { alpha, beta }, len) = (job.scaling, <Wide<T, S>>::LANES / GROUP);
    let place = |part: usize| first.wrapping_offset(stride.wrapping_mul(part as isize)).cast::<T::Real>();
    sums = sums * Vector::splat(simd, alpha.parts()[0]);
    // SAFETY: the caller vouches for the rows, and the arrays hold every part.
    unsafe {
        if !beta.is_zero() {
            let mut old = [T::Real::default(); MAX_LANES];
            unroll!(PART < GROUP => {
                if used.contains(&PART) {
                    parts::read(place(PART), old.as_mut_ptr().add(PART * len), len, job.last_lanes);
                }
            });
            sums = <Wide<T, S>>::splat(simd, beta.parts()[0]).mul_add(Vector::from_slice(simd, &old), sums);
        }
        let new = sums.to_array();
        unroll!(PART < GROUP => {
            if used.contains(&PART) {
                parts::write(new.as_ptr().add(PART * len), place(PART), len, job.last_lanes);
            }
        });
    }
}
