//! Covering a block of the output with register tiles.

use std::mem::MaybeUninit;

use sunder_simd::prefetch;

use super::{
    Scaling,
    blocking::CACHE_LINE,
    leaf::{Job, Kernels, PackedJob, Source, Target},
    packed::Strip,
    scalar::Entry,
};
use crate::{
    MatrixViewMut,
    cuts::{next_share, steps},
    view::Grid,
};

/// The stack that a product may use for a copy of a factor.
pub(super) const STACK: usize = 64 << 10;
/// The bytes of a strip's sums that wait on the stack for an output that the tiles cannot write themselves.
const SUMS: usize = 6 << 10;
/// A height that the tiles of every shape divide.
pub(super) const BAND: usize = 24;

/// Room on the stack of the size of `Like`, aligned for vectors.
#[repr(align(64))]
pub(super) struct Buffer<Like>(MaybeUninit<Like>);

impl<Like> Buffer<Like> {
    #[inline(always)]
    pub fn new() -> Self {
        Self(MaybeUninit::uninit())
    }

    #[inline(always)]
    pub fn start<T>(&mut self) -> *mut T {
        self.0.as_mut_ptr().cast()
    }
}

/// The entries between the rows of a copy: whole vectors, and no large power of two unless one tile reads them all.
#[inline]
pub(super) fn pitch<T: Entry>(cols: usize, kernels: &Kernels<T>) -> usize {
    let (vectors, line) = (kernels.vectors(cols), CACHE_LINE / size_of::<T>());
    if vectors <= kernels.widest { vectors * kernels.lanes } else { (cols.div_ceil(line) | 1) * line }
}

/// # Safety
/// As for [`Kernels::copy`].
#[inline]
pub(super) unsafe fn copied<T: Entry>(from: Grid<T>, to: *mut T, pitch: usize, kernels: &Kernels<T>) -> Grid<T> {
    // SAFETY: the caller vouches for both sides.
    unsafe { kernels.copy(&Source::plain(from), to, pitch) };
    Grid::new(to, (from.rows, from.cols), (pitch as isize, 1))
}

impl<T> Job<T> {
    /// The job of the tile at the top left.
    #[inline]
    pub(super) fn new(c: Grid<T>, a: Grid<T>, b: Grid<T>, scaling: Scaling<T>, conjugate: [bool; 2]) -> Self {
        Self {
            a: a.start,
            b: b.start,
            c: c.start.cast_mut(),
            depth: a.cols,
            down: 1,
            across: 1,
            a_strides: (a.row_stride, a.col_stride),
            b_strides: (b.row_stride, b.col_stride),
            c_stride: c.row_stride,
            last_lanes: 0,
            scaling,
            conjugate,
            ahead: std::ptr::null_mut(),
        }
    }

    #[inline]
    fn move_down(&mut self, rows: usize) {
        self.a = self.a.wrapping_offset(self.a_strides.0.wrapping_mul(rows as isize));
        self.c = self.c.wrapping_offset(self.c_stride.wrapping_mul(rows as isize));
    }
}

/// Runs the product of `rows` by `cols`, neither zero, that starts with `job`.
///
/// # Safety
/// `job` must be a single tile's and valid for the whole product, with contiguous rows in B.
#[inline]
pub(super) unsafe fn cover<T: Entry>(job: &mut Job<T>, (rows, cols): (usize, usize), kernels: &Kernels<T>) {
    let vectors = kernels.vectors(cols);
    // SAFETY: the caller vouches for the product, and each arm's tiles exist.
    unsafe {
        if vectors > kernels.widest {
            cover_wide(job, (rows, cols), kernels);
        } else if rows > kernels.tallest_alone(vectors) {
            cover_column(job, (rows, cols), kernels);
        } else {
            kernels.tile(job, rows, cols);
        }
    }
}

/// Tiles of the usual width, and up to two last columns of others.
///
/// # Safety
/// As for [`cover`].
#[inline(never)]
unsafe fn cover_wide<T: Entry>(job: &mut Job<T>, (rows, cols): (usize, usize), kernels: &Kernels<T>) {
    let mut width = kernels.usual * kernels.lanes;
    let mut across = cols >> width.trailing_zeros();
    // One row of narrower tiles reads B once, where two rows of the usual ones would read it twice.
    if rows > kernels.tallest(kernels.usual) && rows <= kernels.tallest(3) {
        width = 3 * kernels.lanes;
        across = (cols >> kernels.lanes.trailing_zeros()) / 3;
    }
    // A lone last vector has too few sums to keep the multipliers busy, so it shares with the tile before it.
    if kernels.vectors(cols - across * width) == 1 {
        across -= 1;
    }
    let (left, first) = (across * width, (job.a, job.b, job.c));
    // Bands keep A in a cache for the last column.
    for band in steps(0..rows, if left == cols || rows < 6 * BAND { rows } else { 2 * BAND }) {
        (job.a, job.b, job.c) = first;
        job.move_down(band.start);
        // SAFETY: these columns of tiles make up this band of the caller's product.
        unsafe {
            job.across = across;
            if across > 0 {
                cover_column(job, (band.len(), width), kernels);
            }
            let (mut done, mut last) = (left, left);
            while done < cols {
                (job.b, job.c, job.across) = (job.b.add(last), job.c.add(last), 1);
                last = (next_share(kernels.vectors(cols - done), kernels.widest) * kernels.lanes).min(cols - done);
                cover_column(job, (band.len(), last), kernels);
                done += last;
            }
        }
    }
}

