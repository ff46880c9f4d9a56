//! Tunes and measures an algorithm of one's own: counting inversions by merging, on the general scheme.
//!
//! `cargo run --release -p sunder-lab --example own_algorithm [PROFILE]`

use std::time::Duration;

use sunder_core::{
    Context, Cutoff, Profile, Result,
    cutoffs::Kind,
    scheme::{self, Scheme},
};
use sunder_lab::{Growth, Lab, Probe, Problem, Workload, report::Report, tune::tune};

const MERGE: Cutoff = Cutoff::new("inversions.merge", Kind::Crossover, "keys", 2..=4096, 4)
    .described("The length from which merging replaces insertion.");
const THREADS: Cutoff = Cutoff::new("inversions.threads", Kind::Grain, "keys", 2..=1 << 24, 1 << 20)
    .described("The length from which the halves are counted in parallel.");

/// Counts the pairs that are out of order, and sorts the keys on the way: T(n) = 2 T(n/2) + Θ(n).
struct Inversions;

impl<'a> Scheme<&'a [u32]> for Inversions {
    type Seam = ();
    type Solution = (usize, Vec<u32>);

    const GRAIN: Cutoff = THREADS;

    fn size(&self, keys: &&[u32]) -> usize {
        keys.len()
    }

    fn is_easy(&self, keys: &&[u32], cx: &Context) -> bool {
        keys.len() < cx.cutoff(&MERGE)
    }

    fn solve_directly(&self, keys: &[u32], _: &Context) -> Self::Solution {
        let (mut count, mut sorted) = (0, Vec::with_capacity(keys.len()));
        for &key in keys {
            let larger = sorted.iter().rev().take_while(|&&earlier| earlier > key).count();
            sorted.insert(sorted.len() - larger, key);
            count += larger;
        }
        (count, sorted)
    }

    fn split(&self, keys: &'a [u32], _: &Context) -> (Vec<&'a [u32]>, ()) {
        (keys.chunks(keys.len().div_ceil(2)).collect(), ())
    }

    fn combine(&self, halves: Vec<Self::Solution>, (): (), _: &Context) -> Self::Solution {
        let (mut left, mut right) = (&halves[0].1[..], &halves[1].1[..]);
        let (mut count, mut merged) = (halves[0].0 + halves[1].0, Vec::with_capacity(left.len() + right.len()));
        while !left.is_empty() && !right.is_empty() {
            if left[0] <= right[0] {
                merged.extend(left.split_off_first());
            } else {
                merged.extend(right.split_off_first());
                count += left.len();
            }
        }
        merged.extend(left.iter().chain(right));
        (count, merged)
    }
}

struct Counting {
    keys: Vec<u32>,
    count: usize,
}

impl Counting {
    /// Keys of one byte, whose inversions a histogram can check.
    fn new(size: usize, _: &Context) -> Self {
        let mut rng = sunder_harness::Rng::new(size as u64);
        Self { keys: (0..size).map(|_| rng.below(256) as u32).collect(), count: 0 }
    }
}

impl Problem for Counting {
    fn solve(&mut self, cx: &Context) {
        self.count = scheme::solve_with(&Inversions, &self.keys[..], cx).0;
    }

    fn check(&self) -> Result<(), String> {
        let (mut seen, mut expected) = ([0; 256], 0);
        for &key in &self.keys {
            expected += seen[key as usize + 1..].iter().sum::<usize>();
            seen[key as usize] += 1;
        }
        if self.count == expected { Ok(()) } else { Err(format!("{} inversions instead of {expected}", self.count)) }
    }

    fn spoil(&mut self) {
        self.count = usize::MAX;
    }
}

fn tune_and_measure(budget: Duration, profile: Option<std::ffi::OsString>) -> Result<Report> {
    let probes = [Probe::new(MERGE, &[4, 2048], Counting::new), Probe::new(THREADS, &[256, 65_536], Counting::new)];
    let tuning = tune(&probes, &Context::from_env()?, budget, |_| ())?;
    let mut cx = tuning.context.clone();
    if let Some(path) = profile {
        tuning.merged_into(Profile::new()).save(&path)?;
        // This is how another program would load it.
        cx = Context::from_env()?.with_profile(&Profile::load(path)?.declaring(&MERGE)?.declaring(&THREADS)?);
    }

    let workloads = [Workload::new("inversions", "count", "keys", Counting::new)
        .growing(Growth::Recurrence { parts: 2, shrink: 2, combine: 1 })
        .with_sizes(&[1 << 12, 1 << 14, 1 << 16, 1 << 18])
        .parallel_at(1 << 18)];
    let mut report = Report::new("Counting inversions", &cx);
    let lab = Lab::new(cx).quick();
    let exponents = lab.growth(&workloads)?.into_iter().filter(|table| table.id() == "exponents");
    let others = [tuning.table(), lab.strong_scaling(&workloads)?, lab.work_and_span(&workloads)?];
    exponents.chain(others).for_each(|table| report.push(table));
    Ok(report)
}

fn main() -> Result<()> {
    print!("{}", tune_and_measure(Duration::from_secs(3), std::env::args_os().nth(1))?);
    Ok(())
}

#[test]
fn the_report_has_the_algorithms_own_cutoffs_and_bound() {
    let report = tune_and_measure(Duration::from_millis(200), None).unwrap().to_string();
    assert!([MERGE.name(), THREADS.name(), "n log n", "work/span"].iter().all(|part| report.contains(part)));
}
