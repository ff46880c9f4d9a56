//! A factor of several products, of which often only some limbs are wanted.
//!
//! A long factor is transformed once. Its products may be taken modulo B^len ± 1, where the top wraps around to the
//! bottom: that is harmless if the bottom is not wanted, and can be undone if the top is known.

use std::ops::Deref;

use sunder_core::{Context, Result, Scratch, cutoffs::bigint::KEPT_TRANSFORM};

use crate::{
    arith::{add_1, negate},
    mul::{
        mul_window, mul_with,
        pack::add_carry,
        plan::{Plan, Spectrum},
    },
    passes::{add_assign, copy_padded, sub_assign},
};

/// A number, owned or borrowed, with its transform if that pays.
pub(crate) struct Factor<L> {
    limbs: L,
    transform: Option<Transform>,
}

struct Transform {
    plan: Plan,
    spectrum: Spectrum,
    /// Products are taken modulo B^period - σ for the sign σ of the plan, if there is a period.
    period: Option<usize>,
}

impl<L: Deref<Target = [u64]>> Factor<L> {
    /// A factor of one product only.
    pub(crate) fn plain(limbs: L) -> Self {
        Self { limbs, transform: None }
    }

    /// Prepares for products with numbers of up to `other_len` limbs.
    pub(crate) fn whole(limbs: L, other_len: usize, cx: &Context) -> Result<Self> {
        Self::cyclic(limbs, other_len, usize::MAX, cx)
    }

    /// As [`Factor::whole`], but the limbs of a product from `len` up may wrap around.
    pub(crate) fn cyclic(limbs: L, other_len: usize, len: usize, cx: &Context) -> Result<Self> {
        // The length of two equal factors that have as many products of limbs for each limb of their transform.
        let size = limbs.len().saturating_mul(2 * other_len) / len.min(limbs.len() + other_len);
        let pays = size >= cx.cutoff(&KEPT_TRANSFORM);
        let transform = pays.then(|| Transform::new(&limbs, other_len, len, cx)).transpose()?;
        Ok(Self { limbs, transform })
    }

    pub(crate) fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    /// Sets `r`, as long as both together, to the product with `a`. The factor is not cyclic.
    pub(crate) fn mul(&self, r: &mut [u64], a: &[u64], cx: &Context) -> Result<()> {
        match &self.transform {
            Some(Transform { plan, spectrum, .. }) => plan.mul(r, 0, a, spectrum, cx).map(drop),
            None => mul_with(r, a, &self.limbs, cx),
        }
    }

    /// Sets `r`, twice as long, to the square. The factor was prepared for its own length or more.
    pub(crate) fn square(&self, r: &mut [u64], cx: &Context) -> Result<()> {
        match &self.transform {
            Some(Transform { plan, spectrum, period: None }) => plan.dot(r, [[spectrum, spectrum]], false, cx),
            _ => mul_with(r, &self.limbs, &self.limbs, cx),
        }
    }

    /// Sets `r` to the limbs of the product with `a` from `skip` up, give or take 2 and modulo B^r.len().
    ///
    /// If the factor is cyclic, `a` and the window end below its `len`, and what wraps around ends below the window.
    pub(crate) fn window(&self, r: &mut [u64], skip: usize, a: &[u64], cx: &Context) -> Result<()> {
        match &self.transform {
            Some(Transform { plan, spectrum, .. }) => plan.mul(r, skip, a, spectrum, cx).map(drop),
            None => mul_window(r, skip, a, &self.limbs, cx),
        }
    }

    /// Sets the low n + 1 limbs of `u` to u - q·d in two's complement, where d is this factor of n limbs.
    ///
    /// The difference is known to be within a few times d of zero. If the factor is cyclic, its `len` is above n / 2.
    pub(crate) fn subtract_multiple(&self, u: &mut [u64], q: &[u64], cx: &Context) -> Result<()> {
        let len = self.limbs.len() + 1;
        let Some(&Transform { plan, ref spectrum, period: Some(period) }) = self.transform.as_ref() else {
            let mut product = Scratch::try_new(len)?;
            self.window(&mut product, 0, q, cx)?;
            sub_assign(&mut u[..len], &product, cx);
            return Ok(());
        };
        let extra = len.saturating_sub(period).max(1);
        let mut scratch = Scratch::try_new(2 * period + extra)?;
        let (product, difference) = scratch.split_at_mut(period);
        let (residue, turns) = difference.split_at_mut(period);
        let sigma = plan.wrap_sign();
        let mut top = -plan.mul(product, 0, if q.len() > period { folded(residue, q, cx) } else { q }, spectrum, cx)?;
        top += fold(residue, u, sigma, cx);
        top -= sub_assign(residue, product, cx) as i64;

        // The difference is residue + top·B^period + turns·(σB^period - 1), and its low limbs tell the signed turns.
        mul_window(turns, 0, q, &self.limbs, cx)?;
        add_assign(turns, &residue[..extra], cx);
        sub_assign(turns, &u[..extra], cx);
        let (sign, turns) = (turns[extra - 1] >> 63, &mut product[..extra]);
        turns.copy_from_slice(&difference[period..]);
        if sigma < 0 {
            negate(&mut difference[period..]);
        }
        add_carry(&mut difference[period..], top);
        sub_assign(difference, turns, cx);
        add_1(&mut difference[extra..], sign);
        copy_padded(&mut u[..len], &difference[..len], cx);
        Ok(())
    }
}

impl Transform {
    fn new(limbs: &[u64], other_len: usize, len: usize, cx: &Context) -> Result<Self> {
        let whole = limbs.len() + other_len;
        let cyclic = (len < whole).then(|| Plan::wrapping(len, limbs.len().max(other_len), cx)).transpose()?;
        let cyclic = cyclic.filter(|plan| plan.limbs() < whole);
        let plan = cyclic.map_or_else(|| Plan::product(limbs.len(), other_len, 1, cx), Ok)?;
        let period = cyclic.map(|plan| plan.limbs());
        let spectrum = match period {
            Some(period) if period < limbs.len() => {
                plan.transform(folded(&mut Scratch::try_new(period)?, limbs, cx), cx)?
            }
            _ => plan.transform(limbs, cx)?,
        };
        Ok(Self { plan, spectrum, period })
    }
}

/// Sets `r` to a - top·B^n modulo B^n - `sigma`, where n is its length and `sigma` is ±1. Returns `top`.
fn fold(r: &mut [u64], a: &[u64], sigma: i64, cx: &Context) -> i64 {
    let (first, rest) = a.split_at(a.len().min(r.len()));
    copy_padded(r, first, cx);
    let (mut sign, mut top) = (1, 0);
    for piece in rest.chunks(r.len()) {
        sign *= sigma;
        top += sign * if sign > 0 { add_assign(r, piece, cx) } else { sub_assign(r, piece, cx) } as i64;
    }
    top
}

/// Sets `r` to a modulo B^r.len() - 1, and returns it.
fn folded<'r>(r: &'r mut [u64], a: &[u64], cx: &Context) -> &'r [u64] {
    let top = fold(r, a, 1, cx);
    let carry = add_1(r, top as u64);
    add_1(r, carry);
    r
}
