//! Big integers with vectorised, parallel, subquadratic arithmetic.

#[allow(dead_code, unused_imports)]
mod arith;
mod div;
mod factor;
mod gcd;
pub mod limbs;
mod mul;
mod power;
mod product;
mod sqrt;
mod text;

pub use sunder_core::{Context, Error, ErrorKind, Result};

/// The most bits that a number may have: 2^38, which is 32 GiB, or less where addresses are narrower.
pub const MAX_BITS: u64 = if usize::BITS >= 64 { 1 << 38 } else { 1 << 33 };

/// [`MAX_BITS`] in limbs.
pub(crate) const MAX_LIMBS: usize = (MAX_BITS / 64) as usize;

/// Refuses a result of `bits` bits if that is above the limit. It allocates nothing.
#[inline]
pub(crate) fn check_bits(bits: u128) -> Result<()> {
    if bits > u128::from(MAX_BITS) { Err(too_large()) } else { Ok(()) }
}

#[cold]
pub(crate) fn too_large() -> Error {
    Error::new(ErrorKind::TooLarge, "the result would have more bits than the limit, MAX_BITS")
}
