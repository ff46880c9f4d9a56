//! The evenly spaced inputs or outputs of a butterfly, and the butterfly between them.

use std::ptr::{null_mut, without_provenance_mut};

use num_complex::Complex;

use super::{butterfly::dft, packed::Packed};

/// Evenly spaced addresses.
#[derive(Clone, Copy)]
pub struct Legs<T> {
    pub start: *mut Complex<T>,
    /// One step and three, in bytes. With a base for every four legs, these reach each one within an instruction.
    steps: [usize; 2],
}

/// Hides where an address came from. The compiler would otherwise keep one offset for each leg, and spill them.
#[inline(always)]
#[allow(clippy::pointers_in_nomem_asm_block, reason = "the address is passed through, not followed")]
fn opaque<T>(mut address: *mut T) -> *mut T {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    // SAFETY: the assembly is empty.
    unsafe {
        std::arch::asm!("/* {0} */", inout(reg) address, options(pure, nomem, nostack, preserves_flags));
    }
    address
}

/// Keeps the compiler from merging this branch's code with another's, which would cost moves and spills.
#[inline(always)]
fn keep_apart<const BRANCH: usize>() {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    // SAFETY: the assembly is empty.
    unsafe {
        std::arch::asm!("/* {0} */", const BRANCH, options(nomem, nostack, preserves_flags));
    }
}

impl<T> Legs<T> {
    /// Legs `step` values apart, to be placed by [`Legs::from`].
    #[inline(always)]
    pub fn apart(step: usize) -> Self {
        let bytes = |steps: usize| opaque(without_provenance_mut::<u8>(steps * size_of::<Complex<T>>())).addr();
        Self { start: null_mut(), steps: [bytes(step), bytes(3 * step)] }
    }

    #[inline(always)]
    pub fn from(self, start: *const Complex<T>) -> Self {
        Self { start: start.cast_mut(), steps: self.steps }
    }

    #[inline(always)]
    pub fn at(self, j: usize) -> *mut Complex<T> {
        self.start.wrapping_byte_add(j * self.steps[0])
    }

    #[inline(always)]
    pub fn addresses<const R: usize>(self) -> [*mut Complex<T>; R] {
        let (mut addresses, [one, three]) = ([opaque(self.start); R], self.steps);
        unroll!([16] j < R, {
            if !j.is_multiple_of(4) {
                addresses[j] = addresses[j - j % 4].wrapping_byte_add(if j % 4 == 3 { three } else { j % 4 * one });
            } else if j != 0 {
                addresses[j] = opaque(addresses[j - 4].wrapping_byte_add(4 * one));
            }
        });
        addresses
    }

    /// # Safety
    /// The first `R` legs must be readable for a register.
    #[inline(always)]
    pub unsafe fn read<V: Packed<Scalar = T>, const R: usize>(self, simd: V::Token) -> [V; R] {
        let (addresses, mut x) = (self.addresses::<R>(), [V::zero(simd); R]);
        // SAFETY: the caller vouches for the legs.
        unsafe { unroll!([16] j < R, x[j] = V::read(simd, addresses[j])) }
        x
    }

    /// # Safety
    /// The first `R` legs must be writable for a register.
    #[inline(always)]
    pub unsafe fn write<V: Packed<Scalar = T>, const R: usize>(self, x: [V; R]) {
        let addresses = self.addresses::<R>();
        // SAFETY: the caller vouches for the legs.
        unsafe { unroll!([16] j < R, x[j].write(addresses[j])) }
    }

    /// Asks for the lines of the first `R` legs.
    #[inline(always)]
    pub fn prefetch<const R: usize>(self) {
        let addresses = self.addresses::<R>();
        unroll!([16] j < R, sunder_simd::prefetch(addresses[j]));
    }
}

/// What a butterfly's outputs are multiplied by.
#[derive(Clone, Copy)]
pub enum Factors<T> {
    None,
    Scale(T),
    /// One twiddle factor for each output but the first.
    Twiddles(*const Complex<T>),
}

/// A DFT from legs to legs.
pub trait Butterfly<V: Packed>: Copy {
    fn radix(self) -> usize;

    /// Asks for the lines of `legs`, unless the butterfly is slow enough without.
    #[inline(always)]
    fn prefetch(self, _legs: Legs<V::Scalar>) {}

    /// Reads all inputs, then writes all outputs.
    ///
    /// # Safety
    /// The legs and the twiddle factors must be valid for the radix.
    unsafe fn run(self, simd: V::Token, to: Legs<V::Scalar>, from: Legs<V::Scalar>, turn: V, by: Factors<V::Scalar>);
}

/// The butterfly that holds its `R` legs in registers.
#[derive(Clone, Copy)]
pub struct Unrolled<const R: usize>;

impl<V: Packed, const R: usize> Butterfly<V> for Unrolled<R> {
    #[inline(always)]
    fn radix(self) -> usize {
        R
    }

    #[inline(always)]
    fn prefetch(self, legs: Legs<V::Scalar>) {
        legs.prefetch::<R>();
    }

    #[inline(always)]
    unsafe fn run(self, simd: V::Token, to: Legs<V::Scalar>, from: Legs<V::Scalar>, turn: V, by: Factors<V::Scalar>) {
        // SAFETY: the caller vouches for the legs and the twiddle factors.
        unsafe {
            let mut x = dft::<V, R>(simd, from.read(simd), turn);
            match by {
                Factors::Scale(scale) => {
                    to.write(V::scaled(simd, x, scale));
                    keep_apart::<0>();
                }
                Factors::Twiddles(table) => {
                    unroll!([16] k < R - 1, x[k + 1] = x[k + 1].times_each(simd, &*table.add(k)));
                    to.write(x);
                    keep_apart::<1>();
                }
                Factors::None => to.write(x),
            }
        }
    }
}
