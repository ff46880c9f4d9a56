//! The accumulators of a tile: a sum of outer products.
//!
//! Each step loads a row of B as vectors and broadcasts a column of A. A complex entry of A is broadcast as two real
//! ones into two rows of accumulators, so the step is the same for all four types. Every entry of the tile is one chain
//! of multiply-adds in the order of the steps, whatever the tile's shape.

use sunder_simd::{Isa, Simd, Vector};

use super::{
    Wide, halves,
    lanes::{Factor, Join, add_multiple, settle, store_in_pieces},
    opaque,
};
use crate::gemm::{Scaling, scalar::Entry};

/// `PARTIAL` says that a row ends after `last_lanes` lanes of its last vector. Where masks are dear, that vector moves
/// back to end with the row, and repeats some lanes of the one before; only a lone vector is masked. On AVX2 a lone
/// vector that is not `PARTIAL` may still be as short as one of its halves, which then overlap.
#[derive(Clone, Copy)]
pub(super) struct Sums<T: Entry, S: Simd, const ROWS: usize, const VECTORS: usize, const PARTIAL: bool> {
    simd: S,
    rows: [[Wide<T, S>; VECTORS]; ROWS],
    last_lanes: usize,
}

impl<T: Entry, S: Simd, const ROWS: usize, const VECTORS: usize, const PARTIAL: bool>
    Sums<T, S, ROWS, VECTORS, PARTIAL>
{
    const LANES: usize = <Wide<T, S>>::LANES;
    /// The tile's shape in entries.
    pub const HEIGHT: usize = ROWS / T::PARTS;
    pub const WIDTH: usize = VECTORS * Self::LANES / T::PARTS;

    #[inline(always)]
    pub fn new(simd: S, last_lanes: usize) -> Self {
        Self { simd, rows: [[Vector::zero(simd); VECTORS]; ROWS], last_lanes }
    }

    /// The offsets of entries `stride` apart. If `HIDDEN`, the optimiser cannot see how they are related; it would
    /// otherwise compute each address from the one before, which makes a chain longer than the step's multiply-adds.
    #[inline(always)]
    pub fn offsets<const HIDDEN: bool>(stride: isize) -> [isize; ROWS] {
        let mut offsets = [0; ROWS];
        for row in 1..Self::HEIGHT {
            // An address can double or quadruple a register, so only the odd rows take one.
            offsets[row] = match row % 2 {
                1 if HIDDEN => opaque!(stride.wrapping_mul((row * size_of::<T>()) as isize)),
                1 => stride.wrapping_mul((row * size_of::<T>()) as isize),
                _ => offsets[row / 2].wrapping_mul(2),
            };
        }
        offsets
    }

    /// Adds the outer product of the row at `b` and the column whose entries lie `offsets` bytes from `a`.
    ///
    /// # Safety
    /// Both must be readable.
    #[inline(always)]
    pub unsafe fn step(&mut self, a: *const T, offsets: &[isize; ROWS], b: *const T) {
        // SAFETY: the caller vouches for the row.
        let b = unsafe { load_row::<T, S, VECTORS, PARTIAL>(self.simd, b, self.last_lanes) };
        unroll!(ROW < ROWS => {
            // SAFETY: the caller vouches for the column, each entry of which has `PARTS` reals.
            let a = unsafe { *a.byte_offset(offsets[ROW / T::PARTS]).cast::<T::Real>().add(ROW % T::PARTS) };
            add_multiple(&mut self.rows[ROW], Vector::splat(self.simd, a), &b);
            // Three vectors leave one register for A, which the compiler would share by spilling sums.
            if const { VECTORS == 3 } {
                settle(&mut self.rows[ROW]);
            }
        });
    }

    /// Takes `steps` steps, at least one, and moves `a` and `b` past them.
    ///
    /// # Safety
    /// As for each [`Sums::step`].
    #[inline(always)]
    pub unsafe fn run(
        &mut self,
        a: &mut *const T,
        offsets: &[isize; ROWS],
        b: &mut *const T,
        (a_step, b_step): (isize, isize),
        mut steps: usize,
    ) {
        loop {
            // SAFETY: the caller vouches for the step.
            unsafe { self.step(*a, offsets, *b) };
            (*a, *b, steps) = (a.wrapping_offset(a_step), b.wrapping_offset(b_step), steps - 1);
            // The compiler would find the last addresses by multiplying. The portable path gains more by its unrolling.
            if const { !matches!(S::ISA, Isa::Portable) } {
                (*a, *b) = (opaque!(*a), opaque!(*b));
            }
            if steps == 0 {
                break;
            }
        }
    }

    /// The vector `at` of each row.
    #[inline(always)]
    pub fn column(&self, at: usize) -> [Wide<T, S>; ROWS] {
        let mut column = [self.rows[0][at]; ROWS];
        for (vector, row) in column.iter_mut().zip(&self.rows) {
            *vector = row[at];
        }
        column
    }

    /// Ends a step for the compiler, which would otherwise overlap unrolled steps and run out of AVX2's 16 registers.
    #[inline(always)]
    pub fn settle(&mut self) {
        unroll!(ROW < ROWS => {
            settle(&mut self.rows[ROW]);
        });
    }

    /// After the last step: turns each pair of rows into a complex one, and moves those to the front.
    #[inline(always)]
    pub fn finish(&mut self, conjugate: [bool; 2]) {
        if const { T::PARTS == 2 } {
            let join = Join::new::<T>(self.simd, conjugate);
            self.each(
                #[inline(always)]
                |rows, row, v| join.of(rows[2 * row][v], rows[2 * row + 1][v]),
            );
            if conjugate[1] {
                self.each(
                    #[inline(always)]
                    |rows, row, v| rows[row][v] * join.conjugation,
                );
            }
        }
    }

    /// Sets each vector of the finished tile to `value(rows, row, vector)`.
    #[inline(always)]
    fn each(&mut self, value: impl Fn(&[[Wide<T, S>; VECTORS]; ROWS], usize, usize) -> Wide<T, S>) {
        for row in 0..Self::HEIGHT {
            for at in 0..VECTORS {
                self.rows[row][at] = value(&self.rows, row, at);
            }
        }
    }

    /// Writes `alpha` times the finished sums plus `beta` times the tile at `c`. All loads come first, so that none
    /// waits for a partial store to the row before.
    ///
    /// # Safety
    /// The tile must be writable.
    #[inline(always)]
    pub unsafe fn update(mut self, c: *mut T, stride: isize, Scaling { alpha, beta }: Scaling<T>) {
        if !alpha.is_one() {
            let alpha = Factor::<T, S>::new(self.simd, alpha);
            self.each(
                #[inline(always)]
                |rows, row, v| alpha.times(rows[row][v]),
            );
        }
        if !beta.is_zero() {
            let (factor, is_one) = (Factor::<T, S>::new(self.simd, beta), beta.is_one());
            let mut from = c;
            for row in 0..Self::HEIGHT {
                // SAFETY: the caller vouches for the tile.
                let old = unsafe { load_row::<T, S, VECTORS, PARTIAL>(self.simd, from, self.last_lanes) };
                if const { T::PARTS == 1 } {
                    add_multiple(&mut self.rows[row], factor.real_part(), &old);
                } else {
                    add_complex_multiple::<T, S, VECTORS>(&mut self.rows[row], factor, is_one, old);
                }
                from = next_row(from, stride, row + 1 < Self::HEIGHT);
            }
        }
        // SAFETY: the caller vouches for the tile.
        unsafe { self.store(c.cast(), stride.wrapping_mul(T::PARTS as isize)) }
    }

    /// [`Sums::update`] for sums that are needed again: scaling two rows at a time leaves registers for the others.
    ///
    /// # Safety
    /// The tile must be writable.
    #[inline(always)]
    pub unsafe fn update_in_pairs(&self, c: *mut T, stride: isize, scaling: Scaling<T>) {
        const { assert!(ROWS.is_multiple_of(2)) };
        let (Self { simd, rows, last_lanes }, mut c, height) = (*self, c, 2 / T::PARTS);
        unroll!(PAIR < ROWS / 2 => {
            let rows = [rows[PAIR * height], rows[PAIR * height + 1]];
            c = next_row(c, stride * height as isize, PAIR != 0);
            // SAFETY: the caller vouches for the tile, of which these are rows.
            unsafe { Sums::<T, S, 2, VECTORS, PARTIAL> { simd, rows, last_lanes }.update(c, stride, scaling) };
        });
    }

    /// # Safety
    /// The tile must be writable, and only on AVX-512 may a masked vector have all its lanes.
    #[inline(always)]
    unsafe fn store(&self, to: *mut T::Real, stride: isize) {
        let (mut lasts, mut row) = ([self.rows[0][0]; ROWS], to);
        let last = last_start::<T, S, VECTORS, PARTIAL>(self.last_lanes);
        // SAFETY: the caller vouches for the tile and the lanes.
        unsafe {
            for (index, last) in lasts[..Self::HEIGHT].iter_mut().enumerate() {
                *last = self.rows[index][VECTORS - 1];
                store_row::<T, S, VECTORS, PARTIAL>(&self.rows[index], row, self.last_lanes);
                row = next_row(row, stride, index + 1 < Self::HEIGHT);
            }
            if const { is_masked::<S>(VECTORS, PARTIAL) && !matches!(S::ISA, Isa::Avx512) } {
                store_in_pieces(&lasts[..Self::HEIGHT], to.add(last), stride, self.last_lanes / T::PARTS * T::PARTS);
            }
        }
    }
}

