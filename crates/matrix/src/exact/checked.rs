//! Integer products that report overflow.
//!
//! The wrapping product is right modulo 2^32 or 2^64. If the entries are too large to rule out overflow, it is compared
//! with the product modulo a few primes: two integers that agree modulo more than their distance are equal.

use bytemuck::Pod;
use sunder_core::{Context, Error, ErrorKind, OrPanic, Result};
use sunder_modular::Modulus;

use super::{Ring, greatest, mul_mod_with, mul_with};
use crate::{Matrix, MatrixView, MatrixViewMut, view::Sides};

/// With the word's own modulus, these exceed any sum of 2^64 products.
const PRIMES: [u64; 3] = [(1 << 63) - 25, (1 << 62) - 57, (1 << 61) - 1];

/// `i32` or `i64`.
pub trait MachineInteger: Ring + Pod + Into<i64> + sealed::Sealed {}

mod sealed {
    pub trait Sealed {}

    impl Sealed for i32 {}
    impl Sealed for i64 {}
}

impl MachineInteger for i32 {}
impl MachineInteger for i64 {}

/// The product `a b`, if all its entries fit the type. Partial sums need not fit.
///
/// It costs what [`mul`](crate::mul) does while k max|a| max|b| fits too, and otherwise up to three modular products
/// more.
///
/// ```
/// use sunder_matrix::{Matrix, checked_mul};
///
/// let a = Matrix::from([[i32::MAX, i32::MAX]]);
/// assert_eq!(checked_mul(a.view(), Matrix::from([[2], [-1]]).view())?, Matrix::from([[i32::MAX]]));
/// assert!(checked_mul(a.view(), Matrix::from([[1], [1]]).view()).is_err());
/// # Ok::<(), sunder_matrix::Error>(())
/// ```
///
/// # Errors
/// As for [`checked_mul_with`].
pub fn checked_mul<T: MachineInteger>(a: MatrixView<'_, T>, b: MatrixView<'_, T>) -> Result<Matrix<T>> {
    Matrix::product(a, b, |c| checked_mul_with(c, a, b, Context::global()))
}

/// [`checked_mul`] into `c`, under a context.
///
/// # Errors
/// If an entry overflows, the shapes do not fit, or memory cannot be allocated. `c` is then untouched.
pub fn checked_mul_with<T: MachineInteger>(
    mut c: MatrixViewMut<'_, T>,
    a: MatrixView<'_, T>,
    b: MatrixView<'_, T>,
    cx: &Context,
) -> Result<()> {
    let Sides { m, n, k } = Sides::of(c.shape(), a.shape(), b.shape())?;
    let word_bits = 8 * size_of::<T>() as u32;
    let [most_a, most_b] = [a, b].map(|factor| greatest(factor, cx, |entry| entry.into().unsigned_abs()));
    let term = u128::from(most_a) * u128::from(most_b);
    if term.saturating_mul(k as u128) < 1 << (word_bits - 1) {
        return mul_with(c, a, b, cx);
    }
    let wrapped = Matrix::product(a, b, |c| mul_with(c, a, b, cx))?;
    // The true and the wrapped entry are both below 2^(distance_bits - 1) in magnitude.
    let distance_bits = (term.ilog2() + k.ilog2() + 3).max(word_bits + 1);
    let mut agreed_bits = word_bits;
    for prime in PRIMES {
        if agreed_bits >= distance_bits {
            break;
        }
        compare_modulo(Modulus::new(prime).or_panic(), &wrapped, a, b, cx)?;
        agreed_bits += prime.ilog2();
    }
    for row in 0..m {
        (0..n).for_each(|col| c[(row, col)] = wrapped[(row, col)]);
    }
    Ok(())
}

fn compare_modulo<T: MachineInteger>(
    modulus: Modulus,
    wrapped: &Matrix<T>,
    a: MatrixView<'_, T>,
    b: MatrixView<'_, T>,
    cx: &Context,
) -> Result<()> {
    let residue = |entry: T| modulus.reduce_signed(entry.into());
    let residues = |of: MatrixView<'_, T>| Matrix::try_from_fn(of.rows(), of.cols(), |i, j| residue(of[(i, j)]));
    let (a, b) = (residues(a)?, residues(b)?);
    let exact = Matrix::product(a.view(), b.view(), |c| mul_mod_with(c, a.view(), b.view(), modulus, cx))?;
    let differs = |(&exact, &wrapped): (&u64, &T)| exact != residue(wrapped);
    let Some(index) = exact.as_slice().iter().zip(wrapped.as_slice()).position(differs) else { return Ok(()) };
    let (row, col, name) = (index / exact.cols(), index % exact.cols(), std::any::type_name::<T>());
    Err(Error::new(ErrorKind::Overflow, format!("entry ({row}, {col}) of the product does not fit an {name}")))
}
