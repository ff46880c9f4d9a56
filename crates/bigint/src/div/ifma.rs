//! Long division in radix W = β^8, a block of IFMA digits: still Θ(m n), but at the speed of that schoolbook product.
//!
//! The top nine digits of the remainder times the reciprocal give a block of the quotient, or rarely one less. The block
//! times W^n - d is added to the remainder modulo W^n, with no carries done, and takes the place of the top block.
//!
//! No estimate is too large, and none is short by more than 1 + 2^-40. So a remainder is below d(1 + 2^-40), and its top
//! digit tells whether it needs a closer look.

use bytemuck::{cast_slice, cast_slice_mut, must_cast};
use sunder_core::{Result, Scratch};

use super::strips::{PRECISION, StripReciprocal};
use crate::{
    arith::compare,
    mul::ifma::{
        BLOCK_BYTES, Block, Carries, DIGIT_MAX, Ifma, MOST_BLOCKS, add_rows, blocks_for, moved_up, pack, unpack_shifted,
    },
};

/// The most limbs in the shorter of quotient and divisor, which bounds the rows that are added to one lane.
pub(super) const LONGEST: usize = (MOST_BLOCKS - 1) * BLOCK_BYTES / 8;

/// Divides as [`super::divide_normalized`] does, by a divisor of at least [`PRECISION`] limbs.
pub(super) fn divide(ifma: Ifma, q: &mut [u64], u: &mut [u64], d: &[u64], reciprocal: &StripReciprocal) -> Result<()> {
    // Both numbers move up until one byte of the divisor's top block is free, for a remainder that is too large.
    let (m, n) = (blocks_for(q.len()), (8 * d.len() + 1).div_ceil(BLOCK_BYTES));
    let shift = n * BLOCK_BYTES - 1 - 8 * d.len();
    let mut scratch = Scratch::<Block>::try_new(m + 3 * n)?;
    let (blocks, rest) = scratch.split_at_mut(m + n);
    let (digits, negated) = rest.split_at_mut(n);
    ifma.vectorize(
        #[inline(always)]
        move || {
            unpack_shifted(ifma, digits, d, shift);
            unpack_shifted(ifma, blocks, u, shift);
            let divisor = Divisor::new(ifma, digits, negated, reciprocal);
            for i in (0..m).rev() {
                divisor.step(&mut blocks[i..]);
            }
            divisor.correct(blocks);

            pack(ifma, q, &blocks[n..]);
            pack(ifma, cast_slice_mut(digits), &blocks[..n]);
            cast_slice_mut::<_, u8>(&mut u[..d.len()]).copy_from_slice(&cast_slice(digits)[shift..][..8 * d.len()]);
        },
    );
    Ok(())
}

/// A divisor d = δ·W^n / 256, with δ in [1/2, 1).
struct Divisor<'a> {
    ifma: Ifma,
    digits: &'a [Block],
    /// W^n - d.
    negated: &'a [Block],
    /// Two blocks of 256/δ, or a little less, times β^-1 to β^8: the one below the point and the one above.
    reciprocal: [[Block; 10]; 2],
}

impl<'a> Divisor<'a> {
    #[inline(always)]
    fn new(ifma: Ifma, digits: &'a [Block], negated: &'a mut [Block], fraction: &StripReciprocal) -> Self {
        let mut carries = Carries::starting_with(ifma, 1, false);
        for (negated, &block) in negated.iter_mut().zip(digits) {
            *negated = carries.settle(ifma.xor(block, ifma.splat(DIGIT_MAX)));
        }
        let (zero, mut limbs) = (ifma.splat(0), [1; PRECISION + 1]);
        limbs[..PRECISION].copy_from_slice(&fraction.0);
        // Two blocks below the point, and one above.
        let (mut blocks, mut reciprocal) = ([zero; 4], [[zero; 10]; 2]);
        unpack_shifted(ifma, &mut blocks[..3], &limbs, 2 * BLOCK_BYTES + 1 - 8 * PRECISION);
        for (i, moved) in reciprocal.iter_mut().enumerate() {
            moved[0] = ifma.window::<1>(blocks[i + 1], blocks[i + 2]);
            moved[1..].copy_from_slice(&moved_up(ifma, blocks[i], blocks[i + 1]));
        }
        Self { ifma, digits, negated, reciprocal }
    }

    /// Brings down `blocks[0]`. Above it are the n blocks of the remainder, and then the quotient so far.
    #[inline(always)]
    fn step(&self, blocks: &mut [Block]) {
        let (ifma, n) = (self.ifma, self.digits.len());
        let mut top = self.top_digits(blocks);
        // The carries that are missing from a tiny remainder make it look huge, so that ends up here too.
        if must_cast::<_, [u64; 8]>(top[8])[0] >= must_cast::<_, [u64; 8]>(self.digits[n - 1])[7] {
            self.correct(&mut blocks[1..]);
            top = self.top_digits(blocks);
        }
        let mut carries = Carries::new(ifma);
        carries.spread(add_rows(ifma, ifma.splat(0), &top, &self.reciprocal[0]));
        blocks[n] = carries.settle(add_rows(ifma, ifma.splat(0), &top, &self.reciprocal[1]));

        // From the top, which the next estimate waits for.
        let quotient = ifma.splat_each(blocks[n]);
        let (blocks, mut negated) = (&mut blocks[..n], self.negated[n - 1]);
        for (block, &below) in blocks[1..].iter_mut().zip(self.negated).rev() {
            *block = add_rows(ifma, *block, &quotient, &moved_up(ifma, below, negated));
            negated = below;
        }
        blocks[0] = add_rows(ifma, blocks[0], &quotient, &moved_up(ifma, ifma.splat(0), negated));
    }

    /// The top nine digits of the n + 1 blocks of a step, without the carries from the blocks below them.
    #[inline(always)]
    fn top_digits(&self, blocks: &[Block]) -> [Block; 9] {
        let (ifma, n, mut carries) = (self.ifma, self.digits.len(), Carries::new(self.ifma));
        let mut top = [ifma.splat_each(carries.settle(blocks[n - 1]))[7]; 9];
        top[1..].copy_from_slice(&ifma.splat_each(carries.settle(blocks[n])));
        top
    }

    /// Turns the remainder into digits, and makes it less than the divisor. The quotient is above it.
    #[inline(always)]
    fn correct(&self, blocks: &mut [Block]) {
        let (ifma, (remainder, quotient)) = (self.ifma, blocks.split_at_mut(self.digits.len()));
        let mut carries = Carries::new(ifma);
        for block in &mut *remainder {
            *block = carries.settle(*block);
        }
        if compare(cast_slice(remainder), cast_slice(self.digits)).is_lt() {
            return;
        }
        carries = Carries::new(ifma);
        for (block, &negated) in remainder.iter_mut().zip(self.negated) {
            *block = carries.settle(ifma.add(*block, negated));
        }
        for digit in cast_slice_mut::<_, u64>(quotient) {
            *digit = (*digit + 1) & DIGIT_MAX;
            if *digit != 0 {
                break;
            }
        }
    }
}
