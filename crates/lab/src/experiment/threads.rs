//! Strong scaling, with the size fixed, and weak scaling, with the work per thread fixed.

use sunder_core::Result;

use super::{Lab, row, table_of_cases};
use crate::{
    Growth, Workload,
    report::{Cell, Chart, Column, Format, Table},
    statistics::{quantile, round_to},
    trial::compare,
};

/// The serial share of the work that would explain a speed-up on some threads.
type Law = fn(f64, f64) -> f64;

/// From Amdahl's law, S = 1 / (f + (1 - f) / p): the metric of Karp and Flatt.
fn amdahl(speed_up: f64, threads: f64) -> f64 {
    (1.0 / speed_up - 1.0 / threads) / (1.0 - 1.0 / threads)
}

/// From Gustafson's law, S = f + (1 - f) p.
fn gustafson(speed_up: f64, threads: f64) -> f64 {
    (threads - speed_up) / (threads - 1.0)
}

const COLUMNS: [Column; 8] = [
    Column::plain("threads"),
    Column::new("seconds", "time", Format::Seconds),
    Column::new("speed_up", "speed-up", Format::Decimals(2)),
    Column::new("speed_up_spread", "±", Format::Decimals(2)),
    Column::new("efficiency", "efficiency", Format::Percent),
    Column::new("efficiency_spread", "±", Format::Percent),
    Column::new("serial_fraction", "serial", Format::Percent),
    Column::new("serial_fraction_spread", "±", Format::Percent),
];

/// The cells of [`COLUMNS`], from the speed-up in each round.
fn cells(threads: usize, seconds: f64, speed_ups: &[f64], law: Law) -> Vec<Cell> {
    let [low, middle, high] = [0.25, 0.5, 0.75].map(|q| quantile(speed_ups, q));
    let p = threads as f64;
    let figures: [&dyn Fn(f64) -> f64; 3] = [&|speed_up| speed_up, &|speed_up| speed_up / p, &|s| law(s, p)];
    let with_spread = figures.into_iter().flat_map(|figure| [figure(middle), (figure(high) - figure(low)).abs() / 2.0]);
    [threads.into(), seconds.into()].into_iter().chain(with_spread.map(Cell::from)).collect()
}

/// The size with `share` of the work of `size`, rounded to one with only small prime factors.
fn size_for_share(size: usize, share: f64, growth: Option<Growth>) -> usize {
    if share >= 1.0 {
        return size;
    }
    let (exponent, logs) = growth.map_or((1.0, 0), Growth::solve);
    let local_exponent = exponent + f64::from(logs) / (size.max(2) as f64).ln();
    round_to(size as f64 * share.powf(local_exponent.recip()), &[8, 9, 10, 12, 14, 15]).clamp(1, size)
}

impl Lab<'_> {
    /// The speed-up of one problem on each number of threads, with its efficiency and serial fraction.
    pub fn strong_scaling(&self, workloads: &[Workload]) -> Result<Table> {
        let note = "One size on more and more threads. The serial fraction is the one that would explain the speed-up by \
                    Amdahl's law. ± is half the distance between the quartiles of the rounds.";
        let mut table = table_of_cases("strong", "Strong scaling", note, &COLUMNS);
        for (workload, size) in self.parallel(workloads, self.threads.len(), &mut table)? {
            let trials = self.threads.iter().map(|&threads| self.trial(workload, size, threads));
            let mut trials = trials.collect::<Result<Vec<_>>>()?;
            let timings = compare(&mut Vec::from_iter(&mut trials), self.pace());
            for (i, &threads) in self.threads.iter().enumerate() {
                table.push(row(workload, size, cells(threads, timings.seconds(i), &timings.ratios(0, i), amdahl)));
            }
        }
        Ok(self.charted(table, &["workload", "size"]))
    }

    /// The speed-up when the work grows with the number of threads, up to each workload's parallel size.
    pub fn weak_scaling(&self, workloads: &[Workload]) -> Result<Table> {
        let note = "The work grows with the threads, so ideally the time stays the same. The speed-up is against one \
                    thread at the same size, and the serial fraction follows from Gustafson's law.";
        let mut table = table_of_cases("weak", "Weak scaling", note, &COLUMNS);
        let most = self.threads[self.threads.len() - 1];
        for (workload, largest) in self.parallel(workloads, 1 + self.threads.len(), &mut table)? {
            for &threads in &self.threads {
                let size = size_for_share(largest, threads as f64 / most as f64, workload.growth);
                let mut trials = vec![self.trial(workload, size, 1)?];
                if threads > 1 {
                    trials.push(self.trial(workload, size, threads)?);
                }
                let (timings, i) = (compare(&mut Vec::from_iter(&mut trials), self.pace()), trials.len() - 1);
                table.push(row(workload, size, cells(threads, timings.seconds(i), &timings.ratios(0, i), gustafson)));
            }
        }
        Ok(self.charted(table, &["workload"]))
    }

    fn charted(&self, mut table: Table, series: &[&str]) -> Table {
        self.warn_of_shared_cores(&mut table);
        let ideal = Vec::from_iter(self.threads.iter().map(|&threads| (threads as f64, threads as f64)));
        table.chart_each(&["kernel"], series, ["threads", "speed_up"], &Chart { ideal, ..Chart::default() });
        table
    }

    pub(super) fn warn_of_shared_cores(&self, table: &mut Table) {
        let (most, cores) = (self.threads[self.threads.len() - 1], sunder_core::physical_cores());
        if most > cores {
            table.warn(format!(
                "{most} threads exceed the physical cores ({cores}): threads that share a core scale less"
            ));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_laws_give_back_the_serial_fraction() {
        assert!((amdahl(1.0 / (0.1 + 0.9 / 8.0), 8.0) - 0.1).abs() < 1e-12);
        assert!((gustafson(0.1 + 0.9 * 8.0, 8.0) - 0.1).abs() < 1e-12);
    }

    #[test]
    fn an_eighth_of_a_cubic_job_is_half_its_size() {
        assert_eq!(size_for_share(2048, 0.125, Some(Growth::Known { exponent: 3.0, logs: 0 })), 1024);
        assert_eq!(size_for_share(1 << 20, 0.25, None), 1 << 18);
    }
}
