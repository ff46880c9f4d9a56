//! The evenly spaced inputs or outputs of a butterfly, and the butterfly between them.

use num_complex::Complex;

use super::{butterfly::dft, packed::Packed};

/// Addresses `step` values apart.
#[derive(Clone, Copy)]
pub struct Legs<T> {
    pub start: *mut Complex<T>,
    pub step: usize,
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
pub fn keep_apart<const BRANCH: usize>() {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    // SAFETY: the assembly is empty.
    unsafe {
        std::arch::asm!("/* {0} */", const BRANCH, options(nomem, nostack, preserves_flags));
    }
}

impl<T> Legs<T> {
    #[inline(always)]
    pub fn at(self, j: usize) -> *mut Complex<T> {
        self.start.wrapping_add(j * self.step)
    }

    #[inline(always)]
    fn addresses<const R: usize>(self) -> [*mut Complex<T>; R] {
        let mut addresses = [opaque(self.start); R];
        unroll!(j < R, {
            if !j.is_multiple_of(4) {
                addresses[j] = addresses[j - j % 4].wrapping_add(j % 4 * self.step);
            } else if j != 0 {
                addresses[j] = opaque(addresses[j - 4].wrapping_add(4 * self.step));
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
        unsafe { unroll!(j < R, x[j] = V::read(simd, addresses[j])) }
        x
    }

    /// # Safety
    /// The first `R` legs must be writable for a register.
    #[inline(always)]
    pub unsafe fn write<V: Packed<Scalar = T>, const R: usize>(self, x: [V; R]) {
        let addresses = self.addresses::<R>();
        // SAFETY: the caller vouches for the legs.
        unsafe { unroll!(j < R, x[j].write(addresses[j])) }
    }

    /// Asks for the lines `ahead` values past the first `count` legs.
    #[inline(always)]
    pub fn prefetch(self, count: usize, ahead: usize) {
        let mut address = self.start.wrapping_add(ahead);
        for _ in 0..count {
            sunder_simd::prefetch(address);
            address = opaque(address.wrapping_add(self.step));
        }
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
    unsafe fn run(self, simd: V::Token, to: Legs<V::Scalar>, from: Legs<V::Scalar>, turn: V, by: Factors<V::Scalar>) {
        // SAFETY: the caller vouches for the legs and the twiddle factors.
        unsafe {
            let mut x = dft::<V, R>(simd, from.read(simd), turn);
            match by {
                Factors::Scale(scale) => {
                    unroll!(k < R, x[k] = x[k] * V::splat(simd, scale));
                    to.write(x);
                    keep_apart::<0>();
                }
                Factors::Twiddles(table) => {
                    unroll!(k < R - 1, x[k + 1] = x[k + 1].times_each(simd, &*table.add(k)));
                    to.write(x);
                    keep_apart::<1>();
                }
                Factors::None => to.write(x),
            }
        }
    }
}
