//! The one catalogue of workloads, which feeds `sunder bench`, criterion, the tuner, the experiments and the race.

#[cfg(feature = "bigint")]
pub mod bigint;
#[cfg(feature = "fft")]
pub mod fft;
#[cfg(feature = "bigint")]
pub mod large_mul;
#[cfg(feature = "matrix")]
pub mod matrix;
#[cfg(feature = "bigint")]
pub mod mul;
#[cfg(feature = "poly")]
pub mod poly;
#[cfg(feature = "selection")]
pub mod selection;

use crate::{Probe, Workload};

/// A kernel, and some of its workloads and probes.
type Section = (&'static str, fn() -> Vec<Workload>, fn() -> Vec<Probe>);

const SECTIONS: &[Section] = &[
    #[cfg(feature = "bigint")]
    ("bigint", mul::workloads, mul::probes),
    #[cfg(feature = "bigint")]
    ("bigint", large_mul::workloads, large_mul::probes),
    #[cfg(feature = "bigint")]
    ("bigint", bigint::workloads, bigint::probes),
    #[cfg(feature = "matrix")]
    ("matrix", matrix::workloads, matrix::probes),
    #[cfg(feature = "fft")]
    ("fft", fft::workloads, fft::probes),
    #[cfg(feature = "selection")]
    ("selection", selection::workloads, selection::probes),
    #[cfg(feature = "poly")]
    ("poly", poly::workloads, poly::probes),
];

/// The names of the kernels that are built in.
pub fn kernels() -> Vec<&'static str> {
    let mut names = Vec::from_iter(SECTIONS.iter().map(|&(name, ..)| name));
    names.dedup();
    names
}

/// Every workload, kernel by kernel.
pub fn workloads() -> Vec<Workload> {
    SECTIONS.iter().flat_map(|(_, workloads, _)| workloads()).collect()
}

/// A probe for every cutoff, lower algorithms first.
pub fn probes() -> Vec<Probe> {
    SECTIONS.iter().flat_map(|(.., probes)| probes()).collect()
}

/// The probes of one kernel, with those of the shared code that it is the main user of.
pub fn probes_of(kernel: &str) -> Vec<Probe> {
    SECTIONS.iter().filter(|&&(name, ..)| name == kernel).flat_map(|(.., probes)| probes()).collect()
}
