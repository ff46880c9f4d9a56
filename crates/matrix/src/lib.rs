//! Matrix products: gemm for floats, Strassen's algorithm, and exact products over integers, residues and any ring.
//!
//! ```
//! use sunder_matrix::Matrix;
//!
//! let a = Matrix::from([[1.0, 2.0], [3.0, 4.0]]);
//! assert_eq!(&a * &a, Matrix::from([[7.0, 10.0], [15.0, 22.0]]));
//! ```
//!
//! | Entries | Product | Power |
//! |---|---|---|
//! | `f32`, `f64` and their complex types | [`gemm`], [`gemm_batch`], [`mul`] | [`pow`] |
//! | `i32`, `i64` | [`mul`] (wrapping), [`checked_mul`] | [`pow`] |
//! | `u64` modulo a word | [`mul_mod`] | [`pow_mod`] |
//! | Any [`Ring`] | [`mul`] | [`pow`] |
//!
//! All work on [`MatrixView`]s of the caller's memory. With the features `ndarray` and `nalgebra`, those crates'
//! matrices convert to views with `into()`.

mod cuts;
mod exact;
mod gemm;
mod matrix;
mod ops;
mod power;
mod recursion;
mod view;

pub use exact::{
    MachineInteger, Ring, checked_mul, checked_mul_with, mul, mul_by, mul_mod, mul_mod_by, mul_mod_with, mul_with,
};
pub use gemm::{Options, Scalar, gemm, gemm_batch, gemm_batch_with, gemm_by, gemm_with};
pub use matrix::Matrix;
pub use num_complex::Complex;
pub use power::{pow, pow_mod, pow_mod_with, pow_with};
pub use recursion::Algorithm;
pub use sunder_core::{Context, Error, ErrorKind, Result};
pub use sunder_modular::Modulus;
pub use view::{MatrixView, MatrixViewMut};
