//! Divisors, modular arithmetic, roots and long products.

use std::borrow::Borrow;

use num_integer::ExtendedGcd;
use sunder_core::{Context, Error, ErrorKind, OrPanic, Result};

use super::Natural;
use crate::{Integer, limbs};

impl Natural {
    /// The greatest common divisor; that of 0 and 0 is 0.
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        self.gcd_with(other, Context::global()).or_panic()
    }

    /// The greatest common divisor, in O(n log² n) time.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn gcd_with(&self, other: &Self, cx: &Context) -> Result<Self> {
        let (a, b) = (self.limbs(), other.limbs());
        Self::build(a.len().max(b.len()), |g| limbs::gcd_with(g, a, b, cx))
    }

    /// The least common multiple, which is 0 if either number is.
    #[must_use]
    pub fn lcm(&self, other: &Self) -> Self {
        if self.is_zero() { Self::ZERO } else { self / self.gcd(other) * other }
    }

    /// The greatest common divisor, with cofactors for which gcd = self·x + other·y.
    pub fn extended_gcd(&self, other: &Self) -> ExtendedGcd<Integer> {
        self.extended_gcd_with(other, Context::global()).or_panic()
    }

    /// [`Natural::extended_gcd`], in O(n log² n) time. |x| is the least possible.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn extended_gcd_with(&self, other: &Self, cx: &Context) -> Result<ExtendedGcd<Integer>> {
        let (a, b) = (self.limbs(), other.limbs());
        let len = a.len().max(b.len());
        let (gcd, (x, (y, x_is_negative))) = Self::build_with(len, |g| {
            Self::build_with(len, |x| Self::build_with(len, |y| limbs::extended_gcd_with(g, x, y, a, b, cx)))
        })?;
        Ok(ExtendedGcd { gcd: gcd.into(), x: Integer::signed(x_is_negative, x), y: Integer::signed(!x_is_negative, y) })
    }

    /// The inverse modulo `modulus`, or `None` if the two share a factor.
    ///
    /// # Panics
    /// If the modulus is zero.
    #[track_caller]
    pub fn mod_inverse(&self, modulus: &Self) -> Option<Self> {
        Self::none_if_not_invertible(self.mod_inverse_with(modulus, Context::global()))
    }

    #[track_caller]
    pub(in crate::types) fn none_if_not_invertible<T>(inverse: Result<T>) -> Option<T> {
        match inverse {
            Err(error) if error.kind() == ErrorKind::NotInvertible => None,
            other => Some(other.or_panic()),
        }
    }

    /// The inverse modulo `modulus`, in O(n log² n) time. It is not constant-time.
    ///
    /// # Errors
    /// If the modulus is zero or shares a factor with this number, or memory runs out.
    pub fn mod_inverse_with(&self, modulus: &Self, cx: &Context) -> Result<Self> {
        Self::build(modulus.limbs().len(), |r| limbs::mod_inverse_with(r, self.limbs(), modulus.limbs(), cx))
    }

    /// This number to a power, modulo `modulus`. It is not constant-time.
    ///
    /// # Panics
    /// If the modulus is zero.
    #[must_use]
    #[track_caller]
    pub fn pow_mod(&self, exponent: &Self, modulus: &Self) -> Self {
        self.pow_mod_with(exponent, modulus, Context::global()).or_panic()
    }

    /// This number to a power, modulo any `modulus`, as [`limbs::pow_mod_with`]. **It is not constant-time.**
    ///
    /// # Errors
    /// If the modulus is zero, or memory runs out.
    pub fn pow_mod_with(&self, exponent: &Self, modulus: &Self, cx: &Context) -> Result<Self> {
        let modulus = modulus.limbs();
        Self::build(modulus.len(), |r| limbs::pow_mod_with(r, self.limbs(), exponent.limbs(), modulus, cx))
    }

    /// The square root, rounded down.
    #[must_use]
    pub fn sqrt(&self) -> Self {
        self.sqrt_rem().0
    }

    /// The square root, rounded down, and what its square leaves.
    pub fn sqrt_rem(&self) -> (Self, Self) {
        self.sqrt_rem_with(Context::global()).or_panic()
    }

    /// [`Natural::sqrt_rem`], in the time of a few products.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn sqrt_rem_with(&self, cx: &Context) -> Result<(Self, Self)> {
        let a = self.limbs();
        Self::build_with(a.len().div_ceil(2), |s| Self::build(a.len() / 2 + 1, |r| limbs::sqrt_rem_with(s, r, a, cx)))
    }

    /// The root of this degree, rounded down.
    ///
    /// # Panics
    /// If the degree is 0.
    #[must_use]
    #[track_caller]
    pub fn nth_root(&self, degree: u32) -> Self {
        self.nth_root_with(degree, Context::global()).or_panic()
    }

    /// The root of this degree, rounded down, by Newton's method from the root of the upper bits.
    ///
    /// # Errors
    /// If the degree is 0, or memory runs out.
    pub fn nth_root_with(&self, degree: u32, cx: &Context) -> Result<Self> {
        let n = u64::from(degree);
        match degree {
            0 => return Err(Error::new(ErrorKind::InvalidArgument, "there is no root of degree 0")),
            2 => return Ok(self.sqrt_rem_with(cx)?.0),
            _ if degree == 1 || self.is_zero() => return Ok(self.clone()),
            _ if self.bits() <= n => return Ok(Self::ONE),
            _ => {}
        }
        // A start that is no lower than the answer. The margin on the float is far above its rounding errors.
        let root_bits = self.bits().div_ceil(n);
        let mut root = if root_bits <= 32 {
            Self::from(((self.log2() / n as f64).exp2() * (1.0 + 1e-12)) as u64)
        } else {
            let dropped = root_bits / 2;
            (self.shifted_right(dropped * n).nth_root_with(degree, cx)? + 1u32).try_shl(dropped)?
        };
        // A step from above never passes the answer, and goes down until it is there.
        loop {
            let cofactor = self.div_rem_with(&root.pow_with(n - 1, cx)?, cx)?.0;
            if cofactor >= root {
                return Ok(root);
            }
            root = (root * (n - 1) + cofactor) / n;
        }
    }

    /// n!
    ///
    /// # Panics
    /// Where [`Natural::factorial_with`] gives an error.
    #[track_caller]
    pub fn factorial(n: u64) -> Self {
        Self::factorial_with(n, Context::global()).or_panic()
    }

    /// n!, in about the time of a product tree of its size.
    ///
    /// # Errors
    /// At once if the result is above the size limit; or if memory runs out.
    pub fn factorial_with(n: u64, cx: &Context) -> Result<Self> {
        limbs::factorial_with(n, cx).map(Self::from_limbs)
    }

    /// The product of many factors by a balanced tree: the checked twin of [`Iterator::product`].
    ///
    /// # Errors
    /// If the result is above the size limit, or memory runs out.
    pub fn product_with(factors: &[impl Borrow<Self>], cx: &Context) -> Result<Self> {
        let factors: Vec<_> = factors.iter().map(|factor| factor.borrow().limbs()).collect();
        limbs::product_with(&factors, cx).map(Self::from_limbs)
    }
}
