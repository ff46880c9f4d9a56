//! What sunder's kernels share: the [`Context`] that says how to run, cutoffs, scratch memory, errors and fork-join.

mod context;
mod crew;
pub mod cutoffs;
mod disjoint;
mod environment;
mod error;
pub mod files;
mod fork_join;
pub mod memory;
mod placement;
mod pools;
pub mod power;
mod profile;
pub mod scheme;
pub mod scratch;
mod span;

pub use context::Context;
pub use cutoffs::Cutoff;
#[doc(hidden)]
pub use disjoint::Disjoint;
#[doc(hidden)]
pub use error::OrPanic;
pub use error::{Error, ErrorKind, Result};
pub use pools::physical_cores;
pub use profile::Profile;
#[doc(hidden)]
pub use profile::processor_name;
#[doc(hidden)]
pub use scratch::Scratch;
pub use span::WorkSpan;
pub use sunder_simd::{Isa, UnknownIsa};
