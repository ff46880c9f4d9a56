//! The machine's limits, and each workload's share of them.

use sunder_core::Result;

use super::{Lab, giga_rate, rising, row, table_of_cases};
use crate::{
    Workload, machine,
    report::{Cell, Column, Format, Table},
};

impl Lab<'_> {
    /// The measured multiply-add peak and memory bandwidth, and the share of them that each workload reaches.
    ///
    /// Both are for one thread and for the lab's most threads.
    pub fn limits(&self, workloads: &[Workload]) -> Result<Vec<Table>> {
        let columns = [
            Column::plain("threads"),
            Column::new("peak_gflops_f64", "f64 Gflop/s", Format::Decimals(1)),
            Column::new("peak_gflops_f32", "f32 Gflop/s", Format::Decimals(1)),
            Column::new("bandwidth_gigabytes_per_second", "memory GB/s", Format::Decimals(1)),
        ];
        let note = "Measured: nothing but multiply-adds in registers, and the fastest stream through main memory.";
        let mut limits = Table::new("limits", "Limits of the machine", note, &columns);
        self.warn_of_shared_cores(&mut limits);
        let mut ceilings = Vec::new();
        for threads in rising([1, self.threads[self.threads.len() - 1]].into_iter()) {
            (self.progress)("the limits of the machine");
            let cx = self.cx.clone().with_threads(threads);
            let peaks = [false, true].map(|single_precision| machine::peak_flops(&cx, single_precision) / 1e9);
            let bandwidth = machine::memory_bandwidth(&cx)? / 1e9;
            limits.push([threads.into(), peaks[0].into(), peaks[1].into(), bandwidth.into()]);
            ceilings.push((threads, peaks, bandwidth));
        }

        let columns = [
            Column::plain("threads"),
            Column::new("gflops", "Gflop/s", Format::Decimals(1)),
            Column::new("share_of_peak", "of peak", Format::Share),
            Column::new("gigabytes_per_second", "GB/s", Format::Decimals(2)),
            Column::new("share_of_bandwidth", "of bandwidth", Format::Share),
        ];
        let note = "Rates count nominal operations, and each byte of input and output once. Data that fit in a cache, or an \
                    algorithm that needs fewer operations than the nominal count, can pass 100%.";
        let mut shares = table_of_cases("shares", "Shares of the limits", note, &columns);
        for (workload, size) in self.parallel(workloads, ceilings.len(), &mut shares)? {
            for &(threads, peaks, bandwidth) in &ceilings {
                let (seconds, cost) = self.trial(workload, size, threads)?.time(self.pace());
                let rates = [(cost.flops, peaks[usize::from(cost.single_precision)]), (cost.bytes, bandwidth)];
                let cells = rates.into_iter().flat_map(|(amount, ceiling)| {
                    let rate = giga_rate(amount, seconds);
                    [rate, rate.map(|rate| rate / ceiling)].map(Cell::from)
                });
                shares.push(row(workload, size, [threads.into()].into_iter().chain(cells)));
            }
        }
        Ok(vec![limits, shares])
    }
}
