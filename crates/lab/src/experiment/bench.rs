//! Plain timings.

use sunder_core::Result;

use super::{Lab, giga_rate, row, table_of_cases};
use crate::{
    Workload,
    report::{Column, Format, Table},
    timer::Pace,
};

impl Lab<'_> {
    /// The time of each workload at each of its sizes, on the threads of the lab's context.
    ///
    /// A quick lab takes the quick sizes; if no workload has any, it takes the smallest two of each.
    pub fn bench(&self, workloads: &[Workload]) -> Result<Table> {
        let columns = [
            Column::new("seconds", "time", Format::Seconds),
            Column::new("gflops", "Gflop/s", Format::Decimals(1)),
            Column::new("gigabytes_per_second", "GB/s", Format::Decimals(2)),
            Column::plain("answer"),
        ];
        let note = "The median time of one call. Rates count nominal operations, and the bytes of inputs and outputs.";
        let mut table = table_of_cases("bench", "Timings", note, &columns);
        let has_quick_sizes = workloads.iter().any(|workload| !workload.quick_sizes.is_empty());
        let pace = if self.quick { Pace::QUICK } else { Pace::THOROUGH };
        for workload in workloads {
            let sizes = self.asked_sizes(workload, &mut table).unwrap_or_else(|| match (self.quick, has_quick_sizes) {
                (false, _) => workload.sizes.clone(),
                (true, true) => workload.quick_sizes.clone(),
                (true, false) => workload.sizes.iter().copied().take(2).collect(),
            });
            for size in sizes {
                let (seconds, cost) = self.trial(workload, size, self.cx.thread_budget().unwrap_or(0))?.time(pace);
                let (gflops, gigabytes) = (giga_rate(cost.flops, seconds), giga_rate(cost.bytes, seconds));
                table.push(row(workload, size, [seconds.into(), gflops.into(), gigabytes.into(), "checked".into()]));
            }
        }
        Ok(table)
    }
}
