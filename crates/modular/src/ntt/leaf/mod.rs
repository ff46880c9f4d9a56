//! The vector code. Each leaf is written once over a [`Field`](field::Field) and dispatches for itself.
//!
//! Residues lie in memory as doubles that hold signed integers. The bounds on them are in `prime`.

/// Evaluates the body with the field of some [`Leaves`], compiled for their instruction set.
///
/// A leaf that only built-in primes reach says `TIGHT = false`, and is compiled once. So are all portable ones.
macro_rules! in_field {
    (@ $simd:expr, $prime:expr, $tight:literal, |$field:ident| $body:expr) => {
        sunder_simd::Simd::vectorize(
            $simd,
            #[inline(always)]
            || {
                let $field = $crate::ntt::leaf::field::Backend::field::<$tight>($simd, $prime);
                $body
            },
        )
    };
    ($leaves:expr, TIGHT = false, |$field:ident| $body:expr) => {{
        let $crate::ntt::leaf::Leaves { arch, prime } = $leaves;
        sunder_simd::with_token!(arch, |simd| in_field!(@ simd, prime, false, |$field| $body))
    }};
    ($leaves:expr, |$field:ident| $body:expr) => {{
        use $crate::ntt::leaf::Tight;
        match $leaves.tight() {
            #[cfg(target_arch = "x86_64")]
            Tight::Avx2(simd) => in_field!(@ simd, $leaves.prime, true, |$field| $body),
            #[cfg(target_arch = "x86_64")]
            Tight::Avx512(simd) => in_field!(@ simd, $leaves.prime, true, |$field| $body),
            #[cfg(target_arch = "aarch64")]
            Tight::Neon(simd) => in_field!(@ simd, $leaves.prime, true, |$field| $body),
            Tight::No => in_field!($leaves, TIGHT = false, |$field| $body),
        }
    }};
}

mod butterflies;
mod crt;
mod field;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod fused;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
mod product;
mod rows;
#[cfg(test)]
mod tests;
mod unpack;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(super) use butterflies::Direction;
pub(super) use crt::{DigitRule, STRIP, binary_digits};
pub(super) use product::Store;
pub(super) use rows::{Fold, Rows};
use sunder_simd::Arch;
pub(super) use unpack::Unpacker;

use super::prime::Prime;

/// The leaves of one instruction set, modulo one prime.
#[derive(Clone, Copy)]
pub(super) struct Leaves<'a> {
    arch: Arch,
    pub prime: &'a Prime,
}

impl<'a> Leaves<'a> {
    pub fn new(arch: Arch, prime: &'a Prime) -> Self {
        Self { arch, prime }
    }

    #[inline]
    fn tight(self) -> Tight {
        match self.arch {
            _ if !self.prime.tight => Tight::No,
            Arch::Portable(_) => unreachable!("a tight prime needs fused multiply-adds"),
            #[cfg(target_arch = "x86_64")]
            Arch::Avx2(simd) => Tight::Avx2(simd),
            #[cfg(target_arch = "x86_64")]
            Arch::Avx512(simd) => Tight::Avx512(simd),
            #[cfg(target_arch = "x86_64")]
            Arch::Avx512Ifma(simd) => Tight::Avx512(simd.avx512()),
            #[cfg(target_arch = "aarch64")]
            Arch::Neon(simd) => Tight::Neon(simd),
        }
    }
}

/// Whether a prime is tight, and if so the token of its arithmetic.
enum Tight {
    No,
    #[cfg(target_arch = "x86_64")]
    Avx2(sunder_simd::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(sunder_simd::Avx512),
    #[cfg(target_arch = "aarch64")]
    Neon(sunder_simd::Neon),
}
