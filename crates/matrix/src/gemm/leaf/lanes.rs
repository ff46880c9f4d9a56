//! What the leaves do with one vector of real or interleaved complex entries.

#[cfg(target_arch = "x86_64")]
use sunder_simd::Isa;
use sunder_simd::{Simd, Vector};

use super::Wide;
use crate::gemm::scalar::Entry;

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
        if const { T::PARTS == 1 } { x * self.re } else { x.mul_add_sub(self.re, x.swap_pairs() * self.im) }
    }

    #[inline(always)]
    pub fn real_part(self) -> Wide<T, S> {
        self.re
    }
}

/// How two sums, x = Σ re(a) b and y = Σ im(a) b, make up the complex one.
///
/// It is x + iy. Conjugating a makes it x - iy, and conjugating b is conjugating a and then the sum.
#[derive(Clone, Copy)]
pub(super) struct Join<V> {
    signs: V,
    /// What to multiply by to conjugate.
    pub conjugation: V,
}

impl<V: Vector> Join<V> {
    #[inline(always)]
    pub fn new<T: Entry<Real = V::Scalar>>(simd: V::Token, [conjugate_a, conjugate_b]: [bool; 2]) -> Self {
        let first = usize::from(conjugate_a == conjugate_b);
        Self { signs: V::from_slice(simd, &T::SIGNS[first..]), conjugation: V::from_slice(simd, T::SIGNS) }
    }

    /// The sum, still to be conjugated if b is.
    #[inline(always)]
    pub fn of(self, x: V, y: V) -> V {
        y.swap_pairs().mul_add(self.signs, x)
    }
}

#[inline(always)]
pub(super) fn add_multiple<V: Vector, const N: usize>(sums: &mut [V; N], factor: V, row: &[V; N]) {
    unroll!(AT < N => {
        sums[AT] = factor.mul_add(row[AT], sums[AT]);
    });
}

/// On AVX2, keeps the compiler from moving any work across this point, where `sums` must be in registers.
#[inline(always)]
pub(super) fn settle<V: Vector, const N: usize>(_sums: &mut [V; N]) {
    #[cfg(target_arch = "x86_64")]
    if const { matches!(V::Token::ISA, Isa::Avx2) } {
        unroll!(AT < N => {
            // SAFETY: the vector proves AVX2, where it is one 256-bit register.
            unsafe { hold_in_register(&mut *(&raw mut _sums[AT]).cast()) };
        });
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx")]
#[inline]
fn hold_in_register(vector: &mut sunder_simd::x86::__m256) {
    // SAFETY: the assembly is empty.
    unsafe { std::arch::asm!("/* {} */", inout(ymm_reg)(*vector), options(nomem, nostack, preserves_flags)) };
}

/// Copies the first `count` lanes of each vector to rows `stride` apart, in pieces that are the binary digits of
/// `count`. AMD runs the masked store of AVX2 as microcode.
///
/// # Safety
/// `count < V::LANES`, and each row must be writable for `count` values.
#[inline(always)]
pub(super) unsafe fn store_in_pieces<V: Vector>(vectors: &[V], to: *mut V::Scalar, stride: isize, count: usize) {
    unroll!(DIGIT < V::LANES.ilog2() => {
        if count & (1 << DIGIT) != 0 {
            let start = count & V::LANES.wrapping_sub(2 << DIGIT);
            for (row, vector) in vectors.iter().enumerate() {
                // SAFETY: a vector is its lanes in order, and the piece lies within the first `count` of them.
                unsafe {
                    let from = std::ptr::from_ref(vector).cast::<V::Scalar>().add(start);
                    to.offset(row as isize * stride).add(start).copy_from_nonoverlapping(from, 1 << DIGIT);
                }
            }
        }
    });
}
