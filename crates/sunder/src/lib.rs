//! Divide-and-conquer kernels for big integers, matrices, FFTs, selection and polynomials: cache-blocked, vectorised,
//! parallel, and tunable to the machine.
//!
//! Each kernel is a module behind a cargo feature of the same name, and all are on by default. The features `ndarray`,
//! `nalgebra`, `num-bigint` and `serde` add conversions.
//!
//! A plain form such as `&a * &b` or `median(&v)` runs under [`Context::global`]. Its twin, whose name ends in `_with`,
//! takes a [`Context`] that sets the instruction set, the threads and the cutoffs, and reports bad input as an
//! [`Error`].

#[cfg(feature = "bigint")]
#[doc(inline)]
pub use sunder_bigint as bigint;
pub use sunder_core::{
    Context, Cutoff, Error, ErrorKind, Isa, Profile, Result, UnknownIsa, WorkSpan, cutoffs, physical_cores, power,
    scheme, scratch,
};
#[cfg(feature = "fft")]
#[doc(inline)]
pub use sunder_fft as fft;
#[cfg(feature = "matrix")]
#[doc(inline)]
pub use sunder_matrix as matrix;
#[cfg(any(feature = "matrix", feature = "poly"))]
pub use sunder_modular::Modulus;
#[cfg(feature = "poly")]
#[doc(inline)]
pub use sunder_poly as poly;
#[cfg(feature = "selection")]
#[doc(inline)]
pub use sunder_selection as selection;

/// Compiles and runs the README's example.
#[cfg(doctest)]
#[doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
struct Readme;
