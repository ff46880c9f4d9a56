//! The loops around the accumulators: over the steps of a tile, and over tiles of one shape.

use sunder_simd::{Isa, Simd, Vector, prefetch};

use super::{Ahead, Wide, opaque, sums::Sums, token};
use crate::gemm::{Scaling, blocking::CACHE_LINE, scalar::Entry};

/// How many steps ahead a packed tile prefetches B from L2.
const B_AHEAD: usize = 8;

/// `down` by `across` tiles of `c = alpha a b + beta c`, where the rows of `c` are contiguous. So are those of `b`,
/// except for [turned](super::turned) tiles.
///
/// No count may be zero, and `across` is 1 if the last vector of a tile is partial. `a` and `b` must be readable and `c`
/// writable for all the tiles. `c` is not read if `beta` is zero.
#[derive(Clone, Copy)]
pub struct Job<T> {
    pub(crate) a: *const T,
    pub(crate) b: *const T,
    pub(crate) c: *mut T,
    pub(crate) depth: usize,
    pub(crate) down: usize,
    pub(crate) across: usize,
    pub(crate) a_strides: (isize, isize),
    pub(crate) b_strides: (isize, isize),
    pub(crate) c_stride: isize,
    /// The real lanes in use in the last vector of a row.
    pub(crate) last_lanes: usize,
    pub(crate) scaling: Scaling<T>,
    pub(crate) conjugate: [bool; 2],
    /// Null, or what to prefetch meanwhile, which the job borrows exclusively.
    pub(crate) ahead: *mut Ahead,
}

/// A place that a product is added to, `offset` entries from the tile's own.
#[derive(Clone, Copy)]
pub(crate) struct Target<T> {
    pub offset: isize,
    pub scaling: Scaling<T>,
}

/// One row of whole tiles over packed panels of B, added to each of `targets` instead of by the job's own scaling.
pub(crate) struct PackedJob<'a, T> {
    pub job: Job<T>,
    pub targets: &'a [Target<T>],
    /// Runs of `depth` entries to prefetch, one during each tile: the first, the distance between them, and how many
    /// more there are. Any addresses will do.
    pub ahead: (*const T, isize, usize),
}

/// # Safety
/// The processor must have `S`, and `job` be valid for tiles of this shape.
pub(super) unsafe fn unpacked<T: Entry, S: Simd, const ROWS: usize, const VECTORS: usize, const PARTIAL: bool>(
    job: &Job<T>,
) {
    // SAFETY: the caller vouches for the instruction set, for the `depth` columns and rows, and for the tiles.
    unsafe {
        let simd = token::<S>();
        simd.vectorize(
            #[inline(always)]
            move || {
                let (height, width) = (ROWS / T::PARTS, Sums::<T, S, ROWS, VECTORS, PARTIAL>::WIDTH);
                let offsets = Sums::<T, S, ROWS, VECTORS, PARTIAL>::offsets::<true>(job.a_strides.0);
                let (mut top_a, mut top_c, mut down, mut left) = (job.a, job.c, job.down, 0);
                loop {
                    // Reading the job anew for each tile is cheaper than what the compiler would prepare and spill.
                    let job = &*opaque!(&raw const *job);
                    let mut sums = Sums::<T, S, ROWS, VECTORS, PARTIAL>::new(simd, job.last_lanes);
                    let (mut a, mut b, mut steps) = (top_a, job.b.add(left), job.depth);
                    loop {
                        let run = if job.ahead.is_null() { steps } else { (*job.ahead).fetch(steps) };
                        steps -= run;
                        sums.run(&mut a, &offsets, &mut b, (job.a_strides.1, job.b_strides.0), run);
                        if steps == 0 {
                            break;
                        }
                    }
                    let job = &*opaque!(&raw const *job);
                    sums.finish(job.conjugate);
                    sums.update(top_c.add(left), job.c_stride, job.scaling);
                    left += width;
                    if left == job.across * width {
                        (down, left) = (down - 1, 0);
                        if down == 0 {
                            break;
                        }
                        top_a = top_a.offset(height as isize * job.a_strides.0);
                        top_c = top_c.offset(height as isize * job.c_stride);
                    }
                }
            },
        );
    }
}

