//! Greatest common divisors of random numbers with a planted factor, and their cofactors.

use sunder_bigint::limbs::{self, GcdAlgorithm};
use sunder_core::{Context, OrPanic};
use sunder_harness::{
    Rng,
    limbs::{PRIMES, product, residue, trimmed},
};

use super::ensure;
use crate::{Cost, Problem};

/// A prime that divides both numbers. A wrong step would lose it.
const PLANTED: u64 = 1_000_003;
/// The product of the primes that two random numbers are most likely to share.
const SMALL_PRIMES: u64 = 2 * 3 * 5 * 7 * 11 * 13 * 17 * 19;
/// The pairs of a problem have this many limbs together: more quotients than a branch predictor can learn.
const LIMBS_IN_TURN: usize = 4096;

fn planted_pair(n: usize, rng: &mut Rng) -> [Vec<u64>; 2] {
    [(); 2].map(|()| {
        let mut cofactor = rng.words(n);
        cofactor[n - 1] = cofactor[n - 1] >> 20 | 1 << 42;
        product(&cofactor, &[PLANTED])[..n].to_vec()
    })
}

fn check_gcd(g: &[u64], [a, b]: &[Vec<u64>; 2]) -> Result<(), String> {
    let &[g] = trimmed(g) else { return Err("the gcd does not have one limb".into()) };
    ensure(g % PLANTED == 0, "the gcd lacks the planted factor")?;
    let multiple = g.checked_mul(SMALL_PRIMES).unwrap_or(g);
    let common = [a, b].into_iter().fold(multiple, |mut x, number| {
        let mut y = residue(number, multiple);
        while y != 0 {
            (x, y) = (y, x % y);
        }
        x
    });
    ensure(common == g, "the gcd does not divide both numbers, or a multiple of it does")
}

/// The gcd of one pair after another.
pub struct Gcd {
    /// The operands.
    pub pairs: Vec<[Vec<u64>; 2]>,
    /// The gcd of the latest pair.
    pub g: Vec<u64>,
    latest: usize,
    algorithm: Option<GcdAlgorithm>,
}

impl Gcd {
    /// Pairs of `n` limbs each.
    pub fn new(n: usize, algorithm: Option<GcdAlgorithm>) -> Self {
        let mut rng = Rng::new(n as u64);
        let pairs = (0..LIMBS_IN_TURN.div_ceil(n)).map(|_| planted_pair(n, &mut rng)).collect();
        Self { pairs, g: vec![0; n], latest: 0, algorithm }
    }

    /// Moves on to the next pair, and returns its index.
    pub fn advance(&mut self) -> usize {
        self.latest = (self.latest + 1) % self.pairs.len();
        self.latest
    }
}

impl Problem for Gcd {
    fn solve(&mut self, cx: &Context) {
        let index = self.advance();
        let [a, b] = &self.pairs[index];
        match self.algorithm {
            Some(algorithm) => limbs::gcd_by(algorithm, &mut self.g, a, b, cx).or_panic(),
            None => limbs::gcd_with(&mut self.g, a, b, cx).or_panic(),
        };
    }

    fn check(&self) -> Result<(), String> {
        check_gcd(&self.g, &self.pairs[self.latest])
    }

    fn spoil(&mut self) {
        self.g[0] = 1;
    }

    fn cost(&self) -> Cost {
        Cost::bytes(24 * self.g.len())
    }
}

/// g = ±(a·x - b·y).
pub(super) struct ExtendedGcd {
    pair: [Vec<u64>; 2],
    /// g, x and y.
    results: [Vec<u64>; 3],
    x_is_negative: bool,
}

impl ExtendedGcd {
    pub(super) fn new(n: usize) -> Self {
        let results = [(); 3].map(|()| vec![0; n]);
        Self { pair: planted_pair(n, &mut Rng::new(n as u64)), results, x_is_negative: false }
    }
}

impl Problem for ExtendedGcd {
    fn solve(&mut self, cx: &Context) {
        let ([a, b], [g, x, y]) = (&self.pair, &mut self.results);
        self.x_is_negative = limbs::extended_gcd_with(g, x, y, a, b, cx).or_panic();
    }

    fn check(&self) -> Result<(), String> {
        let ([a, b], [g, x, y]) = (&self.pair, &self.results);
        let [a, b, g, x, y] = [a, b, g, x, y].map(|number| u128::from(residue(number, PRIMES[0])));
        let (larger, smaller) = if self.x_is_negative { (b * y, a * x) } else { (a * x, b * y) };
        let prime = u128::from(PRIMES[0]);
        ensure(larger % prime == (smaller + g) % prime, "the cofactors do not combine to the gcd")?;
        check_gcd(&self.results[0], &self.pair)
    }

    fn spoil(&mut self) {
        self.results[0][0] = 1;
    }
}
