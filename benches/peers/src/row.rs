//! A row of the race: the cases whose ratios are summed up in one mean and one floor.

use sunder_core::Context;
use sunder_lab::timer::Pace;

use crate::heat::Outcome;

/// What every heat runs under.
pub struct Settings {
    pub cx: Context,
    pub threads: usize,
    pub pace: Pace,
    /// If set, the calls that each contender makes in all, instead of keeping to the pace.
    pub calls: Option<usize>,
    /// If not empty, the only peers to run.
    pub peers: Vec<String>,
}

type Run = Box<dyn FnOnce(&Settings) -> Result<Outcome, String>>;

/// One line of a row's table.
pub struct Case {
    pub label: String,
    pub run: Run,
}

impl Case {
    pub fn new(label: impl ToString, run: impl FnOnce(&Settings) -> Result<Outcome, String> + 'static) -> Self {
        Self { label: label.to_string(), run: Box::new(run) }
    }
}

pub struct Row {
    pub name: &'static str,
    /// Half of them, at the least, are no power of two.
    pub sizes: Vec<usize>,
    /// The cases of one size: its types, shapes or patterns.
    pub cases: Box<dyn Fn(usize) -> Vec<Case>>,
}

impl Row {
    pub fn new(name: &'static str, sizes: &[usize], cases: impl Fn(usize) -> Vec<Case> + 'static) -> Self {
        Self { name, sizes: sizes.to_vec(), cases: Box::new(cases) }
    }
}
