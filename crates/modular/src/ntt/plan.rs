//! Products modulo each of several primes.

use std::ops::Range;

use sunder_core::{Context, Result, Scratch};
use sunder_simd::Arch;

use super::{
    crt::Residues,
    leaf::{Leaves, Unpacker},
    operand::{Format, Operand},
    prime::Primes,
    shape::Shape,
    transform::{Job, Transformer},
    truncated::room_to_split,
    workers::Workers,
};

/// Longer transforms stay in no core's cache anyway.
const MOST_POINTS_IN_TWO_SERIES: usize = 1 << 19;

/// The primes, the points and the format of some products.
///
/// The caller sees to it that a product's coefficients fit the primes and, unless the shape is cyclic, their number
/// the points. The instruction set is fixed with the plan, because the order of a spectrum depends on it.
#[derive(Clone, Copy)]
pub struct Plan {
    pub(super) arch: Arch,
    pub(super) primes: Primes,
    pub(super) shape: Shape,
    pub(super) format: Format,
}

/// The transform of an operand, for any number of products under the plan that made it.
pub struct Spectrum {
    plan: Plan,
    pub(super) values: Scratch<f64>,
}

/// A product in a sum.
#[derive(Clone, Copy)]
pub struct Term<'a> {
    pub(super) factors: [&'a Spectrum; 2],
    pub(super) negative: bool,
}

impl<'a> Term<'a> {
    /// + a b.
    pub fn plus(a: &'a Spectrum, b: &'a Spectrum) -> Self {
        Self { factors: [a, b], negative: false }
    }

    /// - a b.
    pub fn minus(a: &'a Spectrum, b: &'a Spectrum) -> Self {
        Self { factors: [a, b], negative: true }
    }
}

impl Plan {
    /// A plan for the instruction set of `cx`.
    #[inline]
    pub fn new(primes: Primes, shape: Shape, format: Format, cx: &Context) -> Self {
        Self { arch: cx.arch(), primes, shape, format }
    }

    /// Its instruction set.
    #[inline]
    pub fn arch(&self) -> Arch {
        self.arch
    }

    /// Its points.
    #[inline]
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// How its operands are cut.
    #[inline]
    pub fn format(&self) -> Format {
        self.format
    }

