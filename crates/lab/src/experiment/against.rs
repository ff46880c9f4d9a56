//! One set of cutoffs against another.

use sunder_core::{Context, Result};

use super::{Lab, row, table_of_cases, title};
use crate::{
    Workload,
    report::{Column, Format, Table},
    timer::geometric_mean,
    trial::{Trial, compare},
};

const SPEED: Column = Column::new("speed", "speed", Format::Decimals(3));

impl Lab<'_> {
    /// The speed under the lab's context over that under `base`: by workload and size, and in the mean of each kernel.
    ///
    /// Of `workloads` it takes those in which the kernel chooses the algorithm, or all if there is none.
    pub fn against(&self, base: &Context, workloads: &[Workload]) -> Result<Vec<Table>> {
        let columns = [
            Column::new("seconds", "time", Format::Seconds),
            Column::new("base_seconds", "base", Format::Seconds),
            SPEED,
        ];
        let note = "Paired timings. A speed above 1 means that the cutoffs in force are faster than those of the base.";
        let mut cases = table_of_cases("against", "Against the base", note, &columns);
        let columns = [Column::plain("kernel"), Column::plain("cases"), SPEED];
        let mut means = Table::new("means", "Means", "The geometric mean over each kernel's cases.", &columns);
        let all_named = workloads.iter().all(|workload| workload.algorithm.is_some());
        let workloads = Vec::from_iter(workloads.iter().filter(|workload| workload.algorithm.is_some() == all_named));
        for of_kernel in workloads.chunk_by(|a, b| a.kernel == b.kernel) {
            let mut speeds = Vec::new();
            for &workload in of_kernel {
                self.at_each_size(workload, 2.0 * self.allowance(workloads.len()), &mut cases, |size, cases| {
                    let mut ours = self.trial(workload, size, self.cx.thread_budget().unwrap_or(0))?;
                    let mut theirs = Trial::new(workload.problem(size, base), base.clone(), &title(workload), size)?;
                    let timings = compare(&mut [&mut ours, &mut theirs], self.pace());
                    speeds.push(timings.ratio(1, 0));
                    cases.push(row(
                        workload,
                        size,
                        [timings.seconds(0), timings.seconds(1), timings.ratio(1, 0)].map(Into::into),
                    ));
                    Ok(())
                })?;
            }
            if !speeds.is_empty() {
                means.push([of_kernel[0].kernel.into(), speeds.len().into(), geometric_mean(&speeds).into()]);
            }
        }
        Ok(vec![cases, means])
    }
}
