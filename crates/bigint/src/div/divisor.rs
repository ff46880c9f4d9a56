//! A divisor that is prepared once for many divisions.

use sunder_core::{Context, Result, Scratch};

use super::{
    DivAlgorithm, divide_normalized,
    newton::{Reciprocal, block_len},
    shifted,
};
use crate::arith::{copy_padded, shl, shl_assign};

/// A number whose top limb is not zero, with its reciprocal if that pays.
pub(crate) struct Divisor {
    normalized: Scratch<u64>,
    shift: u32,
    reciprocal: Option<Reciprocal>,
}

impl Divisor {
    /// Prepares `b` for any number of quotients of about `quotient_len` limbs.
    pub(crate) fn new(b: &[u64], quotient_len: usize, cx: &Context) -> Result<Self> {
        Self::for_uses(b, quotient_len, usize::MAX, cx)
    }

    /// Prepares `b` for `uses` quotients of about `quotient_len` limbs.
    pub(crate) fn for_uses(b: &[u64], quotient_len: usize, uses: usize, cx: &Context) -> Result<Self> {
        let total = quotient_len.saturating_mul(uses);
        let pays = DivAlgorithm::choose(quotient_len, total, b.len(), cx) == DivAlgorithm::Newton;
        Self::with_block(b, pays.then(|| block_len(quotient_len, total, b.len())), cx)
    }

    /// Prepares `b` with a reciprocal for `block` limbs of quotient at a time, or with none.
    pub(crate) fn with_block(b: &[u64], block: Option<usize>, cx: &Context) -> Result<Self> {
        let (mut normalized, shift) = (Scratch::try_new(b.len())?, b[b.len() - 1].leading_zeros());
        shl(&mut normalized, b, shift);
        let reciprocal = block.map(|block| Reciprocal::new(&normalized, block, cx)).transpose()?;
        Ok(Self { normalized, shift, reciprocal })
    }

    /// Sets `q` and `r` to the quotient and remainder of `a`. Each may have any length that holds its value.
    pub(crate) fn div_rem(&self, q: &mut [u64], r: &mut [u64], a: &[u64], cx: &Context) -> Result<()> {
        let mut scratch = Scratch::try_new(shifted::scratch_len(a.len(), self.normalized.len()))?;
        let (quotient, remainder) = self.divide(&mut scratch, a, cx)?;
        copy_padded(q, quotient);
        copy_padded(r, remainder);
        Ok(())
    }

    /// Replaces `a` by its remainder below limb `at` and its quotient from there up. Both fit.
    pub(crate) fn split(&self, a: &mut [u64], at: usize, cx: &Context) -> Result<()> {
        let mut scratch = Scratch::try_new(shifted::scratch_len(a.len(), self.normalized.len()))?;
        let (quotient, remainder) = self.divide(&mut scratch, a, cx)?;
        copy_padded(&mut a[at..], quotient);
        copy_padded(&mut a[..at], remainder);
        Ok(())
    }

    fn divide<'a>(&self, scratch: &'a mut [u64], a: &[u64], cx: &Context) -> Result<(&'a [u64], &'a [u64])> {
        let d = &self.normalized[..];
        shifted::div_rem(scratch, a, d, self.shift, |q, u| match &self.reciprocal {
            Some(reciprocal) => reciprocal.divide(q, u, cx),
            None => divide_normalized(DivAlgorithm::without_reciprocal(q.len(), d.len(), cx), q, u, d, cx),
        })
    }

    /// Sets `y` to the fraction v / (b·B^z) < 1, give or take 18 units and modulo 1. `v` has z limbs more than b, and
    /// is spoilt. `y` is no shorter than `v`, and one limb longer than the block of the reciprocal.
    pub(crate) fn fraction(&self, y: &mut [u64], v: &mut [u64], cx: &Context) -> Result<()> {
        shl_assign(v, self.shift);
        self.reciprocal.as_ref().expect("the divisor was given a block").fraction(y, v, cx)
    }
}
