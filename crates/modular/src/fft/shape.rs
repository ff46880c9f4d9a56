//! The lengths of the transforms, and the norms up to which each is exact.
//!
//! The argument is Percival's. Every step is a multiple of a unitary map, so rounding changes a transform by a small
//! share of its Euclidean norm. By Cauchy and Schwarz, the pointwise products are then off by a small share of |a| |b| in
//! the sum of their magnitudes, where |a| is the norm of all digits of a; and that sum bounds each error of the inverse.
//! In units of 2^-53, with or without fused multiply-adds, the shares are:
//!
//! | Step | Share |
//! |---|---|
//! | a sum of two values; a complex product | 1; √5 |
//! | a root from a table; the product of two | 1; 2 + √5 |
//! | so a step of radix 4 or 2, with roots of either kind | 5.25; 8.5 |
//! | the step of odd radix r, with h = (r - 1)/2: forward, on integers; inverse | (h + 3) √(2r); (h + 4) √2 |
//! | a sum of t complex products; the division by n | 3t; 2 |
//!
//! With K the sum of these over the three transforms, every error is below 1/2 if K |a| |b| < 2^52.

use sunder_simd::Arch;

use super::{
    leaf::last_node,
    roots::{DEEPEST, STORED_DEPTHS},
};

/// The odd factors of the lengths.
pub(super) const ODD: [usize; 3] = [1, 3, 5];

/// The margin covers the terms of second order, underflow, and the rounding of the norms.
const EXACT_BELOW: f64 = 0.999 * (1u64 << 52) as f64;

/// A length of `odd` · 2^`log` complex points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub(super) odd: usize,
    pub(super) log: u32,
}

impl Shape {
    /// The last step takes a node in each lane.
    #[inline]
    pub(super) fn least_log(arch: Arch) -> u32 {
        2 * last_node(arch).ilog2()
    }

    /// The shortest shape of each odd factor with at least `terms` coefficients, unless that is too long.
    #[inline]
    fn around(terms: usize, arch: Arch) -> impl Iterator<Item = Self> {
        let least = Self::least_log(arch);
        let shape = move |odd: usize| {
            let log = usize::BITS - (terms.div_ceil(2 * odd).max(1) - 1).leading_zeros();
            (log <= DEEPEST + 2).then_some(Self { odd, log: log.max(least) })
        };
        ODD.into_iter().filter_map(shape)
    }

    /// The shortest shape with at least `terms` coefficients, if there is one.
    #[inline]
    pub fn above(terms: usize, arch: Arch) -> Option<Self> {
        Self::around(terms, arch).min_by_key(|shape| shape.points())
    }

    /// The longest shape with fewer than `terms` coefficients, if there is one.
    #[inline]
    pub fn below(terms: usize, arch: Arch) -> Option<Self> {
        Self::around(terms.div_ceil(2), arch).filter(|shape| shape.terms() < terms).max_by_key(|shape| shape.points())
    }

    #[inline]
    pub(super) fn points(self) -> usize {
        self.odd << self.log
    }

    /// How many coefficients it holds.
    #[inline]
    pub fn terms(self) -> usize {
        2 * self.points()
    }

    /// The largest certain sum of |a| |b|, given the digits in a coefficient and the products in the sum.
    #[inline]
    pub(super) fn tolerance(self, arch: Arch) -> impl Fn(usize, usize) -> f64 {
        // At most one step has radix 2, besides one within last nodes of eight.
        let steps = |layers: u32| f64::from((layers + last_node(arch) as u32 / 4) / 2);
        let computed = self.log.checked_sub(STORED_DEPTHS + 1).map_or(0.0, |layers| steps(layers + 1));
        let odd = if self.odd == 1 { 0.0 } else { 9.0 * self.odd as f64 };
        let transforms = 3.0 * (5.25 * steps(self.log) + 3.25 * computed) + odd + 2.0;
        move |digits, products| {
            // The 2k - 1 sums come to at most k |a| |b| together. This keeps the error of their quotient below 1/4.
            let quotient = (digits * (2 * digits + 4)) as f64;
            EXACT_BELOW / (transforms + (3 * digits * products) as f64).max(quotient)
        }
    }
}
