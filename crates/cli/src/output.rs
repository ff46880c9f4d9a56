//! Results on standard output or in a file; progress and complaints on standard error.

use std::{
    fmt::Display,
    io::{self, BufWriter, IsTerminal, Write},
    path::Path,
};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use sunder_core::files;

use crate::Result;

/// Turns an error into one that starts with the file's name.
pub trait InFile<T> {
    fn in_file(self, path: &Path) -> Result<T>;
}

impl<T, E: Display> InFile<T> for Result<T, E> {
    fn in_file(self, path: &Path) -> Result<T> {
        self.map_err(|cause| format!("{}: {cause}", path.display()).into())
    }
}

/// Writes one line to standard error, whatever control characters a file's name or contents put into it.
pub fn tell(message: &str) {
    let visible = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    // There is nowhere left to report a failure.
    let _ = writeln!(io::stderr(), "{}", String::from_iter(message.chars().map(visible)));
}

pub fn warn(warning: &str) {
    tell(&format!("sunder: warning: {warning}"));
}

/// Writes a whole file or none, or else to standard output.
pub fn write(path: Option<&Path>, mut fill: impl FnMut(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    if let Some(path) = path {
        return files::write_atomically(path, &mut fill).in_file(path);
    }
    let mut out = BufWriter::new(io::stdout().lock());
    match fill(&mut out).and_then(|()| out.flush()) {
        // A reader such as `head` has seen enough.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome.in_file(Path::new("standard output")),
    }
}

pub fn write_text(path: Option<&Path>, text: impl Display) -> Result<()> {
    write(path, |out| write!(out, "{text}"))
}

/// Fails now, and not after minutes of work, if `path` cannot be written. It leaves no trace.
pub fn check_writable(path: &Path) -> Result<()> {
    // Opening a pipe would use it up.
    if path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir()) {
        return Ok(());
    }
    let mut was_opened = false;
    let outcome = files::write_atomically(path, &mut |_| {
        was_opened = true;
        Err(io::ErrorKind::Interrupted.into())
    });
    if was_opened { Ok(()) } else { outcome.in_file(path) }
}

/// What is being done: one changing line on a terminal, and elsewhere a line for each step of a long job.
pub struct Progress {
    bar: ProgressBar,
    logs: bool,
}

impl Progress {
    pub fn new(is_long: bool) -> Self {
        let style = ProgressStyle::with_template("{elapsed:>4} {wide_msg}").expect("a valid template");
        let bar = ProgressBar::no_length().with_style(style).with_finish(ProgressFinish::AndClear);
        Self { bar, logs: is_long && !io::stderr().is_terminal() }
    }

    pub fn show(&self, step: &str) {
        if self.logs {
            tell(step);
        }
        self.bar.set_message(step.to_owned());
    }
}
