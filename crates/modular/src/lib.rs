//! Word-size modular arithmetic and number-theoretic transforms.
//!
//! [`Modulus`] is the stable interface. The transforms serve sunder's big integers and polynomials.

mod modulus;
#[doc(hidden)]
pub mod ntt;
#[doc(hidden)]
pub mod ntt32;
mod roots;

pub use modulus::Modulus;
pub use sunder_core::{Context, Error, ErrorKind, Result};
