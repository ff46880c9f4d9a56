//! A divisor that is prepared once for many divisions.

use sunder_core::{Context, Result, Scratch};

use super::{
    DivAlgorithm, divide_normalized,
    newton::{Reciprocal, block_len},
    recursive,
    schoolbook::Head,
    shifted,
};
use crate::passes::{copy_padded, shl};

/// A number whose top limb is not zero, with its reciprocal if that pays.
pub(crate) struct Divisor {
    normalized: Scratch<u64>,
    shift: u32,
    method: Method,
}

enum Method {
    Limb,
    Schoolbook(Head),
    Recursive(Head),
    Newton(Box<Reciprocal>),
}

impl Method {
    fn newton(d: &[u64], block: usize, cx: &Context) -> Result<Self> {
        Ok(Self::Newton(Box::new(Reciprocal::new(d, block, cx)?)))
    }
}

impl Divisor {
    /// Prepares `b` for any number of quotients of about `quotient_len` limbs.
    pub(crate) fn new(b: &[u64], quotient_len: usize, cx: &Context) -> Result<Self> {
        Self::for_uses(b, quotient_len, usize::MAX, cx)
    }

    /// Prepares `b` for `uses` quotients of about `quotient_len` limbs.
    pub(crate) fn for_uses(b: &[u64], quotient_len: usize, uses: usize, cx: &Context) -> Result<Self> {
        let total = quotient_len.saturating_mul(uses);
        Self::prepared(b, cx, |d| match DivAlgorithm::choose(quotient_len, total, d.len(), cx) {
            DivAlgorithm::Newton => Method::newton(d, block_len(quotient_len, total, d.len()), cx),
            _ if d.len() == 1 => Ok(Method::Limb),
            DivAlgorithm::Schoolbook => Ok(Method::Schoolbook(Head::of(d, total, cx))),
            DivAlgorithm::DivideAndConquer => Ok(Method::Recursive(Head::of(d, total, cx))),
        })
    }

    /// Prepares `b` with a reciprocal for `block` limbs of quotient at a time.
    pub(crate) fn with_block(b: &[u64], block: usize, cx: &Context) -> Result<Self> {
        Self::prepared(b, cx, |d| Method::newton(d, block, cx))
    }

    fn prepared(b: &[u64], cx: &Context, method: impl FnOnce(&[u64]) -> Result<Method>) -> Result<Self> {
        let (mut normalized, shift) = (Scratch::try_new(b.len())?, b[b.len() - 1].leading_zeros());
        shl(&mut normalized, b, shift, cx);
        Ok(Self { method: method(&normalized)?, normalized, shift })
    }

    /// Sets `q` and `r` to the quotient and remainder of `a`. Each may have any length that holds its value.
    pub(crate) fn div_rem(&self, q: &mut [u64], r: &mut [u64], a: &[u64], cx: &Context) -> Result<()> {
        let mut scratch = Scratch::try_new(shifted::scratch_len(a.len(), self.normalized.len()))?;
        let (quotient, remainder) = self.divide(&mut scratch, a, cx)?;
        copy_padded(q, quotient, cx);
        copy_padded(r, remainder, cx);
        Ok(())
    }

    /// Replaces `a` by its remainder below limb `at` and its quotient from there up. Both fit.
    pub(crate) fn split(&self, a: &mut [u64], at: usize, cx: &Context) -> Result<()> {
        let mut scratch = Scratch::try_new(shifted::scratch_len(a.len(), self.normalized.len()))?;
        let (quotient, remainder) = self.divide(&mut scratch, a, cx)?;
        copy_padded(&mut a[at..], quotient, cx);
        copy_padded(&mut a[..at], remainder, cx);
        Ok(())
    }

    fn divide<'a>(&self, scratch: &'a mut [u64], a: &[u64], cx: &Context) -> Result<(&'a [u64], &'a [u64])> {
        let d = &self.normalized[..];
        shifted::div_rem(scratch, a, d, self.shift, cx, |q, u| match &self.method {
            Method::Limb => divide_normalized(DivAlgorithm::Schoolbook, q, u, d, cx),
            Method::Schoolbook(head) => head.divide(q, u, d, cx),
            Method::Recursive(head) => recursive::divide(q, u, d, head, cx),
            Method::Newton(reciprocal) => reciprocal.divide(q, u, cx),
        })
    }

    /// Sets `y` to the fraction v / (b·B^z) < 1, give or take 18 units and modulo 1. `v` has z limbs more than b.
    /// `y` is no shorter than `v`, and one limb longer than the block of the reciprocal.
    pub(crate) fn fraction(&self, y: &mut [u64], v: &[u64], cx: &Context) -> Result<()> {
        let mut shifted = Scratch::try_new(v.len())?;
        shl(&mut shifted, v, self.shift, cx);
        let Method::Newton(reciprocal) = &self.method else { unreachable!("the divisor was given a block") };
        reciprocal.fraction(y, &shifted, cx)
    }
}
