//! Sorts and selections, which use up their input.

use std::cmp::Ordering;

use sunder_core::Context;
use sunder_harness::{
    Rng,
    keys::{Pattern, Sample, check_selected, check_sorted, fingerprint},
};
use sunder_selection::{
    Key,
    generic::{self, SelectAlgorithm, SortAlgorithm},
};

use crate::{Cost, Problem};

/// Short inputs come in so many versions that they hold this many keys, so that no branch predictor can learn them.
const KEYS_IN_TURN: usize = 1 << 16;

/// Solves one input, given the rank to select.
type Solver<T> = Box<dyn Fn(&mut [T], usize, &Context)>;

/// Several inputs of one length, each to be sorted or partitioned about a rank.
pub struct InPlace<T> {
    originals: Vec<T>,
    fingerprints: Vec<u64>,
    keys: Vec<T>,
    len: usize,
    /// `None` for a sort.
    rank: Option<usize>,
    /// The inputs handed out since the last rearming.
    used: usize,
    solver: Solver<T>,
}

impl<T: Sample + Key> InPlace<T> {
    /// A sort of keys.
    pub fn sort(pattern: Pattern, len: usize) -> Self {
        Self::new(pattern, len, None, Box::new(|keys, _, cx| sunder_selection::sort_with(keys, cx)))
    }

    /// A selection among keys.
    pub fn select(pattern: Pattern, len: usize, rank: usize) -> Self {
        let select = |keys: &mut [T], rank, cx: &Context| {
            sunder_selection::select_with(keys, rank, cx).expect("the rank is in range");
        };
        Self::new(pattern, len, Some(rank), Box::new(select))
    }
}

impl InPlace<u64> {
    /// A stable sort by a comparator.
    pub fn sort_using(algorithm: SortAlgorithm, pattern: Pattern, len: usize) -> Self {
        let sort = move |keys: &mut [u64], _, cx: &Context| {
            generic::sort_using(algorithm, keys, compare, cx).expect("there is memory");
        };
        Self::new(pattern, len, None, Box::new(sort))
    }

    /// A selection by a comparator.
    pub fn select_using(algorithm: SelectAlgorithm, pattern: Pattern, len: usize, rank: usize) -> Self {
        let select = move |keys: &mut [u64], rank, cx: &Context| {
            generic::select_using(algorithm, keys, rank, compare, cx).expect("the rank is in range");
        };
        Self::new(pattern, len, Some(rank), Box::new(select))
    }
}

#[inline]
fn compare(a: &u64, b: &u64) -> Ordering {
    a.cmp(b)
}

impl<T: Sample> InPlace<T> {
    /// Inputs for any solver, which must sort them if there is no rank.
    pub fn new(pattern: Pattern, len: usize, rank: Option<usize>, solver: Solver<T>) -> Self {
        let mut rng = Rng::new(len as u64);
        let mut originals = pattern.keys(len, &mut rng);
        for _ in 1..KEYS_IN_TURN / len {
            originals.extend(pattern.keys::<T>(len, &mut rng));
        }
        let fingerprints = originals.chunks(len).map(fingerprint).collect();
        Self { keys: originals.clone(), originals, fingerprints, len, rank, used: 0, solver }
    }

    /// The next fresh input, for a peer to solve.
    #[inline]
    pub fn next_input(&mut self) -> &mut [T] {
        if self.used == self.fingerprints.len() {
            self.rearm();
        }
        self.used += 1;
        &mut self.keys[(self.used - 1) * self.len..][..self.len]
    }
}

impl<T: Sample> Problem for InPlace<T> {
    fn solve(&mut self, cx: &Context) {
        self.next_input();
        (self.solver)(&mut self.keys[(self.used - 1) * self.len..][..self.len], self.rank.unwrap_or(0), cx);
    }

    fn check(&self) -> Result<(), String> {
        let last = self.used.checked_sub(1).ok_or("no input was solved")?;
        let (keys, original) = (&self.keys[last * self.len..][..self.len], self.fingerprints[last]);
        self.rank.map_or_else(|| check_sorted(keys, original), |rank| check_selected(keys, rank, original))
    }

    fn spoil(&mut self) {
        self.rearm();
    }

    fn solves_per_rearm(&self) -> usize {
        self.fingerprints.len()
    }

    fn rearm(&mut self) {
        let spent = std::mem::take(&mut self.used) * self.len;
        self.keys[..spent].copy_from_slice(&self.originals[..spent]);
    }

    fn cost(&self) -> Cost {
        Cost::bytes(2 * self.len * size_of::<T>())
    }
}
