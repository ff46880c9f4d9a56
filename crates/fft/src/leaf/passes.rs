//! The passes of decimation in frequency down the columns of a matrix.
//!
//! Between passes the matrix lies in a buffer whose rows are whole registers, at offsets that a table gives. If the
//! matrix is no multiple of a register wide, the last register of a row repeats some columns of the one before.

use num_complex::Complex;
use num_traits::One;

use super::{
    butterfly::dft,
    legs::{Butterfly, Factors, Legs},
    packed::{MAX_WIDTH, Packed},
};
use crate::Direction;

/// Neighbouring columns of a row-major matrix: at least a register's worth, except for [`last_narrow`].
#[derive(Clone, Copy)]
pub struct Strip<T> {
    pub start: *mut Complex<T>,
    /// The values from one row to the next.
    pub stride: usize,
    pub width: usize,
    /// How many values ahead to prefetch; 0 if the matrix is expected in the cache.
    pub ahead: usize,
}

/// The number of legs of a pass's butterflies, with the table of `LargePrime` if they are not unrolled.
#[derive(Clone, Copy)]
pub struct Radix<T> {
    pub legs: usize,
    pub roots: *const Complex<T>,
}

/// Whether so many columns suit registers of `width`. The widest have cheap masks, and may stay partly empty.
pub const fn is_wide_enough(columns: usize, width: usize) -> bool {
    columns >= width || width == MAX_WIDTH && 2 * columns > width
}

/// The pass that turns one transform into `radix` side by side: butterfly p of `span` becomes row p of the buffer.
///
/// `radix` is unrolled and [`is_wide_enough`], and `span` is at least the width. `from` holds `radix * span` values, `rows` holds
/// `span` offsets of rows in `buffer`, and `twiddles` holds the direction's `radix - 1` registers for each register of
/// butterflies.
#[derive(Clone, Copy)]
pub struct FirstPass<T> {
    pub radix: usize,
    pub span: usize,
    pub from: *const Complex<T>,
    pub buffer: *mut Complex<T>,
    pub rows: *const usize,
    pub twiddles: *const Complex<T>,
    pub direction: Direction,
}

#[inline(always)]
pub unsafe fn first<V: Packed, const R: usize>(simd: V::Token, pass: &FirstPass<V::Scalar>) {
    let FirstPass { span, from, buffer, rows, mut twiddles, direction, .. } = *pass;
    let (turn, legs) = (V::quarter_turn(simd, direction), Legs::apart(span));
    let mut next = 0;
    while next < span {
        let p = next.min(span - V::WIDTH);
        // SAFETY: butterflies p to p + WIDTH exist, and the caller vouches for their legs, twiddle factors and rows.
        unsafe {
            let x = dft::<V, R>(simd, legs.from(from.add(p)).read(simd), turn);
            twiddle_into_rows(simd, x, twiddles, buffer, rows.add(p));
            twiddles = twiddles.add((R - 1) * V::WIDTH);
        }
        next += V::WIDTH;
    }
}

/// # Safety
/// `twiddles` holds `R - 1` registers, and `rows` a register's worth of offsets of rows in `buffer`.
#[inline(always)]
unsafe fn twiddle_into_rows<V: Packed, const R: usize>(
    simd: V::Token,
    mut x: [V; R],
    twiddles: *const Complex<V::Scalar>,
    buffer: *mut Complex<V::Scalar>,
    rows: *const usize,
) {
    let mut to = [buffer; MAX_WIDTH];
    // SAFETY: the caller vouches for the tables, and a row holds `R` values rounded up to whole registers.
    unsafe {
        unroll!([8] i < V::WIDTH, to[i] = buffer.add(*rows.add(i)));
        unroll!([16] k < R, {
            if k != 0 {
                x[k] = x[k].times::<false>(V::read(simd, twiddles.add((k - 1) * V::WIDTH)));
            }
            if (k + 1).is_multiple_of(V::WIDTH) || k + 1 == R {
                V::write_transposed(V::square(&x, (k + 1).saturating_sub(V::WIDTH)), &to, k - k % V::WIDTH);
            }
        });
    }
}

/// A pass that leaves its outputs in the buffer: `blocks` transforms of `radix * span` rows, each split into `radix`.
///
/// It works in place, or reads its one block from `source`. `rows` holds the offsets of all those rows in `buffer`,
/// where the legs are `step` apart. `twiddles` holds `radix - 1` factors for each butterfly but the first.
#[derive(Clone, Copy)]
pub struct MiddlePass<T> {
    pub radix: Radix<T>,
    pub span: usize,
    pub blocks: usize,
    pub width: usize,
    pub source: Option<Strip<T>>,
    pub buffer: *mut Complex<T>,
    pub rows: *const usize,
    pub step: usize,
    pub twiddles: *const Complex<T>,
    pub direction: Direction,
}

