//! The middle of the four-step algorithm: twiddle factors and a transposition, on the way out of the buffer.

use num_complex::Complex;

use super::packed::{MAX_WIDTH, Packed};
use crate::Direction;

/// Multiplies entry (k, j) of a strip in the buffer by w^(jk), and writes it at `to + j * stride + k`.
///
/// Row k of `len` lies at `buffer + order[k]`. Both `len` and `width` are at least a register's worth.
///
/// With k = c · 2^`fine_bits` + f, the factor is w^(jf) times w^(jc · 2^`fine_bits`). For each register of columns,
/// `twiddles` holds `fine` registers of the first kind, as many as f can reach from the start of a square, followed by
/// `coarse` of the second, for c from 1.
#[derive(Clone, Copy)]
pub struct Turn<T> {
    pub len: usize,
    pub width: usize,
    pub buffer: *const Complex<T>,
    pub order: *const usize,
    pub to: *mut Complex<T>,
    pub stride: usize,
    pub twiddles: *const Complex<T>,
    pub fine_bits: u32,
    pub fine: usize,
    pub coarse: usize,
    pub direction: Direction,
}

#[inline(always)]
pub unsafe fn turn<V: Packed, const INVERSE: bool>(simd: V::Token, turn: &Turn<V::Scalar>) {
    let Turn { len, width, buffer, order, to, stride, mut twiddles, fine_bits, fine, coarse, .. } = *turn;
    for column in (0..width).step_by(V::WIDTH) {
        // SAFETY: the squares lie inside the strip, and the caller vouches for it, the tables and the destination.
        unsafe {
            let (from, mut rows) = (buffer.add(column), [to; MAX_WIDTH]);
            unroll!([8] i < V::WIDTH, rows[i] = to.add((column.min(width - V::WIDTH) + i) * stride));
            let mut next = 0;
            while next < len {
                let k = next.min(len - V::WIDTH);
                let (c, f) = (k >> fine_bits, k % (1 << fine_bits));
                let mut square = [V::zero(simd); MAX_WIDTH];
                unroll!([8] i < V::WIDTH, {
                    let factors = V::read(simd, twiddles.add((f + i) * V::WIDTH));
                    square[i] = V::read(simd, from.add(*order.add(k + i))).times::<INVERSE>(factors);
                });
                if c != 0 {
                    let factors = V::read(simd, twiddles.add((fine + c - 1) * V::WIDTH));
                    unroll!([8] i < V::WIDTH, square[i] = square[i].times::<INVERSE>(factors));
                }
                V::write_transposed(square, &rows, k);
                next += V::WIDTH;
            }
            twiddles = twiddles.add((fine + coarse) * V::WIDTH);
        }
    }
}
