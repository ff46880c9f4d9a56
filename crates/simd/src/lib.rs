//! Instruction-set tokens and vector types for sunder's kernels.
//!
//! Owning a token such as `Avx2` proves that the processor has the instruction set. A leaf is written once, generic
//! over [`Simd`] and marked `#[inline(always)]`; [`dispatch!`] compiles it for each instruction set and picks one.
//!
//! ```
//! use sunder_simd::{Arch, Simd, Vector, dispatch};
//!
//! #[inline(always)]
//! fn sum<S: Simd>(simd: S, values: &[f64]) -> f64 {
//!     let mut total = S::F64::zero(simd);
//!     let mut chunks = values.chunks_exact(S::F64::LANES);
//!     for chunk in &mut chunks {
//!         total = total + S::F64::from_slice(simd, chunk);
//!     }
//!     total.reduce_sum() + chunks.remainder().iter().sum::<f64>()
//! }
//!
//! assert_eq!(dispatch!(Arch::best(), |simd| sum(simd, &[1.0; 21])), 21.0);
//! ```
//!
//! Of this crate only [`Isa`] is part of sunder's stable interface; the rest serves the kernel crates.

mod arch;
mod isa;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
mod vector;
#[cfg(target_arch = "x86_64")]
pub mod x86;

pub use arch::{Arch, Simd, prefetch, prefetch_to_l2};
pub use isa::{Isa, UnknownIsa};
#[cfg(target_arch = "aarch64")]
pub use neon::{F32x4, F64x2, Neon};
pub use portable::{Lanes, Portable};
pub use vector::{MAX_LANES, Real, Vector};
#[cfg(target_arch = "x86_64")]
pub use x86::{
    avx2::{F32x8, F64x4},
    avx512::{F32x16, F64x8},
    tokens::{Avx2, Avx512, Avx512Ifma},
};