#[inline(always)]
pub unsafe fn middle<V: Packed>(simd: V::Token, butterfly: impl Butterfly<V>, pass: &MiddlePass<V::Scalar>) {
    let MiddlePass { span, blocks, width, source, buffer, rows, step, twiddles, direction, .. } = *pass;
    let (radix, turn) = (butterfly.radix(), V::quarter_turn(simd, direction));
    let (from_step, last, ahead) = match source {
        Some(source) => (span * source.stride, width - V::WIDTH, source.ahead),
        None => (step, width, 0),
    };
    let (inputs, outputs) = (Legs::apart(from_step), Legs::apart(step));
    for block in 0..blocks {
        for p in 0..span {
            // SAFETY: the caller vouches for the rows and twiddle factors, and no register leaves its row.
            unsafe {
                let to = buffer.add(*rows.add(block * radix * span + p));
                let from = source.map_or(to, |source| source.start.add(p * source.stride));
                let by = if p == 0 { Factors::None } else { Factors::Twiddles(twiddles.add((p - 1) * (radix - 1))) };
                let mut column = 0;
                loop {
                    let from = from.add(column.min(last));
                    if ahead != 0 {
                        // Of two lines that a register straddles, the first came with its neighbour.
                        butterfly.prefetch(inputs.from(from.wrapping_add(ahead + V::WIDTH - 1)));
                    }
                    butterfly.run(simd, outputs.from(to.add(column)), inputs.from(from), turn, by);
                    column += V::WIDTH;
                    if column >= width {
                        break;
                    }
                }
            }
        }
    }
}

/// The pass that writes the result in natural order, for butterflies `first`, `first + every` and so on below `span`.
///
/// Butterfly k has its first leg at `from + order[k]` and the others `step` apart, and writes rows k, k + `span` and so
/// on of `sink`. The last register of a row is read from column `last` at most. Inputs and outputs are apart, unless
/// they are the same and the width is whole registers.
#[derive(Clone, Copy)]
pub struct LastPass<T> {
    pub radix: Radix<T>,
    pub span: usize,
    pub first: usize,
    pub every: usize,
    pub from: *const Complex<T>,
    pub order: *const usize,
    pub step: usize,
    pub last: usize,
    pub sink: Strip<T>,
    pub direction: Direction,
    pub scale: T,
}

#[inline(always)]
pub unsafe fn last<V: Packed>(simd: V::Token, butterfly: impl Butterfly<V>, pass: &LastPass<V::Scalar>) {
    let LastPass { span, first: mut k, every, from, order, step, last, sink, direction, scale, .. } = *pass;
    let turn = V::quarter_turn(simd, direction);
    let by = if scale.is_one() { Factors::None } else { Factors::Scale(scale) };
    let (inputs, outputs) = (Legs::apart(step), Legs::apart(span * sink.stride));
    while k < span {
        // SAFETY: the caller vouches for the rows, and no register leaves its row.
        unsafe {
            let (from, to) = (from.add(*order.add(k)), sink.start.add(k * sink.stride));
            let mut column = 0;
            loop {
                let to = to.add(column.min(sink.width - V::WIDTH));
                if sink.ahead != 0 {
                    butterfly.prefetch(outputs.from(to.wrapping_add(sink.ahead + V::WIDTH - 1)));
                }
                butterfly.run(simd, outputs.from(to), inputs.from(from.add(column.min(last))), turn, by);
                column += V::WIDTH;
                if column >= sink.width {
                    break;
                }
            }
        }
        k += every;
    }
}

/// [`last`] from the buffer to a sink that is narrower than a register.
#[inline(always)]
pub unsafe fn last_narrow<V: Packed, const R: usize>(simd: V::Token, pass: &LastPass<V::Scalar>) {
    let LastPass { span, first: mut k, every, from, order, step, sink, direction, scale, .. } = *pass;
    let (turn, inputs, outputs) =
        (V::quarter_turn(simd, direction), Legs::apart(step), Legs::apart(span * sink.stride));
    while k < span {
        // SAFETY: the caller vouches for the rows, which in the buffer are whole registers.
        unsafe {
            let mut x = dft::<V, R>(simd, inputs.from(from.add(*order.add(k))).read(simd), turn);
            if !scale.is_one() {
                x = V::scaled(simd, x, scale);
            }
            let to = outputs.from(sink.start.add(k * sink.stride)).addresses::<R>();
            unroll!([16] j < R, x[j].store_partial(to[j].cast(), 2 * sink.width));
        }
        k += every;
    }
}
