//! Compiles the leaves for each kind of register, each as a function of its own.

use std::sync::Arc;

use num_complex::Complex;
use sunder_core::Isa;
use sunder_simd::{Arch, Portable, Simd};

use super::{
    FirstPass, Kernel, LastPass, LeafSet, Leaves, MiddlePass, Mirror, MirrorRows, Opening, PlanarPass, RADICES,
    RealKernel, Traits, Turn, Untangle,
    codelet::{self, Codelet},
    direct::{self, Direct},
    filter, in_lanes,
    large_prime::LargePrime,
    legs::Unrolled,
    mirror,
    packed::{MAX_WIDTH, Packed, Single},
    passes, planar, pointwise, turn, untangle,
};
use crate::{Direction, table::Table};

/// The portable path has fewer butterflies, to keep the build short.
const PORTABLE_RADICES: [usize; 5] = [2, 3, 4, 5, 8];

struct Vectors<V: Packed>(V::Token);

impl<V: Packed> Vectors<V> {
    const RADICES: &[usize] = if matches!(V::Token::ISA, Isa::Portable) { &PORTABLE_RADICES } else { &RADICES };

    const IS_X86: bool = matches!(V::Token::ISA, Isa::Avx2 | Isa::Avx512);

    const TRAITS: Traits =
        Traits { isa: V::Token::ISA, width: V::WIDTH, registers: V::Token::REGISTERS, radices: Self::RADICES };

    const fn unrolls(radix: usize) -> bool {
        let mut i = 0;
        while i < Self::RADICES.len() && Self::RADICES[i] != radix {
            i += 1;
        }
        i < Self::RADICES.len()
    }

    /// Allocates nothing: a token has no size.
    fn leaves(simd: V::Token) -> LeafSet<V::Scalar> {
        Box::leak(Box::new(Self(simd)))
    }
}

/// Returns the body with a radix or another number as the constant `$R`, if it is listed and meets a constant condition.
macro_rules! return_unrolled {
    ($radix:expr, |$R:ident| if $fits:expr => $body:expr) => {
        return_unrolled!(@[2 3 4 5 6 7 8 9 10 11 12 13 14 15 16] $radix, |$R| if $fits => $body)
    };
    (@[$($legs:literal)*] $radix:expr, |$R:ident| if $fits:expr => $body:expr) => {
        match $radix {
            $($legs => {
                const $R: usize = $legs;
                if const { $fits } {
                    return $body;
                }
            })*
            _ => {}
        }
    };
}

/// The sums of a length with so many lists of terms. Those in brackets become straight-line code where they can.
macro_rules! sums {
    ($simd:expr, $len:ident, $roots:ident, $lists:literal, [$($constant:literal)*]) => {{
        return_unrolled!(@[$($constant)*] $len, |N| if direct::is_straight(N, V::WIDTH) => {
            Arc::new(Direct::<V, { direct::STRAIGHT_REGISTERS }, N>::new($simd, $len, $roots))
        });
        let registers = direct::summed_outputs($len, V::WIDTH).div_ceil(V::WIDTH);
        return_unrolled!(@[1 2 3 4 5] registers, |R| if R <= direct::longest_sweep($lists, V::Token::REGISTERS) => {
            Arc::new(Direct::<V, R, { direct::SHORT }>::new($simd, $len, $roots))
        });
        let sweep = direct::long_sweep($lists, V::Token::REGISTERS);
        return_unrolled!(@[2 3 4] sweep, |R| if R == direct::long_sweep($lists, V::Token::REGISTERS) => {
            Arc::new(Direct::<V, R, { direct::LONG }>::new($simd, $len, $roots))
        });
        unreachable!("no sweep has this many registers")
    }};
}

/// Runs the leaf that is compiled for the task's direction.
macro_rules! by_direction {
    ($simd:expr, $task:ident, $module:ident::$leaf:ident) => {{
        let simd = $simd;
        match $task.direction {
            Direction::Forward => leaf!(simd, $module::$leaf::<V, false>(simd, $task)),
            Direction::Inverse => leaf!(simd, $module::$leaf::<V, true>(simd, $task)),
        }
    }};
}

