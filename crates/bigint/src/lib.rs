//! Big integers with vectorised, parallel, subquadratic arithmetic.
//!
//! [`Natural`] and [`Integer`] behave like the primitive types, without their overflow. Under them, [`limbs`] works on
//! slices and writes into the caller's buffer.
//!
//! ```
//! use sunder_bigint::{Context, Natural};
//!
//! let (a, b) = (Natural::from(1234u32), "4321".parse::<Natural>()?);
//! assert_eq!((&a * &b).to_string(), "5332114");
//!
//! // A form that ends in `_with` takes a context, and gives an error where the plain form panics.
//! let cx = Context::new().with_threads(2);
//! assert_eq!(a.pow_with(10_000, &cx)?.bits(), 102_692);
//! assert!(a.div_rem_with(&Natural::ZERO, &cx).is_err());
//! # Ok::<(), sunder_bigint::Error>(())
//! ```
//!
//! Nothing here runs in constant time.
//!
//! | Feature | Adds |
//! |---|---|
//! | `serde` | `Serialize` and `Deserialize` |
//! | `num-bigint` | conversions to and from `BigUint` and `BigInt` |

mod arith;
mod div;
mod factor;
mod gcd;
pub mod limbs;
mod mul;
mod passes;
mod power;
mod product;
mod sqrt;
mod text;
mod types;

pub use num_integer::ExtendedGcd;
pub use sunder_core::{Context, Error, ErrorKind, Result};
pub use types::{Integer, Natural};

/// The most bits that a number may have: 2^36, which is 8 GiB, or less where addresses are narrower.
pub const MAX_BITS: u64 = if usize::BITS >= 64 { 1 << 36 } else { 1 << 33 };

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
