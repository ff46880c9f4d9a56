//! Whole transforms without a loop: the four-step algorithm on a matrix that the registers hold, or nearly.

use num_complex::Complex;
use num_traits::One;
use sunder_simd::Simd;

use super::{
    butterfly::dft,
    packed::{MAX_WIDTH, Packed},
};
use crate::{
    Direction, Float,
    algorithm::{Job, Transform, addresses},
    table::Table,
};

/// The most registers in a row or a column of a codelet's matrix.
const MOST_REGISTERS: usize = 4;

/// Whether the codelet of `rows` by at least as many `columns`, or by one, suits these registers.
pub const fn fits(rows: usize, columns: usize, width: usize, registers: usize) -> bool {
    if columns == 1 {
        return width == 1;
    }
    rows >= width && columns.div_ceil(width) <= MOST_REGISTERS && rows * columns <= 2 * registers * width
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
        assert!(twiddles.iter().all(|table| table.len() == Self::TWIDDLES));
        Self { simd, twiddles }
    }
}

impl<V: Packed<Scalar = T>, T: Float, const A: usize, const B: usize> Transform<T> for Codelet<V, A, B> {
    fn scratch_len(&self, _: usize, _: bool) -> usize {
        0
    }

    fn run(&self, output: &mut [Complex<T>], input: Option<&[Complex<T>]>, _: &mut [Complex<T>], job: &Job<T>) {
        self.run_each(A * B, &mut output[..A * B], input, &mut [], job);
    }

    #[inline]
    fn run_each(
        &self,
        _: usize,
        output: &mut [Complex<T>],
        input: Option<&[Complex<T>]>,
        _: &mut [Complex<T>],
        job: &Job<T>,
    ) {
        let (count, &Job { direction, scale, .. }) = (output.len() / (A * B), job);
        let (to, from) = addresses(output.len(), output, input);
        let (simd, twiddles) = (self.simd, self.twiddles[direction as usize].start());
        leaf!(
            simd,
            for start in (0..count).map(|i| i * A * B) {
                // SAFETY: `addresses` has checked the slices, and `new` the tables.
                unsafe { codelet::<V, A, B>(simd, to.add(start), from.add(start), twiddles, direction, scale) }
            }
        );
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
    let (turn, zero) = (V::quarter_turn(simd, direction), V::zero(simd));
    let mut turned = [[zero; B]; MOST_REGISTERS];
    // SAFETY: every register lies inside its row, and the caller vouches for the rows and the table.
    unsafe {
        if const { B == 1 } {
            return one_column::<V, A>(simd, to, from, turn, scale);
        }
        unroll!(@[0 1 2 3] g, B.div_ceil(V::WIDTH), {
            let (column, mut x) = ((g * V::WIDTH).min(B - V::WIDTH), [zero; A]);
            unroll!(j < A, x[j] = V::read(simd, from.add(j * B + column)));
            x = dft(simd, x, turn);
            let factors = twiddles.add(2 * g * (A - 1) * V::WIDTH);
            unroll!(k < A - 1, x[k + 1] = x[k + 1].times_spread(simd, factors.add(2 * k * V::WIDTH)));
            unroll!(@[0 1 2 3] h, A.div_ceil(V::WIDTH), {
                let (row, mut square) = ((h * V::WIDTH).min(A - V::WIDTH), [zero; MAX_WIDTH]);
                unroll!(short i < V::WIDTH, square[i] = x[row + i]);
                V::transpose_complex(&mut square);
                unroll!(short i < V::WIDTH, turned[h][column + i] = square[i]);
            });
        });
        unroll!(@[0 1 2 3] h, A.div_ceil(V::WIDTH), {
            let x = dft(simd, turned[h], turn);
            write_scaled(simd, x, to.add((h * V::WIDTH).min(A - V::WIDTH)), A, scale);
        });
    }
}

/// # Safety
/// `from` and `to` hold `N` registers.
#[inline(always)]
unsafe fn one_column<V: Packed, const N: usize>(
    simd: V::Token,
    to: *mut Complex<V::Scalar>,
    from: *const Complex<V::Scalar>,
    turn: V,
    scale: V::Scalar,
) {
    let mut x = [turn; N];
    // SAFETY: the caller vouches for the memory.
    unsafe {
        unroll!(j < N, x[j] = V::read(simd, from.add(j * V::WIDTH)));
        write_scaled(simd, dft(simd, x, turn), to, V::WIDTH, scale);
    }
}

/// # Safety
/// `to` holds `N` registers, `step` values apart.
#[inline(always)]
unsafe fn write_scaled<V: Packed, const N: usize>(
    simd: V::Token,
    mut x: [V; N],
    to: *mut Complex<V::Scalar>,
    step: usize,
    scale: V::Scalar,
) {
    if !scale.is_one() {
        unroll!(k < N, x[k] = x[k] * V::splat(simd, scale));
    }
    // SAFETY: the caller vouches for the memory.
    unsafe { unroll!(k < N, x[k].write(to.add(k * step))) }
}
