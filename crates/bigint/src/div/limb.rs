//! Division by one or two limbs through a reciprocal (Möller and Granlund): two products replace each division.

use std::hint::{black_box, select_unpredictable};

#[inline(always)]
fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

#[inline(always)]
fn wide_mul(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// ⌊(B² - 1) / d⌋ - B, for a limb with its top bit set.
#[inline]
const fn reciprocal(d: u64) -> u64 {
    (((!d as u128) << 64 | u64::MAX as u128) / d as u128) as u64
}

/// A limb that is not zero, prepared to divide by.
#[derive(Clone, Copy)]
pub(crate) struct LimbDivisor {
    /// The limb, shifted left until its top bit is set.
    normalized: u64,
    shift: u32,
    reciprocal: u64,
}

impl LimbDivisor {
    #[inline]
    pub(crate) const fn new(d: u64) -> Self {
        let shift = d.leading_zeros();
        Self { normalized: d << shift, shift, reciprocal: reciprocal(d << shift) }
    }

    /// The quotient and remainder of two limbs by the normalized divisor, which is above `high`.
    #[inline(always)]
    fn step(self, high: u64, low: u64) -> (u64, u64) {
        let d = self.normalized;
        let estimate = wide_mul(high, self.reciprocal).wrapping_add(join(high + 1, low));
        let q = (estimate >> 64) as u64;
        let r = low.wrapping_sub(q.wrapping_mul(d));
        let too_large = r > estimate as u64;
        let (q, r) = (q.wrapping_sub(u64::from(too_large)), select_unpredictable(too_large, r.wrapping_add(d), r));
        if r >= d { one_more(q, r - d) } else { (q, r) }
    }

    /// Replaces `a` by its quotient, and returns the remainder.
    #[inline]
    pub(crate) fn div_rem(self, a: &mut [u64]) -> u64 {
        self.div_rem_each([a])[0]
    }

    /// [`LimbDivisor::div_rem`] on several numbers of one length, side by side: each step waits for the one before.
    #[inline(always)]
    pub(crate) fn div_rem_each<const N: usize>(self, numbers: [&mut [u64]; N]) -> [u64; N] {
        // Written twice, so that the loop for a normalized divisor is compiled without shifts.
        if self.shift == 0 { self.passes(numbers, 0) } else { self.passes(numbers, self.shift) }
    }

    #[inline(always)]
    fn passes<const N: usize>(self, numbers: [&mut [u64]; N], shift: u32) -> [u64; N] {
        let len = numbers[0].len();
        let (mut numbers, mut remainders) = (numbers.map(|number| &mut number[..len]), [0; N]);
        for i in (0..len).rev() {
            for (number, remainder) in numbers.iter_mut().zip(&mut remainders) {
                let limb = number[i];
                (number[i], *remainder) = self.step(*remainder | limb >> 1 >> (63 - shift), limb << shift);
            }
        }
        remainders.map(|remainder| remainder >> shift)
    }

    /// The remainder of `a`.
    pub(crate) fn rem(self, a: &[u64]) -> u64 {
        let shifted = a
            .iter()
            .rev()
            .fold(0, |remainder, &limb| self.step(remainder | limb >> 1 >> (63 - self.shift), limb << self.shift).1);
        shifted >> self.shift
    }
}

/// The rare second correction. The opaque value keeps it a branch, off the chain from one step to the next.
#[cold]
#[inline(always)]
fn one_more<R>(q: u64, r: R) -> (u64, R) {
    (q + black_box(1), r)
}

/// The top two limbs of a normalized divisor, prepared to divide by.
#[derive(Clone, Copy)]
pub(super) struct TopLimbs {
    pub(super) value: u128,
    /// ⌊(B³ - 1) / value⌋ - B.
    reciprocal: u64,
}

impl TopLimbs {
    /// Those of `d`, which has at least two limbs and its top bit set.
    #[inline]
    pub(super) fn of(d: &[u64]) -> Self {
        let (high, low) = (d[d.len() - 1], d[d.len() - 2]);
        let value = join(high, low);
        // The reciprocal v of the high limb is at most 4 too large. (B + v)·value is `excess`·B³ + `upper`·B + a limb.
        let mut reciprocal = reciprocal(high);
        let by_low = wide_mul(reciprocal, low);
        let (mut upper, mut excess) = value.overflowing_add(wide_mul(reciprocal, high) + (by_low >> 64));
        let mut lowest = by_low as u64;
        while excess {
            let (borrow, repaid);
            (lowest, borrow) = lowest.overflowing_sub(low);
            (upper, repaid) = upper.overflowing_sub(u128::from(high) + u128::from(borrow));
            (reciprocal, excess) = (reciprocal - 1, !repaid);
        }
        Self { value, reciprocal }
    }

    /// The quotient and remainder of the three limbs `upper`·B + `low`, where `upper` is below the divisor.
    #[inline(always)]
    pub(super) fn step(self, upper: u128, low: u64) -> (u64, u128) {
        let d = self.value;
        let estimate = wide_mul((upper >> 64) as u64, self.reciprocal).wrapping_add(upper);
        let q = (estimate >> 64) as u64;
        let r = join(upper as u64, low).wrapping_sub(d).wrapping_sub(d.wrapping_mul(u128::from(q)));
        let too_large = (r >> 64) as u64 >= estimate as u64;
        let (q, r) = (q.wrapping_add(u64::from(!too_large)), select_unpredictable(too_large, r.wrapping_add(d), r));
        if r >= d { one_more(q, r - d) } else { (q, r) }
    }
}
