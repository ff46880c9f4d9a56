//! The vector code of gemm: one generic body for each leaf, and a table of their instances for each instruction set.
//!
//! Everything above this folder is compiled once for each type, and reaches the processor only through [`Kernels`].

/// Repeats the body for each constant index below a constant of at most 12. Arrays of vectors then stay in registers,
/// and what an instance does not need never reaches the optimiser.
macro_rules! unroll {
    ($index:ident < $count:expr => $body:block) => {{
        const { assert!($count <= 12, "more steps than `unroll!` has copies") };
        unroll!(@each $index, $count, $body, 0 1 2 3 4 5 6 7 8 9 10 11)
    }};
    (@each $index:ident, $count:expr, $body:block, $($value:literal)*) => {{$(
        if const { $value < $count } {
            const $index: usize = $value;
            $body
        }
    )*}};
}

mod ahead;
mod dot;
mod halves;
mod lanes;
mod pack;
mod parts;
mod sliver;
mod source;
mod sums;
mod table;
mod tile;
mod transpose;
mod turned;

use std::ops::Range;

pub(crate) use ahead::Ahead;
pub(crate) use dot::{DOT_COLS, DOT_ROWS, Dots};
pub(crate) use sliver::{SLIVER_SUMS, Slivers};
pub(crate) use source::{Source, Term};
use sunder_simd::{Arch, Real, Simd, with_token};
pub(crate) use table::tiling;
pub(crate) use tile::{Job, PackedJob, Target};
pub(crate) use turned::{TURNED_COLS, Turned};

use super::{blocking::Tiling, scalar::Entry};

/// The most rows of accumulators in a tile. A complex row takes two.
const MAX_ROWS: usize = 12;
pub(crate) const MAX_VECTORS: usize = 4;
/// The most bytes in a row of a tile.
pub(crate) const MAX_TILE_WIDTH: usize = MAX_VECTORS * 64;

