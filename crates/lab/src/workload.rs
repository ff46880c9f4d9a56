//! Families of problems by size: workloads to measure, and probes to tune with.

use std::sync::Arc;

use sunder_core::{Context, Cutoff};

use crate::Problem;

/// Makes the problem of a size, and any plan that it needs under the context that will solve it.
type Maker = Arc<dyn Fn(usize, &Context) -> Box<dyn Problem> + Send + Sync>;

fn maker<P: Problem + 'static>(make: impl Fn(usize, &Context) -> P + Send + Sync + 'static) -> Maker {
    Arc::new(move |size, cx| Box::new(make(size, cx)))
}

/// How theory says the time grows with the size.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Growth {
    /// T(n) = `parts` T(n / `shrink`) + Θ(n^`combine`), which the master theorem solves.
    Recurrence {
        /// How many subproblems there are.
        parts: u32,
        /// How many times smaller each is.
        shrink: u32,
        /// The exponent of the cost of splitting and combining.
        combine: u32,
    },
    /// Θ(n^`exponent` log^`logs` n), known some other way.
    Known {
        /// The power of n.
        exponent: f64,
        /// The power of log n.
        logs: u32,
    },
}

impl Growth {
    /// The exponents (e, l) of Θ(n^e log^l n).
    pub fn solve(self) -> (f64, u32) {
        match self {
            Growth::Known { exponent, logs } => (exponent, logs),
            Growth::Recurrence { parts, shrink, combine } => match parts.cmp(&shrink.pow(combine)) {
                std::cmp::Ordering::Greater => (f64::from(parts).log(f64::from(shrink)), 0),
                std::cmp::Ordering::Equal => (f64::from(combine), 1),
                std::cmp::Ordering::Less => (f64::from(combine), 0),
            },
        }
    }
}

/// One operation of one kernel, at any size.
#[derive(Clone)]
#[non_exhaustive]
pub struct Workload {
    /// The kernel, such as `bigint`.
    pub kernel: &'static str,
    /// The operation, such as `mul`.
    pub operation: &'static str,
    /// The algorithm called by name, such as `karatsuba`; `None` if the kernel chooses.
    pub algorithm: Option<&'static str>,
    /// What the size counts.
    pub unit: &'static str,
    /// The sizes of a full run, rising.
    pub sizes: Vec<usize>,
    /// The sizes of a quick run, which leaves the workload out if there are none.
    pub quick_sizes: Vec<usize>,
    /// A size large enough to show parallelism, if the workload takes part in thread experiments.
    pub parallel_size: Option<usize>,
    /// What theory predicts.
    pub growth: Option<Growth>,
    make: Maker,
}

impl Workload {
    /// A workload whose problem of each size from 1 up comes from `make`.
    pub fn new<P: Problem + 'static>(
        kernel: &'static str,
        operation: &'static str,
        unit: &'static str,
        make: impl Fn(usize, &Context) -> P + Send + Sync + 'static,
    ) -> Self {
        let (sizes, quick_sizes, make) = (Vec::new(), Vec::new(), maker(make));
        Self { kernel, operation, algorithm: None, unit, sizes, quick_sizes, parallel_size: None, growth: None, make }
    }

    /// Marks the workload as one algorithm called by name.
    #[must_use]
    pub fn by_name(self, algorithm: &'static str, growth: Growth) -> Self {
        Self { algorithm: Some(algorithm), ..self.growing(growth) }
    }

    /// Sets what theory predicts.
    #[must_use]
    pub fn growing(self, growth: Growth) -> Self {
        Self { growth: Some(growth), ..self }
    }

    /// Sets the sizes of a full run.
    #[must_use]
    pub fn with_sizes(self, sizes: &[usize]) -> Self {
        Self { sizes: sizes.to_vec(), ..self }
    }

    /// Sets the sizes of a quick run.
    #[must_use]
    pub fn with_quick_sizes(self, sizes: &[usize]) -> Self {
        Self { quick_sizes: sizes.to_vec(), ..self }
    }

    /// Enters the workload in thread experiments at `size`.
    #[must_use]
    pub fn parallel_at(self, size: usize) -> Self {
        Self { parallel_size: Some(size), ..self }
    }

    /// `operation`, or `operation/algorithm`.
    pub fn name(&self) -> String {
        self.algorithm.map_or(self.operation.to_owned(), |algorithm| format!("{}/{algorithm}", self.operation))
    }

    /// The problem of `size`, to be solved under `cx`.
    pub fn problem(&self, size: usize, cx: &Context) -> Box<dyn Problem> {
        (self.make)(size, cx)
    }
}

/// The problems whose speed depends on one cutoff.
///
/// For a crossover or a grain, a size is in the cutoff's own unit: the problem of size n uses the upper algorithm, or
/// threads, if the cutoff is at most n. `sizes` are then the two ends of the window to search. For a block, `sizes` are
/// typical problems on which each candidate is timed.
#[derive(Clone)]
#[non_exhaustive]
pub struct Probe {
    /// The cutoff to tune.
    pub cutoff: Cutoff,
    /// The window or the typical sizes.
    pub sizes: Vec<usize>,
    /// Whether the cutoff has any effect under a context.
    pub applies: fn(&Context) -> bool,
    /// The family of problems that is searched on, then the witnesses.
    families: Vec<Maker>,
}

impl Probe {
    /// A probe whose problem of each size comes from `make`.
    pub fn new<P: Problem + 'static>(
        cutoff: Cutoff,
        sizes: &[usize],
        make: impl Fn(usize, &Context) -> P + Send + Sync + 'static,
    ) -> Self {
        Self { cutoff, sizes: sizes.to_vec(), applies: |_| true, families: vec![maker(make)] }
    }

    /// Adds other problems that the cutoff matters to, such as another type or shape, with sizes in the same unit. They
    /// take no part in the search, but a value that slows them down is refused.
    #[must_use]
    pub fn with_witness<P: Problem + 'static>(
        mut self,
        make: impl Fn(usize, &Context) -> P + Send + Sync + 'static,
    ) -> Self {
        self.families.push(maker(make));
        self
    }

    /// Each witness as a probe of its own.
    #[cfg(feature = "tools")]
    pub(crate) fn witnesses(&self) -> Vec<Probe> {
        self.families[1..].iter().map(|make| Probe { families: vec![make.clone()], ..self.clone() }).collect()
    }

    /// Limits the probe to the contexts in which its cutoff matters, such as one instruction set.
    #[must_use]
    pub fn only_if(self, applies: fn(&Context) -> bool) -> Self {
        Self { applies, ..self }
    }

    /// The problem of `size`, to be solved under `cx`.
    pub fn problem(&self, size: usize, cx: &Context) -> Box<dyn Problem> {
        (self.families[0])(size, cx)
    }
}
