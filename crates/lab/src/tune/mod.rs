//! Finds the cutoffs that suit this machine.
//!
//! Cutoffs are settled one by one: lower algorithms first and grains last. Those still to come are held at their
//! defaults meanwhile, so that a bad value further up cannot hide the choice in hand. A search proposes a value, and it
//! replaces the old one only if it is faster, by more than the noise, on sizes that the search did not use, and
//! if none of the probe's witnesses loses by it.

mod block;
mod crossover;
mod judge;
#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

use sunder_core::{Context, Cutoff, Profile, Result, cutoffs::Kind};

use self::judge::{Gain, Judge, Stopwatch};
use crate::{
    Probe,
    report::{Cell, Column, Format, Table},
    trial,
};

/// What became of one cutoff.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Another value was faster by more than the noise.
    Changed,
    /// The search found no better value.
    Kept,
    /// The search found another value, but its gain on other sizes was within the noise.
    Unconfirmed,
    /// The search found a faster value, but it slowed other problems down.
    Refused,
    /// The cutoff has no effect on this instruction set.
    Unused,
    /// It is a grain, and the context has one thread.
    OneThread,
    /// The budget did not allow measuring it.
    OutOfTime,
}

/// The tuner's result for one cutoff.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The cutoff.
    pub cutoff: Cutoff,
    /// Its value before.
    pub old: usize,
    /// Its value now.
    pub new: usize,
    /// Why it is that.
    pub verdict: Verdict,
    /// How much faster the proposed value was on other sizes, and the noise of that figure; 0.1 is 10%.
    pub gain_and_noise: Option<(f64, f64)>,
}

/// The results of [`tune`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tuning {
    /// One for each cutoff, in the order of tuning.
    pub findings: Vec<Finding>,
    /// The context that was given, with the new values.
    pub context: Context,
}

/// How far [`tune`] has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The cutoff whose turn starts.
    pub cutoff: &'a Cutoff,
    /// How many are settled.
    pub done: usize,
    /// How many there are.
    pub total: usize,
}

/// What a search has to work with.
#[derive(Clone, Copy)]
struct Search<'a> {
    cutoff: &'a Cutoff,
    /// The probe's window or typical sizes, rising.
    sizes: &'a [usize],
    old: usize,
    default: usize,
}

/// A value that a search puts forward, and the sizes to confirm it on.
struct Proposal {
    value: usize,
    other_sizes: Vec<usize>,
}

/// The share of a cutoff's time that is left for the confirmation.
const CONFIRMING: f64 = 0.3;
/// The least gain for which a value other than the default is taken: where the data lie in memory can cause as much.
const LEAST_GAIN: f64 = 0.02;

impl Search<'_> {
    /// Whether `gain` is reason enough to move to `value`.
    fn is_worth(&self, value: usize, gain: Gain) -> bool {
        gain.mean > gain.noise && (value == self.default || gain.mean > LEAST_GAIN)
    }

    /// Whether a witness speaks against `value`. The default has been heard on all problems already.
    fn is_refused(&self, value: usize, sizes: &[usize], share: f64, judge: &mut dyn Judge) -> bool {
        let lone = self.cutoff.kind() == Kind::Grain;
        let loses = |gain: &Gain| -gain.mean > gain.noise.max(LEAST_GAIN);
        value != self.default && judge.hear_witnesses([self.old, value], sizes, share, lone).iter().any(loses)
    }

    fn settle(self, judge: &mut dyn Judge) -> Finding {
        // The most promising first; `None` if the search could not measure enough.
        let proposals = match self.cutoff.kind() {
            Kind::Block => block::search(self, judge),
            _ => crossover::search(self, judge),
        };
        let (cutoff, old) = (self.cutoff.clone(), self.old);
        let verdict = if proposals.as_ref().is_some_and(Vec::is_empty) { Verdict::Kept } else { Verdict::OutOfTime };
        let (mut finding, proposals) =
            (Finding { cutoff, old, new: old, verdict, gain_and_noise: None }, proposals.unwrap_or_default());
        for (i, &Proposal { value, ref other_sizes }) in proposals.iter().enumerate() {
            let share = 1.0 / (proposals.len() - i) as f64;
            let Some(mut gain) = Gain::over(&judge.duel(&|_| [old, value], other_sizes, 0.6 * share, &|_| false))
            else {
                continue;
            };
            if value == self.default {
                // The old value may suit the probe's own problems and no others.
                gain = gain.pooled_with(&judge.hear_witnesses([old, value], other_sizes, share, false));
            }
            finding.gain_and_noise = Some((gain.mean.exp_m1(), gain.noise.exp_m1()));
            finding.verdict = if !self.is_worth(value, gain) {
                Verdict::Unconfirmed
            } else if self.is_refused(value, other_sizes, share, judge) {
                Verdict::Refused
            } else {
                return Finding { new: value, verdict: Verdict::Changed, ..finding };
            };
        }
        finding
    }
}

/// One probe for each cutoff, one that applies if there is any, with the grains last.
fn in_order<'a>(probes: &'a [Probe], cx: &Context) -> Vec<&'a Probe> {
    let mut chosen: Vec<&Probe> = Vec::new();
    for probe in probes {
        match chosen.iter_mut().find(|earlier| earlier.cutoff.name() == probe.cutoff.name()) {
            Some(earlier) if !(earlier.applies)(cx) => *earlier = probe,
            Some(_) => {}
            None => chosen.push(probe),
        }
    }
    chosen.sort_by_key(|probe| probe.cutoff.kind() == Kind::Grain);
    chosen
}

