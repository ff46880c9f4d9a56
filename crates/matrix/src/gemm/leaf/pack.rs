//! Copies of a row-major block into the layouts that the tiles read.

use sunder_simd::{Isa, Simd, Vector};

use super::{Source, Term, Wide, halves, token};
use crate::gemm::{blocking::CACHE_LINE, scalar::Entry};

/// How many rows are copied into panels side by side, so that each panel receives whole cache lines.
const BAND: usize = 8;

/// A real type.
pub(super) trait Plain: Entry<Real = Self> + sunder_simd::Real {}

impl<R: Entry<Real = R> + sunder_simd::Real> Plain for R {}

/// What the expression `load` gives at the place `from` of a source, plus what it gives at the same place of its term.
macro_rules! summed {
    ($simd:ident, $source:ident, |$from:ident| $load:expr) => {{
        let first: Wide<R, S> = $load;
        match $source.term {
            Some(Term { offset, sign }) => {
                let $from = $from.offset(offset);
                Vector::mul_add($load, Vector::splat($simd, sign), first)
            }
            None => first,
        }
    }};
}

/// Runs the body compiled for `S`, twice over: knowing that the source has a term, and that it has none.
macro_rules! leaf {
    (|$simd:ident, $source:ident| $body:block) => {{
        let $simd = token::<S>();
        $simd.vectorize(
            #[inline(always)]
            move || {
                if const { !matches!(S::ISA, sunder_simd::Isa::Portable) } && $source.term.is_none() {
                    let $source = &Source::plain($source.grid);
                    $body
                } else {
                    let $source = &{ *$source };
                    $body
                }
            },
        )
    }};
}
pub(super) use leaf;

/// # Safety
/// A vector of the source must be readable at `from`, and one writable at `to`.
#[inline(always)]
unsafe fn copy_vector<R: Plain, S: Simd>(simd: S, source: &Source<R>, from: *const R, to: *mut R) {
    // SAFETY: the caller vouches for both sides.
    unsafe { summed!(simd, source, |from| Vector::load(simd, from)).store(to) }
}

/// # Safety
/// The processor must have `S`, and `source` be row-major; the rest as for [`super::Kernels::copy`].
pub(super) unsafe fn copy_rows<R: Plain, S: Simd>(source: &Source<R>, to: *mut R, pitch: usize) {
    // SAFETY: the caller vouches for the instruction set, for each row, and for whole vectors at `to`.
    unsafe {
        leaf!(|simd, source| {
            let (lanes, cols) = (<Wide<R, S>>::LANES, source.grid.cols);
            for row in 0..source.grid.rows {
                let (from, to, mut done) = (source.grid.at(row, 0), to.add(row * pitch), 0);
                while done + lanes <= cols {
                    source.prefetch(source.grid.at(row + 2, done));
                    copy_vector(simd, source, from.add(done), to.add(done));
                    done += lanes;
                }
                if done == cols {
                    continue;
                }
                if done > 0 && !matches!(S::ISA, Isa::Avx512) {
                    copy_vector(simd, source, from.add(cols - lanes), to.add(cols - lanes));
                } else {
                    let from = from.add(done);
                    summed!(simd, source, |from| Vector::load_partial(simd, from, cols - done)).store(to.add(done));
                }
            }
        });
    }
}

/// Cuts the columns into panels of `REALS` reals and `VECTORS` vectors, each dense and `step` reals after the last.
///
/// # Safety
/// The processor must have `S`; `source` must be readable, row-major and whole panels wide; the panels writable.
pub(super) unsafe fn panels<R: Plain, S: Simd, const REALS: usize, const VECTORS: usize>(
    source: &Source<R>,
    to: *mut R,
    step: usize,
) {
    // SAFETY: the caller vouches for the instruction set, and for each row of each panel on both sides.
    unsafe {
        leaf!(|simd, source| {
            let (lanes, grid) = (<Wide<R, S>>::LANES, source.grid);
            let (width, mut top) = (REALS + VECTORS * lanes, 0);
            while top < grid.rows {
                for panel in 0..grid.cols / width {
                    for row in top..grid.rows.min(top + BAND) {
                        let (from, to) = (grid.at(row, 0).add(panel * width), to.add(panel * step + row * width));
                        copy_panel_row::<R, S, REALS, VECTORS>(simd, source, from, to);
                    }
                }
                top += BAND;
            }
        });
    }
}

/// # Safety
/// As for [`panels`], of one row of one panel.
#[inline(always)]
unsafe fn copy_panel_row<R: Plain, S: Simd, const REALS: usize, const VECTORS: usize>(
    simd: S,
    source: &Source<R>,
    from: *const R,
    to: *mut R,
) {
    const { assert!(2 * (REALS + VECTORS * <Wide<R, S>>::LANES) >= <Wide<R, S>>::LANES) };
    let (lanes, ahead) = (<Wide<R, S>>::LANES, from.wrapping_offset(source.grid.offset(BAND, 0)));
    unroll!(LINE < (REALS * size_of::<R>() + VECTORS * size_of::<Wide<R, S>>()).div_ceil(CACHE_LINE) => {
        source.prefetch(ahead.wrapping_byte_add(LINE * CACHE_LINE));
    });
    // SAFETY: the caller vouches for the row. A last vector or half moves back to end with it.
    unsafe {
        unroll!(AT < VECTORS + REALS / <Wide<R, S>>::LANES => {
            copy_vector(simd, source, from.add(AT * lanes), to.add(AT * lanes));
        });
        if const { REALS.is_multiple_of(<Wide<R, S>>::LANES) } {
            // The whole vectors were all of it.
        } else if const { REALS > <Wide<R, S>>::LANES } {
            copy_vector(simd, source, from.add(REALS).sub(lanes), to.add(REALS).sub(lanes));
        } else if const { halves::exist::<S>() } {
            let row = summed!(simd, source, |from| halves::load(simd, [from, from.add(REALS).sub(lanes / 2)]));
            halves::store(row, [to, to.add(REALS).sub(lanes / 2)]);
        } else {
            summed!(simd, source, |from| Vector::load_partial(simd, from, REALS)).store_partial(to, REALS);
        }
    }
}