/// The fewest tiles, whose heights differ by at most one. Leaves the job at its place.
///
/// # Safety
/// `job` must be valid for `rows` rows, not zero, and `job.across` tiles of `cols` columns, a width that exists.
#[inline(never)]
unsafe fn cover_column<T: Entry>(job: &mut Job<T>, (rows, cols): (usize, usize), kernels: &Kernels<T>) {
    let count = rows.div_ceil(kernels.tallest(kernels.vectors(cols)));
    let (height, first) = (rows.div_ceil(count), (job.a, job.c));
    let lower = count * height - rows;
    job.down = count - lower;
    // SAFETY: these are the first of the caller's rows, in tiles no taller than the tallest.
    unsafe { kernels.tile(job, height, cols) };
    if lower > 0 {
        job.move_down(height * job.down);
        job.down = lower;
        // SAFETY: these are the rest. There are at least as many rows as tiles, so the height is not zero.
        unsafe { kernels.tile(job, height - 1, cols) };
        (job.a, job.c) = first;
    }
}

/// Adds the product of a strip to each of `targets`.
///
/// # Safety
/// At each target's offset from `strip.c` there must be a strip that nothing else touches, and the factors must be laid
/// out for the tiling of `kernels`.
pub(super) unsafe fn cover_strip<T: Entry>(
    mut strip: Strip<'_, T>,
    targets: &[Target<T>],
    conjugate: [bool; 2],
    kernels: &Kernels<T>,
) {
    let (c, a, width) = (strip.c.grid(), strip.a.grid(), kernels.tiling.cols);
    let b = Grid::new(strip.b.as_ptr(), (a.cols, width), (width as isize, 1));
    // Each row is on a page of its own. Misses of the TLB overlap only if they come together.
    for target in targets {
        (0..c.rows).for_each(|row| prefetch(c.at(row, 0).wrapping_offset(target.offset)));
    }
    let mut job = Job::new(c, a, b, targets[0].scaling, conjugate);
    let whole = if c.col_stride == 1 && c.rows == kernels.tiling.rows { c.cols / width } else { 0 };
    // SAFETY: the strip vouches for the factors, which are laid out as it says, and the caller for the targets.
    unsafe {
        if whole > 0 {
            let job = PackedJob { job: Job { across: whole, ..job }, targets, ahead: strip.ahead };
            kernels.packed_tiles[usize::from(a.col_stride == 1)](&job);
        }
        if let ([target], 1) = (targets, c.col_stride) {
            for cols in steps(whole * width..c.cols, width) {
                (job.b, job.c) = (b.start.add(cols.start * a.cols), c.at(0, cols.start).offset(target.offset));
                kernels.tile(&mut job, c.rows, cols.len());
            }
        } else if whole * width < c.cols {
            with_sums(strip.part(whole * width..c.cols, width), conjugate, kernels, &mut |c, sums| {
                for target in targets {
                    let c = Grid { start: c.grid().start.offset(target.offset), ..c.grid() };
                    target.scaling.merge(MatrixViewMut::from_grid(c), sums, c.cols);
                }
            });
        }
    }
}

/// Takes a part of the output, and its sums row after row.
type Receiver<'a, T> = &'a mut dyn FnMut(MatrixViewMut<'_, T>, &mut [T]);

/// Computes the product of a strip on the stack, a few tiles at a time.
#[inline(never)]
pub(crate) fn with_sums<T: Entry>(
    mut strip: Strip<'_, T>,
    conjugate: [bool; 2],
    kernels: &Kernels<T>,
    receive: Receiver<'_, T>,
) {
    let (mut buffer, tiling) = (Buffer::<[u8; SUMS]>::new(), kernels.tiling);
    let tiles = SUMS / size_of::<T>() / (tiling.rows * tiling.cols);
    for cols in steps(0..strip.c.cols(), tiles * tiling.cols) {
        let part = strip.part(cols, tiling.cols);
        let (c, shape @ (rows, cols)) = (part.c.grid(), part.c.shape());
        let sums = Grid::new(buffer.start::<T>(), shape, (cols as isize, 1));
        for row in 0..rows {
            steps(0..cols, CACHE_LINE / size_of::<T>()).for_each(|line| prefetch(c.at(row, line.end - 1)));
        }
        // SAFETY: the part fits the buffer and initialises it; `c` takes the place of the part's own view.
        unsafe {
            let target = Target { offset: 0, scaling: Scaling::overwrite() };
            cover_strip(Strip { c: MatrixViewMut::from_grid(sums), ..part }, &[target], conjugate, kernels);
            receive(MatrixViewMut::from_grid(c), std::slice::from_raw_parts_mut(buffer.start(), rows * cols));
        }
    }
}
