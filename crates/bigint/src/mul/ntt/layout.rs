//! The choice of primes, bits a coefficient and points.
//!
//! Two, three and four primes all carry about 20 bits of each factor a prime, but at different lengths. For each, the
//! coefficients are as wide as the bound allows, and the cheapest transform wins.

use sunder_core::{Context, Error, ErrorKind, Result};
use sunder_modular::ntt::{Format, Plan, Primes, Shape, UNIT, Windows};

/// A number of primes with the coefficients that suit it.
#[derive(Clone, Copy)]
struct Family {
    primes: usize,
    digits: u32,
    /// The range of bits a digit. Narrower digits would take scratch beyond eight times the product.
    narrowest: u32,
    widest: u32,
    capacity: f64,
    /// The cost of a point over all primes, in percent of one prime of four: fewer primes convert more cheaply.
    weight: u64,
}

impl Family {
    const fn new(primes: usize, digits: u32, narrowest: u32, widest: u32, weight: u64) -> Self {
        Self { primes, digits, narrowest, widest, capacity: Primes::capacity(primes), weight }
    }

    /// The widest format under which `terms` products by a factor of `limbs` limbs fit the primes.
    fn widest_format(self, limbs: usize, terms: usize) -> Option<Format> {
        let fits = |&digit_bits: &u32| {
            let bits = self.digits * digit_bits;
            let summands = terms as f64 * (64.0 * limbs as f64 + f64::from(bits));
            summands * power_of_two(2 * bits) <= self.capacity * f64::from(bits)
        };
        (self.narrowest..=self.widest).rev().find(fits).map(|digit_bits| Format::packed(self.digits, digit_bits))
    }

    /// The shortest cyclic transform of at least `limbs` limbs, in the narrowest format that reaches them.
    fn cyclic(self, limbs: usize) -> Option<(Shape, Format)> {
        let mut shape = Shape::cyclic(Format::packed(self.digits, self.widest).coefficients(limbs)).ok()?;
        loop {
            let digit_bits = limbs.div_ceil(shape.points() / UNIT * self.digits as usize) as u32;
            let format = Format::packed(self.digits, digit_bits.max(self.narrowest));
            if shape.points() as f64 * power_of_two(2 * format.bits() as u32) <= self.capacity {
                return Some((shape, format));
            }
            if digit_bits <= self.narrowest {
                return None;
            }
            shape = Shape::cyclic(2 * shape.points()).ok()?;
        }
    }
}

const FAMILIES: [Family; 3] =
    [Family::new(2, 1, 38, 42, 184), Family::new(3, 2, 29, 32, 293), Family::new(4, 2, 37, 43, 400)];

/// Carrying reads two coefficients past the last one of a product, which has one fewer than its factors together.
const SPARE_POINTS: usize = 1;

fn power_of_two(exponent: u32) -> f64 {
    f64::from_bits(u64::from(1023 + exponent) << 52)
}

/// The cheapest of the layouts that `design` finds, each with its cost a prime.
fn cheapest<T>(cx: &Context, design: impl Fn(Family) -> Option<(u64, Shape, Format, T)>) -> Result<(Plan, T)> {
    let mut best = None;
    let mut least = u64::MAX;
    for family in FAMILIES {
        if let Some((cost, shape, format, extra)) = design(family)
            && cost * family.weight < least
        {
            least = cost * family.weight;
            best = Some((Plan::new(Primes::first(family.primes), shape, format, cx), extra));
        }
    }
    best.ok_or_else(|| Error::new(ErrorKind::TooLarge, "a product is too long for the transform"))
}

/// The format and the coefficients of the product and of its shorter factor.
fn cut(family: Family, long: usize, short: usize, terms: usize) -> Option<(Format, usize, usize)> {
    let format = family.widest_format(short, terms)?;
    let short = format.coefficients(short);
    Some((format, format.coefficients(long).checked_add(short)?.checked_add(SPARE_POINTS)?, short))
}

/// The plan for one product, whole or by windows.
pub(super) fn windowed(long: usize, short: usize, cx: &Context) -> Result<(Plan, Windows)> {
    cheapest(cx, |family| {
        let (format, points, short) = cut(family, long, short, 1)?;
        let windows = Windows::choose(points, short, points).ok()?;
        Some((windows.cost(), windows.shape, format, windows))
    })
}

/// The plan for sums of `terms` whole products.
pub(super) fn plain(long: usize, short: usize, terms: usize, cx: &Context) -> Result<Plan> {
    let design = |family| {
        let (format, points, _) = cut(family, long, short, terms)?;
        Shape::truncated(points).ok().map(|shape| (shape.cost(), shape, format, ()))
    };
    Ok(cheapest(cx, design)?.0)
}

/// The plan for products modulo B^n - 1 for some n of at least `limbs`.
pub(super) fn cyclic(limbs: usize, cx: &Context) -> Result<Plan> {
    Ok(cheapest(cx, |family| family.cyclic(limbs).map(|(shape, format)| (shape.cost(), shape, format, ())))?.0)
}