/// Tiles of any shape from those of one vector, which spares the portable path most instances of [`unpacked`].
///
/// # Safety
/// As for [`unpacked`].
pub(super) unsafe fn pieced<T: Entry, S: Simd, const ROWS: usize, const VECTORS: usize>(job: &Job<T>) {
    let lanes = <Wide<T, S>>::LANES;
    let (down, partial) = (job.down * ROWS / T::PARTS, job.last_lanes < lanes);
    let whole = job.across * VECTORS - usize::from(partial);
    let [of_whole, of_partial]: [unsafe fn(&Job<T>); 2] = const {
        match T::PARTS {
            1 => [unpacked::<T, S, 1, 1, false>, unpacked::<T, S, 1, 1, true>],
            _ => [unpacked::<T, S, 2, 1, false>, unpacked::<T, S, 2, 1, true>],
        }
    };
    // SAFETY: the two jobs cover the same entries as the caller's.
    unsafe {
        if whole > 0 {
            of_whole(&Job { down, across: whole, ..*job });
        }
        if partial {
            let left = whole * lanes / T::PARTS;
            of_partial(&Job { down, b: job.b.add(left), c: job.c.add(left), ..*job });
        }
    }
}

/// The steps of a packed tile between two prefetches of A or C: enough to hide the loop's own instructions.
const fn group<S: Simd>() -> usize {
    match S::ISA {
        Isa::Portable => 1,
        Isa::Avx2 => 4,
        _ => 2,
    }
}

/// The tiles of large products. The rows of A are contiguous if `A_BY_ROWS`, and otherwise A is a packed panel.
///
/// # Safety
/// The processor must have `S`, and the job be valid for tiles of this shape at each target.
pub(super) unsafe fn packed<T: Entry, S: Simd, const ROWS: usize, const VECTORS: usize, const A_BY_ROWS: bool>(
    packed: &PackedJob<'_, T>,
) {
    // SAFETY: the caller vouches for the instruction set, for the `depth` columns and rows, and for the targets.
    unsafe {
        let simd = token::<S>();
        simd.vectorize(
            #[inline(always)]
            move || {
                let (job, group) = (&packed.job, const { group::<S>() });
                let (height, width) = (ROWS / T::PARTS, Sums::<T, S, ROWS, VECTORS, false>::WIDTH);
                let (a_stride, a_step) = if A_BY_ROWS { (job.a_strides.0, 1) } else { (1, height) };
                let (offsets, mut b) = (Sums::<T, S, ROWS, VECTORS, false>::offsets::<A_BY_ROWS>(a_stride), job.b);
                for tile in 0..job.across {
                    let mut sums = Sums::<T, S, ROWS, VECTORS, false>::new(simd, 0);
                    let (c, (ahead, ahead_stride, more)) = (job.c.add(tile * width), packed.ahead);
                    let (mut a, mut ahead) =
                        (job.a, ahead.wrapping_offset(ahead_stride.wrapping_mul(tile.min(more) as isize)));
                    let (mut groups, mut fetched) = (job.depth / group, 0);
                    while groups > 0 {
                        // One row of C a group, so that its misses leave buffers free for B.
                        let mut run = groups;
                        if let Some(target) = packed.targets.get(fetched / height) {
                            let row = c.offset(target.offset + (fetched % height) as isize * job.c_stride);
                            prefetch_row::<T, S, VECTORS>(row);
                            prefetch(row.add(width - 1));
                            (run, fetched) = (1, fetched + 1);
                        }
                        groups -= run;
                        while run > 0 {
                            prefetch(ahead);
                            unroll!(STEP < self::group::<S>() => {
                                prefetch_row::<T, S, VECTORS>(b.wrapping_add((STEP + B_AHEAD) * width));
                                sums.step(a.add(STEP * a_step), &offsets, b.add(STEP * width));
                                sums.settle();
                            });
                            (a, b, ahead) = (a.add(group * a_step), b.add(group * width), ahead.wrapping_add(group));
                            run -= 1;
                        }
                    }
                    if const { self::group::<S>() > 1 } {
                        for step in 0..job.depth % group {
                            sums.step(a.add(step * a_step), &offsets, b);
                            b = b.add(width);
                        }
                    }
                    sums.finish(job.conjugate);
                    for target in packed.targets {
                        sums.update_in_pairs(c.offset(target.offset), job.c_stride, target.scaling);
                    }
                }
            },
        );
    }
}

#[inline(always)]
fn prefetch_row<T: Entry, S: Simd, const VECTORS: usize>(start: *const T) {
    unroll!(LINE < VECTORS * size_of::<Wide<T, S>>() / CACHE_LINE => {
        prefetch(start.wrapping_byte_add(LINE * CACHE_LINE));
    });
}
