//! Medians and quantiles that leave the input alone.

mod bands;
mod counting;
mod method;
mod sample;
mod sift;

use sunder_core::{Context, Error, ErrorKind, Result, memory};

pub use self::method::{Method, Nan, Neighbours, QuantileOptions, Query};
pub(crate) use self::{counting::neighbours_by_counting, sift::neighbours_of_keys};
use crate::{Number, check};

/// The middle value, or the mean of the two middle ones; NaN if any value is. It never overflows.
///
/// It takes O(n). A large input is read once, and a few percent of it are copied.
///
/// ```
/// assert_eq!(sunder_selection::median(&[-85i8, -56])?, -70.5);
/// # Ok::<(), sunder_selection::Error>(())
/// ```
///
/// # Errors
/// If there are no values, or memory runs out.
pub fn median<T: Number>(values: &[T]) -> Result<f64> {
    median_with(values, Nan::Propagate, Context::global())
}

/// [`median`] with a choice of what NaNs do, under a context.
///
/// # Errors
/// If there are no values, or memory runs out.
pub fn median_with<T: Number>(values: &[T], nan: Nan, cx: &Context) -> Result<f64> {
    let (low, high) = medians_with(values, nan, cx)?;
    Ok(T::as_double(low).midpoint(T::as_double(high)))
}

/// The lower of the two middle values, or the middle one; NaN if any value is. O(n).
///
/// # Errors
/// If there are no values, or memory runs out.
pub fn lower_median<T: Number>(values: &[T]) -> Result<T> {
    medians_with(values, Nan::Propagate, Context::global()).map(|(low, _)| low)
}

/// The higher of the two middle values, or the middle one; NaN if any value is. O(n).
///
/// # Errors
/// If there are no values, or memory runs out.
pub fn upper_median<T: Number>(values: &[T]) -> Result<T> {
    medians_with(values, Nan::Propagate, Context::global()).map(|(_, high)| high)
}

/// The [`lower_median`] and the [`upper_median`], with a choice of what NaNs do, under a context.
///
/// # Errors
/// If there are no values, or memory runs out.
pub fn medians_with<T: Number>(values: &[T], nan: Nan, cx: &Context) -> Result<(T, T)> {
    let options = QuantileOptions::new(Method::Midpoint, nan);
    Ok(neighbours(values, &[0.5], options, cx)?[0].values())
}

/// The quantile `q`, from 0 to 1, by linear interpolation; NaN if any value is. O(n).
///
/// # Errors
/// If there are no values, `q` is outside [0, 1], or memory runs out.
pub fn quantile<T: Number>(values: &[T], q: f64) -> Result<f64> {
    let mut out = [0.0];
    quantiles_with(&mut out, values, &[q], QuantileOptions::default(), Context::global()).map(|()| out[0])
}

/// The [`quantile`] at each of m `fractions`, which may come in any order. O(n log m).
///
/// A large input is read once and only narrow bands are copied, unless the fractions are so many that the bands would
/// cover half of it.
///
/// ```
/// assert_eq!(sunder_selection::quantiles(&[40, 10, 30, 20], &[0.0, 0.5, 0.75])?, [10.0, 25.0, 32.5]);
/// # Ok::<(), sunder_selection::Error>(())
/// ```
///
/// # Errors
/// If there are no values, a fraction is outside [0, 1], or memory runs out.
pub fn quantiles<T: Number>(values: &[T], fractions: &[f64]) -> Result<Vec<f64>> {
    let mut out = memory::zeroed_vec(fractions.len())?;
    quantiles_with(&mut out, values, fractions, QuantileOptions::default(), Context::global()).map(|()| out)
}

/// [`quantiles`] into `out`, by any [`Method`] and with a choice of what NaNs do. They rise with the fraction.
///
/// # Errors
/// As [`quantiles`], and if `out` and `fractions` differ in length.
pub fn quantiles_with<T: Number>(
    out: &mut [f64],
    values: &[T],
    fractions: &[f64],
    options: QuantileOptions,
    cx: &Context,
) -> Result<()> {
    check::length("the output", out.len(), fractions.len())?;
    for (quantile, neighbours) in out.iter_mut().zip(neighbours(values, fractions, options, cx)?) {
        let (low, high) = neighbours.values();
        *quantile =
            method::interpolate(T::as_double(low), T::as_double(high), T::gap_between(low, high), neighbours.weight);
    }
    Ok(())
}

/// For each fraction, the two values that [`quantiles_with`] interpolates between, in their own type.
///
/// For the lower, higher and nearest methods both are the quantile itself, exact also where `f64` would round it.
///
/// # Errors
/// As [`quantiles_with`].
pub fn quantile_neighbours_with<T: Number>(
    out: &mut [(T, T)],
    values: &[T],
    fractions: &[f64],
    options: QuantileOptions,
    cx: &Context,
) -> Result<()> {
    check::length("the output", out.len(), fractions.len())?;
    for (pair, neighbours) in out.iter_mut().zip(neighbours(values, fractions, options, cx)?) {
        *pair = neighbours.values();
    }
    Ok(())
}

fn neighbours<T: Number>(
    values: &[T],
    fractions: &[f64],
    options: QuantileOptions,
    cx: &Context,
) -> Result<Vec<Neighbours>> {
    check::not_empty(values.len())?;
    check_fractions(fractions)?;
    if fractions.is_empty() { Ok(Vec::new()) } else { T::neighbours_in(values, Query { fractions, options }, cx) }
}

fn check_fractions(fractions: &[f64]) -> Result<()> {
    let Some(position) = fractions.iter().position(|q| !(0.0..=1.0).contains(q)) else { return Ok(()) };
    Err(Error::new(ErrorKind::InvalidArgument, format!("the quantile {} is outside [0, 1]", fractions[position]))
        .at(position))
}
