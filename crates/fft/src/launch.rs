//! What every plan does before its first node runs: checks, and finding scratch and threads.

use num_complex::Complex;
use sunder_core::{Context, Error, ErrorKind, Result, Scratch};

use crate::{
    Direction, Float,
    algorithm::Job,
    planner::Summary,
    table::{aligned, line},
};

#[inline]
pub fn check_len(name: &str, len: usize, expected: usize) -> Result<()> {
    if len == expected { Ok(()) } else { Err(wrong_len(name, len, "", expected)) }
}

#[cold]
fn wrong_len(name: &str, len: usize, bound: &str, expected: usize) -> Error {
    Error::new(ErrorKind::Shape, format!("the {name} has {len} values: expected {bound}{expected}"))
}

/// The scratch to ask of the caller, who need not align it, for nodes that need `len`.
fn with_slack<T>(len: usize) -> usize {
    if len == 0 { 0 } else { len + line::<T>() }
}

/// Runs the root of a plan with some scratch.
pub type Run<'a, T> = dyn FnMut(&mut [Complex<T>], &Job<T>) + Send + 'a;

impl<T: Float> Summary<T> {
    /// The job of a plan that runs on this thread.
    #[inline]
    pub fn job<'a>(&self, direction: Direction, cx: &'a Context) -> Job<'a, T> {
        Job { direction, scale: self.scales[direction as usize], threads: 1, cx }
    }

    fn threads(&self, cx: &Context) -> usize {
        if self.forks { cx.threads() } else { 1 }
    }

    /// The caller's scratch that lets nodes which `need` some for a number of threads use all those of `cx`.
    pub fn scratch_len(&self, cx: &Context, need: impl Fn(usize) -> usize) -> usize {
        with_slack::<T>(need(1).max(need(self.threads(cx))))
    }

    /// Runs with the `given` scratch on as many threads as it has room for, or with scratch from the pool.
    #[inline(never)]
    pub fn launch(
        &self,
        mut job: Job<T>,
        given: Option<&mut [Complex<T>]>,
        need: &dyn Fn(usize) -> usize,
        run: &mut Run<T>,
    ) -> Result<()> {
        let mut pooled;
        let scratch = if let Some(given) = given {
            let fits = |&threads: &usize| with_slack::<T>(need(threads)) <= given.len();
            let too_short = || wrong_len("scratch", given.len(), "at least ", with_slack::<T>(need(1)));
            job.threads = (1..=self.threads(job.cx)).rev().find(fits).ok_or_else(too_short)?;
            aligned(given)
        } else {
            job.threads = self.threads(job.cx);
            pooled = Scratch::try_new(need(job.threads))?;
            &mut *pooled
        };
        if job.threads == 1 {
            run(scratch, &job);
        } else {
            job.cx.enter(|| run(scratch, &job));
        }
        Ok(())
    }
}
