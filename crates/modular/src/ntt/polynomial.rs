//! Products of polynomials whose coefficients are words: modulo a word, or signed and exact.
//!
//! A coefficient of the product is a sum of at most n products, where n is the length of the shorter factor. That bounds
//! it as an integer, and the bound picks the number of primes.

use std::hint::select_unpredictable;

use sunder_core::{Context, Error, ErrorKind, Isa, Result, Scratch};
use sunder_simd::dispatch;

use super::{
    crt::{Garner, Residues},
    leaf::STRIP,
    operand::{Format, GROUP, UNIT},
    plan::{Plan, Spectrum, Term},
    prime::{MAX_PRIMES, Primes},
    shape::Shape,
    windows::Windows,
};
use crate::{
    Modulus,
    weighted::{Weights, to_integer},
};

/// Writes the first `r.len()` coefficients of the product of `a` and `b`, which are reduced modulo `modulus`.
///
/// # Errors
/// If `modulus` is below 2, `r` is longer than the product, or the product is too long or memory runs out.
pub fn mul_mod(r: &mut [u64], a: &[u64], b: &[u64], modulus: u64, cx: &Context) -> Result<()> {
    let Some(([long, short], windows)) = arrange(r.len(), a, b)? else { return Ok(()) };
    let mut plan = ModPlan::new(modulus, windows.shape, short.len() as f64, cx)?;
    let (centred, mut factors) = (plan.centre([long, short], cx)?, [long, short]);
    if let Some(centred) = &centred {
        factors = [&centred[..long.len()], &centred[centred.len() - short.len()..]];
    }
    multiply(&plan.plan, windows, r, factors, cx, |r, residues, start| plan.reduce(r, residues, start, cx))
}

/// The share of the worst range that [`mul_mod`] needs for balanced factors with evenly spread coefficients.
pub const TYPICAL_SHARE: f64 = 1.0 / 6.0;

/// How many primes a product of `terms` coefficients takes, if each is a sum of `summands` products.
pub fn primes_needed(modulus: u64, terms: usize, summands: f64, cx: &Context) -> usize {
    primes_for(modulus, terms.next_power_of_two().ilog2(), summands, cx).map_or(MAX_PRIMES, Primes::count)
}

fn primes_for(modulus: u64, log_len: u32, summands: f64, cx: &Context) -> Result<Primes> {
    let primes = primes_spanning(summands * ((modulus - 1) as f64).powi(2))?;
    let direct = (primes.count() > 1).then(|| Primes::direct(modulus, log_len)).flatten();
    Ok(direct.filter(|direct| !direct.0[0].tight || cx.isa() != Isa::Portable).unwrap_or(primes))
}

/// Writes the first `r.len()` coefficients of the product of `a` and `b`, each in three words of two's complement.
///
/// # Errors
/// If `r` is longer than the product, or the product is too long or memory runs out.
pub fn mul_i64(r: &mut [[u64; 3]], a: &[i64], b: &[i64], cx: &Context) -> Result<()> {
    let words = arrange(r.len(), bytemuck::cast_slice(a), bytemuck::cast_slice(b))?;
    let Some(([long, short], windows)) = words else { return Ok(()) };
    let [long_bits, short_bits] = [long, short].map(|words| magnitude_bits(words, cx));
    let primes = primes_spanning(short.len() as f64 * 2f64.powi((long_bits + short_bits + 1) as i32))?;
    let plan = Plan::new(primes, windows.shape, Format::words(long_bits.max(short_bits) + 1, true), cx);
    multiply(&plan, windows, r, [long, short], cx, |r, residues, start| {
        recover(r, residues, start, cx, |r, digits, at| {
            for (j, coefficient) in (at..).zip(r) {
                *coefficient = evaluate(primes, digits, j);
            }
        });
    })
}

/// The least b for which all of `words`, read as signed, lie in -2^b..2^b.
fn magnitude_bits(words: &[u64], cx: &Context) -> u32 {
    let union = |words: &[u64]| words.iter().fold(0, |union, &word| union | word ^ (word as i64 >> 63) as u64);
    let task_len = Residues::task_len(words.len(), cx);
    let parts = cx.map(words.len().div_ceil(task_len), |i| words.chunks(task_len).nth(i).map_or(0, union));
    u64::BITS - union(&parts).leading_zeros()
}

/// Writes the residues of least magnitude in two's complement, and returns their Euclidean norm.
fn centre(to: &mut [u64], residues: &[u64], modulus: u64, cx: &Context) -> f64 {
    let task_len = Residues::task_len(to.len(), cx);
    let mut parts: Vec<_> = to.chunks_mut(task_len).zip(residues.chunks(task_len)).map(|part| (part, 0.0)).collect();
    cx.for_each_chunk(&mut parts, 1, |_, part| {
        let ((to, residues), squares) = &mut part[0];
        *squares = dispatch!(cx.arch(), |_simd| centre_part(to, residues, modulus));
    });
    parts.iter().map(|(_, squares)| squares).sum::<f64>().sqrt()
}

