//! Powers of a square matrix by repeated squaring.

use std::rc::Rc;

use num_traits::{One, Zero};
use sunder_core::{Context, Error, ErrorKind, OrPanic, Result, power};
use sunder_modular::Modulus;

use crate::{Matrix, MatrixView, MatrixViewMut, Ring, exact::check_reduced, mul_mod_with, mul_with};

/// `base` to the power `exponent`, in at most 2 log2(exponent) calls of [`mul`](crate::mul).
///
/// ```
/// use sunder_matrix::{Matrix, pow};
///
/// let fibonacci = Matrix::from([[1i64, 1], [1, 0]]);
/// assert_eq!(pow(fibonacci.view(), 90)[(0, 1)], 2_880_067_194_370_816_120);
/// ```
///
/// # Panics
/// If `base` is not square, or memory cannot be allocated.
#[track_caller]
pub fn pow<T: Ring>(base: MatrixView<'_, T>, exponent: u64) -> Matrix<T> {
    pow_with(base, exponent, Context::global()).or_panic()
}

/// [`pow`] under a context.
///
/// # Errors
/// If `base` is not square, or memory cannot be allocated.
pub fn pow_with<T: Ring>(base: MatrixView<'_, T>, exponent: u64, cx: &Context) -> Result<Matrix<T>> {
    by_squaring(base, exponent, |c, a, b| mul_with(c, a, b, cx))
}

/// `base` to the power `exponent` modulo `modulus`, in at most 2 log2(exponent) calls of [`mul_mod`](crate::mul_mod).
///
/// ```
/// use sunder_matrix::{Matrix, Modulus, pow_mod};
///
/// let fibonacci = Matrix::from([[1, 1], [1, 0]]);
/// assert_eq!(pow_mod(fibonacci.view(), 90, Modulus::constant(1000))[(0, 1)], 120);
/// ```
///
/// # Panics
/// Where [`pow_mod_with`] returns an error.
#[track_caller]
pub fn pow_mod(base: MatrixView<'_, u64>, exponent: u64, modulus: Modulus) -> Matrix<u64> {
    pow_mod_with(base, exponent, modulus, Context::global()).or_panic()
}

/// [`pow_mod`] under a context.
///
/// # Errors
/// If `base` is not square, an entry is not below the modulus, or memory cannot be allocated.
pub fn pow_mod_with(base: MatrixView<'_, u64>, exponent: u64, modulus: Modulus, cx: &Context) -> Result<Matrix<u64>> {
    check_reduced(base, modulus, cx)?;
    by_squaring(base, exponent, |c, a, b| mul_mod_with(c, a, b, modulus, cx))
}

fn by_squaring<T: Clone + Zero + One>(
    base: MatrixView<'_, T>,
    exponent: u64,
    multiply: impl Fn(MatrixViewMut<'_, T>, MatrixView<'_, T>, MatrixView<'_, T>) -> Result<()>,
) -> Result<Matrix<T>> {
    let (rows, cols) = base.shape();
    if rows != cols {
        return Err(Error::new(ErrorKind::Shape, format!("a {rows}x{cols} matrix is not square, so it has no powers")));
    }
    // Shared, so that the loop's copy of the base allocates nothing.
    let base = Rc::new(Matrix::try_from_fn(rows, cols, |row, col| base[(row, col)].clone())?);
    let power = power::try_iterative(&base, exponent, |a, b| {
        Matrix::product(a.view(), b.view(), |c| multiply(c, a.view(), b.view())).map(Rc::new)
    })?;
    drop(base);
    power.map_or_else(|| Matrix::try_identity(rows), |power| Ok(Rc::unwrap_or_clone(power)))
}
