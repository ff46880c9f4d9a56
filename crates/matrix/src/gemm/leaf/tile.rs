//! The register tile: a sum of outer products.
//!
//! Each step loads a row of B as vectors and broadcasts a column of A. A complex entry of A is broadcast as two real
//! ones into two rows of accumulators, so the inner loop is the same for all four types. Every entry of the tile is one
//! chain of multiply-adds in the order of the steps, whatever the tile's shape.

use sunder_simd::{Simd, Vector, prefetch};

use super::{
    Wide,
    lanes::{Factor, join_parts, load, store},
    token,
};
use crate::gemm::{Scaling, blocking::CACHE_LINE, scalar::Entry};

/// The steps of a packed tile between two prefetches of A or C.
const GROUP: usize = 4;
/// How many steps ahead a packed tile prefetches B from L2.
const B_AHEAD: usize = 8;

/// One tile of `c = alpha a b + beta c`, where the rows of `b` and `c` are contiguous.
///
/// `a` and `b` must be readable and `c` writable for the tile's shape. `c` is not read if `beta` is zero.
#[derive(Clone, Copy)]
pub(crate) struct Job<T> {
    pub a: *const T,
    pub b: *const T,
    pub c: *mut T,
    pub depth: usize,
    pub a_strides: (isize, isize),
    pub b_stride: isize,
    pub c_stride: isize,
    /// The real lanes in use in the last vector of a row.
    pub last_lanes: usize,
    pub scaling: Scaling<T>,
    pub conjugate: [bool; 2],
}

/// A place that a product is added to, `offset` entries from the tile's own.
#[derive(Clone, Copy)]
pub(crate) struct Target<T> {
    pub offset: isize,
    pub scaling: Scaling<T>,
}

/// A whole tile over a packed panel of B, added to each of `targets` instead of by the job's own factors.
pub(crate) struct PackedJob<'a, T> {
    pub job: Job<T>,
    pub targets: &'a [Target<T>],
    /// The start of `depth` entries to prefetch meanwhile. Any address will do.
    pub ahead: *const T,
}

struct Sums<T: Entry, S: Simd, const ROWS: usize, const VECTORS: usize> {
    simd: S,
    rows: [[Wide<T, S>; VECTORS]; ROWS],
    /// Whether the last vector of each row is partial, and its lanes.
    last: (bool, usize),
}

impl<T: Entry, S: Simd, const ROWS: usize, const VECTORS: usize> Sums<T, S, ROWS, VECTORS> {
    const LANES: usize = <Wide<T, S>>::LANES;

    #[inline(always)]
    fn new(simd: S, last: (bool, usize)) -> Self {
        Self { simd, rows: [[Vector::zero(simd); VECTORS]; ROWS], last }
    }

    /// # Safety
    /// The row at `from` must be readable for the tile's width.
    #[inline(always)]
    unsafe fn load_row(&self, from: *const T) -> [Wide<T, S>; VECTORS] {
        let mut row = [Vector::zero(self.simd); VECTORS];
        unroll!(v < VECTORS => {
            let from = from.cast::<T::Real>().wrapping_add(v * Self::LANES);
            // SAFETY: the caller vouches for the row.
            row[v] = unsafe { load(self.simd, from, self.last.0 && v + 1 == VECTORS, self.last.1) };
        });
        row
    }

    /// Adds the outer product of the column at `a` and the row at `b`.
    ///
    /// # Safety
    /// Both must be readable.
    #[inline(always)]
    unsafe fn step(&mut self, a: *const T, a_stride: isize, b: *const T) {
        // SAFETY: the caller vouches for the row.
        let b = unsafe { self.load_row(b) };
        unroll!(row < ROWS => {
            // SAFETY: the caller vouches for the column, each entry of which has `PARTS` reals.
            let a = unsafe { *a.offset((row / T::PARTS) as isize * a_stride).cast::<T::Real>().add(row % T::PARTS) };
            add_multiple(&mut self.rows[row], Vector::splat(self.simd, a), &b);
        });
    }

    /// Writes `alpha` times the sums plus `beta` times the tile at `c`. All loads come first, so that none waits for a
    /// masked store to the row before.
    ///
    /// # Safety
    /// The tile must be writable.
    #[inline(always)]
    unsafe fn update(&self, c: *mut T, stride: isize, Scaling { alpha, beta }: Scaling<T>) {
        let mut rows = self.rows;
        if !alpha.is_one() {
            let alpha = Factor::<T, S>::new(self.simd, alpha);
            unroll!(row < ROWS / T::PARTS => {
                for sum in &mut rows[row] {
                    *sum = alpha.times(*sum);
                }
            });
        }
        // A complex product with 1 would turn an infinite part into NaN.
        if T::PARTS == 2 && beta.is_one() {
            unroll!(row < ROWS / T::PARTS * (T::PARTS - 1) => {
                // SAFETY: the caller vouches for the tile.
                let old = unsafe { self.load_row(c.offset(row as isize * stride)) };
                for v in 0..VECTORS {
                    rows[row][v] = rows[row][v] + old[v];
                }
            });
        } else if !beta.is_zero() {
            let beta = Factor::<T, S>::new(self.simd, beta);
            unroll!(row < ROWS / T::PARTS => {
                // SAFETY: the caller vouches for the tile.
                let old = unsafe { self.load_row(c.offset(row as isize * stride)) };
                for v in 0..VECTORS {
                    rows[row][v] = beta.times_plus(old[v], rows[row][v]);
                }
            });
        }
        unroll!(row < ROWS / T::PARTS => {
            // SAFETY: the caller vouches for the tile.
            unsafe { self.store_row(&rows[row], c.offset(row as isize * stride)) };
        });
    }