pub(crate) type Wide<T, S> = <<T as Entry>::Real as Real>::Vector<S>;
pub(super) type Leaf<J> = unsafe fn(&J);
type PackedTile<T> = unsafe fn(&PackedJob<'_, T>);
type Pack<T> = unsafe fn(&Source<T>, *mut T, usize);

/// The leaves for one type on an instruction set that this processor has.
pub(crate) struct Kernels<T: Entry> {
    /// The entries in a vector, a power of two.
    pub lanes: usize,
    /// The vectors in a row of the best unpacked tile, a power of two.
    pub usual: usize,
    /// The most vectors in a row of any tile.
    pub widest: usize,
    /// The most rows of an unpacked tile, by its vectors less one.
    tallest: [usize; MAX_VECTORS],
    /// The same for a tile that is the whole product.
    tallest_alone: [usize; MAX_VECTORS],
    /// The entries in a last vector that have leaves of their own, which need no mask.
    unmasked: Range<usize>,
    /// By rows of accumulators less one, vectors less one, and whether the last vector is `unmasked`.
    tiles: [[[Leaf<Job<T>>; 2]; MAX_VECTORS]; MAX_ROWS],
    /// Both for real entries on AVX-512.
    pub turned: Option<Turned<T>>,
    pub slivers: Option<Slivers<T>>,
    /// The tile of packed products.
    pub tiling: Tiling,
    /// By whether the rows of A are contiguous, or else packed in panels.
    pub packed_tiles: [PackedTile<T>; 2],
    /// The most rows and columns of a wide tile of dot products, and of a tall one.
    pub dot_shapes: [(usize, usize); 2],
    /// By rows of accumulators less one, and pairs of columns less one.
    dots: [[Leaf<Dots<T>>; DOT_COLS / 2]; DOT_ROWS],
    copy_rows: Pack<T::Real>,
    copy_columns: Pack<T>,
    panels_of_a: Pack<T::Real>,
    panels_of_b: Pack<T::Real>,
}

impl<T: Entry> Kernels<T> {
    /// Whether a vector is less than a cache line.
    #[inline]
    pub fn are_narrow(&self) -> bool {
        self.lanes * size_of::<T>() < super::blocking::CACHE_LINE
    }

    #[inline]
    pub fn of(arch: Arch) -> &'static Self {
        #[inline]
        fn table<T: Entry, S: Simd>(_: S) -> &'static Kernels<T> {
            const { &Kernels::new::<S>() }
        }
        with_token!(arch, |simd| table(simd))
    }

    /// The vectors that `cols` entries take.
    #[inline]
    pub fn vectors(&self, cols: usize) -> usize {
        (cols + self.lanes - 1) >> self.lanes.trailing_zeros()
    }

    /// The most rows of a tile of `vectors` vectors, from 1 to [`Kernels::widest`].
    #[inline]
    pub fn tallest(&self, vectors: usize) -> usize {
        self.tallest[(vectors - 1) % MAX_VECTORS]
    }

    /// As [`Kernels::tallest`], for a tile that is the whole product.
    #[inline]
    pub fn tallest_alone(&self, vectors: usize) -> usize {
        self.tallest_alone[(vectors - 1) % MAX_VECTORS]
    }

    /// Runs `job` on tiles of `rows` by `cols`.
    ///
    /// # Safety
    /// As [`Job`] says, and the tile must be within [`Kernels::widest`] and [`Kernels::tallest_alone`].
    #[inline]
    pub unsafe fn tile(&self, job: &mut Job<T>, rows: usize, cols: usize) {
        let (before_last, in_last) = ((cols - 1) >> self.lanes.trailing_zeros(), ((cols - 1) & (self.lanes - 1)) + 1);
        job.last_lanes = in_last * T::PARTS;
        let leaves = &self.tiles[(rows * T::PARTS - 1).min(MAX_ROWS - 1)][before_last % MAX_VECTORS];
        // SAFETY: the table was found with a token, and the caller vouches for the job.
        unsafe { leaves[usize::from(self.unmasked.contains(&in_last))](job) }
    }

    /// Runs `job` on a tile of dot products with `rows` rows.
    ///
    /// # Safety
    /// As [`Dots`] says, and the tile must be within one of [`Kernels::dot_shapes`].
    #[inline]
    pub unsafe fn dots(&self, job: &Dots<T>, rows: usize) {
        // SAFETY: the table was found with a token, and the caller vouches for the job.
        unsafe { self.dots[rows * T::PARTS - 1][(job.cols - 1) / 2](job) }
    }

    /// Writes `source` as rows that start `pitch` entries apart.
    ///
    /// # Safety
    /// `source` must be readable, and `to` writable for its rows, each rounded up to whole vectors.
    #[inline]
    pub unsafe fn copy(&self, source: &Source<T>, to: *mut T, pitch: usize) {
        let Source { grid, .. } = source;
        // SAFETY: the table was found with a token, the layout is as each leaf needs, and the caller vouches for memory.
        unsafe {
            if grid.is_row_major() {
                (self.copy_rows)(&source.reals(), to.cast(), pitch * T::PARTS);
            } else if grid.is_column_major() && grid.rows >= transpose::LEAST_HEIGHT / size_of::<T>() {
                (self.copy_columns)(source, to, pitch);
            } else {
                source.gather(to, pitch);
            }
        }
    }

    /// Writes the transpose of a block of A as dense panels, as wide as the tiling is high, `step` entries apart.
    ///
    /// # Safety
    /// `source` must be readable, row-major and whole panels wide, and the panels writable.
    pub unsafe fn panels_of_a(&self, source: &Source<T>, to: *mut T, step: usize) {
        // SAFETY: the table was found with a token, and the caller vouches for the rest.
        unsafe { (self.panels_of_a)(&source.reals(), to.cast(), step * T::PARTS) }
    }

    /// Writes a block of B as dense panels of the tiling's width, `step` entries apart.
    ///
    /// # Safety
    /// As for [`Kernels::panels_of_a`].
    pub unsafe fn panels_of_b(&self, source: &Source<T>, to: *mut T, step: usize) {
        // SAFETY: the table was found with a token, and the caller vouches for the rest.
        unsafe { (self.panels_of_b)(&source.reals(), to.cast(), step * T::PARTS) }
    }
}

/// The same pointer or integer, of which the optimiser then knows nothing.
macro_rules! opaque {
    ($value:expr) => {{
        #[allow(unused_mut)]
        let mut value = $value;
        #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
        #[allow(unused_unsafe, clippy::pointers_in_nomem_asm_block)]
        // SAFETY: the assembly is empty.
        unsafe {
            std::arch::asm!("/* {} */", inout(reg) value, options(nomem, nostack, preserves_flags))
        };
        value
    }};
}
use opaque;

/// The token that a table was found with. The leaves are plain function pointers, so they cannot be handed it.
///
/// # Safety
/// The processor must have the instruction set of `S`.
#[inline(always)]
unsafe fn token<S: Simd>() -> S {
    const { assert!(size_of::<S>() == 0) };
    // SAFETY: a token has no bytes, and the caller vouches for what it proves.
    unsafe { std::mem::zeroed() }
}
