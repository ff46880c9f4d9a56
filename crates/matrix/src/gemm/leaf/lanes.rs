//! What the leaves do with one vector of real or interleaved complex entries.

use num_traits::{One, Zero};
use sunder_simd::{Isa, MAX_LANES, Simd, Vector};

use super::Wide;
use crate::gemm::scalar::Entry;

/// Reads `count` lanes if `partial`, and otherwise all.
///
/// # Safety
/// `count <= V::LANES`, and those lanes must be readable.
#[inline(always)]
pub(super) unsafe fn load<V: Vector>(simd: V::Token, from: *const V::Scalar, partial: bool, count: usize) -> V {
    // SAFETY: the caller vouches for the lanes that are read.
    unsafe { if partial { V::load_partial(simd, from, count) } else { V::load(simd, from) } }
}

/// Writes `count` lanes if `partial`, and otherwise all.
///
/// # Safety
/// Those lanes must be writable. If `partial`, `count < V::LANES`, or on AVX-512 `count <= V::LANES`.
#[inline(always)]
pub(super) unsafe fn store<V: Vector>(vector: V, to: *mut V::Scalar, partial: bool, count: usize) {
    // SAFETY: the caller vouches for the lanes that are written, and the pieces are the binary digits of `count`.
    unsafe {
        if !partial {
            vector.store(to);
        } else if matches!(<V::Token as Simd>::ISA, Isa::Avx512) {
            vector.store_partial(to, count);
        } else {
            // AMD runs the masked store of AVX2 as microcode.
            let lanes = vector.to_array();
            unroll!(digit < V::LANES.ilog2() => {
                let piece = 1 << digit;
                if count & piece != 0 {
                    let start = count & (V::LANES - 2 * piece);
                    to.add(start).copy_from_nonoverlapping(lanes.as_ptr().add(start), piece);
                }
            });
        }
    }
}

/// `even` and `odd` in turn.
#[inline(always)]
fn alternating<V: Vector>(simd: V::Token, even: V::Scalar, odd: V::Scalar) -> V {
    let mut lanes = [even; MAX_LANES];
    for pair in 0..V::LANES / 2 {
        lanes[2 * pair + 1] = odd;
    }
    V::from_slice(simd, &lanes)
}

/// A scalar to multiply vectors by.
#[derive(Clone, Copy)]
pub(super) struct Factor<T: Entry, S: Simd> {
    re: Wide<T, S>,
    im: Wide<T, S>,
}

impl<T: Entry, S: Simd> Factor<T, S> {
    #[inline(always)]
    pub fn new(simd: S, value: T) -> Self {
        let [re, im] = value.parts();
        Self { re: Vector::splat(simd, re), im: Vector::splat(simd, im) }
    }

    #[inline(always)]
    pub fn times(self, x: Wide<T, S>) -> Wide<T, S> {
        if T::PARTS == 1 { x * self.re } else { x.mul_add_sub(self.re, x.swap_pairs() * self.im) }
    }

    #[inline(always)]
    pub fn times_plus(self, x: Wide<T, S>, y: Wide<T, S>) -> Wide<T, S> {
        if T::PARTS == 1 { x.mul_add(self.re, y) } else { self.times(x) + y }
    }
}

/// Turns each pair of rows, x = Σ re(a) b and y = Σ im(a) b, into the complex sum, and moves those to the first rows.
///
/// The sum is x + iy. Conjugating a makes it x - iy, and conjugating b is conjugating a and then the sum.
#[inline(always)]
pub(super) fn join_parts<T: Entry, S: Simd, const ROWS: usize, const COLS: usize>(
    simd: S,
    sums: &mut [[Wide<T, S>; COLS]; ROWS],
    [conjugate_a, conjugate_b]: [bool; 2],
) {
    if const { T::PARTS == 2 } {
        let conjugation: Wide<T, S> = alternating(simd, T::Real::one(), -T::Real::one());
        let signs = if conjugate_a == conjugate_b { -conjugation } else { conjugation };
        unroll!(row < ROWS / 2 => {
            let (x, y) = (sums[2 * row], sums[2 * row + 1]);
            for (col, sum) in sums[row].iter_mut().enumerate() {
                *sum = y[col].swap_pairs().mul_add(signs, x[col]);
            }
        });
        if conjugate_b {
            unroll!(row < ROWS / 2 => {
                for sum in &mut sums[row] {
                    *sum = *sum * conjugation;
                }
            });
        }
    }
}

/// The sum of the entries in a vector, added as a tree.
#[inline(always)]
pub(super) fn total<T: Entry, S: Simd>(vector: Wide<T, S>) -> T {
    let mut lanes = vector.to_array();
    unroll!(round < (<Wide<T, S>>::LANES / T::PARTS).ilog2() => {
        let half = <Wide<T, S>>::LANES >> (round + 1);
        for lane in 0..half {
            lanes[lane] += lanes[half + lane];
        }
    });
    T::from_parts([lanes[0], if T::PARTS == 2 { lanes[1] } else { T::Real::zero() }])
}