fn reason_to_skip(probe: &Probe, cx: &Context) -> Option<Verdict> {
    if !(probe.applies)(cx) || probe.sizes.is_empty() {
        return Some(Verdict::Unused);
    }
    (probe.cutoff.kind() == Kind::Grain && cx.threads() == 1).then_some(Verdict::OneThread)
}

/// Tunes the cutoffs of `probes`, starting from their values in `cx`. Grains are tuned for the threads of `cx`.
///
/// It starts no timing that it expects to end after `budget`, and returns early if more time would not help.
///
/// ```no_run
/// use sunder_core::{Context, Profile};
///
/// let budget = std::time::Duration::from_secs(180);
/// let tuning = sunder_lab::tune::tune(&sunder_lab::probes(), &Context::new(), budget, |_| ())?;
/// tuning.merged_into(Profile::new()).save("sunder-profile.toml")?;
/// # Ok::<(), sunder_core::Error>(())
/// ```
///
/// # Errors
/// If a problem gives a wrong answer under a new value.
pub fn tune(probes: &[Probe], cx: &Context, budget: Duration, mut progress: impl FnMut(Progress)) -> Result<Tuning> {
    let (start, probes) = (Instant::now(), in_order(probes, cx));
    let default = |probe: &Probe| probe.cutoff.default_for(cx.isa());
    let mut settled = probes.iter().try_fold(cx.clone(), |cx, probe| cx.with_value(&probe.cutoff, default(probe)))?;
    let mut tuning = Tuning { findings: Vec::new(), context: cx.clone() };
    for (done, probe) in probes.iter().enumerate() {
        let (cutoff, old) = (&probe.cutoff, cx.cutoff(&probe.cutoff));
        progress(Progress { cutoff, done, total: probes.len() });
        let finding = if let Some(verdict) = reason_to_skip(probe, cx) {
            Finding { cutoff: cutoff.clone(), old, new: old, verdict, gain_and_noise: None }
        } else {
            // More than an even share, since the many cheap probes leave most of theirs.
            let waiting = probes[done + 1..].iter().filter(|probe| reason_to_skip(probe, cx).is_none()).count();
            let seconds = budget.saturating_sub(start.elapsed()).as_secs_f64() * 1.5 / (1.5 + waiting as f64);
            // A block that is too large leaves threads without work, which one thread would not show.
            let around =
                if cutoff.kind() == Kind::Crossover { settled.clone().with_threads(1) } else { settled.clone() };
            let mut sizes = probe.sizes.clone();
            sizes.sort_unstable();
            let search = Search { cutoff, sizes: &sizes, old, default: default(probe) };
            let finding = search.settle(&mut Stopwatch::new(probe, &around, seconds));
            if finding.new != old {
                let changed = around.with_value(cutoff, finding.new)?;
                let size = if cutoff.kind() == Kind::Block { 0 } else { finding.new.min(sizes[sizes.len() - 1]) };
                let size = size.max(sizes[0]);
                trial::check(&mut *probe.problem(size, &changed), &changed, cutoff.name(), size)?;
            }
            finding
        };
        if finding.new != old {
            tuning.context = tuning.context.with_value(cutoff, finding.new)?;
        }
        settled = settled.with_value(cutoff, finding.new)?;
        tuning.findings.push(finding);
    }
    Ok(tuning)
}

impl Tuning {
    /// `profile` with the measured values, marked as meant for this processor. Its other values stay.
    pub fn merged_into(&self, mut profile: Profile) -> Profile {
        for Finding { cutoff, new, verdict, .. } in &self.findings {
            if matches!(verdict, Verdict::Changed | Verdict::Kept | Verdict::Unconfirmed | Verdict::Refused) {
                profile.set(cutoff, *new).expect("the value was in force in a context");
            }
        }
        profile.for_this_processor(self.context.isa())
    }

    /// The old and the new values, with the gains.
    pub fn table(&self) -> Table {
        let columns = [
            Column::plain("cutoff"),
            Column::plain("old"),
            Column::plain("new"),
            Column::new("gain", "gain", Format::Percent),
            Column::new("noise", "noise", Format::Percent),
            Column::plain("verdict"),
        ];
        let note =
            "The gain is the speed of the proposed value over the old one, on sizes that the search did not use.";
        let mut table = Table::new("tuning", "Tuning", note, &columns);
        for Finding { cutoff, old, new, verdict, gain_and_noise } in &self.findings {
            let verdict = match verdict {
                Verdict::Changed => "changed",
                Verdict::Kept => "kept",
                Verdict::Unconfirmed => "kept: gain not confirmed",
                Verdict::Refused => "kept: other problems lose",
                Verdict::Unused => "skipped: unused here",
                Verdict::OneThread => "skipped: one thread",
                Verdict::OutOfTime => "skipped: out of time",
            };
            let (gain, noise) = gain_and_noise.unzip();
            table.push([
                Cell::from(cutoff.name()),
                (*old).into(),
                (*new).into(),
                gain.into(),
                noise.into(),
                verdict.into(),
            ]);
        }
        let late = self.findings.iter().filter(|finding| finding.verdict == Verdict::OutOfTime).count();
        if late > 0 {
            table.warn(format!("the budget was too short for {late} of the cutoffs, which keep their values"));
        }
        table
    }
}
