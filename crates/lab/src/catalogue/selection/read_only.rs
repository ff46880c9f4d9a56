//! Problems that leave their input alone.

use std::cell::OnceCell;

use sunder_core::Context;
use sunder_harness::{
    Rng,
    keys::{Pattern, Sample, order},
};
use sunder_selection::{Key, QuantileOptions};

use crate::{Cost, Problem};

/// Evenly spaced quantiles of random keys, by linear interpolation.
pub struct Quantiles<T> {
    /// The input.
    pub keys: Vec<T>,
    /// Ascending, and strictly between 0 and 1.
    pub fractions: Vec<f64>,
    /// The answer.
    pub out: Vec<f64>,
    expected: OnceCell<Vec<f64>>,
}

impl<T: Sample> Quantiles<T> {
    /// `count` quantiles of `len` keys.
    pub fn new(len: usize, count: usize) -> Self {
        let keys = Pattern::Random.keys(len, &mut Rng::new(len as u64));
        let fractions = (1..=count).map(|i| i as f64 / (count + 1) as f64).collect();
        Self { keys, fractions, out: vec![f64::NAN; count], expected: OnceCell::new() }
    }

    fn by_std(&self) -> Vec<f64> {
        let (mut copy, mut start) = (self.keys.clone(), 0);
        let mut at = |rank: usize| {
            if rank >= start {
                copy[start..].select_nth_unstable_by(rank - start, order);
                start = rank;
            }
            copy[rank].to_f64()
        };
        let positions = self.fractions.iter().map(|q| q * (self.keys.len() - 1) as f64);
        positions
            .map(|at_q| at(at_q as usize) * (1.0 - at_q.fract()) + at(at_q.ceil() as usize) * at_q.fract())
            .collect()
    }
}

impl<T: Sample + Key> Problem for Quantiles<T> {
    fn solve(&mut self, cx: &Context) {
        sunder_selection::quantiles_with(&mut self.out, &self.keys, &self.fractions, QuantileOptions::default(), cx)
            .expect("the fractions are in range");
    }

    fn check(&self) -> Result<(), String> {
        let tolerance = 4.0 * f64::EPSILON * T::spread(u64::MAX).to_f64();
        let mut pairs = self.out.iter().zip(self.expected.get_or_init(|| self.by_std()));
        let close = |(found, expected): (&f64, &f64)| (found - expected).abs() <= tolerance;
        if pairs.all(close) { Ok(()) } else { Err(format!("{:?} instead of {:?}", self.out, self.expected)) }
    }

    fn spoil(&mut self) {
        self.out.fill(f64::NAN);
    }

    fn cost(&self) -> Cost {
        Cost::bytes(size_of_val(&self.keys[..]))
    }
}

/// The lower bounds of a batch of random keys in sorted ones.
pub struct Search<T> {
    sorted: Vec<T>,
    /// Several batches, taken in turn so that a large array is not found in the cache.
    queries: Vec<T>,
    start: usize,
    out: Vec<usize>,
}

impl<T: Sample> Search<T> {
    const BATCHES: usize = 16;

    /// `batch` searches in `len` keys.
    pub fn new(len: usize, batch: usize) -> Self {
        let mut rng = Rng::new(len as u64);
        let (sorted, queries) =
            (Pattern::Sorted.keys(len, &mut rng), Pattern::Random.keys(Self::BATCHES * batch, &mut rng));
        Self { sorted, queries, start: 0, out: vec![usize::MAX; batch] }
    }

    /// Room for the answers, the sorted keys, and the next batch.
    pub fn next_batch(&mut self) -> (&mut [usize], &[T], &[T]) {
        self.start = (self.start + self.out.len()) % self.queries.len();
        let queries = &self.queries[self.start..][..self.out.len()];
        (&mut self.out, &self.sorted, queries)
    }
}

impl<T: Sample + Key> Problem for Search<T> {
    fn solve(&mut self, cx: &Context) {
        let (out, sorted, queries) = self.next_batch();
        sunder_selection::lower_bounds_with(out, sorted, queries, cx).expect("the lengths agree");
    }

    fn check(&self) -> Result<(), String> {
        for (&bound, query) in self.out.iter().zip(&self.queries[self.start..]) {
            let sides = self.sorted.split_at_checked(bound);
            if !sides
                .is_some_and(|(below, rest)| below.last() < Some(query) && rest.first().is_none_or(|key| key >= query))
            {
                return Err(format!("{bound} is not the lower bound of {query:?}"));
            }
        }
        Ok(())
    }

    fn spoil(&mut self) {
        self.out.fill(usize::MAX);
    }

    fn cost(&self) -> Cost {
        Cost::bytes(self.out.len() * (size_of::<T>() + size_of::<usize>()))
    }
}

/// The stable order of random floats.
pub struct Argsort {
    keys: Vec<f64>,
    order: Vec<usize>,
}

impl Argsort {
    /// The order of `len` keys.
    pub fn new(len: usize) -> Self {
        Self { keys: Pattern::Random.keys(len, &mut Rng::new(len as u64)), order: vec![usize::MAX; len] }
    }
}

impl Problem for Argsort {
    fn solve(&mut self, cx: &Context) {
        sunder_selection::argsort_with(&mut self.order, &self.keys, cx).expect("the lengths agree");
    }

    fn check(&self) -> Result<(), String> {
        // Strictly ascending pairs have distinct positions, and so n of them below n are a permutation.
        let in_range = self.order.iter().all(|&position| position < self.keys.len());
        let ascend = || self.order.is_sorted_by(|&a, &b| (self.keys[a], a) < (self.keys[b], b));
        if in_range && ascend() { Ok(()) } else { Err("this is not the stable order".into()) }
    }

    fn spoil(&mut self) {
        self.order.fill(usize::MAX);
    }

    fn cost(&self) -> Cost {
        Cost::bytes(size_of_val(&self.keys[..]) + size_of_val(&self.order[..]))
    }
}

/// Points scattered over the cells of a grid, with one pair planted closer than any other can be.
pub struct ClosestPair {
    points: Vec<[f64; 2]>,
    planted: usize,
    found: Option<(usize, usize)>,
}

impl ClosestPair {
    /// `len` points, or two if that is more.
    pub fn new(len: usize) -> Self {
        let (mut rng, others) = (Rng::new(len as u64), len.max(2) - 1);
        let side = others.isqrt();
        let mut in_cell = |cell: usize| [cell % side, cell / side].map(|corner| corner as f64 + 0.9 * rng.unit());
        let mut points: Vec<_> = (0..others).map(&mut in_cell).collect();
        (1..others).for_each(|i| points.swap(i, rng.within(0..=i)));
        let planted = rng.within(0..=others - 1);
        points.push(points[planted].map(|coordinate| coordinate + 0.01));
        Self { points, planted, found: None }
    }
}

impl Problem for ClosestPair {
    fn solve(&mut self, cx: &Context) {
        self.found = sunder_selection::closest_pair_with(&self.points, cx).ok().map(|pair| (pair.first, pair.second));
    }

    fn check(&self) -> Result<(), String> {
        let expected = (self.planted, self.points.len() - 1);
        if self.found == Some(expected) { Ok(()) } else { Err(format!("{:?} instead of {expected:?}", self.found)) }
    }

    fn spoil(&mut self) {
        self.found = None;
    }

    fn cost(&self) -> Cost {
        Cost::bytes(size_of_val(&self.points[..]))
    }
}