/// The row after `row` if it `moves`, and else `row`. The compiler would keep the offsets of all rows, on the stack.
#[inline(always)]
fn next_row<T>(row: *mut T, stride: isize, moves: bool) -> *mut T {
    if moves { opaque!(row.wrapping_offset(stride)) } else { row }
}

const fn is_masked<S: Simd>(vectors: usize, partial: bool) -> bool {
    partial && (vectors == 1 || matches!(S::ISA, Isa::Avx512))
}

const fn is_halved<S: Simd>(vectors: usize, partial: bool) -> bool {
    halves::exist::<S>() && vectors == 1 && !partial
}

/// The real at which the last vector of a row starts.
#[inline(always)]
fn last_start<T: Entry, S: Simd, const VECTORS: usize, const PARTIAL: bool>(last_lanes: usize) -> usize {
    let (lanes, moves_back) = (<Wide<T, S>>::LANES, const { PARTIAL && !is_masked::<S>(VECTORS, PARTIAL) });
    (VECTORS - 1) * lanes - if moves_back { lanes - last_lanes } else { 0 }
}

/// # Safety
/// The row at `from` must be readable, with `last_lanes` lanes in its last vector if `PARTIAL`.
#[inline(always)]
unsafe fn load_row<T: Entry, S: Simd, const VECTORS: usize, const PARTIAL: bool>(
    simd: S,
    from: *const T,
    last_lanes: usize,
) -> [Wide<T, S>; VECTORS] {
    let (from, lanes) = (from.cast::<T::Real>(), <Wide<T, S>>::LANES);
    // SAFETY: the caller vouches for the row.
    unsafe {
        let last = from.add(last_start::<T, S, VECTORS, PARTIAL>(last_lanes));
        let mut row = [if const { is_masked::<S>(VECTORS, PARTIAL) } {
            Vector::load_partial(simd, last, last_lanes)
        } else if const { is_halved::<S>(VECTORS, PARTIAL) } {
            halves::load(simd, [last, last.add(last_lanes - lanes / 2)])
        } else {
            Vector::load(simd, last)
        }; VECTORS];
        unroll!(AT < VECTORS - 1 => {
            row[AT] = Vector::load(simd, from.add(AT * lanes));
        });
        row
    }
}