/// Returns the sum of the squares, which is kept in several parts so that it vectorises.
#[inline(always)]
fn centre_part(to: &mut [u64], residues: &[u64], modulus: u64) -> f64 {
    const PARTS: usize = 32;
    let mut sums = [0.0; PARTS];
    for (to, residues) in to.chunks_mut(PARTS).zip(residues.chunks(PARTS)) {
        for ((to, &x), sum) in to.iter_mut().zip(residues).zip(&mut sums) {
            *to = select_unpredictable(x > modulus / 2, x.wrapping_sub(modulus), x);
            let centred = *to as i64 as f64;
            *sum += centred * centred;
        }
    }
    sums.iter().sum()
}

/// The value of the mixed-radix digits in column `j`, by Horner's rule.
#[inline]
fn evaluate(primes: Primes, digits: &[[f64; STRIP]], j: usize) -> [u64; 3] {
    let (mut low, mut high) = (0u64, 0i128);
    for (prime, row) in primes.0.iter().zip(digits).rev() {
        let sum = i128::from(low) * i128::from(prime.modulus) + i128::from(to_integer(row[j]));
        (low, high) = (sum as u64, high * i128::from(prime.modulus) + (sum >> 64));
    }
    [low, high as u64, (high >> 64) as u64]
}

/// The longer factor and the shorter.
type Factors<'a> = [&'a [u64]; 2];

/// The parts of the factors that reach the first `wanted` coefficients, unless none is wanted.
fn arrange<'a>(wanted: usize, a: &'a [u64], b: &'a [u64]) -> Result<Option<(Factors<'a>, Windows)>> {
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if wanted == 0 {
        return Ok(None);
    }
    if short.is_empty() || wanted >= long.len() + short.len() {
        return Err(Error::new(ErrorKind::Shape, "more coefficients are asked for than the product has"));
    }
    let [long, short] = [long, short].map(|factor| &factor[..factor.len().min(wanted)]);
    Ok(Some(([long, short], Windows::choose(long.len() + short.len() - 1, short.len(), wanted)?)))
}

fn primes_spanning(span: f64) -> Result<Primes> {
    Primes::spanning(span).ok_or_else(|| Error::new(ErrorKind::TooLarge, "a sum of products exceeds 181 bits"))
}

fn multiply<T: Send>(
    plan: &Plan,
    windows: Windows,
    r: &mut [T],
    [long, short]: Factors,
    cx: &Context,
    emit: impl Fn(&mut [T], &Residues, usize) + Sync,
) -> Result<()> {
    if windows.count > 1 {
        windows.multiply(plan, (r, UNIT), (long, short), cx, emit)?;
    } else {
        emit(r, &plan.product(long, short, cx)?, 0);
    }
    Ok(())
}

/// Fills `r` from the coefficients from `start` on. `convert(part, digits, at)` finds its digits from column `at` on.
fn recover<T: Send>(
    r: &mut [T],
    residues: &Residues,
    start: usize,
    cx: &Context,
    convert: impl Fn(&mut [T], &[[f64; STRIP]], usize) + Sync,
) {
    let (garner, task_len) = (Garner::new(residues), Residues::task_len(r.len(), cx));
    let task = |task: usize, r: &mut [T]| {
        let mut rows = Scratch::new(MAX_PRIMES * STRIP);
        let digits = rows.as_chunks_mut().0;
        for (i, part) in r.chunks_mut(STRIP - GROUP).enumerate() {
            let first = start + task * task_len + i * (STRIP - GROUP);
            let at = first % GROUP;
            garner.digits(digits, first - at, (at + part.len()).next_multiple_of(GROUP));
            convert(part, digits, at);
        }
    };
    if task_len == r.len() { task(0, r) } else { cx.for_each_chunk(r, task_len, task) }
}

/// A plan for products modulo a word that share transforms.
#[derive(Clone, Copy)]
pub struct ModPlan {
    plan: Plan,
    weights: Weights,
    /// The length of a cyclic product that is too short for a transform, and is folded from a plain one.
    fold: Option<usize>,
}

impl ModPlan {
    /// A plan for sums of up to `terms` products modulo x^`len` - 1.
    ///
    /// # Errors
    /// If `modulus` is below 2, or `len` is no power of two or too long.
    pub fn cyclic(modulus: u64, len: usize, terms: usize, cx: &Context) -> Result<Self> {
        if !len.is_power_of_two() {
            return Err(Error::new(ErrorKind::InvalidArgument, format!("the length {len} is no power of two")));
        }
        let plan = Self::new(modulus, Shape::cyclic(len)?, len as f64 * terms as f64, cx)?;
        Ok(Self { fold: (len < Shape::SHORTEST).then_some(len), ..plan })
    }