    /// The product of `a` and `b`, which is a square if they are the same slice.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn product(&self, a: &[u64], b: &[u64], cx: &Context) -> Result<Residues> {
        let (points, half, count) = (self.shape.points(), self.shape.full() / 2, self.primes.count());
        let (a, b, unpacker) = (self.operand(a), self.operand(b), Unpacker::new(self.format));
        let for_b = if std::ptr::eq(a.words, b.words) { 0 } else { room_to_split(b, self.shape) };
        let room_for_b = || (for_b > 0).then(|| Scratch::try_new(for_b)).transpose();
        let series = |primes, values: &mut [f64], other: &mut Option<Scratch<f64>>| {
            self.each_prime(primes, values, cx, &mut |transformer, data, _| {
                let job = other.as_mut().map_or(Job::Square, |other| {
                    transformer.split(other, b, &unpacker, self.shape);
                    Job::Times(&mut other[..points])
                });
                transformer.split(data, a, &unpacker, self.shape);
                transformer.run_pieces(&mut data[..points], job, 0, half);
                transformer.merge(data, points);
            });
        };
        if !self.takes_two_series(cx) {
            let (mut other, mut residues) = (room_for_b()?, Residues::new(self, self.allocate()?));
            series(0..count, &mut residues.values, &mut other);
            return Ok(residues);
        }
        let (middle, mut others) = (count / 2, (room_for_b()?, room_for_b()?));
        let mut residues = Residues::new(self, Scratch::try_new(2 * self.room(middle))?);
        residues.starts[middle..].iter_mut().for_each(|start| *start += self.shape.full() - points);
        let (low, high) = residues.values.split_at_mut(self.room(middle));
        cx.join(|| series(0..middle, low, &mut others.0), || series(middle..count, high, &mut others.1));
        Ok(residues)
    }

    /// Whether a product takes its primes in two series, side by side. That needs more room, but threads that share one
    /// prime keep passing its points between their caches. Fewer than four primes gain nothing.
    fn takes_two_series(&self, cx: &Context) -> bool {
        let points = self.shape.points();
        self.primes.count() == 4 && points <= MOST_POINTS_IN_TWO_SERIES && Workers::new(points, cx).share(points)
    }

    /// The transform of `a`.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn transform(&self, a: &[u64], cx: &Context) -> Result<Spectrum> {
        let (points, half) = (self.shape.points(), self.shape.full() / 2);
        let (a, unpacker, mut values) = (self.operand(a), Unpacker::new(self.format), self.allocate()?);
        self.each_prime(0..self.primes.count(), &mut values, cx, &mut |transformer, data, _| {
            transformer.split(data, a, &unpacker, self.shape);
            transformer.run_pieces(&mut data[..points], Job::Forward, 0, half);
        });
        Ok(Spectrum { plan: *self, values })
    }

    /// The product of `a` and the operand that has the transform `b`.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn product_by(&self, a: &[u64], b: &Spectrum, cx: &Context) -> Result<Residues> {
        let mut residues = Residues::new(self, self.allocate()?);
        self.write_product_by(&mut residues, a, b, cx);
        Ok(residues)
    }

    pub(super) fn write_product_by(&self, residues: &mut Residues, a: &[u64], b: &Spectrum, cx: &Context) {
        self.assert_made(b);
        let (points, half) = (self.shape.points(), self.shape.full() / 2);
        let (a, unpacker) = (self.operand(a), Unpacker::new(self.format));
        self.each_prime(0..self.primes.count(), &mut residues.values, cx, &mut |transformer, data, offset| {
            transformer.split(data, a, &unpacker, self.shape);
            transformer.run_pieces(&mut data[..points], Job::TimesTransformed(&b.values[offset..]), 0, half);
            transformer.merge(data, points);
        });
    }

    /// The sum of `terms`.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn sum(&self, terms: &[Term], cx: &Context) -> Result<Residues> {
        terms.iter().flat_map(|term| term.factors).for_each(|factor| self.assert_made(factor));
        let (points, half) = (self.shape.points(), self.shape.full() / 2);
        let mut residues = Residues::new(self, self.allocate()?);
        if !self.format.signed {
            let negative = terms.iter().filter(|term| term.negative).count();
            residues.negative_share = negative as f64 / terms.len().max(1) as f64;
        }
        self.each_prime(0..self.primes.count(), &mut residues.values, cx, &mut |transformer, data, offset| {
            transformer.run_pieces(&mut data[..points], Job::Sum(terms, offset), 0, half);
            transformer.merge(data, points);
        });
        Ok(residues)
    }

    fn operand<'a>(&self, words: &'a [u64]) -> Operand<'a> {
        assert!(words.len() <= self.shape.points() / 64 * self.format.bits(), "an operand is longer than its plan");
        Operand::new(words, self.format)
    }

    fn assert_made(&self, spectrum: &Spectrum) {
        let key = |plan: &Plan| (plan.arch.isa(), std::ptr::from_ref(plan.primes.0), plan.shape, plan.format);
        assert!(key(self) == key(&spectrum.plan), "a spectrum comes from another plan");
    }

    pub(super) fn allocate(&self) -> Result<Scratch<f64>> {
        Scratch::try_new(self.room(self.primes.count()))
    }

    /// The room for the points of a series of `primes` primes. Each needs the full length while it is worked on, and
    /// borrows that from the primes after it.
    fn room(&self, primes: usize) -> usize {
        (primes - 1).saturating_mul(self.shape.points()).saturating_add(self.shape.full())
    }

    /// Calls `work(transformer, data, offset)` for each of `primes` in turn, where `data` starts at `offset` in `values`.
    fn each_prime(
        &self,
        primes: Range<usize>,
        values: &mut [f64],
        cx: &Context,
        work: &mut (dyn FnMut(&Transformer, &mut [f64], usize) + Send),
    ) {
        let workers = Workers::new(self.shape.points(), cx);
        workers.enter(&mut || {
            for (i, prime) in self.primes.0[primes.clone()].iter().enumerate() {
                let (transformer, offset) =
                    (Transformer::new(Leaves::new(self.arch, prime), workers), i * self.shape.points());
                work(&transformer, &mut values[offset..][..self.shape.full()], offset);
            }
        });
    }
}
