//! Tiles of real entries that are written to the output transposed.

use sunder_simd::{MAX_LANES, Simd, Vector};

use super::{Job, Leaf, Wide, opaque, sums::Sums, token};
use crate::gemm::{Scaling, scalar::Entry};

/// The fewest columns of the output in a tile.
pub(crate) const TURNED_COLS: usize = 4;

/// Two shapes of tiles, the second with [`TURNED_COLS`] columns. All their sides are powers of two.
pub(crate) struct Turned<T> {
    pub cols: [usize; 2],
    pub vectors: [usize; 2],
    /// For each shape, the tile of that many vectors and the tile of one.
    pub leaves: [[Leaf<Job<T>>; 2]; 2],
}

/// Runs `job` on whole tiles, with `c_stride` as the distance between the columns of `c`, which are contiguous.
///
/// # Safety
/// The processor must have `S`, and `job` be valid in that sense for tiles of this shape. `T` must be real, and `ROWS` a
/// power of two up to the lanes.
pub(super) unsafe fn tile<T: Entry, S: Simd, const ROWS: usize, const VECTORS: usize>(job: &Job<T>) {
    // SAFETY: the caller vouches for the instruction set, for the `depth` columns and rows, and for the tiles.
    unsafe {
        let simd = token::<S>();
        simd.vectorize(
            #[inline(always)]
            move || {
                let offsets = Sums::<T, S, ROWS, VECTORS, false>::offsets::<true>(job.a_strides.0);
                let (width, mut top, mut left) = (Sums::<T, S, ROWS, VECTORS, false>::WIDTH, 0, 0);
                while left < job.across * width {
                    let job = &*opaque!(&raw const *job);
                    let mut sums = Sums::<T, S, ROWS, VECTORS, false>::new(simd, <Wide<T, S>>::LANES);
                    let (mut a, mut b) = (job.a.offset(top as isize * job.a_strides.0), job.b.add(left));
                    sums.run(&mut a, &offsets, &mut b, job, job.depth);
                    let mut to = job.c.offset(left as isize * job.c_stride).add(top);
                    unroll!(AT < VECTORS => {
                        write::<T, S, ROWS>(simd, sums.column(AT), &mut to, job);
                    });
                    top += ROWS;
                    if top == job.down * ROWS {
                        (top, left) = (0, left + width);
                    }
                }
            },
        );
    }
}

/// Updates as many columns of the output as there are lanes, and moves `next` past them.
///
/// # Safety
/// `ROWS` entries of each must be writable.
#[inline(always)]
unsafe fn write<T: Entry, S: Simd, const ROWS: usize>(
    simd: S,
    mut vectors: [Wide<T, S>; ROWS],
    next: &mut *mut T,
    job: &Job<T>,
) {
    let (Scaling { alpha, beta }, stride, mut to) = (job.scaling, job.c_stride, next.cast::<T::Real>());
    // Perfect shuffles lay the columns end to end.
    unroll!(_ROUND < ROWS.ilog2() => {
        let before = vectors;
        for row in 0..ROWS / 2 {
            (vectors[2 * row], vectors[2 * row + 1]) = before[row].interleave(before[row + ROWS / 2]);
        }
    });
    let columns = <Wide<T, S>>::LANES / ROWS;
    if !alpha.is_one() {
        for vector in &mut vectors {
            *vector = *vector * Vector::splat(simd, alpha.parts()[0]);
        }
    }
    if !beta.is_zero() {
        let mut from = to;
        for vector in &mut vectors {
            let mut old = [T::Real::default(); MAX_LANES];
            for column in 0..columns {
                // SAFETY: the caller vouches for the column.
                unsafe { from.copy_to_nonoverlapping(old.as_mut_ptr().add(column * ROWS), ROWS) };
                from = opaque!(from.wrapping_offset(stride));
            }
            *vector = <Wide<T, S>>::splat(simd, beta.parts()[0]).mul_add(Vector::from_slice(simd, &old), *vector);
        }
    }
    for vector in &vectors {
        let new = vector.to_array();
        for column in 0..columns {
            // SAFETY: the caller vouches for the column.
            unsafe { to.copy_from_nonoverlapping(new.as_ptr().add(column * ROWS), ROWS) };
            to = opaque!(to.wrapping_offset(stride));
        }
    }
    *next = to.cast();
}
