//! Multiplication by a complex fast Fourier transform in doubles.
//!
//! Cut into 2n digits of b bits, an integer is a polynomial at x = 2^b. Modulo x^n - i, its upper n digits are the
//! imaginary parts of its lower n, so n complex points carry a product modulo x^2n + 1. Rounding recovers the
//! coefficients, and carrying evaluates them: T(n) = Θ(n log n).
//!
//! `shape` keeps the digits so narrow that the rounding is right on every input. They narrow as the transform grows,
//! and take four times the memory of the number, so the longest products are left to the number-theoretic transform.

mod budget;
mod carry;
mod leaf;
mod pieces;
mod roots;
mod shape;
#[cfg(test)]
mod tests;
mod transform;

pub(super) use pieces::mul;
use roots::Roots;
pub(super) use shape::LONGEST;
use shape::Shape;
use sunder_core::{Context, Result, Scratch, cutoffs::mul::FFT_THREADS};
use sunder_simd::Arch;
use transform::{Job, Points, Transform};

/// Doubles between the real and the imaginary parts, which keep them out of each other's cache sets.
const GAP: usize = 24;

/// A plan for products modulo B^n + 1, where n = [`Plan::limbs`]. Those that are shorter than n limbs come whole.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    /// The order of a spectrum depends on it.
    arch: Arch,
    shape: Shape,
    roots: &'static Roots,
    wraps: bool,
}

/// The digits of a number, its transform, or the coefficients of a product: the real parts, then the imaginary ones.
pub(crate) struct Spectrum {
    values: Scratch<f64>,
    /// The first of its points, which is 0 unless it holds only some.
    start: usize,
}

impl Spectrum {
    fn new(points: usize) -> Result<Self> {
        Ok(Self { values: Scratch::try_new(Self::words(points))?, start: 0 })
    }

    /// The scratch that `points` points take.
    fn words(points: usize) -> usize {
        2 * points + GAP
    }

    fn parts(&self) -> [&[f64]; 2] {
        let points = (self.values.len() - GAP) / 2;
        [&self.values[..points], &self.values[points + GAP..]]
    }

    fn points(&mut self) -> Points<'_> {
        let points = (self.values.len() - GAP) / 2;
        let (re, rest) = self.values.split_at_mut(points);
        [re, &mut rest[GAP..]]
    }
}

/// Into how many tasks a pass over `points` points is cut: a power of two that leaves each a multiple of 32 points.
#[inline]
fn tasks(points: usize, cx: &Context) -> usize {
    let grain = cx.cutoff(&FFT_THREADS);
    if points < grain || cx.threads() == 1 {
        1
    } else {
        (2 << (points / grain).ilog2()).min(1 << (points / 32).trailing_zeros())
    }
}

impl Plan {
    /// A plan for sums of `terms` products, one or two, of up to `limbs` limbs, unless they are too long.
    pub(super) fn product(limbs: usize, terms: usize, cx: &Context) -> Option<Result<Self>> {
        Shape::above(limbs, terms).first().map(|&shape| Self::new(shape, false, cx))
    }

    /// A plan for products that wrap around, with n at least `limbs`, unless that is too long.
    pub(super) fn wrapping(limbs: usize, cx: &Context) -> Option<Result<Self>> {
        // Each factor may fill the transform, which is as heavy as two products that only fill it together.
        Shape::above(limbs.saturating_sub(1), 2).first().map(|&shape| Self::new(shape, true, cx))
    }

    fn new(shape: Shape, wraps: bool, cx: &Context) -> Result<Self> {
        Ok(Self { arch: cx.arch(), shape, roots: Roots::of(shape, cx.arch())?, wraps })
    }

    /// How many limbs the transform spans.
    pub(super) fn limbs(&self) -> usize {
        self.shape.limbs()
    }

    /// The transform of `a`, for any number of products.
    pub(super) fn transform(&self, a: &[u64], cx: &Context) -> Result<Spectrum> {
        let mut spectrum = self.allocate()?;
        self.run(&mut spectrum, Some(a), Job::Forward, cx);
        Ok(spectrum)
    }

    /// Writes the limbs from `skip` on of the product of `a` and the factor that has the transform `b`, as
    /// [`carry::write`] does.
    pub(super) fn mul(&self, r: &mut [u64], skip: usize, a: &[u64], b: &Spectrum, cx: &Context) -> Result<i64> {
        self.finish(r, skip, Some(a), Job::Times(b), cx)
    }

    /// Sets `r` to the sum of one or two products in two's complement, or to their difference if `subtracts`.
    pub(super) fn dot(&self, r: &mut [u64], terms: &[[&Spectrum; 2]], subtracts: bool, cx: &Context) -> Result<()> {
        self.finish(r, 0, None, Job::Sum { terms, subtracts }, cx).map(drop)
    }

    /// Sets `r` to a·b, where `b` is no longer than `a`, with only `held` points of its transform at a time.
    fn mul_in_rounds(&self, r: &mut [u64], a: &[u64], b: &[u64], held: usize, cx: &Context) -> Result<()> {
        let (mut product, mut room) = (self.allocate()?, Spectrum::new(held)?);
        self.unpack(&mut product, a, cx);
        Transform::new(self, cx).times_in_rounds(product.points(), b, &mut room);
        carry::write(r, 0, &product, self, cx);
        Ok(())
    }

    fn finish(&self, r: &mut [u64], skip: usize, a: Option<&[u64]>, job: Job, cx: &Context) -> Result<i64> {
        let mut product = self.allocate()?;
        self.run(&mut product, a, job, cx);
        if self.wraps && skip == 0 && r.len() < self.limbs() {
            // The lowest limb depends on the carry out of the highest.
            let mut whole = Scratch::try_new(self.limbs())?;
            let top = carry::write(&mut whole, 0, &product, self, cx);
            r.copy_from_slice(&whole[..r.len()]);
            return Ok(top);
        }
        Ok(carry::write(r, skip, &product, self, cx))
    }

    /// Into how many tasks a conversion is cut.
    fn tasks(&self, cx: &Context) -> usize {
        tasks(self.shape.points(), cx)
    }

    fn allocate(&self) -> Result<Spectrum> {
        Spectrum::new(self.shape.points())
    }

    /// Does `job` in `values`, starting from the digits of `a` if there is one.
    fn run(&self, values: &mut Spectrum, a: Option<&[u64]>, job: Job, cx: &Context) {
        if let Some(a) = a {
            self.unpack(values, a, cx);
        }
        Transform::new(self, cx).run(values.points(), job);
    }

    fn unpack(&self, values: &mut Spectrum, a: &[u64], cx: &Context) {
        assert!(a.len() <= self.limbs(), "a factor is longer than its plan");
        leaf::unpack(self.arch, values.points(), a, self.shape.bits(), self.tasks(cx), cx);
    }
}
