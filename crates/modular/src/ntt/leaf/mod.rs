//! The vector code. Each leaf is written once over a [`Field`](field::Field) and dispatches for itself.
//!
//! Residues lie in memory as doubles that hold signed integers. The bounds on them are in `prime`.

/// Evaluates the body with the field of some [`Leaves`], compiled for their instruction set.
///
/// A leaf that only built-in primes reach says `TIGHT = false`, and is compiled once.
macro_rules! in_field {
    ($leaves:expr, TIGHT = $tight:literal, |$field:ident| $body:expr) => {{
        let $crate::ntt::leaf::Leaves { arch, prime } = $leaves;
        sunder_simd::dispatch!(arch, |simd| {
            let $field = $crate::ntt::leaf::field::Backend::field::<$tight>(simd, prime);
            $body
        })
    }};
    ($leaves:expr, |$field:ident| $body:expr) => {
        if $leaves.prime.tight {
            in_field!($leaves, TIGHT = true, |$field| $body)
        } else {
            in_field!($leaves, TIGHT = false, |$field| $body)
        }
    };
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
}
