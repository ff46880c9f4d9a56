//! The two number types, over the arithmetic on limbs.

mod convert;
mod integer;
mod natural;
#[cfg(feature = "num-bigint")]
mod num_bigint;
mod operators;
#[cfg(feature = "serde")]
mod serde;
mod text;
mod traits;

pub use integer::Integer;
pub use natural::Natural;
