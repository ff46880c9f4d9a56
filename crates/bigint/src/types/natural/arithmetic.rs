//! Sums, differences, products, quotients and powers.

use sunder_core::{Context, OrPanic, Result, power};

use super::Natural;
use crate::{arith, check_bits, div::zero_divisor, limbs};

const BELOW_ZERO: &str = "the difference of two naturals would be below zero";

impl Natural {
    pub(in crate::types) fn plus(&self, other: &Self) -> Self {
        if let Some(sum) = self.inline().zip(other.inline()).and_then(|(a, b)| a.checked_add(b)) {
            return Self::new(sum);
        }
        let (a, b) = (self.limbs(), other.limbs());
        let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        Self::filled(a.len() + 1, |r| r[a.len()] = arith::add(&mut r[..a.len()], a, b))
    }

    pub(in crate::types) fn add_in_place(&mut self, other: &Self) {
        if self.inline().is_some() {
            *self = self.plus(other);
            return;
        }
        // Room for a carry is only made when there is one, so that a full vector is seldom moved.
        let (len, mut carry) = (self.limbs().len().max(other.limbs().len()), 0);
        self.update(len, |r| carry = arith::add_assign(r, other.limbs()));
        if carry != 0 {
            self.update(len + 1, |r| r[len] = carry);
        }
    }

    #[track_caller]
    pub(in crate::types) fn minus(&self, other: &Self) -> Self {
        self.checked_sub(other).expect(BELOW_ZERO)
    }

    #[track_caller]
    pub(in crate::types) fn sub_in_place(&mut self, other: &Self) {
        assert!(*self >= *other, "{BELOW_ZERO}");
        self.update(0, |r| _ = arith::sub_assign(r, other.limbs()));
    }

    #[track_caller]
    pub(in crate::types) fn times(&self, other: &Self) -> Self {
        self.mul_with(other, Context::global()).or_panic()
    }

    #[track_caller]
    pub(in crate::types) fn mul_in_place(&mut self, other: &Self) {
        match (self.inline(), other.limbs()) {
            (None, &[factor]) => {
                self.update(self.limbs().len() + 1, |r| _ = arith::mul_1_assign(r, factor, 0, Context::global()));
            }
            _ => *self = self.times(other),
        }
    }

    #[track_caller]
    pub(in crate::types) fn quotient(&self, divisor: &Self) -> Self {
        self.div_rem(divisor).0
    }

    #[track_caller]
    pub(in crate::types) fn remainder(&self, divisor: &Self) -> Self {
        let (a, b) = (self.limbs(), divisor.limbs());
        match self.inline().zip(divisor.inline()) {
            Some((a, b @ 1..)) => Self::new(a % b),
            _ if b.len() > a.len() => self.clone(),
            _ => Self::build(b.len(), |r| limbs::rem_with(r, a, b, Context::global())).or_panic(),
        }
    }

    /// The difference, or `None` if it would be below zero.
    pub fn checked_sub(&self, other: &Self) -> Option<Self> {
        if let Some((a, b)) = self.inline().zip(other.inline()) {
            return a.checked_sub(b).map(Self::new);
        }
        (self >= other).then(|| Self::filled(self.limbs().len(), |r| _ = arith::sub(r, self.limbs(), other.limbs())))
    }

    /// The distance between two numbers.
    #[must_use]
    pub fn abs_diff(&self, other: &Self) -> Self {
        self.max(other).minus(self.min(other))
    }

    /// The product, in O(n log n) time. One reference twice gives a square, which is faster.
    ///
    /// # Errors
    /// If it is above the size limit, or memory runs out.
    pub fn mul_with(&self, other: &Self, cx: &Context) -> Result<Self> {
        let (a, b) = (self.limbs(), other.limbs());
        if a.is_empty() || b.is_empty() {
            return Ok(Self::ZERO);
        }
        Self::build(a.len() + b.len(), |r| limbs::mul_with(r, a, b, cx))
    }

    /// The quotient and the remainder.
    ///
    /// # Panics
    /// Where [`Natural::div_rem_with`] gives an error.
    #[track_caller]
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        self.div_rem_with(divisor, Context::global()).or_panic()
    }

    /// The quotient and the remainder, in the time of a few products.
    ///
    /// # Errors
    /// If the divisor is zero, or memory runs out.
    pub fn div_rem_with(&self, divisor: &Self, cx: &Context) -> Result<(Self, Self)> {
        if divisor.is_zero() {
            return Err(zero_divisor());
        }
        if let Some((a, b)) = self.inline().zip(divisor.inline()) {
            return Ok((Self::new(a / b), Self::new(a % b)));
        }
        let (a, b) = (self.limbs(), divisor.limbs());
        if b.len() > a.len() {
            return Ok((Self::ZERO, self.clone()));
        }
        Self::build_with(a.len() + 1 - b.len(), |q| Self::build(b.len(), |r| limbs::div_rem_with(q, r, a, b, cx)))
    }

    /// This number to a power; 0^0 is 1.
    ///
    /// # Panics
    /// Where [`Natural::pow_with`] gives an error.
    #[must_use]
    #[track_caller]
    pub fn pow(&self, exponent: u64) -> Self {
        self.pow_with(exponent, Context::global()).or_panic()
    }

    /// This number to a power, by repeated squaring: about twice the time of the last square. 0^0 is 1.
    ///
    /// # Errors
    /// At once if the result is above the size limit; or if memory runs out.
    pub fn pow_with(&self, exponent: u64, cx: &Context) -> Result<Self> {
        let Some(twos) = self.trailing_zeros() else { return Ok(Self::from(exponent == 0)) };
        let bits = self.log2() * exponent as f64;
        check_bits(bits as u128 + 1)?;
        if bits > RESERVED_FROM_BITS {
            // Asked for now, so that a refusal does not come after all the smaller squares.
            sunder_core::memory::vec_with_capacity::<u64>((bits / 64.0) as usize)?;
        }
        let odd_power = power::try_iterative(&self.shifted_right(twos), exponent, |a, b| a.mul_with(b, cx))?;
        let odd_power = odd_power.unwrap_or(Self::ONE);
        if twos == 0 { Ok(odd_power) } else { odd_power.try_shl(twos * exponent) }
    }

    /// The logarithm of a number above 0, to about the precision of an `f64`.
    pub(super) fn log2(&self) -> f64 {
        let (top, dropped) = self.leading_word();
        (top as f64).log2() + dropped as f64
    }
}

/// Powers from this size up take long enough for an early refusal to matter.
const RESERVED_FROM_BITS: f64 = (1u64 << 30) as f64;
