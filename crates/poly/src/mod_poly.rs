//! A polynomial modulo a word, as a value.

use std::fmt;

use sunder_core::{Context, Error, ErrorKind, OrPanic, Result, memory, power};
use sunder_modular::Modulus;

use crate::{
    PointValues, Points,
    modular::{
        self,
        ring::{Ring, trimmed},
    },
    operators::operators,
    product_len,
};

/// A polynomial modulo any word from 2 to 2^64 - 1, by its coefficients.
///
/// Operators and plain methods use the default context. They panic if memory runs out, and operators also if the moduli
/// differ; each has a checked twin that ends in `_with`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ModPoly {
    /// Reduced, and with no leading zero.
    coefficients: Vec<u64>,
    modulus: Modulus,
}

impl ModPoly {
    /// The polynomial with these `coefficients`, from the constant term up.
    ///
    /// # Errors
    /// Names the first coefficient that is not below the modulus.
    pub fn new(coefficients: impl Into<Vec<u64>>, modulus: Modulus) -> Result<Self> {
        let coefficients = coefficients.into();
        Ring::new(modulus, Context::global()).check("coefficient", &coefficients)?;
        Ok(Self::from_reduced(coefficients, modulus))
    }

    /// The polynomial with the residues of these `coefficients`, from the constant term up.
    pub fn from_signed(coefficients: &[i64], modulus: Modulus) -> Self {
        Self::from_reduced(
            coefficients.iter().map(|&coefficient| modulus.reduce_signed(coefficient)).collect(),
            modulus,
        )
    }

    fn from_reduced(mut coefficients: Vec<u64>, modulus: Modulus) -> Self {
        coefficients.truncate(trimmed(&coefficients).len());
        Self { coefficients, modulus }
    }

    /// The polynomial whose `len` coefficients `fill` writes.
    pub(crate) fn filled(len: usize, modulus: Modulus, fill: impl FnOnce(&mut [u64]) -> Result<()>) -> Result<Self> {
        let mut coefficients = memory::zeroed_vec(len)?;
        fill(&mut coefficients)?;
        Ok(Self::from_reduced(coefficients, modulus))
    }

    /// The coefficients from the constant term up to the last that is not zero.
    pub fn coefficients(&self) -> &[u64] {
        &self.coefficients
    }

    /// Gives up the [`ModPoly::coefficients`].
    pub fn into_coefficients(self) -> Vec<u64> {
        self.coefficients
    }

    /// The modulus.
    pub fn modulus(&self) -> Modulus {
        self.modulus
    }

    /// The degree, which the zero polynomial lacks.
    pub fn degree(&self) -> Option<usize> {
        self.coefficients.len().checked_sub(1)
    }

