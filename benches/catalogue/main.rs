//! Criterion over the whole catalogue. A benchmark's name is `kernel/operation[/algorithm]/size`.
//!
//! `cargo bench -p sunder-benches -- bigint/mul` runs those whose name matches. The environment sets the context.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode};
use sunder_core::Context;
use sunder_lab::timer::{check_once, time_calls};

fn main() -> sunder_core::Result<()> {
    let cx = Context::from_env()?;
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    for workload in sunder_lab::workloads() {
        let mut group = criterion.benchmark_group(format!("{}/{}", workload.kernel, workload.name()));
        group.sampling_mode(SamplingMode::Flat);
        for &size in &workload.sizes {
            // Made on first use, so that a benchmark which is filtered out costs nothing.
            let mut problem = None;
            group.bench_function(BenchmarkId::from_parameter(size), |bencher| {
                let problem = problem.get_or_insert_with(|| {
                    let mut problem = workload.problem(size, &cx);
                    check_once(&mut *problem, |problem| problem.solve(&cx)).expect("a wrong answer");
                    problem
                });
                bencher.iter_custom(|calls| time_calls(&mut **problem, calls as usize, |problem| problem.solve(&cx)));
            });
        }
        group.finish();
    }
    criterion.final_summary();
    Ok(())
}
