//! From rows of real sums to a column-major output: the way back of [`super::transpose`], on the same pieces.

use sunder_simd::{Simd, Vector};

use super::{Wide, halves, opaque, pack::Plain, token};
use crate::{gemm::Scaling, view::Grid};

/// Applies `sums`, rows of which start `pitch` apart, to `c`. It rounds as [`Scaling::apply`] does.
///
/// # Safety
/// The processor must have `S`, for which halves must exist. `c` must be writable, column-major and made of whole
/// pieces, and the sums readable.
pub(super) unsafe fn into_columns<R: Plain, S: Simd>(c: &Grid<R>, sums: *const R, pitch: usize, scaling: Scaling<R>) {
    // SAFETY: the caller vouches for the instruction set and for each piece on both sides.
    unsafe {
        let simd = token::<S>();
        simd.vectorize(
            #[inline(always)]
            move || {
                let (c, lanes, height) = (*c, <Wide<R, S>>::LANES, <Wide<R, S>>::LANES / 2);
                let (alpha, beta) = (<Wide<R, S>>::splat(simd, scaling.alpha), <Wide<R, S>>::splat(simd, scaling.beta));
                for left in (0..c.cols / lanes).map(|index| index * lanes) {
                    for top in (0..c.rows / height).map(|index| index * height) {
                        let (mut piece, from) = ([alpha; 4], opaque!(sums.add(top * pitch + left)));
                        for (row, vector) in piece[..height].iter_mut().enumerate() {
                            *vector = alpha * Vector::load(simd, from.add(row * pitch));
                        }
                        halves::transpose(&mut piece[..height]);
                        let mut to = c.at(0, left).add(top);
                        for &(mut vector) in &piece[..height] {
                            let places = [to, to.offset(c.offset(0, height))];
                            if !scaling.beta.is_zero() {
                                vector = vector + beta * halves::load(simd, [places[0], places[1]]);
                            }
                            halves::store(vector, places);
                            to = opaque!(to.wrapping_offset(c.col_stride));
                        }
                    }
                }
            },
        );
    }
}