    /// # Safety
    /// The row at `to` must be writable for the tile's width.
    #[inline(always)]
    unsafe fn store_row(&self, row: &[Wide<T, S>; VECTORS], to: *mut T) {
        unroll!(v < VECTORS => {
            let to = to.cast::<T::Real>().wrapping_add(v * Self::LANES);
            // SAFETY: the caller vouches for the row; only AVX-512 runs a whole vector as a partial one.
            unsafe { store(row[v], to, self.last.0 && v + 1 == VECTORS, self.last.1) };
        });
    }
}

#[inline(always)]
pub(super) fn add_multiple<V: Vector, const N: usize>(sums: &mut [V; N], factor: V, row: &[V; N]) {
    unroll!(v < N => {
        sums[v] = factor.mul_add(row[v], sums[v]);
    });
}

/// # Safety
/// The processor must have `S`, and `job` be valid for the tile.
pub(super) unsafe fn unpacked<T: Entry, S: Simd, const ROWS: usize, const VECTORS: usize, const PARTIAL: bool>(
    job: &Job<T>,
) {
    // SAFETY: the caller vouches for the instruction set, and for the `depth` columns and rows and the tile.
    unsafe {
        let simd = token::<S>();
        simd.vectorize(
            #[inline(always)]
            move || {
                let mut sums = Sums::<T, S, ROWS, VECTORS>::new(simd, (PARTIAL, job.last_lanes));
                let (mut a, mut b) = (job.a, job.b);
                for _ in 0..job.depth {
                    sums.step(a, job.a_strides.0, b);
                    (a, b) = (a.wrapping_offset(job.a_strides.1), b.wrapping_offset(job.b_stride));
                }
                join_parts::<T, S, ROWS, VECTORS>(simd, &mut sums.rows, job.conjugate);
                sums.update(job.c, job.c_stride, job.scaling);
            },
        );
    }
}

/// The tile of large products. The rows of A are contiguous if `A_BY_ROWS`, and otherwise A is a packed panel.
///
/// # Safety
/// The processor must have `S`, and the job be valid for the tile at each target.
pub(super) unsafe fn packed<T: Entry, S: Simd, const ROWS: usize, const VECTORS: usize, const A_BY_ROWS: bool>(
    packed: &PackedJob<'_, T>,
) {
    // SAFETY: the caller vouches for the instruction set, and for the `depth` columns and rows and the targets.
    unsafe {
        let simd = token::<S>();
        simd.vectorize(
            #[inline(always)]
            move || {
                let job = &packed.job;
                let (height, width) = (ROWS / T::PARTS, VECTORS * <Wide<T, S>>::LANES / T::PARTS);
                let (a_stride, a_step) = if A_BY_ROWS { (job.a_strides.0, 1) } else { (1, height) };
                let mut sums = Sums::<T, S, ROWS, VECTORS>::new(simd, (false, 0));
                let (mut a, mut b, mut ahead) = (job.a, job.b, packed.ahead);
                let mut groups = job.depth / GROUP;
                macro_rules! group {
                    () => {
                        prefetch(ahead);
                        unroll!(step < GROUP => {
                            prefetch_run(b.wrapping_add((step + B_AHEAD) * width), width);
                            sums.step(a.add(step * a_step), a_stride, b.add(step * width));
                        });
                        (a, b, ahead) = (a.add(GROUP * a_step), b.add(GROUP * width), ahead.wrapping_add(GROUP));
                    };
                }
                // One row of C at a time, so that its misses leave buffers free for B.
                for target in packed.targets {
                    let mut row = job.c.offset(target.offset);
                    for _ in 0..height.min(groups) {
                        prefetch_run(row, width);
                        prefetch(row.add(width - 1));
                        row = row.wrapping_offset(job.c_stride);
                        group!();
                    }
                    groups = groups.saturating_sub(height);
                }
                for _ in 0..groups {
                    group!();
                }
                for step in 0..job.depth % GROUP {
                    sums.step(a.add(step * a_step), a_stride, b.add(step * width));
                }
                join_parts::<T, S, ROWS, VECTORS>(simd, &mut sums.rows, job.conjugate);
                for target in packed.targets {
                    sums.update(job.c.offset(target.offset), job.c_stride, target.scaling);
                }
            },
        );
    }
}

#[inline(always)]
fn prefetch_run<T>(start: *const T, entries: usize) {
    for line in 0..entries * size_of::<T>() / CACHE_LINE {
        prefetch(start.wrapping_byte_add(line * CACHE_LINE));
    }
}
