//! Polynomials with real or complex coefficients, through the FFT.
//!
//! The roots of unity of order n are w^k with w = e^(-2πi/n), as in the forward transform. In that form a sum or a
//! product of polynomials is the sum or the product of their values, one by one.
//!
//! ```
//! use sunder_poly::float;
//!
//! assert_eq!(float::mul(&[1.0, 2.0], &[3.0, 4.0]), [3.0, 10.0, 8.0]);
//!
//! let values = float::evaluate_at_roots(&[1.0, 2.0], 4);
//! let squares: Vec<_> = values.iter().map(|value| value * value).collect();
//! assert_eq!(float::interpolate_at_roots::<f64>(&squares), [1.0, 4.0, 4.0, 0.0]);
//! ```

use std::ops::{Add, Mul};

use sunder_core::{Context, Error, ErrorKind, OrPanic, Result, Scratch, cutoffs::poly, memory};
pub use sunder_fft::Complex;
use sunder_fft::{Float, Mode, Sample};

use crate::shape::{check_len, product_len};

/// `f32`, `f64`, or a [`Complex`] of either.
pub trait Coefficient: Sample + Add<Output = Self> + Mul<Output = Self> {
    /// The type of a real or an imaginary part.
    type Real: Float;

    #[doc(hidden)]
    fn to_complex(self) -> Complex<Self::Real>;
    #[doc(hidden)]
    fn from_complex(value: Complex<Self::Real>) -> Self;
}

macro_rules! coefficients {
    ($($real:ty),+) => {$(
        impl Coefficient for $real {
            type Real = $real;

            #[inline]
            fn to_complex(self) -> Complex<$real> {
                self.into()
            }

            #[inline]
            fn from_complex(value: Complex<$real>) -> Self {
                value.re
            }
        }

        impl Coefficient for Complex<$real> {
            type Real = $real;

            #[inline]
            fn to_complex(self) -> Self {
                self
            }

            #[inline]
            fn from_complex(value: Self) -> Self {
                value
            }
        }
    )+};
}

coefficients!(f32, f64);

/// The coefficients of a · b, in Θ(n log n).
///
/// Past a few dozen terms the error of each is relative to the norms of the factors, not to its own size, and one NaN
/// can spoil them all. `sunder_fft::convolve_by` has a direct method without either flaw.
///
/// # Panics
/// If memory runs out.
#[track_caller]
pub fn mul<T: Coefficient>(a: &[T], b: &[T]) -> Vec<T> {
    sunder_fft::convolve(a, b, Mode::Full)
}

/// Writes a · b to `r`, whose length is [`product_len`].
///
/// # Errors
/// If `r` has another length, or memory runs out.
pub fn mul_with<T: Coefficient>(r: &mut [T], a: &[T], b: &[T], cx: &Context) -> Result<()> {
    check_len("product", r.len(), product_len(a.len(), b.len()))?;
    sunder_fft::convolve_with(r, a, b, Mode::Full, cx)
}

/// The value of `a` at `x`, by Horner's rule: Θ(n).
pub fn evaluate<T: Coefficient>(a: &[T], x: T) -> T {
    a.iter().rev().copied().reduce(|value, coefficient| value * x + coefficient).unwrap_or_else(T::zero)
}

/// The values of `a`, of any length, at the `order` roots of unity, in Θ(n log n).
///
/// # Panics
/// If `order` is 0, or memory runs out.
#[track_caller]
pub fn evaluate_at_roots<T: Coefficient>(a: &[T], order: usize) -> Vec<Complex<T::Real>> {
    let mut values = memory::zeroed_vec(order).or_panic();
    evaluate_at_roots_with(&mut values, a, Context::global()).or_panic();
    values
}

/// Writes the values of `a` at as many roots of unity as `values` holds.
///
/// # Errors
/// If `values` is empty, or memory runs out.
pub fn evaluate_at_roots_with<T: Coefficient>(values: &mut [Complex<T::Real>], a: &[T], cx: &Context) -> Result<()> {
    let order = check_order(values.len())?;
    tabulate(values, cx, |i| {
        a.iter().skip(i).step_by(order).copied().reduce(T::add).unwrap_or_else(T::zero).to_complex()
    });
    sunder_fft::fft_with(values, cx)
}

/// The n coefficients of the polynomial with these n `values` at the roots of unity, in Θ(n log n).
///
/// A real `T` takes their real parts.
///
/// # Panics
/// If `values` is empty, or memory runs out.
#[track_caller]
pub fn interpolate_at_roots<T: Coefficient>(values: &[Complex<T::Real>]) -> Vec<T> {
    let mut coefficients = memory::zeroed_vec(values.len()).or_panic();
    interpolate_at_roots_with(&mut coefficients, values, Context::global()).or_panic();
    coefficients
}

/// [`interpolate_at_roots`] under `cx`, into `r`.
///
/// # Errors
/// If the lengths differ or are 0, or memory runs out.
pub fn interpolate_at_roots_with<T: Coefficient>(r: &mut [T], values: &[Complex<T::Real>], cx: &Context) -> Result<()> {
    check_len("coefficients", r.len(), check_order(values.len())?)?;
    let mut coefficients = Scratch::try_new(values.len())?;
    tabulate(&mut coefficients, cx, |k| values[k]);
    sunder_fft::ifft_with(&mut coefficients, cx)?;
    tabulate(r, cx, |i| T::from_complex(coefficients[i]));
    Ok(())
}

fn check_order(order: usize) -> Result<usize> {
    if order > 0 {
        Ok(order)
    } else {
        Err(Error::new(ErrorKind::InvalidArgument, "there are no roots of unity of order 0"))
    }
}

fn tabulate<T: Send>(r: &mut [T], cx: &Context, value: impl Fn(usize) -> T + Sync) {
    let grain = cx.cutoff(&poly::THREADS);
    cx.for_each_chunk(r, grain, |part, r| r.iter_mut().zip(part * grain..).for_each(|(entry, i)| *entry = value(i)));
}
