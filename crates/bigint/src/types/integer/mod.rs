//! The signed type: a sign and a magnitude.

mod arithmetic;
mod bits;

use std::cmp::Ordering;

use crate::Natural;

/// A signed integer whose magnitude is a [`Natural`].
///
/// Operators take values, references, naturals and primitives, and behave as those of `i64` do: `/` and `%` round
/// towards zero, `>>` rounds down, and bit operations see the two's complement. They and the plain methods use
/// [`Context::global`](crate::Context::global), and panic where the method ending in `_with` gives an error.
///
/// ```
/// use sunder_bigint::Integer;
///
/// let x: Integer = "-123456789012345678901234567890".parse()?;
/// assert_eq!(&x % 1000, Integer::new(-890));
/// assert_eq!(x.rem_euclid(&1000.into()), Integer::new(110));
/// # Ok::<(), sunder_bigint::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Integer {
    /// Never set for 0.
    negative: bool,
    magnitude: Natural,
}

impl Integer {
    /// The number 0.
    pub const ZERO: Self = Self::new(0);
    /// The number 1.
    pub const ONE: Self = Self::new(1);

    /// A number from a primitive, also in a constant.
    #[inline]
    pub const fn new(value: i128) -> Self {
        Self { negative: value < 0, magnitude: Natural::new(value.unsigned_abs()) }
    }

    /// The magnitude, negated if `negative`.
    #[inline]
    pub fn signed(negative: bool, magnitude: Natural) -> Self {
        Self { negative: negative && !magnitude.is_zero(), magnitude }
    }

    /// The absolute value, without a copy.
    #[inline]
    pub fn magnitude(&self) -> &Natural {
        &self.magnitude
    }

    /// The absolute value, without a copy.
    #[inline]
    pub fn into_magnitude(self) -> Natural {
        self.magnitude
    }

    /// The absolute value.
    #[must_use]
    pub fn abs(&self) -> Self {
        self.magnitude.clone().into()
    }

    /// -1, 0 or 1.
    #[must_use]
    pub fn signum(&self) -> Self {
        Self::signed(self.negative, Natural::from(!self.is_zero()))
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.magnitude.is_zero()
    }

    /// Whether this is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        self.negative
    }

    /// Whether this is above 0.
    #[inline]
    pub fn is_positive(&self) -> bool {
        !self.negative && !self.is_zero()
    }
}

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.negative, other.negative) {
            (false, false) => self.magnitude.cmp(&other.magnitude),
            (true, true) => other.magnitude.cmp(&self.magnitude),
            _ => other.negative.cmp(&self.negative),
        }
    }
}

impl PartialOrd for Integer {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
