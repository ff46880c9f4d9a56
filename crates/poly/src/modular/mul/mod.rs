//! Products: the choice of algorithm, and the entry points.

mod fft;
mod karatsuba;
mod leaf;
mod ntt;
mod plan;
mod schoolbook;
mod wrapped;

use sunder_core::{Context, Result, cutoffs::poly};
use sunder_modular::{Modulus, ntt32};

pub(super) use self::{leaf::wide::dot, plan::Needs};
use super::ring::{Ring, clip};
use crate::shape::{by_length, check_len, product_len};

/// A way to multiply polynomials, for [`mul_by`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MulAlgorithm {
    /// Every coefficient times every other: Θ(n²).
    Schoolbook,
    /// Three half-size products for four, down to the schoolbook cutoff: Θ(n^1.585).
    Karatsuba,
    /// A complex transform of the coefficients' digits in doubles: Θ(n log n). It hands over to
    /// [`MulAlgorithm::Ntt`] where its error bound cannot promise the exact product, or needs too many digits to pay.
    Fft,
    /// The number-theoretic transform, modulo the modulus itself if it suits and several primes if not: Θ(n log n).
    Ntt,
}

/// Writes a · b to `r`, whose length is [`product_len`], in Θ(n log n). The same slice twice is squared, at less cost.
///
/// ```
/// use sunder_poly::{Context, Modulus, modular};
///
/// let mut product = [0; 3];
/// modular::mul_with(&mut product, &[1, 2], &[3, 4], Modulus::new(7)?, Context::global())?;
/// assert_eq!(product, [3, 3, 1]);
/// # Ok::<(), sunder_poly::Error>(())
/// ```
///
/// # Errors
/// If `r` has another length, a coefficient is not reduced, or memory runs out.
pub fn mul_with(r: &mut [u64], a: &[u64], b: &[u64], modulus: Modulus, cx: &Context) -> Result<()> {
    let (long, short) = by_length(a, b);
    // For a few terms, the way through the choosers would cost more than the product.
    if long.len() < cx.cutoff(&poly::VECTORS)
        && r.len() == product_len(a.len(), b.len())
        && a.iter().chain(b).all(|&coefficient| coefficient < modulus.value())
    {
        leaf::wide::window(r, 0, long, short, modulus);
        return Ok(());
    }
    mul_by(Ring::new(modulus, cx).choose(a.len(), b.len()), r, a, b, modulus, cx)
}

/// [`mul_with`] by the named algorithm.
///
/// # Errors
/// As [`mul_with`].
pub fn mul_by(
    algorithm: MulAlgorithm,
    r: &mut [u64],
    a: &[u64],
    b: &[u64],
    modulus: Modulus,
    cx: &Context,
) -> Result<()> {
    let ring = Ring::new(modulus, cx);
    check_len("product", r.len(), product_len(a.len(), b.len()))?;
    ring.enter(r.len(), || {
        ring.check_operands(a, b)?;
        ring.mul_by(algorithm, r, a, b)
    })
}

impl Ring<'_> {
    fn is_narrow(self) -> bool {
        self.modulus.value() <= leaf::narrow::LARGEST_MODULUS
    }

    fn karatsuba_cutoff(self) -> usize {
        self.cx.cutoff(if self.is_narrow() { &poly::KARATSUBA_NARROW } else { &poly::KARATSUBA_WIDE })
    }

    /// The transform, if any, for a product of `terms` coefficients whose shorter factor has `shorter`.
    fn choose_transform(self, shorter: usize, terms: usize) -> Option<MulAlgorithm> {
        let is_direct = ntt32::Plan::suits(self.modulus, terms, self.cx);
        if shorter >= self.cx.cutoff(if is_direct { &poly::NTT_DIRECT } else { &poly::NTT }) {
            return Some(MulAlgorithm::Ntt);
        }
        let cutoff = self.cx.cutoff(if self.is_narrow() { &poly::FFT_NARROW } else { &poly::FFT_WIDE });
        (shorter >= cutoff).then_some(MulAlgorithm::Fft)
    }

    fn choose(self, a: usize, b: usize) -> MulAlgorithm {
        let shorter = a.min(b);
        let splits = shorter >= self.karatsuba_cutoff();
        let plain = if splits { MulAlgorithm::Karatsuba } else { MulAlgorithm::Schoolbook };
        self.choose_transform(shorter, 2 * shorter).unwrap_or(plain)
    }

    fn mul_by(self, algorithm: MulAlgorithm, r: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        let (a, b) = by_length(a, b);
        match algorithm {
            _ if r.is_empty() => Ok(()),
            MulAlgorithm::Schoolbook => self.schoolbook(r, 0, a, b),
            MulAlgorithm::Karatsuba => self.karatsuba(r, a, b),
            MulAlgorithm::Fft => self.fft(r, a, b),
            MulAlgorithm::Ntt => self.ntt(r, a, b),
        }
    }

    /// Writes the coefficients of a · b from `skip` on, with zeros past its end.
    pub(super) fn mul_window(self, r: &mut [u64], skip: usize, a: &[u64], b: &[u64]) -> Result<()> {
        let (r, skip, a, b) = self.essential(r, skip, a, b);
        match self.choose(a.len(), b.len().min(2 * r.len())) {
            _ if r.is_empty() => Ok(()),
            MulAlgorithm::Schoolbook | MulAlgorithm::Karatsuba => self.schoolbook(r, skip, a, b),
            algorithm if skip == 0 => self.mul_by(algorithm, r, a, b),
            algorithm => self.window_by(algorithm, r, skip, a, b),
        }
    }

    /// The same window on only the coefficients that reach it, the longer factor first. What none reach is zeroed.
    fn essential<'r, 'f>(
        self,
        r: &'r mut [u64],
        skip: usize,
        a: &'f [u64],
        b: &'f [u64],
    ) -> (&'r mut [u64], usize, &'f [u64], &'f [u64]) {
        let (r, beyond) = r.split_at_mut(product_len(a.len(), b.len()).saturating_sub(skip).min(r.len()));
        if !beyond.is_empty() {
            self.copy(beyond, &[]);
        }
        if r.is_empty() {
            return (r, 0, &[], &[]);
        }
        let (a_start, b_start) = ((skip + 1).saturating_sub(b.len()), (skip + 1).saturating_sub(a.len()));
        let skip = skip - a_start - b_start;
        let (a, b) = by_length(clip(a, a_start, skip + r.len()), clip(b, b_start, skip + r.len()));
        (r, skip, a, b)
    }
}
