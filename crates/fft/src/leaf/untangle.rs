//! The middle of the four-step algorithm on real values, whose neighbouring columns were transformed as one.

use std::ops::Range;

use num_complex::Complex;

use super::packed::{MAX_WIDTH, Packed};
use crate::Direction;

/// Turns column j of `paired`, which has an odd `height`, into rows 2j and 2j + 1 of `apart`, or back.
///
/// With a entry k and b the conjugate of entry -k, for k up to `height / 2`, entry k of those rows is (a + b) s and
/// (a - b) t. Going back conjugates s and t. Both `columns` and the entries are at least a register's worth, and the
/// last register of each is moved back. For each register of columns and each k, `twiddles` holds one of s and one of t.
pub struct Untangle<T> {
    pub height: usize,
    pub columns: Range<usize>,
    pub paired: *mut Complex<T>,
    pub paired_stride: usize,
    pub apart: *mut Complex<T>,
    pub apart_stride: usize,
    pub twiddles: *const Complex<T>,
    pub direction: Direction,
}

#[inline(always)]
pub unsafe fn untangle<V: Packed, const INVERSE: bool>(simd: V::Token, task: &Untangle<V::Scalar>) {
    let Untangle { height, ref columns, paired, paired_stride, apart, apart_stride, mut twiddles, .. } = *task;
    let (bins, conjugator) = (height / 2 + 1, V::quarter_turn(simd, Direction::Forward));
    for j in columns.clone().step_by(V::WIDTH) {
        let j = j.min(columns.end - V::WIDTH);
        // SAFETY: the squares lie inside both matrices, and the caller vouches for those and for the table.
        unsafe {
            let mut rows = [apart; MAX_WIDTH];
            unroll!([8] i < V::WIDTH, rows[i] = apart.add(2 * (j + i) * apart_stride));
            for first in (0..bins).step_by(V::WIDTH) {
                let (first, mut squares) = (first.min(bins - V::WIDTH), [[conjugator; MAX_WIDTH]; 2]);
                if INVERSE {
                    unroll!([8] i < V::WIDTH, {
                        squares[0][i] = V::read(simd, rows[i].add(first));
                        squares[1][i] = V::read(simd, rows[i].add(apart_stride + first));
                    });
                    V::transpose_complex(&mut squares[0]);
                    V::transpose_complex(&mut squares[1]);
                }
                unroll!([8] i < V::WIDTH, {
                    let (k, factors) = (first + i, twiddles.add(2 * (first + i) * V::WIDTH));
                    let (s, t) = (V::read(simd, factors), V::read(simd, factors.add(V::WIDTH)));
                    let low = paired.add(k * paired_stride + j);
                    let high = paired.add(if k == 0 { j } else { (height - k) * paired_stride + j });
                    if INVERSE {
                        let (even, odd) = (squares[0][i].times::<true>(s), squares[1][i].times::<true>(t));
                        ((even - odd) * conjugator).write(high);
                        (even + odd).write(low);
                    } else {
                        let (a, mirrored) = (V::read(simd, low), V::read(simd, high));
                        squares[0][i] = mirrored.mul_add(conjugator, a).times::<false>(s);
                        squares[1][i] = mirrored.neg_mul_add(conjugator, a).times::<false>(t);
                    }
                });
                if !INVERSE {
                    V::write_transposed(squares[0], &rows, first);
                    V::write_transposed(squares[1], &rows, apart_stride + first);
                }
            }
            twiddles = twiddles.add(2 * bins * V::WIDTH);
        }
    }
}
