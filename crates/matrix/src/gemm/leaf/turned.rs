//! Tiles of real entries that are written to the output transposed.

use sunder_simd::{MAX_LANES, Simd, Vector};

use super::{Job, Leaf, Wide, opaque, sums::Sums, token};
use crate::gemm::{Scaling, scalar::Entry};

/// The fewest columns of the output in a tile.
pub(crate) const TURNED_COLS: usize = 4;

/// The tiles, whose vectors run down the columns of the output.
pub(crate) struct Turned<T> {
    /// Of twice [`TURNED_COLS`] columns, and one vector and two.
    pub wide: [Leaf<Job<T>>; 2],
    /// Of [`TURNED_COLS`] columns, and one vector and four.
    pub narrow: [Leaf<Job<T>>; 2],
    /// Of [`TURNED_COLS`] columns, and half a vector.
    pub low: Leaf<Job<T>>,
}

/// Runs `job` on whole tiles of `COLS` columns, each of `VECTORS` vectors.
///
/// # Safety
/// The processor must have `S`, `job` be valid for tiles of this shape, and the columns of its `a` be contiguous. `T`
/// must be real, and `COLS` a power of two up to the lanes.
pub(super) unsafe fn tile<T: Entry, S: Simd, const COLS: usize, const VECTORS: usize>(job: &Job<T>) {
    // SAFETY: the caller vouches for the instruction set, for the `depth` columns and rows, and for the tiles.
    unsafe {
        let simd = token::<S>();
        simd.vectorize(
            #[inline(always)]
            move || {
                let offsets = Sums::<T, S, COLS, VECTORS, false>::offsets::<true>(job.b_strides.1);
                let (height, mut top, mut left) = (Sums::<T, S, COLS, VECTORS, false>::WIDTH, 0, 0);
                loop {
                    let job = &*opaque!(&raw const *job);
                    let mut sums = Sums::<T, S, COLS, VECTORS, false>::new(simd, <Wide<T, S>>::LANES);
                    let (mut a, mut b) = (job.a.add(top), job.b.offset(left as isize * job.b_strides.1));
                    // These are the sums of the transposed product, so the factors change places.
                    sums.run(&mut b, &offsets, &mut a, (job.b_strides.0, job.a_strides.1), job.depth);
                    let mut to = job.c.offset(top as isize * job.c_stride).add(left);
                    unroll!(AT < VECTORS => {
                        write::<T, S, COLS>(simd, sums.column(AT), &mut to, job);
                    });
                    left += COLS;
                    if left == job.across * COLS {
                        (top, left) = (top + height, 0);
                        if top == job.down * height {
                            break;
                        }
                    }
                }
            },
        );
    }
}

/// Updates as many rows of the output as there are lanes, and moves `next` past them.
///
/// # Safety
/// `COLS` entries of each must be writable.
#[inline(always)]
unsafe fn write<T: Entry, S: Simd, const COLS: usize>(
    simd: S,
    mut vectors: [Wide<T, S>; COLS],
    next: &mut *mut T,
    job: &Job<T>,
) {
    let (Scaling { alpha, beta }, stride, mut to) = (job.scaling, job.c_stride, next.cast::<T::Real>());
    // Perfect shuffles lay the rows end to end.
    unroll!(_ROUND < COLS.ilog2() => {
        let before = vectors;
        for col in 0..COLS / 2 {
            (vectors[2 * col], vectors[2 * col + 1]) = before[col].interleave(before[col + COLS / 2]);
        }
    });
    let rows = <Wide<T, S>>::LANES / COLS;
    if !alpha.is_one() {
        for vector in &mut vectors {
            *vector = *vector * Vector::splat(simd, alpha.parts()[0]);
        }
    }
    if !beta.is_zero() {
        let mut from = to;
        for vector in &mut vectors {
            let mut old = [T::Real::default(); MAX_LANES];
            for row in 0..rows {
                // SAFETY: the caller vouches for the row.
                unsafe { from.copy_to_nonoverlapping(old.as_mut_ptr().add(row * COLS), COLS) };
                from = opaque!(from.wrapping_offset(stride));
            }
            *vector = <Wide<T, S>>::splat(simd, beta.parts()[0]).mul_add(Vector::from_slice(simd, &old), *vector);
        }
    }
    for vector in &vectors {
        let new = vector.to_array();
        for row in 0..rows {
            // SAFETY: the caller vouches for the row.
            unsafe { to.copy_from_nonoverlapping(new.as_ptr().add(row * COLS), COLS) };
            to = opaque!(to.wrapping_offset(stride));
        }
    }
    *next = to.cast();
}
