//! Duels between two values of a cutoff: all that the searches know of the machine.

use std::time::{Duration, Instant};

use sunder_core::Context;

use crate::{
    Probe, Problem,
    statistics::{Forecast, error_of_median},
    timer::{median, time_calls},
};

/// The outcome of a duel at one size.
#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    pub size: usize,
    /// The logarithm of the holder's time over the rival's: positive if the rival is faster.
    pub gain: f64,
    /// The standard error of `gain`.
    pub error: f64,
}

/// How many standard errors count as noise. Chance then passes about one duel in a hundred.
pub(super) const ERRORS_IN_NOISE: f64 = 2.5;

/// The mean logarithmic gain over some sizes, and how large chance alone could make it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gain {
    pub mean: f64,
    pub noise: f64,
}

impl Gain {
    pub fn over(points: &[Point]) -> Option<Self> {
        let count = points.len() as f64;
        let error = points.iter().map(|point| point.error.powi(2)).sum::<f64>().sqrt() / count;
        let mean = points.iter().map(|point| point.gain).sum::<f64>() / count;
        (!points.is_empty()).then_some(Self { mean, noise: ERRORS_IN_NOISE * error })
    }

    /// The mean of this gain and some independent `others`.
    pub fn pooled_with(self, others: &[Self]) -> Self {
        let sum = others.iter().fold(self, |a, b| Self { mean: a.mean + b.mean, noise: a.noise.hypot(b.noise) });
        let count = 1.0 + others.len() as f64;
        Self { mean: sum.mean / count, noise: sum.noise / count }
    }
}

/// The holder's value and the rival's, for a size.
pub(super) type Values<'a> = &'a dyn Fn(usize) -> [usize; 2];

/// Says from the points so far that larger sizes would add nothing.
pub(super) type Enough<'a> = &'a dyn Fn(&[Point]) -> bool;

pub(super) trait Judge {
    /// Compares two values at the rising `sizes`, as far as `share` of the time that is left allows.
    fn duel(&mut self, values: Values, sizes: &[usize], share: f64, enough: Enough) -> Vec<Point>;

    /// The same duel on the problems of each witness and, if asked, on `lone` calls.
    fn hear_witnesses(&mut self, values: [usize; 2], sizes: &[usize], share: f64, lone: bool) -> Vec<Gain>;

    /// The share of the cutoff's time that is left.
    fn time_left(&self) -> f64;
}

/// The judge that times a probe's problems.
pub(super) struct Stopwatch<'a> {
    probe: &'a Probe,
    cx: &'a Context,
    start: Instant,
    seconds: f64,
    /// Whether calls come alone, and not in a series.
    lone: bool,
    /// The sizes so far, each with the least time that a duel there takes.
    known_costs: Vec<(usize, f64)>,
}

/// The time that one contender fills in one round: short, so that both meet the same weather.
const TURN: f64 = 0.5e-3;
/// The turn of lone calls is shorter, and follows a spell in which the other threads fall asleep. Judged by series alone,
/// a grain would sink to sizes at which a lone call loses by waking them.
const LONE_TURN: f64 = 0.1e-3;
const SPELL: Duration = Duration::from_millis(1);
const FEWEST_ROUNDS: usize = 3;
const MOST_ROUNDS: usize = 45;
/// When time is short, up to this many sizes give way to one.
const WIDEST_STEP: usize = 3;
/// Each contender takes this many problems in turn, which differ in their inputs and their places in memory.
const VARIANTS: usize = 3;

/// Whether more rounds would add nothing: one side is far ahead, or the figure is precise on every variant.
fn is_settled(gains: &[f64]) -> bool {
    let error = error_of_median(gains);
    let is_clear = gains.len() > FEWEST_ROUNDS && median(gains).abs() > 0.1 + 4.0 * error;
    is_clear || (gains.len() >= 3 * VARIANTS && error < 0.004)
}

/// One value of the cutoff at one size.
struct Contender {
    cx: Context,
    problems: Vec<Box<dyn Problem>>,
    calls: usize,
    lone: bool,
}

impl Contender {
    /// Adds a problem with fresh inputs, and warms it up.
    fn add_variant(&mut self, probe: &Probe, size: usize) {
        let variant = self.problems.len();
        self.problems.push(sunder_harness::with_variant(variant as u64, || probe.problem(size, &self.cx)));
        self.seconds_per_call(variant);
    }

    fn seconds_per_call(&mut self, round: usize) -> f64 {
        let variant = round % self.problems.len();
        let spell = Instant::now();
        // This thread stays awake, as a caller with other work would.
        while self.lone && spell.elapsed() < SPELL {}
        let took = time_calls(&mut *self.problems[variant], self.calls, |problem| problem.solve(&self.cx));
        let seconds = took.max(Duration::from_nanos(1)).as_secs_f64() / self.calls as f64;
        let turn = if self.lone { LONE_TURN } else { TURN };
        self.calls = ((turn / seconds) as usize).clamp(1, 16 * self.calls);
        seconds
    }
}

