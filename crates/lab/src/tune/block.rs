//! The search for a block size: a climb from the old value, first by factors of 2 and then by factors of about 1.4.

use super::{
    CONFIRMING, LEAST_GAIN, Proposal, Search,
    judge::{Gain, Judge},
};
use crate::statistics::round_to;

/// The duels that a typical climb takes, which share the time.
const DUELS: f64 = 6.0;
/// A block far larger than the problem acts as any other such, so a climb goes on through this many ties.
const MOST_TIES: usize = 3;
const MOST_REMATCHES: usize = 3;

struct Climb<'a> {
    search: Search<'a>,
    judge: &'a mut dyn Judge,
    best: usize,
    tried: Vec<usize>,
}

impl Climb<'_> {
    /// Tries `value` against the best so far. Nothing comes of a value that was tried, or when time is up.
    fn challenge(&mut self, value: usize) -> Option<Gain> {
        if self.tried.contains(&value) || self.judge.time_left() < CONFIRMING {
            return None;
        }
        let (values, mut points) = ([self.best, value], Vec::new());
        // A lead that the noise still covers earns more rounds.
        let gain = loop {
            let more = self.judge.duel(&|_| values, self.search.sizes, 1.0 / DUELS, &|_| false);
            let is_last =
                more.is_empty() || points.len() >= MOST_REMATCHES * more.len() || self.judge.time_left() < CONFIRMING;
            points.extend(more);
            let gain = Gain::over(&points)?;
            if is_last || !(LEAST_GAIN / 2.0..=gain.noise).contains(&gain.mean) {
                break gain;
            }
        };
        self.tried.push(value);
        if self.search.is_worth(value, gain) {
            self.best = value;
        }
        Some(gain)
    }

    /// Steps from the best value by `factor` until it gets worse.
    fn walk(&mut self, factor: f64, most_ties: usize) {
        let (least, most) = self.search.cutoff.range().into_inner();
        let (mut value, mut ties) = (self.best, 0);
        while ties < most_ties {
            value = round_to(value.max(1) as f64 * factor, &[2, 3]).clamp(least, most);
            match self.challenge(value) {
                Some(_) if self.best == value => ties = 0,
                Some(gain) if gain.mean > -gain.noise.max(LEAST_GAIN) => ties += 1,
                _ => break,
            }
        }
    }
}

pub(super) fn search(search: Search, judge: &mut dyn Judge) -> Option<Vec<Proposal>> {
    let mut climb = Climb { search, judge, best: search.old, tried: vec![search.old] };
    climb.challenge(search.default);
    for (factor, most_ties) in [(0.5, MOST_TIES), (2.0, 1), (0.7, 1), (1.4, 1)] {
        climb.walk(factor, most_ties);
    }
    if climb.tried.len() == 1 {
        return None;
    }
    if climb.best == search.old {
        return Some(Vec::new());
    }
    let mut other_sizes = Vec::from_iter(search.sizes.iter().flat_map(|&size| [size - size / 4, size + size / 4]));
    other_sizes.sort_unstable();
    other_sizes.dedup();
    Some(vec![Proposal { value: climb.best, other_sizes }])
}
