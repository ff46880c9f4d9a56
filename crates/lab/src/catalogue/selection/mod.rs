//! The workloads of selection, sorting and searching.

mod in_place;
mod read_only;

use sunder_core::cutoffs::selection::{BUFFERED, FORK, GENERIC, NETWORK, PASS, PREFETCH, SEARCHES, SIFT};
use sunder_harness::keys::Pattern::{NearlySorted, Random};
use sunder_selection::generic::{SelectAlgorithm, SortAlgorithm};

pub use self::{
    in_place::InPlace,
    read_only::{Argsort, ClosestPair, Quantiles, Search},
};
use crate::{Growth, Probe, Problem, Workload};

const ONE_HALF: Growth = Growth::Recurrence { parts: 1, shrink: 2, combine: 1 };
const BOTH_HALVES: Growth = Growth::Recurrence { parts: 2, shrink: 2, combine: 1 };
const LINEAR: Growth = Growth::Known { exponent: 1.0, logs: 0 };

const SIZES: &[usize] = &[1000, 4096, 30_000, 262_144, 1_000_000, 4_194_304];
const SLOW_SIZES: &[usize] = &[1000, 4096, 30_000, 262_144, 1_000_000];

/// The queries of a batch whose size is not what is varied.
pub const BATCH: usize = 10_000;

fn workload<P: Problem + 'static>(
    operation: &'static str,
    make: impl Fn(usize) -> P + Send + Sync + 'static,
) -> Workload {
    Workload::new("selection", operation, "keys", move |len, _| make(len)).with_sizes(SIZES)
}

pub(super) fn workloads() -> Vec<Workload> {
    let stable_sort = |algorithm| {
        workload("stable_sort", move |len| InPlace::sort_using(algorithm, Random, len)).with_sizes(SLOW_SIZES)
    };
    let select = |algorithm| {
        workload("generic_select", move |len| InPlace::select_using(algorithm, Random, len, len / 2))
            .with_sizes(SLOW_SIZES)
    };
    vec![
        workload("sort_f64", |len| InPlace::<f64>::sort(Random, len))
            .growing(BOTH_HALVES)
            .with_quick_sizes(&[1000, 1_000_000])
            .parallel_at(1 << 22),
        workload("sort_u32", |len| InPlace::<u32>::sort(Random, len)).growing(BOTH_HALVES),
        workload("sort_nearly_sorted", |len| InPlace::<f64>::sort(NearlySorted, len)),
        workload("select_f64", |len| InPlace::<f64>::select(Random, len, len / 2))
            .growing(ONE_HALF)
            .with_quick_sizes(&[1_000_000])
            .parallel_at(1 << 25),
        workload("median_f64", |len| Quantiles::<f64>::new(len, 1))
            .growing(LINEAR)
            .with_quick_sizes(&[1_000_000])
            .parallel_at(1 << 25),
        workload("deciles_f64", |len| Quantiles::<f64>::new(len, 9)).growing(LINEAR),
        workload("permilles_f64", |len| Quantiles::<f64>::new(len, 999)).growing(LINEAR),
        workload("argsort_f64", Argsort::new).growing(BOTH_HALVES).with_sizes(SLOW_SIZES),
        workload("search_u32", |len| Search::<u32>::new(len, BATCH))
            .growing(Growth::Recurrence { parts: 1, shrink: 2, combine: 0 })
            .with_quick_sizes(&[1_000_000]),
        stable_sort(SortAlgorithm::Adaptive).growing(BOTH_HALVES).parallel_at(1 << 21),
        stable_sort(SortAlgorithm::TopDown).by_name("top_down", BOTH_HALVES),
        stable_sort(SortAlgorithm::BottomUp).by_name("bottom_up", BOTH_HALVES),
        select(SelectAlgorithm::Sampled).growing(ONE_HALF),
        select(SelectAlgorithm::Quickselect).by_name("quickselect", LINEAR),
        select(SelectAlgorithm::MedianOfMedians).by_name("median_of_medians", LINEAR),
        Workload::new("selection", "closest_pair", "points", |len, _| ClosestPair::new(len))
            .growing(BOTH_HALVES)
            .with_sizes(SLOW_SIZES)
            .parallel_at(1 << 20),
    ]
}

pub(super) fn probes() -> Vec<Probe> {
    let sort = |len, _: &_| InPlace::<f64>::sort(Random, len);
    let select = |len, _: &_| InPlace::<f64>::select(Random, len, len / 2);
    vec![
        Probe::new(NETWORK, &[2000, 50_000], sort).with_witness(|len, _| InPlace::<u32>::sort(Random, len)),
        Probe::new(BUFFERED, &[2000, 50_000], select).with_witness(sort),
        Probe::new(SIFT, &[1 << 10, 1 << 18], |len, _| Quantiles::<f64>::new(len, 1))
            .with_witness(|len, _| Quantiles::<f64>::new(len, 9)),
        Probe::new(PREFETCH, &[1 << 14, 1 << 26], |bytes, _| {
            Search::<u32>::new(bytes.div_ceil(size_of::<u32>()), BATCH)
        })
        .with_witness(|bytes, _| Search::<f64>::new(bytes.div_ceil(size_of::<f64>()), BATCH)),
        Probe::new(FORK, &[1 << 11, 1 << 19], sort),
        Probe::new(PASS, &[1 << 14, 1 << 22], |len, _| InPlace::<f64>::sort(NearlySorted, len))
            .with_witness(select)
            .with_witness(sort)
            .with_witness(|len, _| Quantiles::<f64>::new(len, 1))
            .with_witness(|len, _| Argsort::new(len)),
        Probe::new(GENERIC, &[1 << 10, 1 << 18], |len, _| InPlace::sort_using(SortAlgorithm::Adaptive, Random, len))
            .with_witness(|len, _| InPlace::select_using(SelectAlgorithm::Sampled, Random, len, len / 2))
            .with_witness(|len, _| ClosestPair::new(len)),
        Probe::new(SEARCHES, &[1 << 7, 1 << 16], |queries, _| Search::<u32>::new(1 << 18, queries)),
    ]
}
