//! Software models of the AVX-512 intrinsics, so that the AVX-512 leaves can be tested on any AVX2 processor.
//!
//! Each module re-exports the one before it and shadows more of `std::arch`. An intrinsic without a model stays the
//! real one, and faults as an illegal instruction. Immediates must be passed with a turbofish.
#![allow(missing_docs, clippy::missing_safety_doc, reason = "each model has the contract of its intrinsic")]

#[macro_use]
mod lanes;

mod arithmetic;
mod compare;
mod convert;
mod memory;
mod permute;

pub use permute::*;
