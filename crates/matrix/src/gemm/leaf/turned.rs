//! Tiles of real entries that are written to the output transposed.

use sunder_simd::{MAX_LANES, Simd, Vector};

use super::{Job, Leaf, Wide, opaque, parts, sums::Sums, token};
use crate::gemm::{Scaling, scalar::Entry};

/// The fewest columns of the output in a tile.
pub(crate) const TURNED_COLS: usize = 4;

/// The tiles, whose vectors run down the columns of the output.
pub(crate) struct Turned<T> {
    /// Of twice [`TURNED_COLS`] columns, and one vector and two.
    pub wide: [Leaf<Job<T>>; 2],
    /// Of [`TURNED_COLS`] columns, and one vector and four.
    pub narrow: [Leaf<Job<T>>; 2],
    /// As `wide` and as `narrow`, for only the first `last_lanes` of their columns.
    pub wide_part: [Leaf<Job<T>>; 2],
    pub narrow_part: [Leaf<Job<T>>; 2],
    /// Of [`TURNED_COLS`] columns, and half a vector.
    pub low: Leaf<Job<T>>,
}

/// Runs `job` on tiles of `COLS` columns, or if `PARTIAL` of its `last_lanes`, each of `VECTORS` vectors.
///
/// # Safety
/// The processor must have `S`, `job` be valid for tiles of this shape, and the columns of its `a` be contiguous. `T`
/// must be real, and `COLS` a power of two up to the lanes. Only AVX-512 has partial tiles.
pub(super) unsafe fn tile<T: Entry, S: Simd, const COLS: usize, const VECTORS: usize, const PARTIAL: bool>(
    job: &Job<T>,
) {
    // SAFETY: the caller vouches for the instruction set, for the `depth` columns and rows, and for the tiles.
    unsafe {
        let simd = token::<S>();
        simd.vectorize(
            #[inline(always)]
            move || {
                let mut offsets = Sums::<T, S, COLS, VECTORS, false>::offsets::<true>(job.b_strides.1);
                if PARTIAL {
                    // A column past the last repeats it.
                    for (col, offset) in offsets.iter_mut().enumerate().skip(1) {
                        *offset = job.b_strides.1.wrapping_mul((col.min(job.last_lanes - 1) * size_of::<T>()) as isize);
                    }
                }
                let (height, mut top, mut left) = (Sums::<T, S, COLS, VECTORS, false>::WIDTH, 0, 0);
                loop {
                    let job = &*opaque!(&raw const *job);
                    let mut sums = Sums::<T, S, COLS, VECTORS, false>::new(simd, <Wide<T, S>>::LANES);
                    let (mut a, mut b) = (job.a.add(top), job.b.offset(left as isize * job.b_strides.1));
                    // These are the sums of the transposed product, so the factors change places.
                    sums.run(&mut b, &offsets, &mut a, (job.b_strides.0, job.a_strides.1), job.depth);
                    let mut to = job.c.offset(top as isize * job.c_stride).add(left);
                    unroll!(AT < VECTORS => {
                        write::<T, S, COLS, PARTIAL>(simd, sums.column(AT), &mut to, job);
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
/// The tile's columns of each must be writable.
#[inline(always)]
unsafe fn write<T: Entry, S: Simd, const COLS: usize, const PARTIAL: bool>(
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
    let (rows, used) = (<Wide<T, S>>::LANES / COLS, job.last_lanes);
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
                unsafe {
                    let old = old.as_mut_ptr().add(row * COLS);
                    if PARTIAL { parts::read(from, old, COLS, used) } else { from.copy_to_nonoverlapping(old, COLS) }
                }
                from = opaque!(from.wrapping_offset(stride));
            }
            *vector = <Wide<T, S>>::splat(simd, beta.parts()[0]).mul_add(Vector::from_slice(simd, &old), *vector);
        }
    }
    if !PARTIAL && COLS < <Wide<T, S>>::LANES && stride == COLS as isize {
        for (at, vector) in vectors.iter().enumerate() {
            // SAFETY: the caller vouches for the rows, which lie end to end.
            unsafe { vector.store(to.add(at * rows * COLS)) };
        }
        *next = to.wrapping_add(rows * COLS * COLS).cast();
        return;
    }
    for vector in &vectors {
        let new = vector.to_array();
        for row in 0..rows {
            // SAFETY: the caller vouches for the row.
            unsafe {
                let new = new.as_ptr().add(row * COLS);
                if PARTIAL { parts::write(new, to, COLS, used) } else { new.copy_to_nonoverlapping(to, COLS) }
            }
            to = opaque!(to.wrapping_offset(stride));
        }
    }
    *next = to.cast();
}
