//! Division by a reciprocal (Barrett), in blocks: Θ(M(n)), about 2.5 products for 2n limbs by n.
//!
//! The top of the remainder times the reciprocal gives a block of the quotient, and the block times the divisor gives
//! the next remainder. Of the first product only the top half is needed. The top of the second is known, so it is taken
//! modulo B^len or B^len ± 1. The reciprocal has a spare limb, so a block is nearly always right at once.

use sunder_core::{Context, Result, Scratch, cutoffs::bigint::TREE_THREADS};

use super::{DivAlgorithm, divide_normalized, reciprocal::reciprocal};
use crate::{
    arith::{add_1, add_assign, compare, sub_1, sub_assign},
    factor::Factor,
    passes::copy_padded,
};

/// A block this many times shorter than the reciprocal's is not worth its transforms.
const STUB: usize = 16;

/// A transform may be shorter than the divisor by one part in this many, since a short product makes up for it.
const SHORTFALL: usize = 12;

/// The best length of a block, for quotients of `len` limbs each and `total` limbs in all by a divisor of `n`.
///
/// In transformed limbs, a reciprocal for blocks of k costs 12 k and each block 4 k + 2 n: least at k² = total·n / 6.
pub(super) fn block_len(len: usize, total: usize, n: usize) -> usize {
    let ideal = (total as f64 * n as f64 / 6.0).sqrt().min(1.5 * n as f64);
    len.div_ceil(((len as f64 / ideal + 0.5) as usize).max(1)).max(1)
}

/// A normalized divisor with its reciprocal.
pub(super) struct Reciprocal {
    divisor: Factor<Scratch<u64>>,
    /// Two limbs longer than a block: one for its whole part, and the spare one.
    inverse: Factor<Scratch<u64>>,
}

impl Reciprocal {
    /// Prepares the normalized `d` for blocks of up to `block` limbs.
    pub(super) fn new(d: &[u64], block: usize, cx: &Context) -> Result<Self> {
        let prepare_inverse = || {
            let mut inverse = Scratch::try_new(block + 2)?;
            reciprocal(&mut inverse, d, cx)?;
            Factor::whole(inverse, block + 1, cx)
        };
        let prepare_divisor = || {
            let mut divisor = Scratch::try_new(d.len())?;
            copy_padded(&mut divisor, d, cx);
            Factor::cyclic(divisor, block, d.len() - d.len() / SHORTFALL, cx)
        };
        // The first steps of the iteration are too short to keep other threads busy.
        let (inverse, divisor) = cx.join_if(block >= cx.cutoff(&TREE_THREADS), prepare_inverse, prepare_divisor);
        Ok(Self { divisor: divisor?, inverse: inverse? })
    }

    fn block(&self) -> usize {
        self.inverse.limbs().len() - 2
    }

    /// Divides as [`super::divide_normalized`] does.
    pub(super) fn divide(&self, q: &mut [u64], u: &mut [u64], cx: &Context) -> Result<()> {
        let (d, block) = (self.divisor.limbs(), self.block());
        let mut estimate = Scratch::try_new(block + 1)?;
        for (i, q) in q.chunks_mut(block).enumerate().rev() {
            let (u, estimate) = (&mut u[i * block..][..d.len() + q.len()], &mut estimate[..=q.len()]);
            if q.len() < block / STUB {
                divide_normalized(DivAlgorithm::without_reciprocal(q.len(), d.len(), cx), q, u, d, cx)?;
                continue;
            }
            self.inverse.window(estimate, block + 2, &u[d.len() - 1..], cx)?;
            match estimate[q.len()] {
                0 => copy_padded(q, &estimate[..q.len()], cx),
                u64::MAX => q.fill(0),
                _ => q.fill(u64::MAX),
            }
            self.divisor.subtract_multiple(u, q, cx)?;
            let remainder = &mut u[..=d.len()];
            while (remainder[d.len()] as i64) < 0 {
                add_assign(remainder, d);
                sub_1(q, 1);
            }
            while compare(remainder, d).is_ge() {
                sub_assign(remainder, d);
                add_1(q, 1);
            }
        }
        Ok(())
    }

    /// Sets `y`, one limb longer than a block, to the fraction v / δ, give or take 18 units and modulo 1.
    ///
    /// Here `v`, no longer than `y`, and the divisor δ are read as fractions too, and v < δ.
    pub(super) fn fraction(&self, y: &mut [u64], v: &[u64], cx: &Context) -> Result<()> {
        debug_assert_eq!(y.len(), self.block() + 1);
        self.inverse.window(y, v.len(), v, cx)
    }
}
