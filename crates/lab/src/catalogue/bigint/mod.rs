//! The workloads of the big-integer algorithms above multiplication.

use crate::{Probe, Workload};

pub(super) fn workloads() -> Vec<Workload> {
    Vec::new()
}

pub(super) fn probes() -> Vec<Probe> {
    Vec::new()
}
