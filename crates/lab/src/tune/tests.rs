//! The searches against models of a machine, whose best values are known.

use sunder_harness::Rng;

use super::{
    judge::{Enough, Point, Values},
    *,
};

/// A judge that computes the time from the cutoff and the size, with uniform noise of the given width.
struct Model {
    time: Time,
    noise: f64,
    rng: Rng,
    witness: Option<Time>,
}

type Time = fn(usize, usize) -> f64;

impl Model {
    fn new(time: Time, noise: f64) -> Self {
        Self { time, noise, rng: Rng::new(0), witness: None }
    }
}

impl Judge for Model {
    fn duel(&mut self, values: Values, sizes: &[usize], _: f64, enough: Enough) -> Vec<Point> {
        let (Model { time, noise, rng, .. }, mut points) = (self, Vec::new());
        for &size in sizes {
            if !enough(&points) {
                let [holder, rival] = values(size);
                let gain = (time(holder, size) / time(rival, size)).ln() + *noise * rng.signed_unit();
                points.push(Point { size, gain, error: *noise });
            }
        }
        points
    }

    fn hear_witnesses(&mut self, values: [usize; 2], sizes: &[usize], share: f64, _: bool) -> Vec<Gain> {
        let duel = |time| Model::new(time, self.noise).duel(&|_| values, sizes, share, &|_| false);
        self.witness.iter().filter_map(|&time| Gain::over(&duel(time))).collect()
    }

    fn time_left(&self) -> f64 {
        1.0
    }
}

/// The default is as bad as the start, so it gives the search no help.
fn settle(kind: Kind, sizes: &[usize], start: usize, time: Time, noise: f64) -> Finding {
    let cutoff = Cutoff::new("model.cutoff", kind, "items", 2..=1 << 20, start);
    Search { cutoff: &cutoff, sizes, old: start, default: start }.settle(&mut Model::new(time, noise))
}

/// One level pays from n^2 = 3 (n/2)^2 + 10 n on, that is from 40.
fn karatsuba(cutoff: usize, size: usize) -> f64 {
    fn time(cutoff: f64, n: f64) -> f64 {
        if n < cutoff { n * n } else { 3.0 * time(cutoff, n / 2.0) + 10.0 * n }
    }
    time(cutoff as f64, size as f64)
}

#[test]
fn a_crossover_is_found_from_far_above_and_below() {
    for start in [5, 320, 5000] {
        let finding = settle(Kind::Crossover, &[10, 400], start, karatsuba, 0.005);
        assert!((34..=47).contains(&finding.new), "{finding:?}");
        assert!(finding.verdict == Verdict::Changed && finding.gain_and_noise.unwrap().0 > 0.05, "{finding:?}");
    }
    assert_eq!(settle(Kind::Crossover, &[10, 400], 40, karatsuba, 0.005).new, 40);
}

#[test]
fn an_early_lucky_crossing_is_passed_over() {
    let jagged = |cutoff, size| match size {
        _ if size < cutoff => 1.0,
        20..30 => 0.95,
        ..200 => 1.3,
        _ => 0.7,
    };
    let finding = settle(Kind::Grain, &[10, 2000], 20, jagged, 0.0);
    assert!((190..=230).contains(&finding.new), "{finding:?}");
}

#[test]
fn a_block_is_found_from_far_above_and_below() {
    // Small blocks cost overhead, and those above 256 leave the cache.
    let blocked = |block: usize, size: usize| 1.0 + 32.0 / block.min(size) as f64 + f64::from(u8::from(block > 256));
    for start in [32, 2048] {
        assert_eq!(settle(Kind::Block, &[1000], start, blocked, 0.001).new, 256);
    }
}

#[test]
fn noise_alone_changes_nothing() {
    for kind in [Kind::Crossover, Kind::Block] {
        for start in [10, 50, 1000] {
            assert_eq!(settle(kind, &[10, 400], start, |_, _| 1.0, 0.2).new, start);
        }
    }
}

#[test]
fn a_loss_that_only_shows_over_several_levels_is_found() {
    // One level more or less costs nothing, so the scan sees a tie everywhere.
    let deep = |cutoff: usize, size: usize| if size >= 3 * cutoff { 1.5 } else { 1.0 };
    let cutoff = Cutoff::new("model.cutoff", Kind::Crossover, "items", 2..=1024, 128);
    let search = Search { cutoff: &cutoff, sizes: &[16, 512], old: 16, default: 128 };
    assert_eq!(search.settle(&mut Model::new(deep, 0.001)).new, 128);
}

#[test]
fn a_value_that_slows_a_witness_is_refused() {
    let cutoff = Cutoff::new("model.cutoff", Kind::Crossover, "items", 2..=1024, 320);
    let search = Search { cutoff: &cutoff, sizes: &[10, 400], old: 320, default: 320 };
    let with = |witness| search.settle(&mut Model { witness: Some(witness), ..Model::new(karatsuba, 0.005) });
    let refused = with(|cutoff, size| if size < cutoff { 1.0 } else { 1.2 });
    assert_eq!((refused.new, refused.verdict), (320, Verdict::Refused));
    assert_eq!(with(|_, _| 1.0).verdict, Verdict::Changed);
}

#[test]
fn a_witness_brings_the_default_back() {
    let cutoff = Cutoff::new("model.cutoff", Kind::Crossover, "items", 2..=1024, 128);
    let search = Search { cutoff: &cutoff, sizes: &[16, 512], old: 16, default: 128 };
    let with = |witness| search.settle(&mut Model { witness: Some(witness), ..Model::new(|_, _| 1.0, 0.001) }).new;
    assert_eq!(with(|cutoff, size| if (cutoff..128).contains(&size) { 2.0 } else { 1.0 }), 128);
    assert_eq!(with(|_, _| 1.0), 16);
}

#[test]
fn the_default_is_heard_above_a_scan_that_was_won_early() {
    // Threads win at once on the probe, but slow the witness down below the default.
    let probe = |grain, size| if size < grain { 2.0 } else { 1.0 };
    let witness = |grain, size| if (grain..1000).contains(&size) { 50.0 } else { 1.0 };
    let cutoff = Cutoff::new("model.cutoff", Kind::Grain, "items", 2..=1 << 20, 1000);
    let search = Search { cutoff: &cutoff, sizes: &[10, 100_000], old: 8000, default: 1000 };
    assert_eq!(search.settle(&mut Model { witness: Some(witness), ..Model::new(probe, 0.001) }).new, 1000);
}
