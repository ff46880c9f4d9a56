//! Running the register tiles on outputs of any layout.

use std::mem::MaybeUninit;

use super::{
    Product, Scaling,
    leaf::{Job, Kernels, MAX_TILE, PackedJob, Target},
    packed::Tile,
    scalar::Entry,
};
use crate::{MatrixViewMut, view::Grid};

/// Room on the stack, aligned for vectors.
#[repr(align(64))]
pub(crate) struct Buffer<const BYTES: usize>(MaybeUninit<[u8; BYTES]>);

impl<const BYTES: usize> Buffer<BYTES> {
    #[inline(always)]
    pub fn new() -> Self {
        Self(MaybeUninit::uninit())
    }

    #[inline(always)]
    pub fn start<T>(&mut self) -> *mut T {
        self.0.as_mut_ptr().cast()
    }
}

impl<T: Entry> Job<T> {
    /// The job of the tile at the top left of `product`, with `b` in place of its own.
    #[inline]
    pub(super) fn first(product: &Product<'_, T>, b: Grid<T>) -> Self {
        Self::new(product.c.grid(), product.a.grid(), b, product.scaling, product.conjugate)
    }

    #[inline]
    pub(super) fn new(c: Grid<T>, a: Grid<T>, b: Grid<T>, scaling: Scaling<T>, conjugate: [bool; 2]) -> Self {
        Self {
            a: a.start,
            b: b.start,
            c: c.start.cast_mut(),
            depth: a.cols,
            a_strides: (a.row_stride, a.col_stride),
            b_stride: b.row_stride,
            c_stride: c.row_stride,
            last_lanes: 0,
            scaling,
            conjugate,
        }
    }
}

/// Runs `job` on a tile of `shape` whose columns are `col_stride` apart.
///
/// # Safety
/// As for [`Kernels::tile`], but for the stride.
#[inline]
pub(super) unsafe fn run<T: Entry>(kernels: &Kernels<T>, job: &mut Job<T>, shape: (usize, usize), col_stride: isize) {
    // SAFETY: the caller vouches for the job.
    unsafe {
        if col_stride == 1 {
            kernels.tile(job, shape.0, shape.1);
        } else {
            let c = Grid::new(job.c, shape, (job.c_stride, col_stride));
            through_buffer(kernels, job, c, &[Target { offset: 0, scaling: job.scaling }]);
        }
    }
}

/// Adds the product of a packed tile to each of `targets`.
///
/// # Safety
/// At each target's offset from `tile.c` there must be a tile that nothing else touches.
pub(crate) unsafe fn run_packed<T: Entry>(
    kernels: &Kernels<T>,
    tile: &Tile<'_, T>,
    targets: &[Target<T>],
    conjugate: [bool; 2],
) {
    let (c, tiling) = (tile.c.grid(), kernels.tiling);
    let mut job = Job::new(c, tile.a.grid(), tile.b.grid(), targets[0].scaling, conjugate);
    // SAFETY: the views vouch for the factors, which are laid out as `Tile` says, and the caller for the targets.
    unsafe {
        match targets {
            _ if c.col_stride == 1 && (c.rows, c.cols) == (tiling.rows, tiling.cols) => {
                kernels.packed_tiles[usize::from(job.a_strides.1 == 1)](&PackedJob { job, targets, ahead: tile.ahead });
            }
            [target] if c.col_stride == 1 => {
                job.c = job.c.offset(target.offset);
                kernels.tile(&mut job, c.rows, c.cols);
            }
            _ => through_buffer(kernels, &job, c, targets),
        }
    }
}

/// # Safety
/// The job's factors must be readable, and `c` writable at each target.
#[inline(never)]
unsafe fn through_buffer<T: Entry>(kernels: &Kernels<T>, job: &Job<T>, c: Grid<T>, targets: &[Target<T>]) {
    let mut buffer = Buffer::<MAX_TILE>::new();
    let (sums, pitch) = (buffer.start::<T>(), c.cols);
    let mut job = Job { c: sums, c_stride: pitch as isize, scaling: Scaling::overwrite(), ..*job };
    // SAFETY: any tile fits the buffer, and initialises as many entries as it has; the caller vouches for the rest.
    unsafe {
        kernels.tile(&mut job, c.rows, c.cols);
        let sums = std::slice::from_raw_parts(sums, c.rows * pitch);
        for target in targets {
            let c = MatrixViewMut::from_grid(Grid { start: c.start.offset(target.offset), ..c });
            target.scaling.merge(c, sums, pitch);
        }
    }
}
