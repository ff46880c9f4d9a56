//! Word-size modular arithmetic and exact convolutions.
//!
//! [`Modulus`] is the stable interface. The transforms serve sunder's big integers and polynomials.

mod columns;
#[doc(hidden)]
pub mod fft;
mod modulus;
#[doc(hidden)]
pub mod ntt;
#[doc(hidden)]
pub mod ntt32;
mod roots;
mod weighted;

pub use modulus::Modulus;
pub use sunder_core::{Context, Error, ErrorKind, Result};
