//! The primes, and the bound under which arithmetic modulo them is exact in doubles.
//!
//! A residue is a signed integer in a double. For p = k 2^m + 1, the product x w is reduced by q = round(x (w / p)):
//! x w - q p = (x w - q k 2^m) - q. While |q| k < 2^53 the term q k 2^m is itself a double, so a fused multiply-add
//! forms the bracket exactly. With a small k that leaves so much room that a forward transform never reduces.
//! [`stays_exact`] follows the worst case through the longest transform.
//!
//! Any other prime below 2^50 is *tight*: its products take two more operations, and every butterfly reduces its sum or
//! its first input. With roots up to 0.59 p, a product of x is at most p / 2 + 0.15 |x|. So no value in memory passes
//! 1.9 p and no multiplicand 2.9 p, whose quotient stays below 2^51. Only a caller's own modulus is ever tight,
//! and never on the portable path.

use once_cell::race::OnceBox;

use super::{roots::Roots, shape::MAX_LOG_LEN};
use crate::{
    Modulus,
    weighted::{ROUNDER, to_integer},
};

/// The most primes that a product uses.
pub(super) const MAX_PRIMES: usize = 4;

/// The largest primes that pass [`stays_exact`].
const MODULI: [u64; MAX_PRIMES] = [(9 << 43) + 1, (21 << 41) + 1, (9 << 42) + 1, (27 << 40) + 1];

static PRIMES: [Prime; MAX_PRIMES] = [Prime::nth(0), Prime::nth(1), Prime::nth(2), Prime::nth(3)];

/// The share of the product of the primes that the range of a coefficient may span. The top mixed-radix digit is a
/// product of at most 6.6 p, so it lies within 0.5625 p of its centre and is unique within 0.4375 p.
pub(super) const USABLE: f64 = 0.875;

/// Tight primes are below this.
const TIGHT_LIMIT: u64 = 1 << 50;

/// The bound on what an inverse transform returns, in units of p.
const INVERSE_BOUND: f64 = 2.2;

/// Whether every product in a transform modulo `p` is exact. Bounds are in units of p.
const fn stays_exact(p: u64) -> bool {
    const FACTOR: f64 = 0.51;
    let k = ((p - 1) >> (p - 1).trailing_zeros()) as f64;
    let room = (1u64 << 53) as f64 - ROUNDER * k / (p - 1) as f64 - k;
    let largest = (room / (k * FACTOR)).min((1u64 << 51) as f64 / (1.0 + FACTOR)) / p as f64;
    // The quotient w / p is rounded twice, so a product of x is at most 1/2 + x drift.
    let drift = p as f64 * FACTOR * f64::EPSILON;

    // The first layer adds two inputs, each later one adds a product, and the last is left to the pointwise product.
    let (mut forward, mut layer) = (2.0, 2);
    while layer < MAX_LOG_LEN {
        forward += 0.5 + forward * drift;
        layer += 1;
    }
    // Three inverse layers multiply sums of up to eight inputs. They reduce the sum of all eight; the next largest
    // output is a sum of four products of the first layer.
    let inverse = 4.0 * (0.5 + 2.0 * INVERSE_BOUND * drift);
    let roots_and_digits = 0.5 + 0.5 * drift <= FACTOR && 0.5 + 6.6 * drift <= 1.0 - USABLE / 2.0;
    forward <= largest && inverse <= INVERSE_BOUND && 8.0 * INVERSE_BOUND <= largest && roots_and_digits
}

/// A prime with its constants and tables.
pub(super) struct Prime {
    pub modulus: u64,
    /// The modulus again, as a double.
    pub value: f64,
    pub reciprocal: f64,
    /// Whether it fails [`stays_exact`], and needs the slower arithmetic.
    pub tight: bool,
    /// The products of the first 0, 1, .. primes before this one: the weights of the mixed-radix digits.
    pub weights: [f64; MAX_PRIMES],
    /// The inverse of the weight of this prime's own digit.
    pub inverse_weight: f64,
    roots: OnceBox<[Roots; 2]>,
}

