//! Experiments on workloads. Each checks its answers and gives its results as tables.

mod against;
mod bench;
mod growth;
mod limits;
mod span;
mod sweep;
mod threads;

use std::time::{Duration, Instant};

use sunder_core::{Context, Result};

use crate::{
    Workload,
    report::{Cell, Column, Table},
    statistics::Forecast,
    timer::Pace,
    trial::Trial,
};

/// How experiments run: under which context, on how many threads, at which sizes and how thoroughly.
///
/// An experiment fails only if an answer is wrong or memory runs out.
///
/// ```
/// use sunder_lab::{Lab, workloads};
///
/// let lab = Lab::new(sunder_core::Context::new()).with_sizes(&[16]).quick();
/// let first: Vec<_> = workloads().into_iter().take(1).collect();
/// assert_eq!(lab.bench(&first)?.column("seconds").map(|cells| cells.len()), Some(first.len()));
/// # Ok::<(), sunder_core::Error>(())
/// ```
pub struct Lab<'a> {
    cx: Context,
    /// Rising, from 1.
    threads: Vec<usize>,
    /// Rising; empty for the workloads' own.
    sizes: Vec<usize>,
    quick: bool,
    progress: Box<dyn Fn(&str) + 'a>,
}

/// A size this many times a workload's largest is taken for a slip: it could fill the memory.
const MOST_BEYOND_LARGEST: usize = 4;

impl<'a> Lab<'a> {
    /// A thorough lab with the instruction set and cutoffs of `cx`.
    ///
    /// Its thread counts double up to the budget of `cx`, or else up to the number of physical cores.
    pub fn new(cx: Context) -> Self {
        let most = cx.thread_budget().unwrap_or_else(sunder_core::physical_cores);
        let threads = Vec::from_iter((0..=most.ilog2()).map(|doublings| 1 << doublings).chain([most]));
        Self { cx, threads: Vec::new(), sizes: Vec::new(), quick: false, progress: Box::new(|_| ()) }
            .with_threads(&threads)
    }

    /// Sets the thread counts to compare. One thread is always among them, as the base.
    #[must_use]
    pub fn with_threads(self, threads: &[usize]) -> Self {
        Self { threads: rising(threads.iter().copied().chain([1])), ..self }
    }

    /// Uses these sizes in place of each workload's own, however long they take.
    #[must_use]
    pub fn with_sizes(self, sizes: &[usize]) -> Self {
        Self { sizes: rising(sizes.iter().copied()), ..self }
    }

    /// Takes fewer rounds and smaller sizes, so that each experiment ends within about ten seconds.
    #[must_use]
    pub fn quick(self) -> Self {
        Self { quick: true, ..self }
    }

    /// Tells `progress` of each measurement as it starts.
    #[must_use]
    pub fn with_progress(self, progress: impl Fn(&str) + 'a) -> Self {
        Self { progress: Box::new(progress), ..self }
    }

    fn pace(&self) -> Pace {
        if self.quick { Pace::new(7, Duration::from_millis(1), Duration::from_millis(40)) } else { Pace::THOROUGH }
    }

    /// The seconds for each of `count` parts of an experiment.
    fn allowance(&self, count: usize) -> f64 {
        if self.quick { (8.0 / count as f64).min(1.5) } else { 40.0 }
    }

    fn trial(&self, workload: &Workload, size: usize, threads: usize) -> Result<Trial> {
        (self.progress)(&format!("{} at {size} {}", title(workload), workload.unit));
        let cx = self.cx.clone().with_threads(threads);
        Trial::new(workload.problem(size, &cx), cx, &title(workload), size)
    }

    /// The sizes that were asked for, without those that are out of the question for `workload`.
    fn asked_sizes(&self, workload: &Workload, table: &mut Table) -> Option<Vec<usize>> {
        let largest = workload.sizes.iter().chain(&workload.quick_sizes).chain(&workload.parallel_size).max();
        let most = largest.map_or(usize::MAX, |largest| largest.saturating_mul(MOST_BEYOND_LARGEST));
        if self.sizes.last()? > &most {
            table.warn(format!("{} is left out at sizes above {most} {}", title(workload), workload.unit));
        }
        Some(self.sizes.iter().copied().filter(|&size| size <= most).collect())
    }

