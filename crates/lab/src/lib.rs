//! The measuring side of sunder: one catalogue of checked workloads, and the tools that time them.
//!
//! A [`Problem`] can be solved again and again, and checked. A [`Workload`] makes one at any size for the experiments
//! of a `Lab`, and a [`Probe`] makes those that one cutoff matters to, for `tune`. [`workloads`] and [`probes`] give
//! sunder's own; the example `own_algorithm` tunes and measures another in the same way.
//!
//! There is a feature for each kernel. Without the feature `tools` there is no tuner, no experiment and no report.

#[doc(hidden)]
pub mod catalogue;
#[cfg(feature = "tools")]
mod experiment;
pub mod machine;
mod problem;
#[cfg(feature = "tools")]
pub mod report;
#[cfg(feature = "tools")]
mod statistics;
#[doc(hidden)]
pub mod timer;
#[cfg(feature = "tools")]
mod trial;
#[cfg(feature = "tools")]
pub mod tune;
mod workload;

pub use catalogue::{kernels, probes, probes_of, workloads};
#[cfg(feature = "tools")]
pub use experiment::Lab;
pub use problem::{Cost, Problem};
pub use workload::{Growth, Probe, Workload};
