//! Exact products of polynomials with `i64` coefficients: never rounded, and never wrapped.
//!
//! A coefficient of the product is a sum of fewer than 2^64 terms of at most 2^126, so three words always hold it. The
//! caller picks the type of the result, and one that is too narrow gives an error.
//!
//! ```
//! use sunder_poly::exact;
//!
//! assert_eq!(exact::mul::<i64>(&[1, -1], &[1, 1])?, [1, 0, -1]);
//! assert!(exact::mul::<i64>(&[2], &[1 << 62]).is_err());
//! assert_eq!(exact::mul::<i128>(&[2], &[1 << 62])?, [1 << 63]);
//! # Ok::<(), sunder_poly::Error>(())
//! ```

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use sunder_core::{Context, Error, ErrorKind, Result, Scratch, cutoffs::poly, memory};
use sunder_modular::ntt;

use crate::{
    modular::ring::PRODUCTS_PER_TERM,
    shape::{check_len, diagonal, product_len},
};

/// A signed integer of 192 bits, which holds any coefficient of a product.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Wide(Words);

pub(crate) type Words = [u64; 3];

impl Wide {
    /// Its words in two's complement, the least first.
    pub const fn to_words(self) -> [u64; 3] {
        self.0
    }
}

/// A type for the coefficients of a product: `i64`, `i128`, [`Wide`], or with the `bigint` feature `Integer`.
pub trait Coefficient: sealed::Sealed + Default + Send {}

pub(crate) mod sealed {
    pub trait Sealed: Sized {
        /// The same number, if the type holds it.
        fn from_wide(wide: super::Words) -> Option<Self>;

        fn holds(wide: super::Words) -> bool {
            Self::from_wide(wide).is_some()
        }
    }
}

impl Coefficient for Wide {}
impl sealed::Sealed for Wide {
    #[inline]
    fn from_wide(wide: Words) -> Option<Self> {
        Some(Self(wide))
    }
}

impl Coefficient for i128 {}
impl sealed::Sealed for i128 {
    #[inline]
    fn from_wide([low, middle, high]: Words) -> Option<Self> {
        (high as i64 == middle as i64 >> 63).then_some(i128::from(middle as i64) << 64 | i128::from(low))
    }
}

impl Coefficient for i64 {}
impl sealed::Sealed for i64 {
    #[inline]
    fn from_wide(wide: Words) -> Option<Self> {
        i128::from_wide(wide)?.try_into().ok()
    }
}

/// The coefficients of a · b, in Θ(n log n).
///
/// # Errors
/// If a coefficient does not fit `T`, or memory runs out.
pub fn mul<T: Coefficient>(a: &[i64], b: &[i64]) -> Result<Vec<T>> {
    let len = product_len(a.len(), b.len());
    let mut product = memory::vec_with_capacity(len)?;
    product.resize_with(len, T::default);
    mul_with(&mut product, a, b, Context::global())?;
    Ok(product)
}

/// Writes a · b to `r`, whose length is [`product_len`]. An error leaves `r` untouched.
///
/// # Errors
/// If `r` has another length, a coefficient does not fit `T`, or memory runs out.
pub fn mul_with<T: Coefficient>(r: &mut [T], a: &[i64], b: &[i64], cx: &Context) -> Result<()> {
    check_len("product", r.len(), product_len(a.len(), b.len()))?;
    let (wide, grain) = (wide_product(a, b, cx)?, cx.cutoff(&poly::THREADS));
    let first_misfit = AtomicUsize::new(usize::MAX);
    cx.for_each(wide.len().div_ceil(grain), |part| {
        if let Some(i) = wide[part * grain..].iter().take(grain).position(|&coefficient| !T::holds(coefficient)) {
            first_misfit.fetch_min(part * grain + i, Relaxed);
        }
    });
    if let at @ ..usize::MAX = first_misfit.into_inner() {
        let message = format!("{} cannot hold the coefficient of the product", std::any::type_name::<T>());
        return Err(Error::new(ErrorKind::Overflow, message).at(at));
    }
    cx.for_each_chunk(r, grain, |part, r| {
        for (coefficient, &wide) in r.iter_mut().zip(&wide[part * grain..]) {
            *coefficient = T::from_wide(wide).expect("each coefficient was found to fit");
        }
    });
    Ok(())
}

fn wide_product(a: &[i64], b: &[i64], cx: &Context) -> Result<Scratch<Words>> {
    let (mut product, shorter) = (Scratch::try_new(product_len(a.len(), b.len()))?, a.len().min(b.len()));
    if shorter >= cx.cutoff(&poly::NTT_EXACT) {
        ntt::mul_i64(&mut product, a, b, cx)?;
        return Ok(product);
    }
    let grain = (cx.cutoff(&poly::THREADS) * PRODUCTS_PER_TERM).div_ceil(shorter.max(1));
    cx.for_each_chunk(&mut product, grain, |part, coefficients| {
        for (coefficient, k) in coefficients.iter_mut().zip(part * grain..) {
            let (x, y) = diagonal(a, b, k);
            *coefficient = dot(x, y);
        }
    });
    Ok(product)
}

/// The sum of the products of `a` forwards with `b` backwards.
fn dot(a: &[i64], b: &[i64]) -> Words {
    let (mut low, mut high) = (0u128, 0i64);
    for (&x, &y) in a.iter().zip(b.iter().rev()) {
        let product = i128::from(x) * i128::from(y);
        let (sum, carry) = low.overflowing_add(product as u128);
        (low, high) = (sum, high + (product >> 127) as i64 + i64::from(carry));
    }
    [low as u64, (low >> 64) as u64, high as u64]
}
