//! Whole transforms without a loop: the four-step algorithm on a matrix that the registers hold, or nearly.
//!
//! Where a side is shorter than a register, the spare lanes carry copies of other values, whose results are overwritten.

use num_complex::Complex;
use num_traits::One;
use sunder_simd::Simd;

use super::{
    Kernel,
    butterfly::dft,
    in_lanes,
    packed::{MAX_WIDTH, Packed},
};
use crate::{Direction, Float, table::Table};

/// The most registers in a row or a column of a codelet's matrix.
const MOST_REGISTERS: usize = 8;

/// Whether a codelet has room for a matrix of this shape, in registers of `width`.
pub const fn has_room(rows: usize, columns: usize, width: usize) -> bool {
    columns == 1 || (rows <= MOST_REGISTERS * width && columns <= MOST_REGISTERS * width)
}

/// The registers across a side. The bound is for shapes without room, which the compiler checks though they never run.
const fn across(side: usize, width: usize) -> usize {
    if side <= MOST_REGISTERS * width { side.div_ceil(width) } else { MOST_REGISTERS }
}

/// Whether the codelet of `rows` by at least as many `columns`, or by one, suits these registers.
pub const fn fits(rows: usize, columns: usize, width: usize, registers: usize) -> bool {
    if columns == 1 {
        return width == 1;
    }
    rows >= width
        && has_room(rows, columns, width)
        && (width > 1 || columns <= 4)
        && rows * columns <= 2 * registers * width
}

/// The transform of `A * B` values, read as `A` rows of `B`.
pub struct Codelet<V: Packed, const A: usize, const B: usize> {
    simd: V::Token,
    /// By direction.
    twiddles: [Table<V::Scalar>; 2],
}

impl<V: Packed, const A: usize, const B: usize> Codelet<V, A, B> {
    const TWIDDLES: usize = 2 * B.next_multiple_of(V::WIDTH) * (A - 1);

    pub fn new(simd: V::Token, twiddles: [Table<V::Scalar>; 2]) -> Self {
        assert!(B == 1 || (2 * A >= V::WIDTH && 2 * B >= V::WIDTH));
        assert!(twiddles.iter().all(|table| table.len() == Self::TWIDDLES));
        Self { simd, twiddles }
    }
}

impl<V: Packed<Scalar = T>, T: Float, const A: usize, const B: usize> Kernel<T> for Codelet<V, A, B> {
    unsafe fn run(&self, to: *mut Complex<T>, from: *const Complex<T>, len: usize, direction: Direction, scale: T) {
        let (simd, twiddles) = (self.simd, self.twiddles[direction as usize].start());
        kernel!(simd, (twiddles, to, from, len, direction, scale), |twiddles, to, from, len, direction, scale| {
            let mut start = 0;
            while start + A * B <= len {
                // SAFETY: the caller vouches for the slices, and `new` has checked the tables.
                unsafe { codelet::<V, A, B>(simd, to.add(start), from.add(start), twiddles, direction, scale) }
                start += A * B;
            }
        });
    }
}

/// # Safety
/// `from` and `to` hold `A * B` values, and `twiddles` a whole table.
#[inline(always)]
unsafe fn codelet<V: Packed, const A: usize, const B: usize>(
    simd: V::Token,
    to: *mut Complex<V::Scalar>,
    from: *const Complex<V::Scalar>,
    twiddles: *const Complex<V::Scalar>,
    direction: Direction,
    scale: V::Scalar,
) {
    let turn = V::quarter_turn(simd, direction);
    // SAFETY: every register lies inside its row, and the caller vouches for the rows and the table.
    unsafe {
        if const { B == 1 && in_lanes::suit(A, V::WIDTH) } {
            return in_lanes::transform::<V, A>(simd, to, from, turn, scale);
        } else if const { B == 1 } {
            return butterfly::<V, A>(simd, to, from, turn, scale);
        }
        let mut turned = [[turn; B]; MOST_REGISTERS];
        unroll!([8] g < across(B, V::WIDTH), {
            let column = register_start::<V, B>(g);
            let x = dft::<V, A>(simd, read_column::<V, A, B>(simd, from.add(column)), turn);
            turn_columns(&mut turned, twiddle(simd, x, twiddles.add(2 * g * (A - 1) * V::WIDTH)), column);
        });
        unroll!([8] h < across(A, V::WIDTH), {
            let x = dft(simd, turned[h], turn);
            write_scaled::<V, B, A>(simd, x, to.add(register_start::<V, A>(h)), scale);
        });
    }
}

