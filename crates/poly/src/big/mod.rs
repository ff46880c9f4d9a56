//! Exact products of polynomials with big-integer coefficients.
//!
//! ```
//! use sunder_poly::big::{self, Integer};
//!
//! let huge = Integer::from(10).pow(40);
//! let product = big::mul(&[huge.clone(), 1.into()], &[huge.clone(), (-1).into()]);
//! assert_eq!(product, [huge.pow(2), 0.into(), (-1).into()]);
//! ```

mod kronecker;
mod slot;

pub use sunder_bigint::Integer;
use sunder_core::{Context, OrPanic, Result, cutoffs::poly, memory};

use crate::{
    exact::{self, Words, sealed::Sealed},
    modular::ring::PRODUCTS_PER_TERM,
    shape::{check_len, diagonal, product_len},
};

impl exact::Coefficient for Integer {}
impl Sealed for Integer {
    fn from_wide(mut wide: Words) -> Option<Self> {
        Some(slot::read(&mut wide, false))
    }

    fn holds(_: Words) -> bool {
        true
    }
}

/// The coefficients of a · b. For n terms of at most w bits, it costs one product of integers of n (2w + log n) bits.
///
/// # Panics
/// If that product is above the limit of big integers, or memory runs out.
#[track_caller]
pub fn mul(a: &[Integer], b: &[Integer]) -> Vec<Integer> {
    let len = product_len(a.len(), b.len());
    let mut product = memory::vec_with_capacity(len).or_panic();
    product.resize_with(len, Integer::default);
    mul_with(&mut product, a, b, Context::global()).or_panic();
    product
}

/// Writes a · b to `r`, whose length is [`product_len`].
///
/// # Errors
/// If `r` has another length, the product is above the limit of big integers, or memory runs out.
pub fn mul_with(r: &mut [Integer], a: &[Integer], b: &[Integer], cx: &Context) -> Result<()> {
    check_len("product", r.len(), product_len(a.len(), b.len()))?;
    if let Some((a, b)) = words(a)?.zip(words(b)?) {
        exact::mul_with(r, &a, &b, cx)
    } else if a.len().min(b.len()) >= cx.cutoff(&poly::KRONECKER) {
        kronecker::mul(r, a, b, cx)
    } else {
        schoolbook(r, 0, a, b, cx)
    }
}

/// The coefficients as `i64`, if they all fit.
fn words(a: &[Integer]) -> Result<Option<Vec<i64>>> {
    let mut words = memory::vec_with_capacity(a.len())?;
    words.extend(a.iter().map_while(|coefficient| i64::try_from(coefficient).ok()));
    Ok((words.len() == a.len()).then_some(words))
}

/// Writes the coefficients from `skip` on.
fn schoolbook(r: &mut [Integer], skip: usize, a: &[Integer], b: &[Integer], cx: &Context) -> Result<()> {
    if r.len() * PRODUCTS_PER_TERM >= cx.cutoff(&poly::THREADS) {
        let (low, high) = r.split_at_mut(r.len() / 2);
        let middle = skip + low.len();
        let (low, high) = cx.join(|| schoolbook(low, skip, a, b, cx), || schoolbook(high, middle, a, b, cx));
        return low.and(high);
    }
    for (coefficient, k) in r.iter_mut().zip(skip..) {
        let (x, y) = diagonal(a, b, k);
        *coefficient = x.iter().zip(y.iter().rev()).map(|(x, y)| x.mul_with(y, cx)).sum::<Result<Integer>>()?;
    }
    Ok(())
}
