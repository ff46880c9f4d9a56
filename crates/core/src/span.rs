//! Work and span, measured by running the fork-join tree on one thread and timing each branch.

use std::{
    cell::Cell,
    time::{Duration, Instant},
};

use crate::Context;

thread_local! {
    /// The time so far that unlimited threads would have hidden: the shorter branch of each fork.
    static HIDDEN: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

/// The time of a computation on one thread and on unlimited threads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WorkSpan {
    /// The time of all branches together.
    pub work: Duration,
    /// The time of the longest chain of branches that wait for each other.
    pub span: Duration,
}

impl WorkSpan {
    /// Work over span: the most threads that the computation can keep busy.
    pub fn parallelism(&self) -> f64 {
        self.work.as_secs_f64() / self.span.max(Duration::from_nanos(1)).as_secs_f64()
    }
}

impl Context {
    /// Runs `task` on this thread with a context that records its forks.
    pub fn work_and_span(&self, task: impl FnOnce(&Context)) -> WorkSpan {
        let mut cx = self.clone();
        cx.recording = true;
        measure(|| task(&cx))
    }
}

fn measure(branch: impl FnOnce()) -> WorkSpan {
    let outer = HIDDEN.take();
    let start = Instant::now();
    branch();
    let work = start.elapsed();
    WorkSpan { work, span: work.saturating_sub(HIDDEN.replace(outer)) }
}

pub(crate) fn record_join(a: impl FnOnce(), b: impl FnOnce()) {
    let (a, b) = (measure(a), measure(b));
    HIDDEN.set(HIDDEN.get() + a.work + b.work - a.span.max(b.span));
}