/// Returns the body with the rows and columns of the codelet of a length as constants, if there is one.
///
/// The first list serves every register that it fits. The next two give the shortest lengths fused multiply-adds.
/// The others are lengths at which two calls of passes would take longer than the arithmetic, and are compiled only for
/// wide registers, to keep the build short.
macro_rules! return_codelet {
    ($len:expr, |$A:ident, $B:ident| $body:expr) => {
        return_codelet!(
            @[2 x 1, 3 x 1, 4 x 1, 5 x 1, 6 x 1, 7 x 1, 8 x 1, 2 x 4, 3 x 4, 3 x 5, 4 x 4, 4 x 5, 4 x 6, 4 x 8, 6 x 8, 6 x 10,
              8 x 8, 10 x 10, 8 x 16, 16 x 16]
            if codelet::fits($A, $B, V::WIDTH, V::Token::REGISTERS), $len, $A, $B, $body
        );
        return_codelet!(@[3 x 1, 5 x 1, 6 x 1, 7 x 1, 9 x 1, 10 x 1, 11 x 1, 13 x 1, 14 x 1] if in_lanes::suit($A, V::WIDTH), $len, $A, $B, $body);
        return_codelet!(@[4 x 1] if matches!(V::Token::ISA, Isa::Avx2), $len, $A, $B, $body);
        return_codelet!(@[2 x 4, 3 x 4, 3 x 5, 4 x 11, 16 x 16] if V::WIDTH == 4, $len, $A, $B, $body);
        return_codelet!(@[3 x 6, 3 x 7, 3 x 9, 4 x 7] if Self::IS_X86 && V::WIDTH <= 4, $len, $A, $B, $body);
        return_codelet!(
            @[5 x 5, 5 x 6, 5 x 7, 6 x 6, 5 x 8, 6 x 7, 5 x 9, 6 x 8, 7 x 7, 5 x 10, 6 x 9, 7 x 8, 6 x 10, 7 x 9, 7 x 10,
              8 x 9, 5 x 15, 8 x 10, 9 x 9, 9 x 10, 8 x 12, 10 x 10, 10 x 12, 8 x 16, 12 x 12]
            if Self::IS_X86, $len, $A, $B, $body
        );
    };
    (@[$($rows:literal x $columns:literal),*] if $fits:expr, $len:expr, $A:ident, $B:ident, $body:expr) => {$({
        const $A: usize = $rows;
        const $B: usize = $columns;
        const { assert!(!$fits || codelet::has_room($A, $B, V::WIDTH), "a codelet is listed for too narrow a register") };
        if const { $fits } && $len == $A * $B {
            return $body;
        }
    })*};
}

impl<V: Packed> Leaves<V::Scalar> for Vectors<V> {
    fn traits(&self) -> Traits {
        Self::TRAITS
    }

    fn codelet_shape(&self, len: usize) -> Option<(usize, usize)> {
        return_codelet!(len, |A, B| Some((A, B)));
        None
    }

    fn codelet(&self, len: usize, twiddles: [Table<V::Scalar>; 2]) -> Arc<dyn Kernel<V::Scalar>> {
        return_codelet!(len, |A, B| Arc::new(Codelet::<V, A, B>::new(self.0, twiddles)));
        unreachable!("no codelet has this length")
    }

    fn direct(&self, len: usize, roots: Table<V::Scalar>) -> Arc<dyn Kernel<V::Scalar>> {
        sums!(self.0, len, roots, 2, [])
    }

    fn real_direct(&self, len: usize, roots: Table<V::Scalar>) -> Arc<dyn RealKernel<V::Scalar>> {
        sums!(self.0, len, roots, 1, [4 5 6 7 8 10 12 14 16])
    }

