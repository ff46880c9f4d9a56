//! One cutoff swept over its range.

use sunder_core::{Context, Cutoff, Result, cutoffs::Kind};

use super::{Lab, affordable, title};
use crate::{
    Probe, Problem, Workload,
    report::{Chart, Column, Format, Table},
    statistics::quantile,
    trial::{Trial, compare},
};

/// The factors from the value in force: close together near it, and ever wider towards the ends of the range.
const STEPS: [f64; 10] = [1.41, 2.0, 2.83, 4.0, 8.0, 16.0, 64.0, 256.0, 4096.0, f64::INFINITY];
/// A sweep goes no further in a direction once the time is this many times that of the value in force.
const HOPELESS: f64 = 10.0;

type Maker<'a> = &'a dyn Fn(usize, &Context) -> Box<dyn Problem>;

impl Lab<'_> {
    /// The time of a probe's largest problem under values from the whole range of its cutoff.
    pub fn sweep(&self, probe: &Probe) -> Result<Table> {
        let (cutoff, largest) = (&probe.cutoff, probe.sizes.iter().copied().max().unwrap_or(1));
        let mut table = sweep_table(cutoff);
        if !(probe.applies)(&self.cx) {
            table.warn(format!("{} has no effect with {}", cutoff.name(), self.cx.isa()));
        }
        let mut sizes = self.sizes.clone();
        sizes.retain(|&size| size / super::MOST_BEYOND_LARGEST.pow(2) <= largest);
        if sizes.len() < self.sizes.len() {
            table.warn(format!("sizes far above {largest} are left out of the sweep"));
        }
        let sizes = if self.sizes.is_empty() { vec![largest] } else { sizes };
        for size in sizes {
            self.sweep_at(cutoff, "probe", size, 1, &|size, cx| probe.problem(size, cx), &mut table)?;
        }
        Ok(charted(table))
    }

    /// As [`Lab::sweep`], but on the largest problems of `workloads`.
    pub fn sweep_on(&self, cutoff: &Cutoff, workloads: &[Workload]) -> Result<Table> {
        let mut table = sweep_table(cutoff);
        for workload in workloads {
            let own = || Vec::from_iter(workload.parallel_size.or(workload.sizes.last().copied()));
            for size in self.asked_sizes(workload, &mut table).unwrap_or_else(own) {
                let make = |size, cx: &Context| workload.problem(size, cx);
                self.sweep_at(cutoff, &title(workload), size, workloads.len(), &make, &mut table)?;
            }
        }
        Ok(charted(table))
    }

    /// Adds the rows of one of `parts` problems. Each value is paired with the one in force.
    fn sweep_at(
        &self,
        cutoff: &Cutoff,
        name: &str,
        size: usize,
        parts: usize,
        make: Maker,
        table: &mut Table,
    ) -> Result<()> {
        let threads = if cutoff.kind() == Kind::Grain { self.threads[self.threads.len() - 1] } else { 1 };
        let trial = |value, size| {
            (self.progress)(&format!("{} = {value}", cutoff.name()));
            let cx = self.cx.clone().with_threads(threads).with_value(cutoff, value)?;
            Trial::new(make(size, &cx), cx, name, size)
        };
        let (in_force, (least, most)) = (self.cx.cutoff(cutoff), cutoff.range().into_inner());
        let seconds = 4.0 * self.allowance(parts) / (4 * STEPS.len()) as f64;
        let size = if self.sizes.is_empty() { affordable(size, seconds, |size| trial(in_force, size))? } else { size };
        let mut base = trial(in_force, size)?;
        let mut rows = vec![(in_force, base.time(self.pace()).0, 1.0, 0.0)];
        for direction in [-1, 1] {
            for step in STEPS {
                let value = ((in_force.max(1) as f64 * step.powi(direction)).round() as usize).clamp(least, most);
                if rows.iter().any(|row| row.0 == value) {
                    continue;
                }
                let timings = compare(&mut [&mut trial(value, size)?, &mut base], self.pace());
                let [low, ratio, high] = [0.25, 0.5, 0.75].map(|q| quantile(&timings.ratios(0, 1), q));
                rows.push((value, timings.seconds(0), ratio, (high - low) / 2.0));
                if ratio > HOPELESS {
                    break;
                }
            }
        }
        rows.sort_by_key(|row| row.0);
        for (value, seconds, ratio, spread) in rows {
            let (case, times) = ([cutoff.name().into(), name.into()], [seconds, ratio, spread].map(Into::into));
            table.push(case.into_iter().chain([size, threads, value].map(Into::into)).chain(times));
        }
        Ok(())
    }
}

fn sweep_table(cutoff: &Cutoff) -> Table {
    let times = [
        Column::new("seconds", "time", Format::Seconds),
        Column::new("relative_time", "relative time", Format::Decimals(2)),
        Column::new("relative_time_spread", "±", Format::Decimals(2)),
    ];
    let columns = [&["cutoff", "workload", "size", "threads", "value"].map(Column::plain)[..], &times].concat();
    let note = format!(
        "{} Times are relative to the value in force; the sweep stops where they pass {HOPELESS}.",
        cutoff.description()
    );
    Table::new("sweep", &format!("Sweep of {}", cutoff.name()), note.trim(), &columns)
}

fn charted(mut table: Table) -> Table {
    let style = Chart { log_x: true, ..Chart::default() };
    table.chart_each(&["cutoff"], &["workload", "size"], ["value", "relative_time"], &style);
    table
}
