//! The paired timer.
//!
//! A shared machine's speed drifts within seconds, so contenders run in turn in short rounds, and are compared by the
//! median of their ratios within a round.

use std::time::{Duration, Instant};

use crate::Problem;

/// How long a comparison runs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Pace {
    /// The rounds to run if the limit allows.
    pub rounds: usize,
    /// The time that one contender should fill in one round.
    pub turn: Duration,
    /// The time after which no further round starts, once three have run.
    pub limit: Duration,
}

impl Pace {
    /// Enough for ratios within about 5%.
    pub const THOROUGH: Pace = Pace::new(21, Duration::from_millis(4), Duration::from_secs(2));
    /// Enough for a first look.
    pub const QUICK: Pace = Pace::new(7, Duration::from_millis(2), Duration::from_millis(150));

    /// A pace from its three fields.
    pub const fn new(rounds: usize, turn: Duration, limit: Duration) -> Self {
        Self { rounds, turn, limit }
    }
}

/// The seconds per call of each contender in each round.
#[derive(Clone, Debug)]
pub struct Timings {
    by_contender: Vec<Vec<f64>>,
}

impl Timings {
    /// From each contender's seconds per call, round by round.
    pub fn new(by_contender: Vec<Vec<f64>>) -> Self {
        Self { by_contender }
    }

    /// One contender's seconds per call, round by round.
    pub fn samples(&self, contender: usize) -> &[f64] {
        &self.by_contender[contender]
    }

    /// One contender's median seconds per call.
    pub fn seconds(&self, contender: usize) -> f64 {
        median(self.samples(contender))
    }

    /// The time of `over` divided by that of `under`, round by round.
    pub fn ratios(&self, over: usize, under: usize) -> Vec<f64> {
        self.samples(over).iter().zip(self.samples(under)).map(|(over, under)| over / under).collect()
    }

    /// The median of [`Timings::ratios`].
    pub fn ratio(&self, over: usize, under: usize) -> f64 {
        median(&self.ratios(over, under))
    }
}

/// Times `contenders` in turn. `run(contender, calls)` makes that many calls and returns their time.
pub fn compare(contenders: usize, pace: Pace, mut run: impl FnMut(usize, usize) -> Duration) -> Timings {
    let start = Instant::now();
    let calls: Vec<_> = (0..contenders).map(|i| calls_to_fill(pace.turn, |calls| run(i, calls))).collect();
    let mut by_contender = vec![Vec::new(); contenders];
    for round in 0..pace.rounds.max(1) {
        if round >= 3 && start.elapsed() > pace.limit {
            break;
        }
        // The order rotates, so that nobody always starts on caches that the same rival left.
        for i in (0..contenders).map(|turn| (turn + round) % contenders) {
            by_contender[i].push(run(i, calls[i]).max(Duration::from_nanos(1)).as_secs_f64() / calls[i] as f64);
        }
    }
    Timings { by_contender }
}

/// How many calls take about `turn`. Finding out also warms the caches and the scratch pool.
fn calls_to_fill(turn: Duration, mut run: impl FnMut(usize) -> Duration) -> usize {
    let mut calls = 1;
    loop {
        let took = run(calls);
        if took * 4 >= turn || calls >= 1 << 28 {
            return ((calls as f64 * turn.div_duration_f64(took.max(turn / 4))) as usize).max(1);
        }
        calls *= 4;
    }
}

/// The time of `calls` calls of `solve`, without that of rearming the problem between them.
#[inline]
pub fn time_calls<P: Problem + ?Sized>(problem: &mut P, calls: usize, mut solve: impl FnMut(&mut P)) -> Duration {
    let (mut total, mut left) = (Duration::ZERO, calls);
    while left > 0 {
        let batch = left.min(problem.solves_per_rearm().max(1));
        problem.rearm();
        let start = Instant::now();
        for _ in 0..batch {
            solve(std::hint::black_box(&mut *problem));
        }
        total += start.elapsed();
        left -= batch;
    }
    total
}

/// Solves a spoilt problem once and judges the answer.
///
/// # Errors
/// Says what is wrong with the answer.
pub fn check_once<P: Problem + ?Sized>(problem: &mut P, solve: impl FnOnce(&mut P)) -> Result<(), String> {
    problem.spoil();
    problem.rearm();
    solve(problem);
    problem.check()
}

/// The middle of some samples; NaN if there are none.
pub fn median(samples: &[f64]) -> f64 {
    let mut sorted = samples.to_vec();
    sorted.sort_by(f64::total_cmp);
    match sorted.len() {
        0 => f64::NAN,
        len => f64::midpoint(sorted[(len - 1) / 2], sorted[len / 2]),
    }
}

/// The geometric mean of some ratios; NaN if there are none.
pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

/// Seconds with three significant digits and a fitting unit, such as `12.3 µs`.
pub fn format_seconds(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) = units.into_iter().find(|&(scale, _)| seconds >= 0.9995 * scale).unwrap_or((1e-9, "ns"));
    let value = seconds / scale;
    let decimals = usize::from(value < 99.95) + usize::from(value < 9.995);
    format!("{value:.decimals$} {unit}")
}
