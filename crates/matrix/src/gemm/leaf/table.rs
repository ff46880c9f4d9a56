//! The shapes of the tiles, which follow from the number of registers, and the instances of the leaves.

use sunder_simd::{Isa, Simd, Vector};

use super::{
    DOT_COLS, DOT_ROWS, Dots, Job, Kernels, Leaf, MAX_ROWS, Pack, PackedTile, Slivers, TURNED_COLS, Turned, Wide, dot,
    halves, pack, sliver, tile, transpose, turned,
};
use crate::gemm::{blocking::Tiling, scalar::Entry};

/// The instruction set whose vectors have [halves](super::halves). Its leaves serve AVX-512 too, where whole vectors
/// would be mostly masked off. Elsewhere it is never used.
#[cfg(target_arch = "x86_64")]
type Halved = sunder_simd::Avx2;
#[cfg(not(target_arch = "x86_64"))]
type Halved = sunder_simd::Portable;

const fn is_portable<S: Simd>() -> bool {
    matches!(S::ISA, Isa::Portable)
}

/// The most rows of accumulators that leave registers for a row of B and an entry of A; 0 if there is no such tile.
const fn tallest<S: Simd>(vectors: usize) -> usize {
    match (is_portable::<S>(), S::REGISTERS, vectors) {
        // Without a fused multiply-add, the products need registers too.
        (true, _, ..=2) | (false, 16, 3) => 4,
        (false, 16, 2) | (false, 32, 4) => 6,
        (false, 16, 1) | (false, 32, _) => 8,
        _ => 0,
    }
}

/// As [`tallest`], for a tile that is the whole product. The halves of a narrow one would have too few sums to keep the
/// multipliers busy. Among others it would gain nothing, and its rows of A could overfill a set of the cache.
const fn tallest_alone<S: Simd>(vectors: usize) -> usize {
    if matches!(S::ISA, Isa::Avx512) && vectors <= 2 { MAX_ROWS } else { tallest::<S>(vectors) }
}

/// The rows of accumulators and the vectors of a packed tile. B comes from L2, so taller is better than wider.
const fn packed_shape<S: Simd>() -> (usize, usize) {
    let vectors = if S::REGISTERS == 16 { 2 } else { 3 };
    (tallest::<S>(vectors), vectors)
}

/// The tile of packed products.
pub(crate) const fn tiling<T: Entry, S: Simd>() -> Tiling {
    let (rows, vectors) = packed_shape::<S>();
    let cols = vectors * <Wide<T, S>>::LANES / T::PARTS;
    Tiling { rows: rows / T::PARTS, cols, entry_bytes: size_of::<T>(), weight: T::WEIGHT }
}

impl<T: Entry> Kernels<T> {
    pub(super) const fn new<S: Simd>() -> Self {
        macro_rules! by_shape {
            ($($rows:literal)*) => {
                [$([tiles::<T, S, $rows, 1>(), tiles::<T, S, $rows, 2>(), tiles::<T, S, $rows, 3>(), tiles::<T, S, $rows, 4>()]),*]
            };
        }
        macro_rules! by_vectors {
            ($rows:ident) => {
                [$rows::<S>(1) / T::PARTS, $rows::<S>(2) / T::PARTS, $rows::<S>(3) / T::PARTS, $rows::<S>(4) / T::PARTS]
            };
        }
        let (packed_tiles, [panels_of_a, panels_of_b]) = match packed_shape::<S>() {
            (8, 3) => packed_leaves::<T, S, 8, 3>(),
            (6, 2) => packed_leaves::<T, S, 6, 2>(),
            (4, 2) => packed_leaves::<T, S, 4, 2>(),
            _ => panic!("a packed tile of a new shape"),
        };
        let (widest, dot_shapes) = match S::REGISTERS {
            _ if is_portable::<S>() => (2, [(1, 2); 2]),
            16 => (3, [(4 / T::PARTS, 3); 2]),
            _ => (4, [(4 / T::PARTS, DOT_COLS), (DOT_ROWS / T::PARTS, 4)]),
        };
        let (lanes, halved) = (<Wide<T, S>>::LANES / T::PARTS, <Wide<T, Halved>>::LANES / T::PARTS);
        Self {
            lanes,
            usual: S::REGISTERS / 8,
            widest,
            tallest: by_vectors!(tallest),
            tallest_alone: by_vectors!(tallest_alone),
            unmasked: if halves::can_gather::<S>() { halved / 2..halved + 1 } else { lanes..lanes + 1 },
            tiles: by_shape!(1 2 3 4 5 6 7 8 9 10 11 12),
            tiling: tiling::<T, S>(),
            packed_tiles,
            dot_shapes,
            dots: [
                dots::<T, S, 1>(),
                dots::<T, S, 2>(),
                dots::<T, S, 3>(),
                dots::<T, S, 4>(),
                dots::<T, S, 5>(),
                dots::<T, S, 6>(),
            ],
            copy_rows: pack::copy_rows::<T::Real, S>,
            copy_columns: match S::ISA {
                Isa::Portable => transpose::gather::<T>,
                Isa::Avx512 => transpose::by_either::<T, S, Halved>,
                _ => transpose::copy_columns::<T, S>,
            },
            turned: turned::<T, S>(),
            slivers: slivers::<T, S>(),
            panels_of_a,
            panels_of_b,
        }
    }
}