    /// Measures at the sizes that were asked for, or at as many of the workload's own as fit `seconds`, but at two.
    fn at_each_size(
        &self,
        workload: &Workload,
        seconds: f64,
        table: &mut Table,
        mut measure: impl FnMut(usize, &mut Table) -> Result<()>,
    ) -> Result<()> {
        let asked = self.asked_sizes(workload, table);
        let (start, mut forecast) = (Instant::now(), Forecast::default());
        for (done, &size) in asked.as_ref().unwrap_or(&workload.sizes).iter().enumerate() {
            let before = start.elapsed().as_secs_f64();
            if asked.is_none() && done >= 2 && before + forecast.seconds(size) > seconds {
                break;
            }
            measure(size, table)?;
            forecast.record(size, start.elapsed().as_secs_f64() - before);
        }
        Ok(())
    }

    /// Those of `workloads` that take part in thread experiments, each with its sizes.
    ///
    /// A quick lab halves a workload's own size until `trials` timings of it fit its share of the time.
    fn parallel<'w>(&self, workloads: &'w [Workload], trials: usize, table: &mut Table) -> Result<Cases<'w>> {
        let mut taking_part = Vec::from_iter(workloads.iter().filter_map(|w| Some((w, w.parallel_size?))));
        if taking_part.is_empty() {
            taking_part.extend(workloads.iter().filter_map(|w| Some((w, *w.sizes.last()?))));
        }
        let (seconds, mut cases) = (self.allowance(taking_part.len()) / (trials + 1) as f64, Vec::new());
        if self.quick && self.sizes.is_empty() {
            table.add_to_note("A quick run takes smaller sizes, which scale worse.");
        }
        for (workload, size) in taking_part {
            let sizes = match self.asked_sizes(workload, table) {
                Some(sizes) => sizes,
                None if self.quick => vec![affordable(size, seconds, |size| self.trial(workload, size, 1))?],
                None => vec![size],
            };
            cases.extend(sizes.into_iter().map(|size| (workload, size)));
        }
        Ok(cases)
    }
}

type Cases<'w> = Vec<(&'w Workload, usize)>;

/// The largest of `size`, its half, its quarter and so on, whose trial is made and timed within `seconds`.
fn affordable(size: usize, seconds: f64, trial: impl Fn(usize) -> Result<Trial>) -> Result<usize> {
    // A trial is solved once for its check, once to warm up, and in three rounds.
    const TIMED_SOLVES: f64 = 4.0;
    let (mut forecast, mut fitting) = (Forecast::default(), 1);
    for size in rising((0..=10).map(|halvings| size >> halvings)) {
        let expected = forecast.seconds(size);
        if expected > seconds {
            break;
        }
        fitting = size;
        // Near the limit a measurement costs as much as the trial itself, and the next size cannot fit.
        if 2.0 * expected > seconds {
            break;
        }
        let start = Instant::now();
        let Trial { mut problem, cx } = trial(size)?;
        let making = start.elapsed().as_secs_f64();
        let solving = crate::timer::time_calls(&mut *problem, 1, |problem| problem.solve(&cx));
        forecast.record(size, making + TIMED_SOLVES * solving.as_secs_f64());
    }
    Ok(fitting)
}

/// The positive ones of `numbers`, each once and rising.
fn rising(numbers: impl Iterator<Item = usize>) -> Vec<usize> {
    std::collections::BTreeSet::from_iter(numbers.filter(|&number| number > 0)).into_iter().collect()
}

fn title(workload: &Workload) -> String {
    format!("{} {}", workload.kernel, workload.name())
}

/// A table whose rows start with a workload and a size, as [`row`] makes them.
fn table_of_cases(id: &'static str, title: &str, note: &str, columns: &[Column]) -> Table {
    let leading = ["kernel", "workload", "size", "unit"].map(Column::plain);
    Table::new(id, title, note, &[&leading, columns].concat())
}

fn row(workload: &Workload, size: usize, rest: impl IntoIterator<Item = Cell>) -> impl Iterator<Item = Cell> {
    [workload.kernel.into(), workload.name().into(), size.into(), workload.unit.into()].into_iter().chain(rest)
}

/// Thousands of millions of `amount` a second, if the amount applies.
fn giga_rate(amount: f64, seconds: f64) -> Option<f64> {
    (amount > 0.0).then(|| amount / seconds / 1e9)
}
