//! Compiles the leaves for each kind of register, each as a function of its own.

use num_complex::Complex;
use sunder_core::Isa;
use sunder_simd::{Arch, Portable, Simd};

use super::{
    Direct, FirstPass, LastPass, Leaves, MiddlePass, Mirror, RADICES, Traits, Turn,
    codelet::{self, Codelet},
    direct, filter,
    large_prime::LargePrime,
    legs::Unrolled,
    packed::{Packed, Single},
    passes, pointwise, turn,
};
use crate::{Direction, algorithm::Node, table::Table};

/// The portable path has fewer butterflies, to keep the build short.
const PORTABLE_RADICES: [usize; 5] = [2, 3, 4, 5, 8];

struct Vectors<V: Packed>(V::Token);

impl<V: Packed> Vectors<V> {
    const RADICES: &[usize] = if matches!(V::Token::ISA, Isa::Portable) { &PORTABLE_RADICES } else { &RADICES };

    const fn unrolls(radix: usize) -> bool {
        let mut i = 0;
        while i < Self::RADICES.len() && Self::RADICES[i] != radix {
            i += 1;
        }
        i < Self::RADICES.len()
    }

    /// Allocates nothing: a token has no size.
    fn leaves(simd: V::Token) -> &'static dyn Leaves<V::Scalar> {
        Box::leak(Box::new(Self(simd)))
    }
}

/// Returns the body with the radix as the constant `$R`, if it is unrolled and at least `$least`.
macro_rules! return_unrolled {
    ($radix:expr, $least:expr, |$R:ident| $body:expr) => {
        return_unrolled!(@[2 3 4 5 6 7 8 9 10 11 12 13 15 16] $radix, $least, $R, $body)
    };
    (@[$($legs:literal)*] $radix:expr, $least:expr, $R:ident, $body:expr) => {
        match $radix {
            $($legs if const { Self::unrolls($legs) && $legs >= $least } => {
                const $R: usize = $legs;
                return $body;
            })*
            _ => {}
        }
    };
}

/// Returns the body with the rows and columns of the codelet of a length as constants, if there is one.
macro_rules! return_codelet {
    ($len:expr, |$A:ident, $B:ident| $body:expr) => {
        return_codelet!(
            @[2 = 2 1, 3 = 3 1, 4 = 4 1, 5 = 5 1, 6 = 6 1, 7 = 7 1, 8 = 8 1, 8 = 2 4, 12 = 3 4, 16 = 4 4, 20 = 4 5,
              24 = 4 6, 32 = 4 8, 48 = 6 8, 64 = 8 8, 128 = 8 16, 256 = 16 16] $len, $A, $B, $body
        )
    };
    (@[$($product:literal = $rows:literal $columns:literal),*] $len:expr, $A:ident, $B:ident, $body:expr) => {
        match $len {
            $($product if const { codelet::fits($rows, $columns, V::WIDTH, V::Token::REGISTERS) } => {
                const $A: usize = $rows;
                const $B: usize = $columns;
                return $body;
            })*
            _ => {}
        }
    };
}

impl<V: Packed> Leaves<V::Scalar> for Vectors<V> {
    fn traits(&self) -> Traits {
        Traits { isa: V::Token::ISA, width: V::WIDTH, registers: V::Token::REGISTERS, radices: Self::RADICES }
    }

    fn codelet_shape(&self, len: usize) -> Option<(usize, usize)> {
        return_codelet!(len, |A, B| Some((A, B)));
        None
    }

    fn codelet(&self, len: usize, twiddles: [Table<V::Scalar>; 2]) -> Node<V::Scalar> {
        return_codelet!(len, |A, B| Box::new(Codelet::<V, A, B>::new(self.0, twiddles)));
        unreachable!("no codelet has this length")
    }

    unsafe fn direct(&self, task: &Direct<V::Scalar>) {
        let simd = self.0;
        // SAFETY: the contract is the caller's.
        unsafe { leaf!(simd, direct::direct::<V>(simd, task)) }
    }

    unsafe fn first_pass(&self, pass: &FirstPass<V::Scalar>) {
        let simd = self.0;
        // SAFETY: the contract is the caller's.
        unsafe { return_unrolled!(pass.radix, V::WIDTH, |R| leaf!(simd, passes::first::<V, R>(simd, pass))) }
        unreachable!("no first pass has this radix")
    }

