//! The catalogue is complete, and its checks can fail.

use std::collections::HashSet;

use sunder_core::{Context, cutoffs, cutoffs::Kind};
use sunder_harness::contexts;
use sunder_lab::{Problem, kernels, probes, timer::check_once, workloads};

/// What is wrong with a problem: a right answer is refused, or a spoilt one is accepted.
fn fault(mut problem: Box<dyn Problem>, cx: &Context) -> Option<String> {
    if let Err(fault) = check_once(&mut *problem, |problem| problem.solve(cx)) {
        return Some(fault);
    }
    problem.spoil();
    problem.check().is_ok().then(|| "the check accepts a spoilt answer".into())
}

#[test]
fn every_cutoff_has_one_probe_for_each_instruction_set_at_most() {
    let (probes, mut faults) = (probes(), Vec::new());
    for cutoff in cutoffs::all() {
        let own = || probes.iter().filter(|probe| probe.cutoff.name() == cutoff.name());
        // The cutoffs of the shared crates are named after no kernel; their probes are those of big integers.
        let kernel =
            if ["matrix", "fft", "selection", "poly"].contains(&cutoff.kernel()) { cutoff.kernel() } else { "bigint" };
        if kernels().contains(&kernel) && own().count() == 0 {
            faults.push(format!("{} has no probe", cutoff.name()));
        }
        contexts::each_isa(|cx| {
            if own().filter(|probe| (probe.applies)(cx)).count() > 1 {
                faults.push(format!("{} has several probes on {}", cutoff.name(), cx.isa()));
            }
        });
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn every_probe_passes_its_check_at_both_ends_of_the_range() {
    let (cx, mut faults) = (Context::new().with_threads(2), Vec::new());
    for probe in probes() {
        let (cutoff, (least, most)) = (&probe.cutoff, probe.cutoff.range().into_inner());
        let (size, lower) = match (cutoff.kind(), &probe.sizes[..]) {
            (Kind::Block, [size, ..]) => (size.div_ceil(4), least.max(cx.cutoff(cutoff) / 8)),
            (_, &[low, high]) if low < high && low < most => (low, low.max(least)),
            _ => panic!("{} has the sizes {:?}", cutoff.name(), probe.sizes),
        };
        for value in [lower, most] {
            let cx = cx.clone().with_value(cutoff, value).unwrap();
            let fault = fault(probe.problem(size, &cx), &cx);
            faults.extend(fault.map(|fault| format!("{} = {value} at {size}: {fault}", cutoff.name())));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn every_workload_passes_its_check_and_fails_it_when_spoilt() {
    let (cx, mut faults) = (Context::new().with_threads(2), Vec::new());
    for workload in workloads() {
        for size in [1, 2, 7, workload.sizes[0].min(4096)] {
            let fault = fault(workload.problem(size, &cx), &cx);
            faults.extend(fault.map(|fault| format!("{} {} at {size}: {fault}", workload.kernel, workload.name())));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn workloads_have_names_of_their_own_and_rising_sizes() {
    let (workloads, mut names) = (workloads(), HashSet::new());
    for workload in &workloads {
        let name = (workload.kernel, workload.name());
        assert!(kernels().contains(&workload.kernel), "{name:?}");
        assert!(!workload.sizes.is_empty() && workload.sizes.is_sorted_by(|a, b| a < b), "{name:?}");
        assert!(names.insert(name.clone()), "{name:?} is there twice");
    }
    for kernel in kernels() {
        let own = || workloads.iter().filter(|workload| workload.kernel == kernel);
        assert!(own().any(|workload| !workload.quick_sizes.is_empty()), "{kernel} has no quick sizes");
        assert!(own().any(|workload| workload.parallel_size.is_some()), "{kernel} has no parallel size");
    }
}
