//! From residues back to integers, by Garner's form of the Chinese remainder theorem.
//!
//! A coefficient is y0 + y1 R1 + y2 R2 + y3 R3, where R_i is the product of the first i primes. Each digit follows from
//! those before it: y_i = (x - y0 - .. - y_(i-1) R_(i-1)) / R_i modulo prime i. Any small representative will do for
//! the lower digits; the top one is centred on the range in which the coefficient is known to lie.

use sunder_core::{Context, Scratch};

use super::{
    leaf::{self, DigitRule, Leaves, STRIP},
    operand::GROUP,
    plan::Plan,
    prime::{MAX_PRIMES, USABLE},
    workers::Workers,
};
use crate::weighted::to_integer;

/// The coefficients of a product modulo each prime.
pub struct Residues {
    pub(super) plan: Plan,
    pub(super) values: Scratch<f64>,
    /// Where those of each prime start.
    pub(super) starts: [usize; MAX_PRIMES],
    /// How much of the range of a coefficient lies below zero.
    pub(super) negative_share: f64,
}

impl Residues {
    pub(super) fn new(plan: &Plan, values: Scratch<f64>) -> Self {
        let starts = std::array::from_fn(|i| i * plan.shape.points());
        Self { plan: *plan, values, starts, negative_share: if plan.format.signed { 0.5 } else { 0.0 } }
    }

    /// The plan that made them.
    #[inline]
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// How many of `count` coefficients one task should recover: all of them, or a multiple of a unit.
    #[inline]
    pub fn task_len(count: usize, cx: &Context) -> usize {
        Workers::new(count, cx).task_len(count)
    }
}

/// Computes mixed-radix digits, a strip of coefficients at a time.
pub(super) struct Garner<'a> {
    residues: &'a Residues,
    /// The rules outside and inside the shape's middle, where the transforms leave half the factor.
    rules: [[DigitRule; MAX_PRIMES]; 2],
}

impl<'a> Garner<'a> {
    pub fn new(residues: &'a Residues) -> Self {
        let Plan { primes, shape, .. } = residues.plan;
        let mut rules = [[DigitRule::default(); MAX_PRIMES]; 2];
        for (rules, halvings) in rules.iter_mut().zip(0..=u32::from(!shape.middle().is_empty())) {
            let log_scale = shape.log_full - 1 - halvings;
            for (i, (prime, rule)) in primes.0.iter().zip(rules).enumerate() {
                for j in 0..=i {
                    rule.weights[j] = prime.mul(prime.weights[j], f64::from(1 << log_scale));
                }
                rule.inverse_weight = prime.mul(prime.inverse_weight, prime.inverse_power_of_two(log_scale));
                if i + 1 == primes.count() {
                    rule.centre = to_integer(prime.value * USABLE * (0.5 - residues.negative_share)) as f64;
                    rule.weighted_centre = prime.mul(rule.centre, rule.weights[i]);
                }
            }
        }
        Self { residues, rules }
    }

    /// Writes digit i of `count` coefficients from `start` on to `digits[i]`. Both are multiples of [`GROUP`], and the
    /// last point is followed by the first.
    pub fn digits(&self, digits: &mut [[f64; STRIP]], mut start: usize, count: usize) {
        let Residues { plan, values, starts, .. } = self.residues;
        let (points, middle, mut done) = (plan.shape.points(), plan.shape.middle(), 0);
        while done < count {
            while start >= points {
                start -= points;
            }
            let inside = middle.contains(&start);
            let end = if inside {
                middle.end
            } else if start < middle.start && !middle.is_empty() {
                middle.start
            } else {
                points
            };
            let run = (count - done).min(end - start);
            for (i, (prime, rule)) in plan.primes.0.iter().zip(&self.rules[usize::from(inside)]).enumerate() {
                let residues = &values[starts[i] + start..][..run];
                Leaves::new(plan.arch, prime).mixed_radix_digit(&mut digits[..=i], done, residues, rule);
            }
            (start, done) = (start + run, done + run);
        }
    }
}

/// Reads the product of two integers as a sum of signed digits, each below 2^51, in the radix of their format.
///
/// A coefficient overlaps the next two, so the digits at a place take in the two coefficients before it. Those before
/// the first are the last ones, as in a cyclic product; a plain product has two spare points to make them zero.
pub struct DigitReader<'a> {
    garner: Garner<'a>,
    next: usize,
    rows: Scratch<f64>,
}

impl<'a> DigitReader<'a> {
    /// The most coefficients that one call reads.
    pub const MOST: usize = STRIP - GROUP;

    /// A reader at coefficient `start`, a multiple of [`GROUP`].
    pub fn new(residues: &'a Residues, start: usize) -> Self {
        Self { garner: Garner::new(residues), next: start, rows: Scratch::new((2 * MAX_PRIMES + 3) * STRIP) }
    }

    /// The digits at the places of the next `count` coefficients, a multiple of [`GROUP`]. The last point is followed
    /// by the first.
    pub fn read(&mut self, count: usize) -> &[i64] {
        let plan = &self.garner.residues.plan;
        let (points, primes) = (plan.shape.points(), plan.primes);
        let (rows, out) = self.rows.split_at_mut((2 * MAX_PRIMES + 1) * STRIP);
        let (mixed, binary) = rows.as_chunks_mut::<STRIP>().0.split_at_mut(MAX_PRIMES);
        self.garner.digits(mixed, self.next + points - GROUP, GROUP + count);
        self.next += count;
        let out = &mut bytemuck::cast_slice_mut(out)[..count * plan.format.digits as usize];
        leaf::binary_digits(plan.arch, out, binary, mixed, primes, plan.format);
        out
    }
}