impl Prime {
    const fn alone(modulus: u64) -> Self {
        let value = modulus as f64;
        Self {
            modulus,
            value,
            reciprocal: 1.0 / value,
            tight: !stays_exact(modulus),
            weights: [1.0; MAX_PRIMES],
            inverse_weight: 1.0,
            roots: OnceBox::new(),
        }
    }

    const fn nth(index: usize) -> Self {
        let mut prime = Self::alone(MODULI[index]);
        assert!(!prime.tight);
        let mut j = 0;
        while j < index {
            prime.weights[j + 1] = prime.mul(prime.weights[j], (MODULI[j] % prime.modulus) as f64);
            j += 1;
        }
        prime.inverse_weight = prime.pow(prime.weights[index], prime.modulus - 2);
        prime
    }

    /// The residue of least magnitude of a product of integers, each at most about p.
    #[inline]
    pub const fn mul(&self, a: f64, b: f64) -> f64 {
        let p = self.modulus as i64;
        let quotient = to_integer(a * b * self.reciprocal);
        let rest = (a as i64).wrapping_mul(b as i64).wrapping_sub(quotient.wrapping_mul(p));
        (rest - p * ((2 * rest > p) as i64 - (2 * rest < -p) as i64)) as f64
    }

    pub const fn pow(&self, base: f64, exponent: u64) -> f64 {
        let (mut power, mut bit) = (1.0, u64::BITS - exponent.leading_zeros());
        while bit > 0 {
            bit -= 1;
            power = self.mul(power, power);
            if exponent >> bit & 1 == 1 {
                power = self.mul(power, base);
            }
        }
        power
    }

    /// 2^-`exponent`, for an exponent from 1 to m.
    #[inline]
    pub fn inverse_power_of_two(&self, exponent: u32) -> f64 {
        -((self.modulus >> exponent) as i64 as f64)
    }

    /// The m of p = k 2^m + 1.
    pub fn two_adicity(&self) -> u32 {
        (self.modulus - 1).trailing_zeros()
    }

    /// The roots of the forward transform and their inverses, built on first use.
    pub fn roots(&self) -> &[Roots; 2] {
        self.roots.get_or_init(|| Box::new(Roots::both_ways(self)))
    }
}

/// The primes of one product.
#[derive(Clone, Copy)]
pub struct Primes(pub(super) &'static [Prime]);

impl Primes {
    /// The first `count` built-in primes. Panics if there are fewer.
    #[inline]
    pub fn first(count: usize) -> Self {
        Self(&PRIMES[..count])
    }

    /// How many there are.
    #[inline]
    pub fn count(self) -> usize {
        self.0.len()
    }

    /// The widest range of a coefficient that the first `count` built-in primes tell apart.
    #[inline]
    pub const fn capacity(count: usize) -> f64 {
        // The margin covers the roundings in the callers' comparisons.
        let (mut product, mut i) = (USABLE * 0.999, 0);
        while i < count {
            product *= MODULI[i] as f64;
            i += 1;
        }
        product
    }

    /// The fewest built-in primes for coefficients whose range is `span` wide.
    pub(super) fn spanning(span: f64) -> Option<Self> {
        (1..=MAX_PRIMES).find(|&count| span <= Self::capacity(count)).map(Self::first)
    }

    /// `modulus` itself, if it is a prime below 2^50 with the roots for 2^`log_len` points.
    ///
    /// Its tables are kept for good, so only the first few such moduli of a process are served.
    pub(super) fn direct(modulus: u64, log_len: u32) -> Option<Self> {
        static KEPT: [OnceBox<Prime>; 16] = [const { OnceBox::new() }; 16];
        if modulus >= TIGHT_LIMIT || (modulus - 1).trailing_zeros() + 1 < log_len {
            return None;
        }
        let is_it = |prime: &&Prime| prime.modulus == modulus;
        let prime = KEPT.iter().map_while(OnceBox::get).find(is_it).or_else(|| {
            let suitable =
                KEPT[KEPT.len() - 1].get().is_none() && Modulus::new(modulus).is_ok_and(|modulus| modulus.is_prime());
            let slots = if suitable { &KEPT[..] } else { &[] };
            slots.iter().map(|slot| slot.get_or_init(|| Box::new(Prime::alone(modulus)))).find(is_it)
        })?;
        Some(Self(std::slice::from_ref(prime)))
    }
}
