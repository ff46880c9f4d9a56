//! Signed arithmetic: the rules of signs over the operations on magnitudes.

use num_integer::ExtendedGcd;
use sunder_core::{Context, OrPanic, Result};

use super::Integer;
use crate::{Natural, div::zero_divisor};

impl Integer {
    /// This number plus `other`, or minus it if `subtracts`.
    pub(in crate::types) fn plus(&self, other: &Self, subtracts: bool) -> Self {
        let (a, b) = (&self.magnitude, &other.magnitude);
        if self.negative == (other.negative != subtracts) {
            Self::signed(self.negative, a + b)
        } else {
            Self::signed(self.negative != (a < b), a.abs_diff(b))
        }
    }

    pub(in crate::types) fn add_in_place(&mut self, other: &Self, subtracts: bool) {
        if self.negative == (other.negative != subtracts) {
            self.magnitude += &other.magnitude;
        } else if self.magnitude > other.magnitude {
            self.magnitude -= &other.magnitude;
        } else {
            *self = self.plus(other, subtracts);
        }
    }

    #[track_caller]
    pub(in crate::types) fn mul_in_place(&mut self, other: &Self) {
        self.magnitude *= &other.magnitude;
        self.negative = self.negative != other.negative && !self.is_zero();
    }

    /// The product, as [`Natural::mul_with`].
    ///
    /// # Errors
    /// If it is above the size limit, or memory runs out.
    pub fn mul_with(&self, other: &Self, cx: &Context) -> Result<Self> {
        Ok(Self::signed(self.negative != other.negative, self.magnitude.mul_with(&other.magnitude, cx)?))
    }