impl<'a> Stopwatch<'a> {
    pub fn new(probe: &'a Probe, cx: &'a Context, seconds: f64) -> Self {
        Self { probe, cx, start: Instant::now(), seconds, lone: false, known_costs: Vec::new() }
    }

    fn now(&self) -> f64 {
        self.start.elapsed().as_secs_f64()
    }

    /// The least time of a duel at `size`, judged by the nearest sizes so far.
    fn forecast(&self, size: usize) -> f64 {
        let mut nearest = self.known_costs.clone();
        nearest.retain(|&(known, _)| known <= size);
        nearest.sort_by_key(|&(known, _)| known);
        let mut forecast = Forecast::default();
        nearest.into_iter().for_each(|(known, seconds)| forecast.record(known, seconds));
        forecast.seconds(size)
    }

    /// The least time of duels at every `step`th of `sizes`.
    fn forecast_all(&self, sizes: &[usize], step: usize) -> f64 {
        sizes.iter().skip(step - 1).step_by(step).map(|&size| self.forecast(size)).sum()
    }

    /// Aims to end by `target`, and gives up if even the fewest rounds would end after `deadline`.
    fn duel_at(&mut self, values: [usize; 2], size: usize, target: f64, deadline: f64) -> Option<Point> {
        let begun = self.now();
        let mut pair = values.map(|value| {
            let cx = self.cx.clone().with_value(&self.probe.cutoff, value).expect("searches keep to the range");
            Contender { cx, problems: Vec::new(), calls: 1, lone: self.lone }
        });
        pair.iter_mut().for_each(|contender| contender.add_variant(self.probe, size));
        let setting_up = self.now() - begun;
        if self.now() + setting_up > deadline {
            self.known_costs.push((size, setting_up * FEWEST_ROUNDS as f64));
            return None;
        }
        if self.now() + 3.0 * VARIANTS as f64 * setting_up < target {
            for _ in 1..VARIANTS {
                pair.iter_mut().for_each(|contender| contender.add_variant(self.probe, size));
            }
        }
        let (mut gains, mut fastest_round) = (Vec::new(), f64::INFINITY);
        for round in 0..MOST_ROUNDS {
            let mut seconds = [0.0; 2];
            for i in [round % 2, 1 - round % 2] {
                seconds[i] = pair[i].seconds_per_call(round);
            }
            gains.push((seconds[0] / seconds[1]).ln());
            fastest_round = fastest_round.min(seconds[0] + seconds[1]);
            if gains.len() >= FEWEST_ROUNDS && (is_settled(&gains) || self.now() + fastest_round > target) {
                break;
            }
        }
        self.known_costs.push((size, setting_up + FEWEST_ROUNDS as f64 * fastest_round));
        Some(Point { size, gain: median(&gains), error: error_of_median(&gains) })
    }
}

impl Judge for Stopwatch<'_> {
    fn duel(&mut self, values: Values, sizes: &[usize], share: f64, enough: Enough) -> Vec<Point> {
        let deadline = self.now() + share * (self.seconds - self.now());
        let (mut points, mut sizes) = (Vec::new(), sizes);
        while let [size, ref later @ ..] = *sizes {
            // One size may overrun the share, but not the cutoff's time: without it there is no result at all.
            let limit = if points.is_empty() { self.seconds } else { deadline };
            if self.now() + self.forecast(size) >= limit || enough(&points) {
                break;
            }
            // What the larger sizes need at the least is kept for them, but they get no more than three quarters.
            let left = deadline - self.now();
            let target = self.now() + (left - self.forecast_all(later, 1)).max(left / 4.0) / sizes.len() as f64;
            let Some(point) = self.duel_at(values(size), size, target, limit) else { break };
            points.push(point);
            // Wider steps that reach the end tell more than narrow ones that stop halfway.
            let fits = |&step: &usize| self.now() + self.forecast_all(later, step) < deadline;
            let step = (1..WIDEST_STEP).find(fits).unwrap_or(WIDEST_STEP);
            sizes = &later[(step - 1).min(later.len().saturating_sub(1))..];
        }
        points
    }

    fn hear_witnesses(&mut self, values: [usize; 2], sizes: &[usize], share: f64, lone: bool) -> Vec<Gain> {
        let witnesses = self.probe.witnesses();
        let lone_calls = lone.then_some((self.probe, true));
        let hearings: Vec<_> = witnesses.iter().map(|witness| (witness, false)).chain(lone_calls).collect();
        let seconds = share * (self.seconds - self.now()) / hearings.len() as f64;
        let hear = |(probe, lone)| {
            let mut judge = Stopwatch { lone, ..Stopwatch::new(probe, self.cx, seconds) };
            Gain::over(&judge.duel(&|_| values, sizes, 1.0, &|_| false))
        };
        hearings.into_iter().filter_map(hear).collect()
    }

    fn time_left(&self) -> f64 {
        1.0 - self.now() / self.seconds.max(f64::MIN_POSITIVE)
    }
}
