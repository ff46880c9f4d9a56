//! Work and span, and the speed-up that they predict.

use sunder_core::Result;

use super::{Lab, row, table_of_cases, title};
use crate::{
    Workload,
    report::{Cell, Chart, Column, Format, Table},
    trial,
};

const CORES: [(f64, Column); 6] = [
    (4.0, Column::new("predicted_4", "4 cores", Format::Decimals(1))),
    (8.0, Column::new("predicted_8", "8", Format::Decimals(1))),
    (16.0, Column::new("predicted_16", "16", Format::Decimals(1))),
    (32.0, Column::new("predicted_32", "32", Format::Decimals(1))),
    (64.0, Column::new("predicted_64", "64", Format::Decimals(1))),
    (128.0, Column::new("predicted_128", "128", Format::Decimals(1))),
];

/// By Brent's bound, a greedy scheduler takes at most (work - span) / cores + span.
fn predicted_speed_up(parallelism: f64, cores: f64) -> f64 {
    parallelism / ((parallelism - 1.0) / cores + 1.0)
}

impl Lab<'_> {
    /// The work and the span of each workload's fork-join tree, and the speed-up that they predict on 4 to 128 cores.
    pub fn work_and_span(&self, workloads: &[Workload]) -> Result<Table> {
        let measured = [
            Column::new("work_seconds", "work", Format::Seconds),
            Column::new("span_seconds", "span", Format::Seconds),
            Column::new("parallelism", "work/span", Format::Decimals(1)),
        ];
        let note = "Measured from the fork-join tree, run on one thread. The speed-ups by number of cores are a \
                    prediction from Brent's bound, which ignores memory bandwidth and the cost of scheduling.";
        let columns = [&measured[..], &CORES.map(|(_, column)| column)].concat();
        let mut table = table_of_cases("span", "Work and span", note, &columns);
        for (workload, size) in self.parallel(workloads, 1, &mut table)? {
            (self.progress)(&format!("the span of {} at {size} {}", title(workload), workload.unit));
            // A plan may keep the context that it was made under, so that too must be a recording one.
            let mut made = None;
            self.cx.work_and_span(|cx| made = Some((workload.problem(size, cx), cx.clone())));
            let (mut problem, recording) = made.expect("the task runs");
            trial::check(&mut *problem, &recording, &title(workload), size)?;
            let record = |_| {
                problem.rearm();
                self.cx.work_and_span(|cx| problem.solve(cx))
            };
            // An interruption of any one branch lengthens the span, so the shortest is the true one.
            let runs = (0..if self.quick { 4 } else { 7 }).map(record);
            let best = runs.min_by_key(|run| run.span).expect("there are runs");
            let figures = [best.work.as_secs_f64(), best.span.as_secs_f64(), best.parallelism()];
            let curve = CORES.map(|(cores, _)| (cores, predicted_speed_up(best.parallelism(), cores)));
            table.push(row(workload, size, figures.into_iter().chain(curve.map(|(_, y)| y)).map(Cell::from)));

            let ideal = CORES.map(|(cores, _)| (cores, cores)).to_vec();
            let style = Chart { log_x: true, log_y: true, ideal, ..Chart::default() };
            let chart = table.chart(workload.kernel, ["cores", "predicted speed-up"], &style);
            curve.into_iter().for_each(|point| chart.add(&format!("{} {size}", workload.name()), point));
        }
        Ok(table)
    }
}
