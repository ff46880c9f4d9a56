//! `sunder bench` and `sunder scale`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum, builder::RangedU64ValueParser};
use sunder_core::{Context, cutoffs};
use sunder_lab::{
    Lab, Workload,
    report::{Report, Table},
};

use crate::{
    Result,
    output::{self, Progress},
    settings::{Threads, thread_count, without_cutoffs},
};

pub fn no_such(what: &str, name: &str, mut choices: Vec<&str>) -> Box<dyn std::error::Error + Send + Sync> {
    choices.sort_unstable();
    choices.dedup();
    format!("there is no {what} {name:?} here; choose from {}", choices.join(", ")).into()
}

/// What to measure, and how thoroughly.
#[derive(Args)]
struct Choice {
    /// bigint, matrix, fft, selection or poly [default: all]
    kernel: Option<String>,
    /// Only these operations
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    operation: Vec<String>,
    /// Only these algorithms, called by name
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    algorithm: Vec<String>,
    /// These sizes instead of each workload's own
    #[arg(long, value_delimiter = ',', value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    sizes: Vec<usize>,
    /// Fewer sizes and rounds
    #[arg(long)]
    quick: bool,
    /// List the workloads and their sizes, and measure nothing
    #[arg(long)]
    list: bool,
}

type Field = fn(&Workload) -> Option<&'static str>;

impl Choice {
    fn workloads(&self) -> Result<Vec<Workload>> {
        let filters: [(&str, &[String], Field); 3] = [
            ("kernel", self.kernel.as_slice(), |workload| Some(workload.kernel)),
            ("operation", &self.operation, |workload| Some(workload.operation)),
            ("algorithm", &self.algorithm, |workload| workload.algorithm),
        ];
        let mut workloads = sunder_lab::workloads();
        for (what, names, field) in filters.into_iter().filter(|(_, names, _)| !names.is_empty()) {
            let choices = Vec::from_iter(workloads.iter().filter_map(field));
            if let Some(name) = names.iter().find(|name| !choices.contains(&name.as_str())) {
                return Err(no_such(what, name, choices));
            }
            workloads.retain(|workload| names.iter().any(|name| field(workload) == Some(name)));
        }
        Ok(workloads)
    }

    fn lab(&self, cx: Context) -> Lab<'static> {
        let progress = Progress::new(!self.quick);
        let lab = Lab::new(cx).with_sizes(&self.sizes).with_progress(move |step| progress.show(step));
        if self.quick { lab.quick() } else { lab }
    }
}

fn list(workloads: &[Workload]) -> Result<()> {
    output::write(None, |out| {
        workloads.iter().try_for_each(|w| writeln!(out, "{} {}: {:?} {}", w.kernel, w.name(), w.sizes, w.unit))
    })
}

/// Where the results go.
#[derive(Args)]
#[command(next_help_heading = "Output")]
struct Outputs {
    /// Print JSON instead of tables, or write it to a file as well
    #[arg(long, value_name = "FILE", require_equals = true)]
    json: Option<Option<PathBuf>>,
    /// Print CSV instead of tables, or write it to a file as well
    #[arg(long, value_name = "FILE", require_equals = true)]
    csv: Option<Option<PathBuf>>,
    /// Write a self-contained page with charts as well
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// The report's heading
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
}

type Form = fn(&Report) -> String;

impl Outputs {
    /// Each form that is wanted with its file; exactly one has none.
    fn destinations(&self) -> Result<Vec<(Form, Option<&Path>)>> {
        let wanted: [(Form, _); 3] = [
            (Report::to_html, self.html.as_deref().map(Some)),
            (Report::to_json, self.json.as_ref().map(Option::as_deref)),
            (Report::to_csv, self.csv.as_ref().map(Option::as_deref)),
        ];
        let mut destinations = Vec::from_iter(wanted.into_iter().filter_map(|(form, path)| Some((form, path?))));
        match destinations.iter().filter(|(_, path)| path.is_none()).count() {
            0 => destinations.push((Report::to_string, None)),
            1 => {}
            _ => return Err("--json and --csv cannot both be printed; give one a file, as in --csv=FILE".into()),
        }
        Ok(destinations)
    }

