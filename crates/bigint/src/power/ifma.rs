//! Montgomery's method on blocks of 52-bit digits, with R a whole number of blocks and at least 4m.
//!
//! Finding q digit by digit would leave the multipliers waiting on one long chain. So a reduction is two half products
//! with no chain in them: the bottom of product·(-1/m), which is q, and the top of q·m. Residues stay below 2m with no
//! subtraction, since (4m² + Rm)/R ≤ 2m.

use sunder_core::{Context, Result, Scratch};

use super::{montgomery, sliding_window};
use crate::{
    arith::bit_len,
    mul::ifma::{BLOCK_BITS, Block, Carries, Ifma, mul_blocks, pack, product_columns, unpack},
};

/// As [`super::modulo_odd`].
pub(super) fn pow_mod(
    ifma: Ifma,
    r: &mut [u64],
    base: &[u64],
    exponent: &[u64],
    modulus: &[u64],
    cx: &Context,
) -> Result<()> {
    let len = (bit_len(modulus) as usize + 2).div_ceil(BLOCK_BITS);
    let mut inverse_limbs = Scratch::try_new((len * BLOCK_BITS).div_ceil(64))?;
    montgomery::negated_inverse(&mut inverse_limbs, modulus, cx)?;
    montgomery::enter(r, base, len * BLOCK_BITS, modulus, cx)?;

    let mut scratch = Scratch::<Block>::try_new(7 * len)?;
    let (constants, variables) = scratch.split_at_mut(3 * len);
    for (blocks, limbs) in constants.chunks_mut(len).zip([modulus, &inverse_limbs, &[1]]) {
        unpack(ifma, blocks, limbs);
    }
    let (x, rest) = variables.split_at_mut(len);
    let (q, product) = rest.split_at_mut(len);
    let mut ring = Ring { ifma, modulus: &constants[..len], inverse: &constants[len..2 * len], q, product };

    unpack(ifma, x, r);
    sliding_window::raise(x, exponent, &mut |x, y| {
        ring.mul_assign(x, y);
        Ok(())
    })?;
    ring.mul_assign(x, Some(&constants[2 * len..]));
    ifma.vectorize(
        #[inline(always)]
        || pack(ifma, r, x),
    );
    montgomery::make_canonical(r, modulus);
    Ok(())
}

struct Ring<'a> {
    ifma: Ifma,
    modulus: &'a [Block],
    /// -1/m modulo R.
    inverse: &'a [Block],
    q: &'a mut [Block],
    /// Twice as long as the others.
    product: &'a mut [Block],
}

impl Ring<'_> {
    /// Sets `x` to x·y/R, or to x²/R.
    fn mul_assign(&mut self, x: &mut [Block], y: Option<&[Block]>) {
        mul_blocks::<true>(self.ifma, self.product, x, y.unwrap_or(x));
        mul_blocks::<true>(self.ifma, self.q, &self.product[..x.len()], self.inverse);
        add_multiple_and_shift(self.ifma, x, self.product, self.q, self.modulus);
    }
}

/// Sets `r` to (product + q·m)/R.
///
/// The sum is a multiple of R, so of its lower half only the top column is computed, and rounded up: what is left out
/// comes to less than 2^15 units of that column's top lane.
fn add_multiple_and_shift(ifma: Ifma, r: &mut [Block], product: &[Block], q: &[Block], modulus: &[Block]) {
    ifma.vectorize(
        #[inline(always)]
        move || {
            let (len, mut carries, mut rounding) = (r.len(), Carries::new(ifma), ifma.splat(1 << 15));
            product_columns(
                ifma,
                q,
                modulus,
                len - 1..product.len(),
                #[inline(always)]
                |k, column| {
                    let addend = ifma.add(product[k], std::mem::replace(&mut rounding, ifma.splat(0)));
                    // The lower half's column is stored too, and overwritten by the next.
                    r[k.saturating_sub(len)] = carries.settle(ifma.add(column, addend));
                },
            );
        },
    );
}
