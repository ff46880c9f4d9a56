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

type Section = (fn() -> Vec<Workload>, fn() -> Vec<Probe>);

const SECTIONS: &[Section] = &[
    #[cfg(feature = "bigint")]
    (mul::workloads, mul::probes),
    #[cfg(feature = "bigint")]
    (large_mul::workloads, large_mul::probes),
    #[cfg(feature = "bigint")]
    (bigint::workloads, bigint::probes),
    #[cfg(feature = "matrix")]
    (matrix::workloads, matrix::probes),
    #[cfg(feature = "fft")]
    (fft::workloads, fft::probes),
    #[cfg(feature = "selection")]
    (selection::workloads, selection::probes),
    #[cfg(feature = "poly")]
    (poly::workloads, poly::probes),
];

/// Every workload, kernel by kernel.
pub fn workloads() -> Vec<Workload> {
    SECTIONS.iter().flat_map(|(workloads, _)| workloads()).collect()
}

/// A probe for every cutoff, lower algorithms first.
pub fn probes() -> Vec<Probe> {
    SECTIONS.iter().flat_map(|(_, probes)| probes()).collect()
}
