//! Products of polynomials by a transform on 32-bit lanes, modulo a prime below 2^30 that is chosen at run time.
//!
//! A polynomial modulo x^n - 1 is split into its residues modulo x^L - c, where L words fill a register and c runs
//! through the roots of unity of order n / L. Residues are multiplied one by one and merged back: Θ(n log n) in all.
//! Coefficients come and go as reduced `u64`, which is not checked.

mod forward;
mod inverse;
pub mod lanes;
mod leaf;
mod schedule;
mod twiddles;

use std::sync::Arc;

use sunder_core::{Context, Result, Scratch};
use sunder_simd::{Arch, with_token};

use self::{forward::Then, lanes::Lanes, schedule::Schedule, twiddles::Twiddles};
use crate::Modulus;

/// Lazy values reach four times the modulus, and must fit a word.
const MODULUS_BOUND: u64 = 1 << 30;
/// A truncated transform is a whole number of this many parts of the next power of two.
const PARTS: usize = 64;

/// How many words a register holds.
#[inline]
fn width(arch: Arch) -> usize {
    fn of<S: Lanes>(_: S) -> usize {
        S::LANES
    }
    with_token!(arch, |simd| of(simd))
}

/// The shortest block: one butterfly of two layers.
#[inline]
fn shortest(arch: Arch) -> usize {
    4 * width(arch)
}

/// The transforms of one length and modulus.
pub struct Plan {
    twiddles: Arc<Twiddles>,
    arch: Arch,
    /// A power of two.
    len: usize,
    wanted: usize,
}

/// A polynomial transformed by a [`Plan`], for use with that plan alone.
pub struct Spectrum(Scratch<u32>);

impl Plan {
    /// Whether `modulus` has the form that a plan for `terms` needs. A prime of that form always has a plan.
    #[inline]
    pub fn suits(modulus: Modulus, terms: usize, cx: &Context) -> bool {
        let registers = 1 << (modulus.value() - 1).trailing_zeros();
        modulus.value() < MODULUS_BOUND && registers >= 4 && terms as u64 <= registers * width(cx.arch()) as u64
    }

    /// The plan for products of up to `terms` coefficients, if the modulus has the roots of unity for it.
    ///
    /// If `terms` is a power of two, a longer product wraps around: modulo x^n - 1, for a power of two n ≥ `terms`.
    ///
    /// # Errors
    /// If memory runs out, as for every method here.
    pub fn new(modulus: Modulus, terms: usize, cx: &Context) -> Result<Option<Self>> {
        if !Self::suits(modulus, terms, cx) {
            return Ok(None);
        }
        let arch = cx.arch();
        let len = terms.next_power_of_two().max(shortest(arch));
        let part = (len / PARTS).max(shortest(arch));
        let wanted = (terms.max(1) + part - 1) & !(part - 1);
        let twiddles = Twiddles::find(modulus, len >> width(arch).ilog2(), cx)?;
        Ok(twiddles.map(|twiddles| Self { twiddles, arch, len, wanted }))
    }

    /// Transforms `a`, of at most the plan's terms.
    pub fn transform(&self, a: &[u64], cx: &Context) -> Result<Spectrum> {
        self.forward(a, Then::Keep, cx).map(Spectrum)
    }

    /// Writes the coefficients of a · b from `skip` on.
    pub fn mul(&self, r: &mut [u64], skip: usize, a: &[u64], b: &Spectrum, cx: &Context) -> Result<()> {
        let product = self.forward(a, Then::Multiply { by: &b.0, plus: None }, cx)?;
        self.finish(r, skip, product, cx);
        Ok(())
    }

    /// Writes the first coefficients of a².
    pub fn square(&self, r: &mut [u64], a: &[u64], cx: &Context) -> Result<()> {
        self.finish(r, 0, self.forward(a, Then::Square, cx)?, cx);
        Ok(())
    }

    /// Writes the first coefficients of a · b + c · d.
    pub fn dot(&self, r: &mut [u64], [(a, b), (c, d)]: [(&[u64], &Spectrum); 2], cx: &Context) -> Result<()> {
        let first = self.forward(a, Then::Multiply { by: &b.0, plus: None }, cx)?;
        self.finish(r, 0, self.forward(c, Then::Multiply { by: &d.0, plus: Some(&first) }, cx)?, cx);
        Ok(())
    }

    fn schedule<'a>(&'a self, cx: &'a Context) -> Schedule<'a> {
        Schedule { twiddles: &self.twiddles, arch: self.arch, cx }
    }

    fn forward(&self, a: &[u64], then: Then, cx: &Context) -> Result<Scratch<u32>> {
        assert!(a.len() <= self.wanted, "{} terms exceed a plan for {}", a.len(), self.wanted);
        let mut data = Scratch::try_new(self.len)?;
        self.schedule(cx).forward(&mut data, 0, self.wanted, a, then);
        Ok(data)
    }

    fn finish(&self, r: &mut [u64], skip: usize, mut product: Scratch<u32>, cx: &Context) {
        let (schedule, prime) = (self.schedule(cx), self.twiddles.prime);
        // Products of residues lack a factor of 2^32, and the inverse adds one of the number of registers.
        let p = prime.modulus.value();
        let scale = prime.factor(prime.shifted(p - ((p - 1) >> (self.len.ilog2() - width(self.arch).ilog2()))));
        if self.wanted < self.len {
            schedule.load(&mut product[self.wanted..], &[]);
        }
        schedule.inverse(&mut product, 0, self.wanted);
        schedule.store(r, &product[skip..self.wanted], scale);
    }
}

/// Does the upper layers of a transform at the powers of `root`, whose order is the length of `a`, a power of two.
///
/// Returns a length n: run i of n values is then `a` modulo x^n - root^(n · j), where j is i with its bits reversed.
/// Where the modulus does not fit the lanes, that is the whole of `a`, unchanged.
///
/// # Errors
/// If memory runs out.
pub fn split(a: &mut [u64], root: u64, modulus: Modulus, cx: &Context) -> Result<usize> {
    let (arch, len) = (cx.arch(), a.len());
    if modulus.value() >= MODULUS_BOUND || len < shortest(arch) {
        return Ok(len);
    }
    let run = width(arch);
    let twiddles = Arc::new(Twiddles::new(modulus, modulus.pow(root, run as u64), len / run, cx)?);
    let plan = Plan { twiddles, arch, len, wanted: len };
    let residues = plan.forward(a, Then::Keep, cx)?;
    plan.schedule(cx).store(a, &residues, plan.twiddles.prime.factor(1));
    Ok(run)
}