    /// The quotient rounded towards zero, and a remainder with the sign of this number.
    ///
    /// # Panics
    /// If the divisor is zero.
    #[track_caller]
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        self.div_rem_with(divisor, Context::global()).or_panic()
    }

    /// [`Integer::div_rem`], in the time of a few products.
    ///
    /// # Errors
    /// If the divisor is zero, or memory runs out.
    pub fn div_rem_with(&self, divisor: &Self, cx: &Context) -> Result<(Self, Self)> {
        self.divide(divisor, self.negative, cx)
    }

    /// The quotient rounded down, and a remainder with the sign of the divisor.
    ///
    /// # Panics
    /// If the divisor is zero.
    #[track_caller]
    pub fn div_mod_floor(&self, divisor: &Self) -> (Self, Self) {
        self.div_mod_floor_with(divisor, Context::global()).or_panic()
    }

    /// [`Integer::div_mod_floor`], in the time of a few products.
    ///
    /// # Errors
    /// If the divisor is zero, or memory runs out.
    pub fn div_mod_floor_with(&self, divisor: &Self, cx: &Context) -> Result<(Self, Self)> {
        self.divide(divisor, divisor.negative, cx)
    }

    /// The quotient and the remainder that is not negative.
    ///
    /// # Panics
    /// If the divisor is zero.
    #[track_caller]
    pub fn div_rem_euclid(&self, divisor: &Self) -> (Self, Self) {
        self.div_rem_euclid_with(divisor, Context::global()).or_panic()
    }

    /// [`Integer::div_rem_euclid`], in the time of a few products.
    ///
    /// # Errors
    /// If the divisor is zero, or memory runs out.
    pub fn div_rem_euclid_with(&self, divisor: &Self, cx: &Context) -> Result<(Self, Self)> {
        self.divide(divisor, false, cx)
    }

    /// The quotient of [`Integer::div_rem_euclid`].
    ///
    /// # Panics
    /// If the divisor is zero.
    #[must_use]
    #[track_caller]
    pub fn div_euclid(&self, divisor: &Self) -> Self {
        self.div_rem_euclid(divisor).0
    }

    /// The remainder of [`Integer::div_rem_euclid`].
    ///
    /// # Panics
    /// If the divisor is zero.
    #[must_use]
    #[track_caller]
    pub fn rem_euclid(&self, divisor: &Self) -> Self {
        self.div_rem_euclid(divisor).1
    }

    /// Each way of rounding is a choice of the remainder's sign.
    fn divide(&self, divisor: &Self, negative_remainder: bool, cx: &Context) -> Result<(Self, Self)> {
        let (mut q, mut r) = self.magnitude.div_rem_with(&divisor.magnitude, cx)?;
        if negative_remainder != self.negative && !r.is_zero() {
            (q, r) = (q + 1u32, &divisor.magnitude - r);
        }
        Ok((Self::signed(self.negative != divisor.negative, q), Self::signed(negative_remainder, r)))
    }

    /// This number to a power; 0^0 is 1.
    ///
    /// # Panics
    /// Where [`Integer::pow_with`] gives an error.
    #[must_use]
    #[track_caller]
    pub fn pow(&self, exponent: u64) -> Self {
        self.pow_with(exponent, Context::global()).or_panic()
    }

    /// This number to a power, as [`Natural::pow_with`].
    ///
    /// # Errors
    /// At once if the result is above the size limit; or if memory runs out.
    pub fn pow_with(&self, exponent: u64, cx: &Context) -> Result<Self> {
        Ok(Self::signed(self.negative && exponent % 2 == 1, self.magnitude.pow_with(exponent, cx)?))
    }

    /// This number to a power, modulo `modulus`, from 0 up to below |modulus|. It is not constant-time.
    ///
    /// # Panics
    /// Where [`Integer::pow_mod_with`] gives an error.
    #[must_use]
    #[track_caller]
    pub fn pow_mod(&self, exponent: &Self, modulus: &Self) -> Self {
        self.pow_mod_with(exponent, modulus, Context::global()).or_panic()
    }

    /// [`Integer::pow_mod`], where a negative exponent raises the inverse. **It is not constant-time.**
    ///
    /// # Errors
    /// If the modulus is zero, or the exponent is negative and there is no inverse, or memory runs out.
    pub fn pow_mod_with(&self, exponent: &Self, modulus: &Self, cx: &Context) -> Result<Self> {
        if modulus.is_zero() {
            return Err(zero_divisor());
        }
        let (e, m) = (&exponent.magnitude, &modulus.magnitude);
        let inverse = exponent.negative.then(|| self.magnitude.mod_inverse_with(m, cx)).transpose()?;
        let power = inverse.as_ref().unwrap_or(&self.magnitude).pow_mod_with(e, m, cx)?;
        Ok(residue(self.negative && e.bit(0), power, m))
    }

    /// The inverse modulo `modulus`, from 0 up to below |modulus|, or `None` if the two share a factor.
    ///
    /// # Panics
    /// If the modulus is zero.
    #[track_caller]
    pub fn mod_inverse(&self, modulus: &Self) -> Option<Self> {
        Natural::none_if_not_invertible(self.mod_inverse_with(modulus, Context::global()))
    }

    /// [`Integer::mod_inverse`], as [`Natural::mod_inverse_with`].
    ///
    /// # Errors
    /// If the modulus is zero or shares a factor with this number, or memory runs out.
    pub fn mod_inverse_with(&self, modulus: &Self, cx: &Context) -> Result<Self> {
        Ok(residue(self.negative, self.magnitude.mod_inverse_with(&modulus.magnitude, cx)?, &modulus.magnitude))
    }

    /// The greatest common divisor, which is never negative.
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        self.magnitude.gcd(&other.magnitude).into()
    }

    /// The least common multiple, which is never negative.
    #[must_use]
    pub fn lcm(&self, other: &Self) -> Self {
        self.magnitude.lcm(&other.magnitude).into()
    }

    /// The greatest common divisor, with cofactors for which gcd = self·x + other·y.
    pub fn extended_gcd(&self, other: &Self) -> ExtendedGcd<Self> {
        self.extended_gcd_with(other, Context::global()).or_panic()
    }

    /// [`Integer::extended_gcd`], as [`Natural::extended_gcd_with`].
    ///
    /// # Errors
    /// If memory runs out.
    pub fn extended_gcd_with(&self, other: &Self, cx: &Context) -> Result<ExtendedGcd<Self>> {
        let ExtendedGcd { gcd, x, y } = self.magnitude.extended_gcd_with(&other.magnitude, cx)?;
        Ok(ExtendedGcd { gcd, x: if self.negative { -x } else { x }, y: if other.negative { -y } else { y } })
    }

    /// The square root, rounded down.
    ///
    /// # Panics
    /// If this number is negative.
    #[must_use]
    #[track_caller]
    pub fn sqrt(&self) -> Self {
        self.nth_root(2)
    }

    /// The root of this degree, rounded towards zero.
    ///
    /// # Panics
    /// If the degree is 0, or is even and this number negative.
    #[must_use]
    #[track_caller]
    pub fn nth_root(&self, degree: u32) -> Self {
        assert!(!self.negative || degree % 2 == 1, "a negative number has no root of even degree");
        Self::signed(self.negative, self.magnitude.nth_root(degree))
    }
}

/// ±value modulo `modulus`, for a value below it.
fn residue(negative: bool, value: Natural, modulus: &Natural) -> Integer {
    if negative && !value.is_zero() { modulus - value } else { value }.into()
}