    unsafe fn middle_pass(&self, pass: &MiddlePass<V::Scalar>) {
        let simd = self.0;
        // SAFETY: the contract is the caller's.
        unsafe {
            return_unrolled!(pass.radix.legs, 2, |R| leaf!(simd, passes::middle::<V>(simd, Unrolled::<R>, pass)));
            leaf!(simd, passes::middle::<V>(simd, LargePrime(pass.radix), pass));
        }
    }

    unsafe fn last_pass(&self, pass: &LastPass<V::Scalar>) {
        let simd = self.0;
        // SAFETY: the contract is the caller's.
        unsafe {
            return_unrolled!(pass.radix.legs, 2, |R| leaf!(simd, passes::last::<V>(simd, Unrolled::<R>, pass)));
            leaf!(simd, passes::last::<V>(simd, LargePrime(pass.radix), pass));
        }
    }

    unsafe fn turn(&self, task: &Turn<V::Scalar>) {
        let simd = self.0;
        // SAFETY: the contract is the caller's.
        unsafe {
            match task.direction {
                Direction::Forward => leaf!(simd, turn::turn::<V, false>(simd, task)),
                Direction::Inverse => leaf!(simd, turn::turn::<V, true>(simd, task)),
            }
        }
    }

    fn multiply(
        &self,
        to: &mut [Complex<V::Scalar>],
        from: Option<&[Complex<V::Scalar>]>,
        factors: &[Complex<V::Scalar>],
        direction: Direction,
        scale: V::Scalar,
    ) {
        let simd = self.0;
        match direction {
            Direction::Forward => leaf!(simd, pointwise::multiply::<V, false>(simd, to, from, factors, scale)),
            Direction::Inverse => leaf!(simd, pointwise::multiply::<V, true>(simd, to, from, factors, scale)),
        }
    }

    unsafe fn mirror(&self, task: &Mirror<V::Scalar>) {
        let simd = self.0;
        // SAFETY: the contract is the caller's.
        unsafe {
            match task.direction {
                Direction::Forward => leaf!(simd, pointwise::mirror::<V, false>(simd, task)),
                Direction::Inverse => leaf!(simd, pointwise::mirror::<V, true>(simd, task)),
            }
        }
    }

    fn filter(&self, out: &mut [V::Scalar], signal: &[V::Scalar], taps: &[V::Scalar], complex: bool) {
        let simd = self.0;
        if complex {
            leaf!(simd, filter::filter::<V, true>(simd, out, signal, taps));
        } else {
            leaf!(simd, filter::filter::<V, false>(simd, out, signal, taps));
        }
    }
}

/// Declares the function that lists a precision's leaves on an instruction set, widest first.
macro_rules! leaves {
    ($name:ident, $scalar:ty, $avx512:ident, $avx2:ident, $neon:ident) => {
        pub fn $name(arch: Arch) -> Vec<&'static dyn Leaves<$scalar>> {
            let (first, narrower) = match arch {
                Arch::Portable(_) => return vec![Vectors::<Single<$scalar>>::leaves(Portable)],
                #[cfg(target_arch = "x86_64")]
                Arch::Avx2(simd) => (Vectors::<sunder_simd::$avx2>::leaves(simd), Arch::Portable(Portable)),
                #[cfg(target_arch = "x86_64")]
                Arch::Avx512(simd) => (Vectors::<sunder_simd::$avx512>::leaves(simd), Arch::Avx2(simd.avx2())),
                #[cfg(target_arch = "x86_64")]
                Arch::Avx512Ifma(simd) => return $name(Arch::Avx512(simd.avx512())),
                #[cfg(target_arch = "aarch64")]
                Arch::Neon(simd) => (Vectors::<sunder_simd::$neon>::leaves(simd), Arch::Portable(Portable)),
            };
            [vec![first], $name(narrower)].concat()
        }
    };
}

leaves!(leaves_f32, f32, F32x16, F32x8, F32x4);
leaves!(leaves_f64, f64, F64x8, F64x4, F64x2);
