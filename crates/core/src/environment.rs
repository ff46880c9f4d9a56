//! The environment variables that shape the default context.

use std::{
    env,
    ffi::OsStr,
    io::Write,
    sync::atomic::{AtomicBool, Ordering},
};

use crate::{Context, Error, ErrorKind, Isa, Result};

/// More threads than any machine has: such a value is a slip.
const MOST_THREADS: usize = 4096;

type Setting = fn(Context, &OsStr) -> Result<Context, String>;

const VARIABLES: &[(&str, Setting)] = &[("SUNDER_THREADS", threads), ("SUNDER_ISA", isa)];

fn threads(cx: Context, value: &OsStr) -> Result<Context, String> {
    match value.to_string_lossy().trim().parse() {
        Ok(threads @ 1..=MOST_THREADS) => Ok(cx.with_threads(threads)),
        _ => Err(format!("{value:?} is not a number from 1 to {MOST_THREADS}")),
    }
}

fn isa(cx: Context, value: &OsStr) -> Result<Context, String> {
    value.to_string_lossy().parse::<Isa>().map(|isa| cx.with_isa(isa)).map_err(|error| error.to_string())
}

/// The context that the good variables describe, and an error for each bad one. An empty variable counts as unset.
fn read() -> (Context, Vec<Error>) {
    let (mut cx, mut errors) = (Context::new(), Vec::new());
    for (name, apply) in VARIABLES {
        let Some(value) = env::var_os(name).filter(|value| !value.is_empty()) else { continue };
        match apply(cx.clone(), &value) {
            Ok(changed) => cx = changed,
            Err(cause) => errors.push(Error::new(ErrorKind::Config, format!("{name}: {cause}"))),
        }
    }
    (cx, errors)
}

pub(crate) fn strict() -> Result<Context> {
    let (cx, errors) = read();
    errors.into_iter().next().map_or(Ok(cx), Err)
}

#[cold]
pub(crate) fn lenient() -> Box<Context> {
    static WARNED: AtomicBool = AtomicBool::new(false);
    let (cx, errors) = read();
    if !WARNED.swap(true, Ordering::Relaxed) {
        for error in errors {
            // A closed standard error must not fail the computation.
            let _ = writeln!(std::io::stderr(), "sunder: warning: {error}; keeping the default");
        }
    }
    Box::new(cx)
}
