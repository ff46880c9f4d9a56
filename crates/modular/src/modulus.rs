//! Arithmetic modulo any word from 2 to 2^64 - 1.
//!
//! A remainder costs two multiplications and no division: the modulus is shifted until its top bit is set, and its
//! reciprocal gives a quotient that is off by at most one (Möller and Granlund's division by an invariant integer).

use std::{fmt, hint::select_unpredictable};

use sunder_core::{Error, ErrorKind, Result, power};

/// A modulus chosen at run time, with what makes remainders fast.
///
/// Residues are plain `u64` below the modulus. The methods that take residues do not check that: one that is not
/// reduced gives an unspecified value.
///
/// ```
/// let modulus = sunder_modular::Modulus::new(1_000_000_007)?;
/// assert_eq!(modulus.mul(modulus.inverse(3)?, 6), 2);
/// assert_eq!(modulus.pow(2, 1_000_000_006), 1);
/// # Ok::<(), sunder_modular::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Modulus {
    value: u64,
    /// How far `value` is from having its top bit set.
    shift: u32,
    /// floor((2^128 - 1) / (value << shift)) - 2^64.
    reciprocal: u64,
}

impl Modulus {
    /// Prepares `value`, at the cost of one division.
    ///
    /// # Errors
    /// If `value` is below 2.
    #[inline]
    pub fn new(value: u64) -> Result<Self> {
        match value {
            0 => Err(Error::new(ErrorKind::DivisionByZero, "the modulus 0 is below 2")),
            1 => Err(Error::new(ErrorKind::InvalidArgument, "the modulus 1 is below 2")),
            _ => Ok(Self::constant(value)),
        }
    }

    /// [`Modulus::new`] for constants.
    ///
    /// # Panics
    /// If `value` is below 2.
    #[inline]
    pub const fn constant(value: u64) -> Self {
        assert!(value >= 2, "a modulus must be at least 2");
        let shift = value.leading_zeros();
        let normal = value << shift;
        // The numerator already lacks 2^64 · normal, so the quotient fits a word.
        let reciprocal = (((!normal as u128) << 64 | u64::MAX as u128) / normal as u128) as u64;
        Self { value, shift, reciprocal }
    }

    /// The modulus as a number.
    #[inline]
    pub const fn value(self) -> u64 {
        self.value
    }

    /// a + b.
    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.value.wrapping_sub(b))
    }

    /// a - b.
    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        select_unpredictable(borrow, difference.wrapping_add(self.value), difference)
    }

    /// -a.
    #[inline]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// a · b. Only `a` needs to be reduced.
    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.shifted_remainder(u128::from(a << self.shift) * u128::from(b)) >> self.shift
    }

    /// a · b + c.
    #[inline]
    pub fn mul_add(self, a: u64, b: u64, c: u64) -> u64 {
        self.shifted_remainder(u128::from(a << self.shift) * u128::from(b) + u128::from(c << self.shift)) >> self.shift
    }

    /// The residue of any word.
    #[inline]
    pub fn reduce(self, x: u64) -> u64 {
        self.reduce_pair(0, x)
    }

    /// The residue, from 0 up, of any signed word.
    #[inline]
    pub fn reduce_signed(self, x: i64) -> u64 {
        let magnitude = self.reduce(x.unsigned_abs());
        select_unpredictable(x < 0, self.neg(magnitude), magnitude)
    }

    /// The residue of any double word.
    #[inline]
    pub fn reduce_128(self, x: u128) -> u64 {
        let high = (x >> 64) as u64;
        self.reduce_pair(if high < self.value { high } else { self.reduce(high) }, x as u64)
    }

    /// The residue of `high` · 2^128 + `low`, as a long sum of products leaves it.
    #[doc(hidden)]
    #[inline]
    pub fn reduce_192(self, high: u64, low: u128) -> u64 {
        self.reduce_pair(self.reduce_128(u128::from(high) << 64 | low >> 64), low as u64)
    }

    /// The residue of `high` · 2^64 + `low`, where `high` is reduced: a single step.
    #[doc(hidden)]
    #[inline]
    pub fn reduce_pair(self, high: u64, low: u64) -> u64 {
        self.shifted_remainder((u128::from(high) << 64 | u128::from(low)) << (self.shift & 63)) >> self.shift
    }

    /// `x` modulo the shifted modulus, which the high word of `x` must be below.
    #[inline]
    fn shifted_remainder(self, x: u128) -> u64 {
        let normal = self.value << self.shift;
        let estimate = ((x >> 64) * u128::from(self.reciprocal)).wrapping_add(x);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (x as u64).wrapping_sub(quotient.wrapping_mul(normal));
        let rest = select_unpredictable(rest > estimate as u64, rest.wrapping_add(normal), rest);
        rest.min(rest.wrapping_sub(normal))
    }

    /// `base` to the power `exponent`, with 0^0 = 1, in at most 2 log2(exponent) products.
    pub fn pow(self, base: u64, exponent: u64) -> u64 {
        power::iterative(&base, exponent, |&a, &b| self.mul(a, b)).unwrap_or(1)
    }

    /// The residue whose product with `a` is 1, by Euclid's algorithm.
    ///
    /// # Errors
    /// If `a` and the modulus have a common factor.
    pub fn inverse(self, a: u64) -> Result<u64> {
        // The cofactors of `a` alternate in sign, so their magnitudes only grow, up to the modulus.
        let (mut previous, mut current) = ((self.value, 0u64), (a, 1u64));
        let mut previous_is_negative = true;
        while current.0 != 0 {
            let quotient = previous.0 / current.0;
            (previous, current) = (current, (previous.0 % current.0, previous.1 + quotient * current.1));
            previous_is_negative = !previous_is_negative;
        }
        match previous {
            (1, cofactor) => Ok(if previous_is_negative { self.value - cofactor } else { cofactor }),
            _ => Err(Error::new(ErrorKind::NotInvertible, format!("{a} has no inverse modulo {self}"))),
        }
    }

    /// Whether the modulus is prime, by a Miller-Rabin test whose twelve bases no composite word passes.
    pub fn is_prime(self) -> bool {
        const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
        let minus_one = self.value - 1;
        let twos = minus_one.trailing_zeros();
        let passes = |base| {
            let odd_power = self.pow(self.reduce(base), minus_one >> twos);
            let squares = std::iter::successors(Some(odd_power), |&x| Some(self.mul(x, x)));
            odd_power == 1 || squares.take(twos as usize).any(|x| x == minus_one)
        };
        BASES.contains(&self.value) || BASES.into_iter().all(passes)
    }
}

impl fmt::Display for Modulus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

impl fmt::Debug for Modulus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Modulus({})", self.value)
    }
}
