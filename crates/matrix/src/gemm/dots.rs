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
    view::Sides,
};

/// The steps in a pass: whole cache lines, as many as let A be copied.
pub(super) fn depth<T: Entry>(sides: Sides) -> usize {
    let line = CACHE_LINE / size_of::<T>();
    even_step(sides.k.div_ceil(line), STACK / CACHE_LINE / sides.m - 1) * line
}

/// Runs a product with no empty side, in passes of the [`depth`] for it or for a higher one.
#[inline(never)]
pub(super) fn multiply<T: Entry>(product: &mut Product<'_, T>, depth: usize, kernels: &Kernels<T>) {
    let (Sides { m, n, k }, line) = (product.sides(), CACHE_LINE / size_of::<T>());
    let (mut buffer, pitch) = (Buffer::<[u8; STACK]>::new(), (depth.div_ceil(line) | 1) * line);
    assert!(product.b.grid().is_column_major() && m * pitch * size_of::<T>() <= STACK);
    let (tallest, widest) = kernels.dot_shape;
    let mut out = [[T::zero(); DOT_COLS]; DOT_ROWS];
    for steps in steps(0..k, depth) {
        let part = product.part(0..n, steps);
        let (c, mut a, b) = (part.c.grid(), part.a.grid(), part.b.grid());
        // A copy is aligned, which pays when it is read often.
        if !a.is_row_major() || m > 1 && n > 8 * widest {
            // SAFETY: the rows fit the buffer by the assertion.
            a = unsafe { copied(a, buffer.start(), pitch, kernels) };
        }
        let mut left = 0;
        while left < n {
            let cols = next_share(n - left, widest);
            let (mut top, mut next) = (0, left + cols);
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
                    ahead: b.at(0, next.min(left + cols + widest - 1)),
                    out: &raw mut out,
                };
                // SAFETY: the rows of `a` and the columns of `b` are contiguous, and the tile lies inside the product.
                unsafe {
                    kernels.dots(&job, rows);
                    let tile = MatrixViewMut::from_grid(c.block(top..top + rows, left..left + cols));
                    part.scaling.merge(tile, out.as_flattened(), DOT_COLS);
                }
                (top, next) = (top + rows, next + 1);
            }
            left += cols;
        }
    }
}
