//! `sunder tune`.

use std::{path::PathBuf, time::Duration};

use clap::Args;
use sunder_core::{Context, Profile, cutoffs};
use sunder_lab::{Probe, tune::tune};

use crate::{
    Result,
    measure::no_such,
    output::{self, Progress},
    settings::{Settings, Threads},
};

#[derive(Args)]
pub struct Tune {
    /// bigint, matrix, fft, selection or poly, or the name of one cutoff [default: all]
    kernel: Option<String>,
    /// The most time to take
    #[arg(long, value_name = "SECONDS", default_value = "180", value_parser = seconds)]
    budget: Duration,
    /// The profile to write; if it exists, tuning starts from it and keeps its other values
    #[arg(long, short, value_name = "FILE", default_value = "sunder-profile.toml")]
    out: PathBuf,
    #[command(flatten)]
    threads: Threads,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.filter(|seconds| !seconds.is_zero()).ok_or("expected a number of seconds above 0")
}

/// The probes of a kernel, of the cutoffs whose names start with one word, or of one cutoff.
fn probes_named(name: &str) -> Result<Vec<Probe>> {
    let mut probes = sunder_lab::probes_of(name);
    if probes.is_empty() {
        probes = sunder_lab::probes();
        probes.retain(|probe| [probe.cutoff.kernel(), probe.cutoff.name()].contains(&name));
    }
    if probes.is_empty() && name.contains('.') {
        cutoffs::find(name)?;
    }
    if probes.is_empty() { Err(no_such("kernel", name, sunder_lab::kernels())) } else { Ok(probes) }
}

impl Tune {
    pub fn execute(self, cx: Context, settings: &Settings) -> Result<()> {
        let probes = self.kernel.as_deref().map_or_else(|| Ok(sunder_lab::probes()), probes_named)?;
        let mut profile = Profile::new();
        if self.out.is_file() {
            profile = Profile::load(&self.out)
                .map_err(|cause| format!("{cause}; mend or remove it, or give another --out"))?;
            if settings.profile_path().as_ref() != Some(&self.out) {
                profile.warnings(&cx).iter().for_each(|warning| output::warn(warning));
            }
        }
        output::check_writable(&self.out)?;

        // Values in force go before the file's for the start, and fill its gaps for the result.
        let mut start = self.threads.apply(cx.clone()).with_profile(&profile);
        for (name, value) in cx.overrides() {
            start = start.with_cutoff(name, value)?;
            if profile.get(name).is_none() {
                profile.set(cutoffs::find(name)?, value)?;
            }
        }
        let progress = Progress::new(true);
        let tuning = tune(&probes, &start, self.budget, move |step| {
            progress.show(&format!("[{}/{}] {}", step.done + 1, step.total, step.cutoff.name()));
        })?;
        tuning.merged_into(profile).save(&self.out)?;

        let (table, out) = (tuning.table(), self.out.display());
        table.warnings().iter().for_each(|warning| output::warn(warning));
        output::write_text(None, format_args!("{table}\nWrote {out}. To use it, set SUNDER_PROFILE={out}\n"))
    }
}
