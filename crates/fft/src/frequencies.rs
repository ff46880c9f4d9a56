//! The frequency of each entry of a spectrum, and the order that puts frequency 0 in the middle.

use sunder_core::Result;

use crate::{Float, Spec, launch::check_len};

/// The frequencies of a transform of `len` samples `spacing` apart: those from 0 upwards, then the negative ones.
///
/// ```
/// assert_eq!(sunder_fft::fftfreq(4, 0.5), [0.0, 0.5, -1.0, -0.5]);
/// ```
pub fn fftfreq<T: Float>(len: usize, spacing: T) -> Vec<T> {
    let cycles = |k| if k < len.div_ceil(2) { k as f64 } else { -((len - k) as f64) };
    (0..len).map(|k| frequency(cycles(k), len, spacing)).collect()
}

/// The `len / 2 + 1` frequencies of a real transform of `len` samples `spacing` apart.
pub fn rfftfreq<T: Float>(len: usize, spacing: T) -> Vec<T> {
    (0..=len / 2).map(|k| frequency(k as f64, len.max(1), spacing)).collect()
}

fn frequency<T: Float>(cycles: f64, len: usize, spacing: T) -> T {
    T::of(cycles) / (T::of(len as f64) * spacing)
}

/// Moves frequency 0 to the middle, so that the frequencies rise.
pub fn fftshift<E>(spectrum: &mut [E]) {
    spectrum.rotate_right(spectrum.len() / 2);
}

/// Undoes [`fftshift`], from which it differs at odd lengths.
pub fn ifftshift<E>(spectrum: &mut [E]) {
    spectrum.rotate_left(spectrum.len() / 2);
}

/// [`fftshift`] along each transformed axis of a shape or a [`Spec`].
///
/// # Errors
/// If the length or an axis does not fit the shape.
pub fn fftshift_axes<E>(spectrum: &mut [E], spec: impl Into<Spec>) -> Result<()> {
    rotate_axes(spectrum, &spec.into(), <[E]>::rotate_right)
}

/// [`ifftshift`] along each transformed axis of a shape or a [`Spec`].
///
/// # Errors
/// If the length or an axis does not fit the shape.
pub fn ifftshift_axes<E>(spectrum: &mut [E], spec: impl Into<Spec>) -> Result<()> {
    rotate_axes(spectrum, &spec.into(), <[E]>::rotate_left)
}

fn rotate_axes<E>(values: &mut [E], spec: &Spec, rotate: fn(&mut [E], usize)) -> Result<()> {
    let axes = spec.checked_axes()?;
    check_len("spectrum", values.len(), axes.iter().map(|axis| axis.len).product())?;
    let mut slice = 1;
    for axis in axes.iter().rev().filter(|axis| axis.len > 0) {
        if axis.transformed {
            values.chunks_exact_mut(axis.len * slice).for_each(|stack| rotate(stack, axis.len / 2 * slice));
        }
        slice *= axis.len;
    }
    Ok(())
}
