//! Checked timings of problems, each under a context of its own.

use sunder_core::{Context, Error, ErrorKind, Result};

use crate::{
    Cost, Problem,
    timer::{self, Pace, Timings},
};

/// Solves `problem` once and judges the answer. `name` and `size` are for the error.
pub(crate) fn check(problem: &mut dyn Problem, cx: &Context, name: &str, size: usize) -> Result<()> {
    timer::check_once(problem, |problem| problem.solve(cx)).map_err(|fault| {
        Error::new(
            ErrorKind::InvalidArgument,
            format!("{name} gave a wrong answer at size {size} under {cx:?}: {fault}"),
        )
    })
}

/// A problem whose answer has been checked, with the context that solves it.
pub(crate) struct Trial {
    pub problem: Box<dyn Problem>,
    pub cx: Context,
}

impl Trial {
    pub fn new(mut problem: Box<dyn Problem>, cx: Context, name: &str, size: usize) -> Result<Self> {
        check(&mut *problem, &cx, name, size).map(|()| Self { problem, cx })
    }

    /// The seconds of one solve, and its cost.
    pub fn time(&mut self, pace: Pace) -> (f64, Cost) {
        (compare(&mut [self], pace).seconds(0), self.problem.cost())
    }
}

/// Times `trials` in turn.
pub(crate) fn compare(trials: &mut [&mut Trial], pace: Pace) -> Timings {
    timer::compare(trials.len(), pace, |i, calls| {
        let Trial { problem, cx } = &mut *trials[i];
        timer::time_calls(&mut **problem, calls, |problem| problem.solve(cx))
    })
}
