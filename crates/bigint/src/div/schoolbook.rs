//! Long division: Θ(m n) for m limbs of quotient and n of divisor, by rows of one limb, strips of eight, or blocks
//! of IFMA digits.

use sunder_core::{Context, Result, cutoffs::bigint::DIV_STRIPS};

use super::{
    limb::TopLimbs,
    rows,
    strips::{PRECISION, StripReciprocal},
};
#[cfg(target_arch = "x86_64")]
use crate::mul::ifma::Ifma;

/// Whether `total` limbs of quotients by a divisor of `n` are better found by strips than by rows.
#[inline]
pub(super) fn strips_pay(n: usize, total: usize, cx: &Context) -> bool {
    n >= PRECISION && total >= cx.cutoff(&DIV_STRIPS)
}

/// What long division needs to know of the top of a normalized divisor. It also serves the divisor's upper parts.
pub(super) struct Head {
    top: TopLimbs,
    wide: Option<StripReciprocal>,
}

impl Head {
    /// That of `d`, which has at least two limbs, for `total` limbs of quotients.
    #[inline]
    pub(super) fn of(d: &[u64], total: usize, cx: &Context) -> Self {
        let top = TopLimbs::of(d);
        Self { top, wide: strips_pay(d.len(), total, cx).then(|| StripReciprocal::of(d, top, cx)) }
    }

    /// Divides as [`super::divide_normalized`] does, by a divisor of at least two limbs with this head.
    #[inline]
    pub(super) fn divide(&self, q: &mut [u64], u: &mut [u64], d: &[u64], cx: &Context) -> Result<()> {
        match &self.wide {
            Some(reciprocal) if d.len() >= PRECISION => {
                #[cfg(target_arch = "x86_64")]
                if let Some(ifma) = Ifma::for_lengths(q.len(), d.len(), cx)
                    && q.len().min(d.len()) <= super::ifma::LONGEST
                {
                    return super::ifma::divide(ifma, q, u, d, reciprocal);
                }
                reciprocal.divide(q, u, d, cx);
            }
            _ => rows::divide(q, u, d, self.top, cx),
        }
        Ok(())
    }
}
