//! The x86-64 intrinsics. Kernels import them from here, so that the `emulate-avx512` feature can swap in models.

pub(crate) mod avx2;
pub(crate) mod avx512;
#[cfg(feature = "emulate-avx512")]
mod models;
pub(crate) mod tokens;

#[cfg(not(feature = "emulate-avx512"))]
pub use std::arch::x86_64::*;

#[cfg(feature = "emulate-avx512")]
pub use models::*;
