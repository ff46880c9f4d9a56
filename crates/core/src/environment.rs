//! The environment variables that shape the default context.

use std::{
    env,
    ffi::OsStr,
    io::Write,
    sync::atomic::{AtomicBool, Ordering},
};

use crate::{Context, Error, ErrorKind, Isa, Profile, Result};

/// What the environment says so far.
#[derive(Default)]
struct Reading {
    cx: Context,
    /// One for each bad variable, which has left `cx` as it was.
    errors: Vec<Error>,
    warnings: Vec<String>,
}

type Setting = fn(&mut Reading, &OsStr) -> Result<Context, String>;

/// The profile comes last, since its warnings depend on the instruction set.
const VARIABLES: &[(&str, Setting)] = &[("SUNDER_THREADS", threads), ("SUNDER_ISA", isa), ("SUNDER_PROFILE", profile)];

fn threads(reading: &mut Reading, value: &OsStr) -> Result<Context, String> {
    match value.to_string_lossy().trim().parse() {
        Ok(threads @ 1..=Context::MOST_THREADS) => Ok(reading.cx.clone().with_threads(threads)),
        _ => Err(format!("{value:?} is not a number from 1 to {}", Context::MOST_THREADS)),
    }
}

fn isa(reading: &mut Reading, value: &OsStr) -> Result<Context, String> {
    let isa = value.to_string_lossy().parse::<Isa>().map_err(|error| error.to_string())?;
    Ok(reading.cx.clone().with_isa(isa))
}

fn profile(reading: &mut Reading, value: &OsStr) -> Result<Context, String> {
    let profile = Profile::load(value).map_err(|error| error.to_string())?;
    reading.warnings = profile.warnings(&reading.cx);
    Ok(reading.cx.clone().with_profile(&profile))
}

/// An empty variable counts as unset.
fn read() -> Reading {
    let mut reading = Reading::default();
    for (name, apply) in VARIABLES {
        let Some(value) = env::var_os(name).filter(|value| !value.is_empty()) else { continue };
        match apply(&mut reading, &value) {
            Ok(changed) => reading.cx = changed,
            Err(cause) => reading.errors.push(Error::new(ErrorKind::Config, format!("{name}: {cause}"))),
        }
    }
    reading
}

/// Prints the warnings of the first reading in this process that has any.
fn warn_once(warnings: &[String]) {
    static WARNED: AtomicBool = AtomicBool::new(false);
    if !warnings.is_empty() && !WARNED.swap(true, Ordering::Relaxed) {
        for warning in warnings {
            // A closed standard error must not fail the computation.
            let _ = writeln!(std::io::stderr(), "sunder: warning: {warning}");
        }
    }
}

pub(crate) fn strict() -> Result<Context> {
    let Reading { cx, errors, warnings } = read();
    errors.into_iter().next().map_or(Ok(()), Err)?;
    warn_once(&warnings);
    Ok(cx)
}

#[cold]
pub(crate) fn lenient() -> Box<Context> {
    let Reading { cx, errors, mut warnings } = read();
    warnings.extend(errors.iter().map(|error| format!("{error}; keeping the default")));
    warn_once(&warnings);
    Box::new(cx)
}