    /// The modulus and both lists of coefficients, if `other` has the same modulus.
    fn paired<'a>(&'a self, other: &'a Self) -> Result<(&'a [u64], &'a [u64], Modulus)> {
        check_moduli(self.modulus, other.modulus)?;
        Ok((&self.coefficients, &other.coefficients, self.modulus))
    }

    /// The sum, in Θ(n).
    ///
    /// # Errors
    /// If the moduli differ, or memory runs out.
    pub fn add_with(&self, other: &Self, cx: &Context) -> Result<Self> {
        let (a, b, modulus) = self.paired(other)?;
        Self::filled(a.len().max(b.len()), modulus, |r| modular::add_with(r, a, b, modulus, cx))
    }

    /// The difference, in Θ(n).
    ///
    /// # Errors
    /// If the moduli differ, or memory runs out.
    pub fn sub_with(&self, other: &Self, cx: &Context) -> Result<Self> {
        let (a, b, modulus) = self.paired(other)?;
        Self::filled(a.len().max(b.len()), modulus, |r| modular::sub_with(r, a, b, modulus, cx))
    }

    /// The product, in Θ(n log n).
    ///
    /// # Errors
    /// If the moduli differ, or memory runs out.
    pub fn mul_with(&self, other: &Self, cx: &Context) -> Result<Self> {
        let (a, b, modulus) = self.paired(other)?;
        Self::filled(product_len(a.len(), b.len()), modulus, |r| modular::mul_with(r, a, b, modulus, cx))
    }

    /// The square, at about two thirds of the cost of a product. It is the same as `self * self`.
    #[track_caller]
    pub fn square(&self) -> Self {
        self * self
    }

    /// The power, with 0^0 = 1, by repeated squaring: Θ(n log n) for a result of n terms.
    #[track_caller]
    pub fn pow(&self, exponent: u64) -> Self {
        self.pow_with(exponent, Context::global()).or_panic()
    }

    /// [`ModPoly::pow`] under `cx`.
    ///
    /// # Errors
    /// If memory runs out; at once, if there is none for the degree times the exponent.
    pub fn pow_with(&self, exponent: u64, cx: &Context) -> Result<Self> {
        let degree = self.degree().unwrap_or(0) as u128 * u128::from(exponent);
        let too_large = |_| Error::new(ErrorKind::TooLarge, format!("a power of degree {degree} is too large"));
        std::hint::black_box(memory::vec_with_capacity::<u64>(degree.try_into().map_err(too_large)?)?);
        let power = power::try_iterative(self, exponent, |a, b| a.mul_with(b, cx))?;
        Ok(power.unwrap_or_else(|| Self::from_reduced(vec![1], self.modulus)))
    }

    /// The quotient and the remainder, whose degree is below the divisor's, in Θ(n log n).
    ///
    /// # Errors
    /// If the moduli differ, `divisor` is zero, its leading coefficient has no inverse, or memory runs out.
    pub fn div_rem(&self, divisor: &Self) -> Result<(Self, Self)> {
        self.div_rem_with(divisor, Context::global())
    }

    /// [`ModPoly::div_rem`] under `cx`.
    ///
    /// # Errors
    /// As [`ModPoly::div_rem`].
    pub fn div_rem_with(&self, divisor: &Self, cx: &Context) -> Result<(Self, Self)> {
        let (a, b, modulus) = self.paired(divisor)?;
        let mut r = memory::zeroed_vec(b.len().saturating_sub(1))?;
        let len = (a.len() + 1).saturating_sub(b.len());
        let quotient = Self::filled(len, modulus, |q| modular::div_rem_with(q, &mut r, a, b, modulus, cx))?;
        Ok((quotient, Self::from_reduced(r, modulus)))
    }

    /// The polynomial whose product with this one is 1 modulo x^`terms`, in Θ(n log n).
    ///
    /// # Errors
    /// If the constant term has no inverse, or memory runs out.
    pub fn series_inverse(&self, terms: usize) -> Result<Self> {
        self.series_inverse_with(terms, Context::global())
    }

    /// [`ModPoly::series_inverse`] under `cx`.
    ///
    /// # Errors
    /// As [`ModPoly::series_inverse`].
    pub fn series_inverse_with(&self, terms: usize, cx: &Context) -> Result<Self> {
        Self::filled(terms, self.modulus, |r| modular::series_inverse_with(r, &self.coefficients, self.modulus, cx))
    }

    /// The derivative, in Θ(n).
    #[track_caller]
    pub fn derivative(&self) -> Self {
        self.derivative_with(Context::global()).or_panic()
    }

    /// [`ModPoly::derivative`] under `cx`.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn derivative_with(&self, cx: &Context) -> Result<Self> {
        let len = self.degree().unwrap_or(0);
        Self::filled(len, self.modulus, |r| modular::derivative_with(r, &self.coefficients, self.modulus, cx))
    }

    /// The value at the residue of `x`, by Horner's rule: Θ(n).
    #[track_caller]
    pub fn evaluate(&self, x: u64) -> u64 {
        let (mut value, point) = ([0], [self.modulus.reduce(x)]);
        modular::evaluate_with(&mut value, &self.coefficients, &point, self.modulus, Context::global()).or_panic();
        value[0]
    }

    /// The values at `points`: Θ(n log n) at roots of unity, and Θ(n log² n) at any others.
    ///
    /// # Errors
    /// If the moduli differ, or memory runs out.
    pub fn values_at(&self, points: &Points) -> Result<PointValues> {
        self.values_at_with(points, Context::global())
    }

    /// [`ModPoly::values_at`] under `cx`.
    ///
    /// # Errors
    /// As [`ModPoly::values_at`].
    pub fn values_at_with(&self, points: &Points, cx: &Context) -> Result<PointValues> {
        check_moduli(self.modulus, points.modulus())?;
        PointValues::of(&self.coefficients, points, cx)
    }
}

fn check_moduli(a: Modulus, b: Modulus) -> Result<()> {
    if a == b { Ok(()) } else { Err(Error::new(ErrorKind::InvalidArgument, format!("the moduli {a} and {b} differ"))) }
}

operators!(ModPoly);

impl std::ops::Neg for &ModPoly {
    type Output = ModPoly;

    fn neg(self) -> ModPoly {
        -self.clone()
    }
}

impl std::ops::Neg for ModPoly {
    type Output = ModPoly;

    fn neg(mut self) -> ModPoly {
        self.coefficients.iter_mut().for_each(|coefficient| *coefficient = self.modulus.neg(*coefficient));
        self
    }
}

/// As `3x^2 + x + 5`, without the modulus.
impl fmt::Display for ModPoly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(degree) = self.degree() else { return f.write_str("0") };
        for (power, &coefficient) in self.coefficients.iter().enumerate().rev().filter(|&(_, &c)| c != 0) {
            f.write_str(if power == degree { "" } else { " + " })?;
            if coefficient != 1 || power == 0 {
                write!(f, "{coefficient}")?;
            }
            match power {
                0 => {}
                1 => f.write_str("x")?,
                _ => write!(f, "x^{power}")?,
            }
        }
        Ok(())
    }
}
