//! The vector code of gemm: one generic body for each leaf, and a table of their instances for each instruction set.
//!
//! Everything above this folder is compiled once for each type, and reaches the processor only through [`Kernels`].

/// Repeats the body for each index below a constant of at most 8, so that arrays of vectors stay in registers.
macro_rules! unroll {
    ($index:ident < $count:expr => $body:block) => {
        unroll!(@each $index, $count, $body, 0 1 2 3 4 5 6 7)
    };
    (@each $index:ident, $count:expr, $body:block, $($value:literal)*) => {{$(
        if const { $value < $count } {
            let $index: usize = $value;
            $body
        }
    )*}};
}

mod dot;
mod lanes;
mod pack;
mod tile;

pub(crate) use dot::{Dots, MAX_DOTS};
pub(crate) use pack::{Source, Term};
use sunder_simd::{Arch, Isa, Real, Simd, Vector, with_token};
pub(crate) use tile::{Job, PackedJob, Target};

use super::{blocking::Tiling, scalar::Entry};

/// The most rows of accumulators in a tile. A complex row takes two.
const MAX_ROWS: usize = 8;
const MAX_VECTORS: usize = 4;
/// The most bytes in a row of a tile.
pub(crate) const MAX_TILE_WIDTH: usize = MAX_VECTORS * 64;
/// The most bytes in a tile.
pub(crate) const MAX_TILE: usize = MAX_ROWS * MAX_TILE_WIDTH;

