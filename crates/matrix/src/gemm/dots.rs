//! A few rows of A against a column-major B: each entry of C is a dot product of contiguous vectors. No heap is used.

use super::{
    Product,
    blocking::CACHE_LINE,
    leaf::{DOT_COLS, DOT_ROWS, Dots, Kernels},
    scalar::Entry,
    tiles::{Buffer, STACK, copied},
};
use crate::{
    MatrixViewMut,
    cuts::{even_step, next_share, steps},
    view::{Grid, Sides},
};

/// The bytes of a factor that are taken to stay in L2.
const CACHED: usize = 512 << 10;
/// The bytes by which prefetching leads in columns that only one tile reads.
const LEAD: usize = 2 << 10;
/// The columns of B from which an aligned copy of several rows of A pays.
const MANY_COLUMNS: usize = 32;

fn is_copied<T>(a: Grid<T>, cols: usize) -> bool {
    !a.is_row_major() || a.rows > 1 && cols >= MANY_COLUMNS
}

/// The steps in a pass over `a` and `cols` columns: whole cache lines, as many as let A be copied or stay in L2.
pub(super) fn depth<T: Entry>(a: Grid<T>, cols: usize) -> usize {
    let (line, room) = (CACHE_LINE / size_of::<T>(), if is_copied(a, cols) { STACK } else { CACHED });
    even_step(a.cols.div_ceil(line), room / CACHE_LINE / a.rows - 1) * line
}

/// The most rows and columns of a tile. A taller one reads B less often, but has idle columns if there are few.
#[inline]
pub(super) fn tile_shape<T: Entry>((rows, cols): (usize, usize), kernels: &Kernels<T>) -> (usize, usize) {
    let [wide, tall] = kernels.dot_shapes;
    if cols >= 2 * wide.1 && rows.div_ceil(tall.0) < rows.div_ceil(wide.0) { tall } else { wide }
}

/// Runs a product with no empty side, in passes of the [`depth`] for it or for one that it is a block of.
#[inline(never)]
pub(super) fn multiply<T: Entry>(product: &mut Product<'_, T>, depth: usize, kernels: &Kernels<T>) {
    let (Sides { m, n, k }, line) = (product.sides(), CACHE_LINE / size_of::<T>());
    let (mut buffer, pitch) = (Buffer::<[u8; STACK]>::new(), (depth.div_ceil(line) | 1) * line);
    // A block never needs a copy where the whole does not.
    let (copies, is_far) = (is_copied(product.a.grid(), n), n.saturating_mul(k) > CACHED / size_of::<T>());
    assert!(product.b.grid().is_column_major() && (!copies || m * pitch * size_of::<T>() <= STACK));
    let (tallest, widest) = tile_shape((m, n), kernels);
    let tiles = m.div_ceil(tallest);
    let mut out = [[T::zero(); DOT_COLS]; DOT_ROWS];
    for steps in steps(0..k, depth) {
        let part = product.part(0..n, steps);
        let (c, mut a, b) = (part.c.grid(), part.a.grid(), part.b.grid());
        if copies {
            // SAFETY: the rows fit the buffer by the assertion.
            a = unsafe { copied(a, buffer.start(), pitch, kernels) };
        }
        let run = a.cols * size_of::<T>();
        let (mut left, share) = (0, run / tiles);
        while left < n {
            let cols = next_share(n - left, widest);
            // Prefetching runs down these columns and on into the next. Several tiles share the next ones among them.
            let (mut top, mut ahead) = (0, if tiles == 1 { run.min(LEAD) } else { run });
            let gap = b.offset(0, cols).wrapping_sub_unsigned(a.cols).wrapping_mul(size_of::<T>() as isize);
            let is_prefetched = is_far && (tiles == 1 || left + cols < n);
            let interval = if is_prefetched { tiles * line / kernels.lanes } else { usize::MAX };
            while top < m {
                let rows = next_share(m - top, tallest);
                let job = Dots {
                    a: a.at(top, 0),
                    b: b.at(0, left),
                    a_stride: a.row_stride,
                    b_stride: b.col_stride,
                    cols,
                    depth: a.cols,
                    conjugate: part.conjugate,
                    interval,
                    ahead,
                    gap,
                    out: &raw mut out,
                };
                // SAFETY: the rows of `a` and the columns of `b` are contiguous, and the tile lies inside the product.
                unsafe {
                    kernels.dots(&job, rows);
                    let tile = MatrixViewMut::from_grid(c.block(top..top + rows, left..left + cols));
                    part.scaling.merge(tile, out.as_flattened(), DOT_COLS);
                }
                (top, ahead) = (top + rows, ahead + share);
            }
            left += cols;
        }
    }
}
