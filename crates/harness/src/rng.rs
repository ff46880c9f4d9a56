//! The seeded generator behind all test data.

use std::{cell::Cell, ops::RangeInclusive};

thread_local! {
    static VARIANT: Cell<u64> = const { Cell::new(0) };
}

/// Runs `make` with the generators that this thread starts shifted to other data. Variant 0 is the usual data.
pub fn with_variant<R>(variant: u64, make: impl FnOnce() -> R) -> R {
    let outer = VARIANT.replace(variant);
    let made = make();
    VARIANT.set(outer);
    made
}

/// The seed of this run: `SUNDER_TEST_SEED`, or a fixed one.
pub fn seed() -> u64 {
    std::env::var("SUNDER_TEST_SEED").map_or(1, |text| text.parse().expect("SUNDER_TEST_SEED must be a number"))
}

/// SplitMix64.
#[derive(Clone, Debug)]
pub struct Rng(u64);

impl Rng {
    /// The generator of one stream of this run's seed.
    pub fn new(stream: u64) -> Self {
        Self(Self(seed() ^ VARIANT.get() << 32).word() ^ Self(!stream).word())
    }

    /// 64 uniform bits.
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    /// `len` uniform words.
    pub fn words(&mut self, len: usize) -> Vec<u64> {
        (0..len).map(|_| self.word()).collect()
    }

    /// A number below `bound`.
    pub fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.word()) * u128::from(bound)) >> 64) as u64
    }

    /// A number in `range`.
    pub fn within(&mut self, range: RangeInclusive<usize>) -> usize {
        range.start() + self.below((range.end() - range.start()) as u64 + 1) as usize
    }

    /// A number in `range`, each octave as likely as the next.
    pub fn log_uniform(&mut self, range: RangeInclusive<usize>) -> usize {
        let (low, high) = (*range.start() as f64 + 1.0, *range.end() as f64 + 2.0);
        ((low * (high / low).powf(self.unit()) - 1.0) as usize).clamp(*range.start(), *range.end())
    }

    /// A float in [0, 1).
    pub fn unit(&mut self) -> f64 {
        (self.word() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// A float in [-1, 1).
    pub fn signed_unit(&mut self) -> f64 {
        2.0 * self.unit() - 1.0
    }

    /// One of `choices`.
    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize].clone()
    }
}