const fn packed_leaves<T: Entry, S: Simd, const ROWS: usize, const VECTORS: usize>()
-> ([PackedTile<T>; 2], [Pack<T::Real>; 2]) {
    let tiles = [tile::packed::<T, S, ROWS, VECTORS, false>, tile::packed::<T, S, ROWS, VECTORS, true>];
    let of_a = match S::ISA {
        Isa::Avx512 if ROWS < <Wide<T, S>>::LANES => pack::panels::<T::Real, Halved, ROWS, 0>,
        _ => pack::panels::<T::Real, S, ROWS, 0>,
    };
    (tiles, [of_a, pack::panels::<T::Real, S, 0, VECTORS>])
}

const fn tiles<T: Entry, S: Simd, const ROWS: usize, const VECTORS: usize>() -> [Leaf<Job<T>>; 2] {
    if !ROWS.is_multiple_of(T::PARTS) || ROWS > tallest_alone::<S>(VECTORS) {
        [absent; 2]
    } else if is_portable::<S>() {
        let pieced = tile::pieced::<T, S, ROWS, VECTORS>;
        [pieced, if ROWS == 4 && VECTORS == 2 { tile::unpacked::<T, S, ROWS, VECTORS, false> } else { pieced }]
    } else if <Wide<T, S>>::LANES == T::PARTS {
        // No vector is ever partial.
        [tile::unpacked::<T, S, ROWS, VECTORS, false>; 2]
    } else if VECTORS > 1 || ROWS > tallest::<S>(VECTORS) {
        // Being ready for a partial vector costs these nothing, or they are too tall for the leaves of halves.
        [tile::unpacked::<T, S, ROWS, VECTORS, true>; 2]
    } else if matches!(S::ISA, Isa::Avx2) && <Wide<T, S>>::LANES == 2 * T::PARTS {
        // A half is one entry.
        [tile::unpacked::<T, S, ROWS, VECTORS, false>; 2]
    } else if halves::can_gather::<S>() {
        [tile::unpacked::<T, S, ROWS, VECTORS, true>, tile::unpacked::<T, Halved, ROWS, VECTORS, false>]
    } else {
        [tile::unpacked::<T, S, ROWS, VECTORS, true>, tile::unpacked::<T, S, ROWS, VECTORS, false>]
    }
}

const fn turned<T: Entry, S: Simd>() -> Option<Turned<T>> {
    use turned::tile;
    const WIDE: usize = 2 * TURNED_COLS;
    match (S::ISA, T::PARTS) {
        (Isa::Avx512, 1) => Some(Turned {
            wide: [tile::<T, S, WIDE, 1, false>, tile::<T, S, WIDE, 2, false>],
            narrow: [tile::<T, S, TURNED_COLS, 1, false>, tile::<T, S, TURNED_COLS, 4, false>],
            wide_part: [tile::<T, S, WIDE, 1, true>, tile::<T, S, WIDE, 2, true>],
            narrow_part: [tile::<T, S, TURNED_COLS, 1, true>, tile::<T, S, TURNED_COLS, 4, true>],
            low: tile::<T, Halved, TURNED_COLS, 1, false>,
        }),
        _ => None,
    }
}

const fn slivers<T: Entry, S: Simd>() -> Option<Slivers<T>> {
    match (S::ISA, T::PARTS) {
        (Isa::Avx512, 1) => Some(Slivers {
            by_steps: [sliver::by_steps::<T, S, 2>, sliver::by_steps::<T, S, 4>],
            by_rows: [sliver::by_rows::<T, S, 2>, sliver::by_rows::<T, S, 4>],
        }),
        _ => None,
    }
}

const fn dots<T: Entry, S: Simd, const ROWS: usize>() -> [Leaf<Dots<T>>; DOT_COLS / 2] {
    match S::REGISTERS {
        _ if !ROWS.is_multiple_of(T::PARTS) || is_portable::<S>() && ROWS > T::PARTS => [absent; 3],
        _ if is_portable::<S>() => [dot::tile::<T, S, ROWS, 2>, absent, absent],
        16 if ROWS > 4 => [absent; 3],
        16 => [dot::tile::<T, S, ROWS, 2>, dot::tile::<T, S, ROWS, 3>, absent],
        _ if ROWS > 4 => [dot::tile::<T, S, ROWS, 4>, dot::tile::<T, S, ROWS, 4>, absent],
        _ => [dot::tile::<T, S, ROWS, 2>, dot::tile::<T, S, ROWS, 4>, dot::tile::<T, S, ROWS, 6>],
    }
}

fn absent<J>(_: &J) {
    unreachable!("a tile of this shape does not fit the registers")
}
