//! The workloads of big-integer multiplication.

use crate::{Probe, Workload};

pub(super) fn workloads() -> Vec<Workload> {
    Vec::new()
}

pub(super) fn probes() -> Vec<Probe> {
    Vec::new()
}
