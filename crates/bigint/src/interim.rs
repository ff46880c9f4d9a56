//! The interfaces of the transform and of windows of products, over plain products, until the fast ones replace them.

use sunder_core::{Context, Result};

use crate::{
    arith::{add_1, add_assign, sub_assign},
    mul::mul_with,
};

pub(crate) fn mul_window(r: &mut [u64], skip: usize, a: &[u64], b: &[u64], cx: &Context) -> Result<()> {
    let mut product = sunder_core::Scratch::try_new(a.len() + b.len())?;
    mul_with(&mut product, a, b, cx)?;
    r.copy_from_slice(&product[skip..][..r.len()]);
    Ok(())
}

#[derive(Clone, Copy)]
pub(crate) struct Plan(usize, usize, bool);
pub(crate) struct Spectrum(Vec<u64>);
pub(crate) struct Term<'a>(&'a Spectrum, &'a Spectrum, bool);

impl<'a> Term<'a> {
    pub(crate) fn plus(a: &'a Spectrum, b: &'a Spectrum) -> Self {
        Self(a, b, true)
    }

    pub(crate) fn minus(a: &'a Spectrum, b: &'a Spectrum) -> Self {
        Self(a, b, false)
    }
}

impl Plan {
    pub(crate) fn product(a: usize, b: usize, _: usize, _: &Context) -> Result<Self> {
        Ok(Self(a.max(b), a.min(b), false))
    }

    pub(crate) fn cyclic(len: usize, _: &Context) -> Result<Self> {
        Ok(Self(len, len, true))
    }

    pub(crate) fn limbs(&self) -> usize {
        self.0
    }

    pub(crate) fn transform(&self, a: &[u64], _: &Context) -> Result<Spectrum> {
        assert!(a.len() <= self.0);
        Ok(Spectrum(a.to_vec()))
    }

    pub(crate) fn mul(&self, r: &mut [u64], skip: usize, a: &[u64], b: &Spectrum, cx: &Context) -> Result<()> {
        self.dot(r, skip, &[Term::plus(&self.transform(a, cx)?, b)], cx)
    }

    pub(crate) fn dot(&self, r: &mut [u64], skip: usize, terms: &[Term], cx: &Context) -> Result<()> {
        let mut sum = vec![0; (2 * self.0 + 1).max(skip + r.len())];
        for Term(Spectrum(a), Spectrum(b), plus) in terms {
            assert!(a.len().min(b.len()) <= self.1);
            let mut product = vec![0; a.len() + b.len()];
            mul_with(&mut product, a, b, cx)?;
            let accumulate = if *plus { add_assign } else { sub_assign };
            accumulate(&mut sum, &product);
        }
        if self.2 {
            assert!(skip + r.len() <= self.0);
            let (low, high) = sum.split_at_mut(self.0);
            let carry = add_assign(low, &high[..self.0]);
            add_1(low, carry);
        }
        r.copy_from_slice(&sum[skip..][..r.len()]);
        Ok(())
    }
}
