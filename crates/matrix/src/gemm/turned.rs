//! Real products whose tiles hold columns of C, and turn them into rows in registers.
//!
//! If the columns of A are contiguous, they can be loaded as vectors while B is broadcast. That spares a small product
//! the copy of a column-major B, and fills the lanes where the rows of C are short. Each entry is summed as in any other
//! tile, so a product may be shared between both kinds.

use super::{
    leaf::{Job, Kernels, TURNED_COLS},
    scalar::Entry,
};
use crate::cuts::steps;

/// The rows of C above which a copy of B is used often enough to be cheaper than turning, and the most columns.
const SMALL: usize = 64;
/// The rows of C that stay in L1 until all their columns are written: whole tiles of every shape.
const BAND: usize = 128;

/// How many of the first rows are better turned, of the product of `job` with the entries in a row of B `b_step` apart.
#[inline]
pub(super) fn rows<T: Entry>(job: &Job<T>, b_step: isize, (rows, cols): (usize, usize), kernels: &Kernels<T>) -> usize {
    let Some(turned) = &kernels.turned else { return 0 };
    let whole = rows & !(kernels.lanes - 1);
    let pays = match rows > SMALL {
        true => cols < kernels.lanes || cols == turned.cols[0],
        false => b_step != 1 && whole == rows && cols <= SMALL,
    };
    if pays && job.a_strides.0 == 1 && cols.is_multiple_of(TURNED_COLS) { whole } else { 0 }
}

/// Computes the first `rows` rows, and leaves the job spent.
///
/// # Safety
/// `job` must be valid for the product but for `b_step`, and `rows` be what [`rows`] says and not zero.
#[inline(never)]
pub(super) unsafe fn cover<T: Entry>(
    job: &mut Job<T>,
    b_step: isize,
    (rows, cols): (usize, usize),
    kernels: &Kernels<T>,
) {
    let Some(turned) = &kernels.turned else { unreachable!("no rows are turned") };
    let Job { a, b, c, a_strides, b_stride, c_stride, .. } = *job;
    (job.a_strides, job.b_stride) = ((b_step, b_stride), a_strides.1);
    for band in steps(0..rows, BAND) {
        let mut left = 0;
        for shape in 0..2 {
            let (leaves, width, vectors) = (turned.leaves[shape], turned.cols[shape], turned.vectors[shape]);
            job.down = (cols - left) >> width.trailing_zeros();
            if job.down == 0 {
                continue;
            }
            let mut top = band.start;
            for (leaf, height) in leaves.into_iter().zip([vectors * kernels.lanes, kernels.lanes]) {
                job.across = (band.end - top) >> height.trailing_zeros();
                if job.across > 0 {
                    // SAFETY: the table was found with a token, and these tiles lie inside the caller's product.
                    unsafe {
                        (job.a, job.b) = (b.offset(left as isize * b_step), a.add(top));
                        job.c = c.offset(top as isize * c_stride).add(left);
                        leaf(job);
                    }
                }
                top += job.across * height;
            }
            left += job.down * width;
        }
    }
}