/// Leaves out a masked vector, except on AVX-512.
///
/// # Safety
/// The row at `to` must be writable, with `last_lanes` lanes in its last vector if `PARTIAL`.
#[inline(always)]
unsafe fn store_row<T: Entry, S: Simd, const VECTORS: usize, const PARTIAL: bool>(
    row: &[Wide<T, S>; VECTORS],
    to: *mut T::Real,
    last_lanes: usize,
) {
    let lanes = <Wide<T, S>>::LANES;
    // SAFETY: the caller vouches for the row.
    unsafe {
        unroll!(AT < VECTORS - 1 => {
            row[AT].store(to.add(AT * lanes));
        });
        let last = to.add(last_start::<T, S, VECTORS, PARTIAL>(last_lanes));
        if const { is_halved::<S>(VECTORS, PARTIAL) } {
            halves::store(row[0], [last, last.add(last_lanes - lanes / 2)]);
        } else if const { !is_masked::<S>(VECTORS, PARTIAL) } {
            row[VECTORS - 1].store(last);
        } else if const { matches!(S::ISA, Isa::Avx512) } {
            row[VECTORS - 1].store_partial(last, last_lanes);
        }
    }
}

/// A factor of 1 is left out, because the complex product would turn an infinite part into NaN.
#[inline(always)]
fn add_complex_multiple<T: Entry, S: Simd, const VECTORS: usize>(
    sums: &mut [Wide<T, S>; VECTORS],
    factor: Factor<T, S>,
    is_one: bool,
    mut row: [Wide<T, S>; VECTORS],
) {
    if !is_one {
        unroll!(AT < VECTORS => {
            row[AT] = factor.times(row[AT]);
        });
    }
    unroll!(AT < VECTORS => {
        sums[AT] = sums[AT] + row[AT];
    });
}