/// The codelet of one column, with one value in all lanes of each register.
///
/// # Safety
/// `from` and `to` hold `N` values.
#[inline(always)]
unsafe fn butterfly<V: Packed, const N: usize>(
    simd: V::Token,
    to: *mut Complex<V::Scalar>,
    from: *const Complex<V::Scalar>,
    turn: V,
    scale: V::Scalar,
) {
    let mut x = [turn; N];
    // SAFETY: the caller vouches for the values.
    unsafe {
        unroll!([16] j < N, x[j] = V::splat_complex(simd, &*from.add(j)));
        x = dft(simd, x, turn);
        if !scale.is_one() {
            x = V::scaled(simd, x, scale);
        }
        unroll!([16] k < N, x[k].write_first(to.add(k).cast(), 2));
    }
}

/// Where a register starts in a row of `LEN`. Unlike a call of `min`, this is a constant before the optimiser runs.
#[inline(always)]
fn register_start<V: Packed, const LEN: usize>(index: usize) -> usize {
    if (index + 1) * V::WIDTH <= LEN { index * V::WIDTH } else { const { LEN.saturating_sub(V::WIDTH) } }
}

/// # Safety
/// `from` holds `N` rows, `STEP` values apart, of a register or else of `STEP` values.
#[inline(always)]
unsafe fn read_column<V: Packed, const N: usize, const STEP: usize>(
    simd: V::Token,
    from: *const Complex<V::Scalar>,
) -> [V; N] {
    let mut x = [V::zero(simd); N];
    // SAFETY: the caller vouches for the rows, and no register reaches beyond the next.
    unsafe {
        unroll!([16] j < N - 1, x[j] = V::read(simd, from.add(j * STEP)));
        let last = from.add((N - 1) * STEP);
        x[N - 1] =
            if const { STEP < V::WIDTH } { V::load_partial(simd, last.cast(), 2 * STEP) } else { V::read(simd, last) };
    }
    x
}

/// # Safety
/// `factors` holds two registers for each of `x` but the first.
#[inline(always)]
unsafe fn twiddle<V: Packed, const N: usize>(
    simd: V::Token,
    mut x: [V; N],
    factors: *const Complex<V::Scalar>,
) -> [V; N] {
    // SAFETY: the caller vouches for the memory.
    unsafe { unroll!([16] k < N - 1, x[k + 1] = x[k + 1].times_spread(simd, factors.add(2 * k * V::WIDTH))) }
    x
}

/// Puts a register of columns, from `column` on, into the transpose.
#[inline(always)]
fn turn_columns<V: Packed, const A: usize, const B: usize>(
    turned: &mut [[V; B]; MOST_REGISTERS],
    x: [V; A],
    column: usize,
) {
    unroll!([8] h < across(A, V::WIDTH), {
        let mut square = V::square(&x, register_start::<V, A>(h));
        V::transpose_complex(&mut square);
        place(&mut turned[h], column, square);
    });
}

#[inline(always)]
fn place<V: Packed, const B: usize>(row: &mut [V; B], first: usize, square: [V; MAX_WIDTH]) {
    unroll!([8] i < if B < V::WIDTH { B } else { V::WIDTH }, row[first + i] = square[i]);
}

/// # Safety
/// `to` holds `N` rows, `STEP` values apart, of a register or else of `STEP` values.
#[inline(always)]
unsafe fn write_scaled<V: Packed, const N: usize, const STEP: usize>(
    simd: V::Token,
    mut x: [V; N],
    to: *mut Complex<V::Scalar>,
    scale: V::Scalar,
) {
    if !scale.is_one() {
        x = V::scaled(simd, x, scale);
    }
    // SAFETY: the caller vouches for the rows, and no register reaches beyond the next.
    unsafe {
        unroll!([16] k < N - 1, x[k].write(to.add(k * STEP)));
        let last = to.add((N - 1) * STEP);
        if const { STEP < V::WIDTH } {
            x[N - 1].write_first(last.cast(), 2 * STEP);
        } else {
            x[N - 1].write(last);
        }
    }
}
