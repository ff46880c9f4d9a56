//! The measuring side of sunder: one catalogue of checked workloads, and the tools that time them.

#[doc(hidden)]
pub mod catalogue;
mod problem;
pub mod timer;
mod workload;

pub use problem::{Cost, Problem};
pub use workload::{Growth, Probe, Workload};