    unsafe fn first_pass(&self, pass: &FirstPass<V::Scalar>) {
        let simd = self.0;
        // SAFETY: the contract is the caller's.
        unsafe {
            return_unrolled!(pass.radix, |R| if Self::unrolls(R) && passes::is_wide_enough(R, V::WIDTH) => leaf!(simd, passes::first::<V, R>(simd, pass)))
        }
        unreachable!("no first pass has this radix")
    }

    unsafe fn middle_pass(&self, pass: &MiddlePass<V::Scalar>) {
        let simd = self.0;
        // SAFETY: the contract is the caller's.
        unsafe {
            return_unrolled!(pass.radix.legs, |R| if Self::unrolls(R) => leaf!(simd, passes::middle::<V>(simd, Unrolled::<R>, pass)));
            leaf!(simd, passes::middle::<V>(simd, LargePrime(pass.radix), pass));
        }
    }

    unsafe fn last_pass(&self, pass: &LastPass<V::Scalar>) {
        let simd = self.0;
        // SAFETY: the contract is the caller's.
        unsafe {
            if pass.sink.width < V::WIDTH {
                return_unrolled!(pass.radix.legs, |R| if V::WIDTH == MAX_WIDTH => leaf!(simd, passes::last_narrow::<V, R>(simd, pass)));
                unreachable!("no narrow pass has this radix");
            }
            return_unrolled!(pass.radix.legs, |R| if Self::unrolls(R) => leaf!(simd, passes::last::<V>(simd, Unrolled::<R>, pass)));
            leaf!(simd, passes::last::<V>(simd, LargePrime(pass.radix), pass));
        }
    }

    unsafe fn open(&self, opening: &Opening<V::Scalar>) {
        let simd = self.0;
        // SAFETY: the contract is the caller's.
        unsafe {
            return_unrolled!(@[4 8 16] opening.radix, |R| if Self::TRAITS.opens(R) => {
                leaf!(simd, planar::open::<V, R>(simd, opening))
            });
        }
        unreachable!("no opening has this radix")
    }

    unsafe fn planar_pass(&self, pass: &PlanarPass<V::Scalar>) {
        let simd = self.0;
        // SAFETY: the contract is the caller's.
        unsafe {
            return_unrolled!(@[2 3 4 5 6 7 8] pass.radix, |R| if !matches!(V::Token::ISA, Isa::Portable) => {
                match pass.direction {
                    None => leaf!(simd, planar::join::<V, R, { planar::PLANAR }>(simd, pass)),
                    Some(Direction::Forward) => leaf!(simd, planar::join::<V, R, { planar::FORWARD }>(simd, pass)),
                    Some(Direction::Inverse) => leaf!(simd, planar::join::<V, R, { planar::INVERSE }>(simd, pass)),
                }
            });
        }
        unreachable!("no planar pass has this radix")
    }

    fn rotate(&self, to: &mut [Complex<V::Scalar>], from: &[Complex<V::Scalar>], rotations: &[Complex<V::Scalar>]) {
        let simd = self.0;
        leaf!(simd, planar::rotate::<V>(simd, to, from, rotations));
    }

    unsafe fn turn(&self, task: &Turn<V::Scalar>) {
        // SAFETY: the contract is the caller's.
        unsafe { by_direction!(self.0, task, turn::turn) }
    }

    unsafe fn untangle(&self, task: &Untangle<V::Scalar>) {
        // SAFETY: the contract is the caller's.
        unsafe { by_direction!(self.0, task, untangle::untangle) }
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
        // SAFETY: the contract is the caller's.
        unsafe { by_direction!(self.0, task, mirror::mirror) }
    }

    unsafe fn mirror_rows(&self, task: &MirrorRows<V::Scalar>) {
        // SAFETY: the contract is the caller's.
        unsafe { by_direction!(self.0, task, mirror::mirror_rows) }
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
        pub fn $name(arch: Arch) -> Vec<LeafSet<$scalar>> {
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
