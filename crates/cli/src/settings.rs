//! The flags that shape the context.

use std::{env, path::PathBuf};

use clap::{Args, builder::RangedU64ValueParser};
use sunder_core::{Context, Isa, Profile};

use crate::{Result, output};

#[derive(Args)]
#[command(next_help_heading = "Settings")]
pub struct Settings {
    /// Use at most this instruction set: portable, avx2, avx512, avx512ifma or neon
    #[arg(long, global = true)]
    isa: Option<Isa>,
    /// Take cutoffs from this profile
    #[arg(long, global = true, value_name = "FILE")]
    profile: Option<PathBuf>,
    /// Set one cutoff; may be repeated
    #[arg(long, global = true, value_name = "NAME=VALUE")]
    set: Vec<String>,
}

impl Settings {
    /// The environment's context with the flags on top.
    pub fn context(&self) -> Result<Context> {
        let mut cx = Context::from_env()?;
        if self.profile.is_some() {
            // The flag's profile stands in place of the variable's.
            cx = without_cutoffs(&cx);
        }
        if let Some(isa) = self.isa {
            cx = cx.with_isa(isa);
            if cx.isa() != isa {
                output::warn(&format!("this processor lacks {isa}; using {}", cx.isa()));
            }
        }
        if let Some(path) = &self.profile {
            let profile = Profile::load(path)?;
            profile.warnings(&cx).iter().for_each(|warning| output::warn(warning));
            cx = cx.with_profile(&profile);
        }
        for setting in &self.set {
            let parsed =
                setting.split_once('=').and_then(|(name, value)| Some((name.trim(), value.trim().parse().ok()?)));
            let (name, value) =
                parsed.ok_or_else(|| format!("--set {setting}: expected NAME=VALUE with a whole number"))?;
            cx = cx.with_cutoff(name, value)?;
        }
        Ok(cx)
    }

    /// The file of the profile in force.
    pub fn profile_path(&self) -> Option<PathBuf> {
        self.profile.clone().or_else(|| env::var_os("SUNDER_PROFILE").filter(|path| !path.is_empty()).map(Into::into))
    }
}

/// The instruction set and the threads of `cx`, with the default cutoffs.
pub fn without_cutoffs(cx: &Context) -> Context {
    Context::new().with_isa(cx.isa()).with_threads(cx.thread_budget().unwrap_or(0))
}

/// Accepts what `SUNDER_THREADS` does.
pub fn thread_count() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=4096)
}

#[derive(Args)]
pub struct Threads {
    /// Use at most this many threads [default: all]
    #[arg(long, global = true, value_name = "N", value_parser = thread_count())]
    threads: Option<usize>,
}

impl Threads {
    pub fn apply(&self, cx: Context) -> Context {
        self.threads.into_iter().fold(cx, Context::with_threads)
    }
}
