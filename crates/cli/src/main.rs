//! The `sunder` command.

// With only some kernels built, part of the shared code has no caller.
#![cfg_attr(
    not(all(feature = "bigint", feature = "matrix", feature = "fft", feature = "selection")),
    allow(dead_code, unused_imports, unused_macros, unused_variables)
)]

mod info;
mod measure;
mod npy;
mod output;
mod run;
mod settings;
mod tune;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::settings::Settings;

/// The error is the one line that the user sees.
type Result<T, E = Box<dyn std::error::Error + Send + Sync>> = std::result::Result<T, E>;

/// Fast divide-and-conquer kernels: big integers, matrices, Fourier transforms, selection and polynomials.
///
/// SUNDER_THREADS, SUNDER_ISA and SUNDER_PROFILE give the defaults of --threads, --isa and --profile.
#[derive(Parser)]
#[command(name = "sunder", version, args_override_self = true)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Subcommand)]
enum Command {
    /// Show the processor, the instruction set, the threads, and the cutoffs in force with their origin
    Info(info::Info),
    /// Run a kernel on your files
    Run(run::Run),
    /// Time the catalogue of workloads, with every answer checked
    Bench(measure::Bench),
    /// Find the cutoffs that suit this machine, and write them as a profile
    Tune(tune::Tune),
    /// Measure how the kernels scale with threads, sizes and cutoffs
    Scale(measure::Scale),
}

fn execute(Arguments { command, settings }: Arguments) -> Result<()> {
    let cx = settings.context()?;
    match command {
        Command::Info(info) => info.execute(cx, &settings),
        Command::Run(run) => run.execute(cx),
        Command::Bench(bench) => bench.execute(cx),
        Command::Tune(tune) => tune.execute(cx, &settings),
        Command::Scale(scale) => scale.execute(cx),
    }
}

fn main() -> ExitCode {
    match execute(Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            output::tell(&format!("sunder: {error}"));
            ExitCode::FAILURE
        }
    }
}
