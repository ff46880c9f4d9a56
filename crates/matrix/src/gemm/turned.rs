//! Real products whose tiles hold columns of C, and turn them into rows in registers.
//!
//! If the columns of A are contiguous, they can be loaded as vectors while B is broadcast. That spares a small product
//! the copy of a column-major B, and fills the lanes where the rows of C are short. Each entry is summed as in any other
//! tile, so a product may be shared between both kinds.

use super::{
    leaf::{Job, Kernels, Leaf, TURNED_COLS, Turned},
    scalar::Entry,
};
use crate::cuts::steps;

/// The rows of C above which a copy of B is used often enough to be cheaper than turning, and the most columns.
const SMALL: usize = 64;
/// The rows of C that stay in L1 until all their columns are written: whole tiles of every shape.
const BAND: usize = 128;
/// The columns of a wide tile.
const WIDE: usize = 2 * TURNED_COLS;

/// How many of the first rows of the product of `job` are better turned.
#[inline]
pub(super) fn rows<T: Entry>(job: &Job<T>, (rows, cols): (usize, usize), kernels: &Kernels<T>) -> usize {
    let whole = if 2 * rows == kernels.lanes && cols <= WIDE { rows } else { rows & !(kernels.lanes - 1) };
    let pays = match rows > SMALL {
        true => cols < kernels.lanes || cols == WIDE,
        false => job.b_strides.1 != 1 && whole == rows && cols <= SMALL && cols.is_multiple_of(TURNED_COLS),
    };
    if pays && kernels.turned.is_some() && job.a_strides.0 == 1 { whole } else { 0 }
}

/// Computes the first `rows` rows, and leaves the job spent.
///
/// # Safety
/// `job` must be a single tile's and valid for the whole product, and `rows` be what [`rows`] says and not zero.
#[inline]
pub(super) unsafe fn cover<T: Entry>(job: &mut Job<T>, (rows, cols): (usize, usize), kernels: &Kernels<T>) {
    let Some(turned) = &kernels.turned else { unreachable!("no rows are turned") };
    // SAFETY: the table was found with a token, and each arm's tiles make up the caller's rows.
    unsafe {
        match turned.wide.get(kernels.vectors(rows) - 1) {
            _ if rows < kernels.lanes => {
                job.across = cols / TURNED_COLS;
                (turned.low)(job);
            }
            Some(leaf) if cols.is_multiple_of(WIDE) => {
                job.across = cols / WIDE;
                leaf(job);
            }
            _ => cover_bands(job, (rows, cols), turned, kernels),
        }
    }
}

/// Wide tiles, and a last column of narrow or partial ones.
///
/// # Safety
/// As for [`cover`], and the rows must be whole vectors.
#[inline(never)]
unsafe fn cover_bands<T: Entry>(
    job: &mut Job<T>,
    (rows, cols): (usize, usize),
    turned: &Turned<T>,
    kernels: &Kernels<T>,
) {
    let (a, b, c) = (job.a, job.b, job.c);
    job.last_lanes = cols % WIDE;
    for band in steps(0..rows, BAND) {
        // Covers `across` tiles from the column `left`: with tiles of `most` vectors as far as they fit, then of one.
        let mut run = |[of_one, of_most]: [Leaf<Job<T>>; 2], most: usize, left: usize, across: usize| {
            let (vectors, mut top) = (kernels.vectors(band.len()), band.start);
            for (leaf, down) in [(of_most, vectors / most), (of_one, vectors % most)] {
                if down > 0 {
                    // SAFETY: the table was found with a token, and these tiles lie inside the caller's product.
                    unsafe {
                        (job.a, job.b) = (a.add(top), b.offset(left as isize * job.b_strides.1));
                        (job.c, job.down, job.across) = (c.offset(top as isize * job.c_stride).add(left), down, across);
                        leaf(job);
                    }
                    top += down * most * kernels.lanes;
                }
            }
        };
        if cols >= WIDE {
            run(turned.wide, 2, 0, cols / WIDE);
        }
        match cols % WIDE {
            0 => {}
            TURNED_COLS => run(turned.narrow, 4, cols - TURNED_COLS, 1),
            rest @ ..TURNED_COLS => run(turned.narrow_part, 4, cols - rest, 1),
            rest => run(turned.wide_part, 2, cols - rest, 1),
        }
    }
}