type Wide<T, S> = <<T as Entry>::Real as Real>::Vector<S>;
type Leaf<J> = unsafe fn(&J);
type PackedTile<T> = unsafe fn(&PackedJob<'_, T>);
type Pack<T> = unsafe fn(&Source<'_, T>, *mut T, usize);

/// The leaves for one type on an instruction set that this processor has.
pub(crate) struct Kernels<T: Entry> {
    /// The entries in a vector, a power of two.
    pub lanes: usize,
    /// The most vectors in a row of an unpacked tile.
    pub widest: usize,
    /// The most rows of an unpacked tile, by its vectors less one.
    tallest: [usize; MAX_VECTORS],
    /// By rows of accumulators less one, vectors less one, and whether the last vector is partial.
    tiles: [[[Leaf<Job<T>>; 2]; MAX_VECTORS]; MAX_ROWS],
    /// The tile of packed products.
    pub tiling: Tiling,
    /// By whether the rows of A are contiguous, or else packed in panels.
    pub packed_tiles: [PackedTile<T>; 2],
    /// The most rows and columns of a tile of dot products.
    pub dot_shape: (usize, usize),
    /// By rows of accumulators less one, and columns less one.
    dots: [[Leaf<Dots<T>>; MAX_DOTS]; MAX_DOTS],
    copy_rows: Pack<T>,
    copy_columns: Pack<T>,
    /// Packs the transpose of a column-major block of A, whose rows are a whole number of tiles.
    pub panels_of_a: Pack<T>,
    /// Packs a row-major block of B, whose columns are a whole number of tiles.
    pub panels_of_b: Pack<T>,
}

impl<T: Entry> Kernels<T> {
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

    /// The most rows of a tile in a product with `cols` columns, at least one.
    #[inline]
    pub fn tallest(&self, cols: usize) -> usize {
        self.tallest[self.vectors(cols).min(self.widest) - 1]
    }

    /// Runs `job` on a tile of `rows` by `cols`.
    ///
    /// # Safety
    /// As [`Job`] says, and the tile must be within [`Kernels::widest`] and [`Kernels::tallest`].
    #[inline]
    pub unsafe fn tile(&self, job: &mut Job<T>, rows: usize, cols: usize) {
        let before_last = self.vectors(cols) - 1;
        job.last_lanes = (cols - before_last * self.lanes) * T::PARTS;
        let partial = cols & (self.lanes - 1) != 0;
        let leaf = self.tiles[(rows * T::PARTS - 1) % MAX_ROWS][before_last % MAX_VECTORS][usize::from(partial)];
        // SAFETY: the table was found with a token, and the caller vouches for the job.
        unsafe { leaf(job) }
    }

    /// Runs `job` on a tile of `rows` by `cols` dot products.
    ///
    /// # Safety
    /// As [`Dots`] says, and the tile must be within [`Kernels::dot_shape`].
    #[inline]
    pub unsafe fn dots(&self, job: &Dots<T>, rows: usize, cols: usize) {
        // SAFETY: the table was found with a token, and the caller vouches for the job.
        unsafe { self.dots[rows * T::PARTS - 1][cols - 1](job) }
    }

    /// Writes `source` as rows that start `pitch` entries apart.
    ///
    /// # Safety
    /// `source` must be readable, and `to` writable for its rows, each rounded up to whole vectors.
    #[inline]
    pub unsafe fn copy(&self, source: &Source<'_, T>, to: *mut T, pitch: usize) {
        let Source { grid, .. } = source;
        // SAFETY: the table was found with a token, the layout is as each leaf needs, and the caller vouches for memory.
        unsafe {
            if grid.is_row_major() {
                (self.copy_rows)(source, to, pitch);
            } else if grid.is_column_major() && grid.rows * grid.cols > 2 * self.lanes {
                (self.copy_columns)(source, to, pitch);
            } else {
                source.gather(to, pitch);
            }
        }
    }

    const fn new<S: Simd>() -> Self {
        macro_rules! table {
            ($leaf:ident, [$($rows:literal)*], $cols:tt) => { [$(table!(@row $leaf, $rows, $cols)),*] };
            (@row $leaf:ident, $rows:literal, [$($cols:literal)*]) => { [$($leaf::<T, S, $rows, $cols>()),*] };
        }
        let (packed_tiles, panels_of_a, panels_of_b) = match packed_shape::<S>() {
            (8, 3) => packed_leaves::<T, S, 8, 3>(),
            (6, 2) => packed_leaves::<T, S, 6, 2>(),
            (4, 2) => packed_leaves::<T, S, 4, 2>(),
            _ => panic!("a packed tile of a new shape"),
        };
        let lanes = <Wide<T, S>>::LANES / T::PARTS;
        let (narrow, wide) = (tallest::<S>(1) / T::PARTS, tallest::<S>(MAX_VECTORS) / T::PARTS);
        Self {
            lanes,
            widest: S::REGISTERS / 8,
            tallest: [narrow, narrow, narrow, wide],
            tiles: table!(tiles, [1 2 3 4 5 6 7 8], [1 2 3 4]),
            tiling: tiling::<T, S>(),
            packed_tiles,
            dot_shape: (MAX_DOTS / T::PARTS, dot_columns::<S>()),
            dots: table!(dots, [1 2 3 4], [1 2 3 4]),
            copy_rows: pack::copy_rows::<T, S>,
            copy_columns: pack::copy_columns::<T, S>,
            panels_of_a,
            panels_of_b,
        }
    }
}

/// The most rows of accumulators that leave registers for a row of B and an entry of A.
const fn tallest<S: Simd>(vectors: usize) -> usize {
    match S::ISA {
        // Without a fused multiply-add, the products need registers too.
        Isa::Portable => 4,
        _ if S::REGISTERS == 16 || vectors == MAX_VECTORS => 6,
        _ => MAX_ROWS,
    }
}

/// The rows of accumulators and the vectors of a packed tile. B comes from L2, so taller is better than wider.
const fn packed_shape<S: Simd>() -> (usize, usize) {
    (tallest::<S>(1), if S::REGISTERS == 16 { 2 } else { 3 })
}

/// The tile of packed products.
pub(crate) const fn tiling<T: Entry, S: Simd>() -> Tiling {
    let (rows, vectors) = packed_shape::<S>();
    let cols = vectors * <Wide<T, S>>::LANES / T::PARTS;
    Tiling { rows: rows / T::PARTS, cols, entry_bytes: size_of::<T>(), weight: T::WEIGHT }
}

const fn packed_leaves<T: Entry, S: Simd, const ROWS: usize, const VECTORS: usize>()
-> ([PackedTile<T>; 2], Pack<T>, Pack<T>) {
    let tiles = [tile::packed::<T, S, ROWS, VECTORS, false>, tile::packed::<T, S, ROWS, VECTORS, true>];
    (tiles, pack::panels_of_a::<T, S, ROWS>, pack::panels_of_b::<T, S, VECTORS>)
}

const fn dot_columns<S: Simd>() -> usize {
    match S::ISA {
        Isa::Portable => 2,
        _ if S::REGISTERS == 16 => 3,
        _ => MAX_DOTS,
    }
}

const fn tiles<T: Entry, S: Simd, const ROWS: usize, const VECTORS: usize>() -> [Leaf<Job<T>>; 2] {
    if !ROWS.is_multiple_of(T::PARTS) || ROWS > tallest::<S>(VECTORS) || VECTORS > S::REGISTERS / 8 {
        [absent; 2]
    } else if matches!(S::ISA, Isa::Avx512) {
        // Masks cost nothing here.
        [tile::unpacked::<T, S, ROWS, VECTORS, true>; 2]
    } else if <Wide<T, S>>::LANES == T::PARTS {
        [tile::unpacked::<T, S, ROWS, VECTORS, false>; 2]
    } else {
        [tile::unpacked::<T, S, ROWS, VECTORS, false>, tile::unpacked::<T, S, ROWS, VECTORS, true>]
    }
}

const fn dots<T: Entry, S: Simd, const ROWS: usize, const COLS: usize>() -> Leaf<Dots<T>> {
    if ROWS.is_multiple_of(T::PARTS) && COLS <= dot_columns::<S>() { dot::tile::<T, S, ROWS, COLS> } else { absent }
}

fn absent<J>(_: &J) {
    unreachable!("a tile of this shape does not fit the registers")
}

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
