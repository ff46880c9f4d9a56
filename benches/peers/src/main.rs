//! Races sunder against other libraries. A ratio is the fastest peer's time over ours: above 1, sunder wins.

// With only some kernels built, part of the shared code has no caller.
#![cfg_attr(
    not(all(feature = "bigint", feature = "matrix", feature = "fft", feature = "selection", feature = "poly")),
    allow(dead_code, unused_imports)
)]

mod c_library;
mod heat;
mod library;
mod races;
mod report;
mod row;

use std::{error::Error, process::ExitCode};

use clap::Parser;
use sunder_core::{Context, Isa};
use sunder_lab::timer::Pace;

use crate::{
    report::{Finished, Report},
    row::Settings,
};

/// Races a kernel against its peers, with every answer checked.
#[derive(Parser)]
struct Arguments {
    /// bigint, matrix, fft, selection or poly; all of them if left out
    kernel: Option<String>,
    /// Only the row of this name, or else the rows whose name contains it
    #[arg(long)]
    row: Option<String>,
    /// Only the cases whose label contains this
    #[arg(long)]
    case: Option<String>,
    /// These sizes instead of each row's own
    #[arg(long, value_delimiter = ',')]
    sizes: Vec<usize>,
    /// Leave out larger sizes
    #[arg(long)]
    max_size: Option<usize>,
    /// Threads for every contender; above 1, sunder on one thread runs too
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    threads: u16,
    /// Hold sunder, and only sunder, to this instruction set
    #[arg(long)]
    isa: Option<Isa>,
    /// Set a cutoff
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// Fewer and shorter rounds
    #[arg(long)]
    quick: bool,
    /// Exactly this many calls by each contender, with no warm-up: for problems that take a long time
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..), conflicts_with = "quick")]
    calls: Option<u16>,
    /// Only these peers
    #[arg(long, value_delimiter = ',')]
    peers: Vec<String>,
    /// Run sunder without the peers, for profiling
    #[arg(long)]
    alone: bool,
    /// Call sunder through this libsunder.so: for products, gemm, FFTs, sort and select
    #[arg(long, value_name = "LIBRARY", conflicts_with_all = ["isa", "set"])]
    through_c: Option<std::path::PathBuf>,
    /// List the rows and their sizes
    #[arg(long)]
    list: bool,
    /// Print JSON instead of tables
    #[arg(long)]
    json: bool,
}

impl Arguments {
    fn settings(&self) -> Result<Settings, Box<dyn Error>> {
        let threads = usize::from(self.threads);
        let mut cx = Context::from_env()?.with_threads(threads);
        if let Some(isa) = self.isa {
            cx = cx.with_isa(isa);
        }
        for setting in &self.set {
            let (name, value) = setting.split_once('=').ok_or_else(|| format!("{setting:?} is not NAME=VALUE"))?;
            cx = cx.with_cutoff(name, value.parse().map_err(|cause| format!("{setting:?}: {cause}"))?)?;
        }
        let pace = if self.quick { Pace::QUICK } else { Pace::THOROUGH };
        Ok(Settings { cx, threads, pace, calls: self.calls.map(usize::from), peers: self.peers.clone() })
    }
}

fn contains(text: &str, part: Option<&String>) -> bool {
    part.is_none_or(|part| text.contains(part))
}

fn race(arguments: &Arguments) -> Result<(), Box<dyn Error>> {
    let settings = arguments.settings()?;
    library::prepare(settings.threads, arguments.alone);
    if let Some(path) = &arguments.through_c {
        library::load_ours(path, settings.threads)?;
    }
    let mut rows = races::rows(arguments.kernel.as_deref())?;
    let is_named = |name: &str| arguments.row.as_deref() == Some(name);
    match rows.iter().any(|(_, row)| is_named(row.name)) {
        true => rows.retain(|(_, row)| is_named(row.name)),
        false => rows.retain(|(_, row)| contains(row.name, arguments.row.as_ref())),
    }
    if rows.is_empty() {
        return Err("no row has such a name; --list shows them".into());
    }
    if arguments.list {
        rows.iter().for_each(|(kernel, row)| println!("{kernel}: {}: {:?}", row.name, row.sizes));
        return Ok(());
    }
    let mut report = Report::new(&settings, arguments.json);
    for (kernel, row) in &rows {
        report.start_row(kernel, row);
        let sizes = if arguments.sizes.is_empty() { &row.sizes } else { &arguments.sizes };
        for &size in sizes.iter().filter(|&&size| arguments.max_size.is_none_or(|most| size <= most)) {
            for case in (row.cases)(size).into_iter().filter(|case| contains(&case.label, arguments.case.as_ref())) {
                let outcome =
                    (case.run)(&settings).map_err(|fault| format!("{}, {}: {fault}", row.name, case.label))?;
                report.add(Finished { label: case.label, size, outcome });
            }
        }
        report.finish_row(kernel, row);
    }
    report.finish(&library::missing());
    Ok(())
}

fn main() -> ExitCode {
    match race(&Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("race: {error}");
            ExitCode::FAILURE
        }
    }
}
