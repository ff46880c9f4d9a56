//! Products that share transforms, by whichever transform suits their length.

use sunder_core::{Context, Result};

use super::{fft, ntt, uses_ntt};

#[derive(Clone, Copy)]
pub(crate) enum Plan {
    Fft(fft::Plan),
    Ntt(ntt::Plan),
}

/// The transform of a factor, for products under the plan that made it.
pub(crate) enum Spectrum {
    Fft(fft::Spectrum),
    Ntt(ntt::Spectrum),
}

impl Spectrum {
    fn fft(&self) -> &fft::Spectrum {
        if let Self::Fft(spectrum) = self { spectrum } else { unreachable!("a spectrum comes from another plan") }
    }

    fn ntt(&self) -> &ntt::Spectrum {
        if let Self::Ntt(spectrum) = self { spectrum } else { unreachable!("a spectrum comes from another plan") }
    }
}

impl Plan {
    /// A plan for sums of `terms` products, one or two, of at most `a_limbs` by `b_limbs` limbs.
    pub(crate) fn product(a_limbs: usize, b_limbs: usize, terms: usize, cx: &Context) -> Result<Self> {
        let limbs = a_limbs.saturating_add(b_limbs);
        match (!uses_ntt(limbs, cx)).then(|| fft::Plan::product(limbs, terms, cx)).flatten() {
            Some(plan) => plan.map(Self::Fft),
            None => ntt::Plan::product(a_limbs, b_limbs, terms, cx).map(Self::Ntt),
        }
    }

    /// A plan for products modulo B^n - σ, where n = [`Plan::limbs`] and σ = [`Plan::wrap_sign`].
    ///
    /// Factors have up to `longest` limbs. n is at least `min_limbs`, and below `longest` only if σ is 1.
    pub(crate) fn wrapping(min_limbs: usize, longest: usize, cx: &Context) -> Result<Self> {
        match (!uses_ntt(min_limbs, cx)).then(|| fft::Plan::wrapping(min_limbs.max(longest), cx)).flatten() {
            Some(plan) => plan.map(Self::Fft),
            None => ntt::Plan::cyclic(min_limbs, cx).map(Self::Ntt),
        }
    }

    /// How many limbs the transform spans.
    pub(crate) fn limbs(&self) -> usize {
        match self {
            Self::Fft(plan) => plan.limbs(),
            Self::Ntt(plan) => plan.limbs(),
        }
    }

    /// The sign with which the top of a product wraps around to its bottom.
    pub(crate) fn wrap_sign(&self) -> i64 {
        if matches!(self, Self::Fft(_)) { -1 } else { 1 }
    }

    /// The transform of `a`, for any number of products.
    pub(crate) fn transform(&self, a: &[u64], cx: &Context) -> Result<Spectrum> {
        match self {
            Self::Fft(plan) => plan.transform(a, cx).map(Spectrum::Fft),
            Self::Ntt(plan) => plan.transform(a, cx).map(Spectrum::Ntt),
        }
    }

    /// Writes the limbs from `skip` on of the product of `a` and the factor that has the transform `b`. Unless `skip` is
    /// 0, they may be off by one.
    ///
    /// If the plan wraps and `skip` is 0, `r` has n limbs, and the residue is r + top·B^n for the returned `top`.
    pub(crate) fn mul(&self, r: &mut [u64], skip: usize, a: &[u64], b: &Spectrum, cx: &Context) -> Result<i64> {
        match self {
            Self::Fft(plan) => plan.mul(r, skip, a, b.fft(), cx),
            Self::Ntt(plan) => plan.mul(r, skip, a, b.ntt(), cx).map(|()| 0),
        }
    }

    /// Sets `r` to one product, or to the sum of two in two's complement, or to their difference if `subtracts`.
    pub(crate) fn dot<const TERMS: usize>(
        &self,
        r: &mut [u64],
        terms: [[&Spectrum; 2]; TERMS],
        subtracts: bool,
        cx: &Context,
    ) -> Result<()> {
        match self {
            Self::Fft(plan) => plan.dot(r, &terms.map(|factors| factors.map(Spectrum::fft)), subtracts, cx),
            Self::Ntt(plan) => {
                let terms: [_; TERMS] = std::array::from_fn(|i| {
                    let signed = if subtracts && i > 0 { ntt::Term::minus } else { ntt::Term::plus };
                    signed(terms[i][0].ntt(), terms[i][1].ntt())
                });
                plan.dot(r, 0, &terms, cx)
            }
        }
    }
}