    /// A plan for sums of up to `terms` products of at most `a_len` by `b_len` coefficients.
    ///
    /// # Errors
    /// If `modulus` is below 2 or the product is too long.
    pub fn product(modulus: u64, a_len: usize, b_len: usize, terms: usize, cx: &Context) -> Result<Self> {
        let shape = Shape::truncated(a_len.saturating_add(b_len).saturating_sub(1))?;
        Self::new(modulus, shape, a_len.min(b_len) as f64 * terms as f64, cx)
    }

    /// A plan for coefficients that are sums of `summands` products.
    fn new(modulus: u64, shape: Shape, summands: f64, cx: &Context) -> Result<Self> {
        let (ring, largest) = (Modulus::new(modulus)?, modulus - 1);
        let primes = primes_for(modulus, shape.log_full, summands, cx)?;
        let format = Format::words(u64::BITS - largest.leading_zeros(), false);
        // The digits are below 2^46, or there is just one, so doubles give their quotient to within 0.1.
        let weights = Weights::new(ring, primes.0[..primes.count() - 1].iter().map(|prime| prime.modulus), 1.0);
        Ok(Self { plan: Plan::new(primes, shape, format, cx), weights, fold: None })
    }

    /// The residues of least magnitude of the factors, one after the other unless they are the same, if their norms
    /// spare this plan a prime.
    fn centre(&mut self, [long, short]: Factors, cx: &Context) -> Result<Option<Scratch<u64>>> {
        let (m, fewer) = (self.weights.modulus.value(), self.plan.primes.count() - 1);
        // By Cauchy and Schwarz, on all of the long factor or on the part that meets the short one.
        let span =
            |[long, short_norm]: [f64; 2]| 2.0 * short_norm * long.min((short.len() as f64).sqrt() * m as f64 / 2.0);
        let expected = [long, short].map(|factor| (factor.len() as f64 * TYPICAL_SHARE / 2.0).sqrt() * m as f64);
        if fewer == 0 || span(expected) > Primes::capacity(fewer) {
            return Ok(None);
        }
        let is_square = std::ptr::eq(long, short);
        let mut centred = Scratch::try_new(long.len() + if is_square { 0 } else { short.len() })?;
        let (first, second) = centred.split_at_mut(long.len());
        let norm = centre(first, long, m, cx);
        if span([norm, if is_square { norm } else { centre(second, short, m, cx) }]) > Primes::capacity(fewer) {
            return Ok(None);
        }
        self.plan.primes = Primes::first(fewer);
        self.plan.format = Format::words(u64::BITS - (m / 2).leading_zeros() + 1, true);
        Ok(Some(centred))
    }

    /// The transform of `a`, which is reduced. Panics if it is longer than planned.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn transform(&self, a: &[u64], cx: &Context) -> Result<Spectrum> {
        self.plan.transform(a, cx)
    }

    /// Writes the coefficients from `skip` on of the product of `a` and the factor that has the transform `b`.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn mul(&self, r: &mut [u64], skip: usize, a: &[u64], b: &Spectrum, cx: &Context) -> Result<()> {
        self.write(r, skip, &self.plan.product_by(a, b, cx)?, cx);
        Ok(())
    }

    /// Writes the coefficients from `skip` on of the sum of `terms`.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn dot(&self, r: &mut [u64], skip: usize, terms: &[Term], cx: &Context) -> Result<()> {
        self.write(r, skip, &self.plan.sum(terms, cx)?, cx);
        Ok(())
    }

    fn write(&self, r: &mut [u64], skip: usize, residues: &Residues, cx: &Context) {
        let len = self.fold.unwrap_or(self.plan.shape.points());
        let (r, beyond) = r.split_at_mut(len.saturating_sub(skip).min(r.len()));
        beyond.fill(0);
        if r.is_empty() {
            return;
        }
        self.reduce(r, residues, skip, cx);
        if self.fold.is_some() {
            let wrapped = &mut [0; Shape::SHORTEST / 2][..r.len()];
            self.reduce(wrapped, residues, len + skip, cx);
            r.iter_mut().zip(wrapped).for_each(|(x, &mut y)| *x = self.weights.modulus.add(*x, y));
        }
    }

    fn reduce(&self, r: &mut [u64], residues: &Residues, start: usize, cx: &Context) {
        let (arch, count) = (self.plan.arch, self.plan.primes.count());
        recover(r, residues, start, cx, |r, digits, at| {
            let rows: [_; MAX_PRIMES] = std::array::from_fn(|i| &digits[i][at..]);
            self.weights.reduce(arch, r, &rows[..count]);
        });
    }
}