    /// Makes sure that the files can be written, then measures, and writes the report.
    fn publish(&self, title: &str, cx: &Context, measure: impl FnOnce() -> Result<Vec<Table>>) -> Result<()> {
        let destinations = self.destinations()?;
        destinations.iter().filter_map(|&(_, path)| path).try_for_each(output::check_writable)?;
        let (mut report, tables) = (Report::new(self.title.as_deref().unwrap_or(title), cx), measure()?);
        let is_empty = tables.iter().all(Table::is_empty);
        tables.into_iter().for_each(|table| report.push(table));
        report.warnings().into_iter().for_each(output::warn);
        if is_empty {
            return Err("nothing was left to measure".into());
        }
        destinations.into_iter().try_for_each(|(form, path)| output::write_text(path, form(&report)))
    }
}

#[derive(Args)]
pub struct Bench {
    #[command(flatten)]
    choice: Choice,
    /// Time the cutoffs in force against the defaults, in pairs
    #[arg(long)]
    against_defaults: bool,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    outputs: Outputs,
}

impl Bench {
    pub fn execute(self, cx: Context) -> Result<()> {
        let (cx, workloads) = (self.threads.apply(cx), self.choice.workloads()?);
        if self.choice.list {
            return list(&workloads);
        }
        self.outputs.publish("sunder bench", &cx, || {
            let lab = self.choice.lab(cx.clone());
            Ok(if self.against_defaults {
                lab.against(&without_cutoffs(&cx), &workloads)?
            } else {
                vec![lab.bench(&workloads)?]
            })
        })
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Experiment {
    /// One size on more and more threads
    Strong,
    /// Work that grows with the threads
    Weak,
    /// Work and span, and the speed-up that they predict
    Span,
    /// The exponent of each named algorithm, and where they cross
    Size,
    /// The machine's peak and bandwidth, and each kernel's share
    Limits,
}

#[derive(Args)]
pub struct Scale {
    #[command(flatten)]
    choice: Choice,
    /// The thread counts to compare [default: 1, 2, 4, … up to the physical cores]
    #[arg(long, value_delimiter = ',', value_parser = thread_count())]
    threads: Vec<usize>,
    /// Only these experiments [default: all, or none with --sweep]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    experiment: Vec<Experiment>,
    /// Sweep this cutoff over its range, on its own probe or on the workloads of --operation or --algorithm
    #[arg(long, value_name = "CUTOFF")]
    sweep: Option<String>,
    #[command(flatten)]
    outputs: Outputs,
}

impl Scale {
    pub fn execute(self, cx: Context) -> Result<()> {
        let workloads = self.choice.workloads()?;
        if self.choice.list {
            return list(&workloads);
        }
        let most_threads = self.threads.iter().copied().max().or(cx.thread_budget());
        let cx = cx.with_threads(most_threads.unwrap_or_else(sunder_core::physical_cores));
        self.outputs.publish("sunder scale", &cx, || self.measure(&workloads, &cx))
    }

    fn measure(&self, workloads: &[Workload], cx: &Context) -> Result<Vec<Table>> {
        let mut lab = self.choice.lab(cx.clone());
        if !self.threads.is_empty() {
            lab = lab.with_threads(&self.threads);
        }
        let mut tables =
            Vec::from_iter(self.sweep.as_ref().map(|name| self.sweep(name, &lab, workloads, cx)).transpose()?);
        let wants_all = self.experiment.is_empty() && self.sweep.is_none();
        for experiment in if wants_all { Experiment::value_variants() } else { &self.experiment } {
            match experiment {
                Experiment::Strong => tables.push(lab.strong_scaling(workloads)?),
                Experiment::Weak => tables.push(lab.weak_scaling(workloads)?),
                Experiment::Span => tables.push(lab.work_and_span(workloads)?),
                Experiment::Size => tables.extend(lab.growth(workloads)?),
                Experiment::Limits => tables.extend(lab.limits(workloads)?),
            }
        }
        Ok(tables)
    }

    fn sweep(&self, name: &str, lab: &Lab, workloads: &[Workload], cx: &Context) -> Result<Table> {
        let cutoff = cutoffs::find(name)?;
        if !self.choice.operation.is_empty() || !self.choice.algorithm.is_empty() {
            return Ok(lab.sweep_on(cutoff, workloads)?);
        }
        let own = sunder_lab::probes().into_iter().filter(|probe| probe.cutoff.name() == name);
        let probe = own
            .max_by_key(|probe| (probe.applies)(cx))
            .ok_or_else(|| format!("the kernel of {name} is not built in"))?;
        Ok(lab.sweep(&probe)?)
    }
}
