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

/// Runs a product with no empty side, in passes of the [`depth`] for it or for one that it is a block of.
#[inline(never)]
pub(super) fn multiply<T: Entry>(product: &mut Product<'_, T>, depth: usize, kernels: &Kernels<T>) {
    let (Sides { m, n, k }, line) = (product.sides(), CACHE_LINE / size_of::<T>());
    let (mut buffer, pitch) = (Buffer::<[u8; STACK]>::new(), (depth.div_ceil(line) | 1) * line);
    // A block never needs a copy where the whole does not.
    let (copies, is_far) = (is_copied(product.a.grid(), n), n.saturating_mul(k) > CACHED / size_of::<T>());
    assert!(product.b.grid().is_column_major() && (!copies || m * pitch * size_of::<T>() <= STACK));
    let (tallest, widest) = kernels.dot_shape;
    let mut out = [[T::zero(); DOT_COLS]; DOT_ROWS];
    for steps in steps(0..k, depth) {
        let part = product.part(0..n, steps);
        let (c, mut a, b) = (part.c.grid(), part.a.grid(), part.b.grid());
        if copies {
            // SAFETY: the rows fit the buffer by the assertion.
            a = unsafe { copied(a, buffer.start(), pitch, kernels) };
        }
        let mut left = 0;
        while left < n {
            let cols = next_share(n - left, widest);
            // The tiles of these columns share the prefetching of the next ones, unless B is at hand.
            let (mut top, mut next, last) =
                (0, left + cols, if is_far { n.min(left + cols + widest) - 1 } else { left });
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
                    ahead: [next, next + 1].map(|col| b.at(0, col.min(last)).cast_const()),
                    out: &raw mut out,
                };
                // SAFETY: the rows of `a` and the columns of `b` are contiguous, and the tile lies inside the product.
                unsafe {
                    kernels.dots(&job, rows);
                    let tile = MatrixViewMut::from_grid(c.block(top..top + rows, left..left + cols));
                    part.scaling.merge(tile, out.as_flattened(), DOT_COLS);
                }
                (top, next) = (top + rows, next + cols.div_ceil(3));
            }
            left += cols;
        }
    }
}
