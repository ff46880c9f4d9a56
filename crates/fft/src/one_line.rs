//! One-dimensional transforms without a plan of the caller's, under NumPy's names. Their plans come from the cache.

use num_complex::Complex;
use sunder_core::{Context, OrPanic, Result, memory};

use crate::{Direction, Float, cache, launch::check_len};

/// Transforms `data` in place, in O(n log n).
///
/// ```
/// use sunder_fft::{Complex, fft};
///
/// let mut data = [1.0, 2.0, 3.0, 4.0].map(Complex::from);
/// fft(&mut data);
/// assert_eq!(data[..2], [Complex::new(10.0, 0.0), Complex::new(-2.0, 2.0)]);
/// ```
///
/// # Panics
/// If memory runs out.
#[track_caller]
pub fn fft<T: Float>(data: &mut [Complex<T>]) {
    fft_with(data, Context::global()).or_panic();
}

/// [`fft`] under a context.
///
/// # Errors
/// If memory runs out.
pub fn fft_with<T: Float>(data: &mut [Complex<T>], cx: &Context) -> Result<()> {
    cache::complex(data.len(), cx)?.transform_with(Direction::Forward, data, None, None, cx)
}

/// Undoes [`fft`] in place, dividing by the length.
///
/// # Panics
/// If memory runs out.
#[track_caller]
pub fn ifft<T: Float>(data: &mut [Complex<T>]) {
    ifft_with(data, Context::global()).or_panic();
}

/// [`ifft`] under a context.
///
/// # Errors
/// If memory runs out.
pub fn ifft_with<T: Float>(data: &mut [Complex<T>], cx: &Context) -> Result<()> {
    cache::complex(data.len(), cx)?.transform_with(Direction::Inverse, data, None, None, cx)
}

/// The first n/2 + 1 entries of the transform of n real values, in O(n log n).
///
/// ```
/// use sunder_fft::{Complex, irfft, rfft};
///
/// let spectrum = rfft(&[1.0, 2.0, 3.0, 4.0]);
/// assert_eq!(spectrum, [Complex::new(10.0, 0.0), Complex::new(-2.0, 2.0), Complex::new(-2.0, 0.0)]);
/// assert_eq!(irfft(&spectrum, 4), [1.0, 2.0, 3.0, 4.0]);
/// ```
///
/// # Panics
/// If memory runs out.
#[track_caller]
pub fn rfft<T: Float>(signal: &[T]) -> Vec<Complex<T>> {
    let mut spectrum = memory::zeroed_vec(signal.len() / 2 + 1).or_panic();
    rfft_with(&mut spectrum, signal, Context::global()).or_panic();
    spectrum
}

/// [`rfft`] under a context, into `spectrum`.
///
/// # Errors
/// If `spectrum` does not have n/2 + 1 values, or memory runs out.
pub fn rfft_with<T: Float>(spectrum: &mut [Complex<T>], signal: &[T], cx: &Context) -> Result<()> {
    cache::real(signal.len(), cx)?.forward_with(spectrum, signal, None, cx)
}

/// The `len` real values whose [`rfft`] is `spectrum`, in O(n log n).
///
/// # Panics
/// If `spectrum` does not have `len / 2 + 1` values, or memory runs out.
#[track_caller]
pub fn irfft<T: Float>(spectrum: &[Complex<T>], len: usize) -> Vec<T> {
    check_len("spectrum", spectrum.len(), len / 2 + 1).or_panic();
    let mut signal = memory::zeroed_vec(len).or_panic();
    irfft_with(&mut signal, spectrum, Context::global()).or_panic();
    signal
}

/// [`irfft`] under a context, into `signal`.
///
/// # Errors
/// If `spectrum` does not have n/2 + 1 values, or memory runs out.
pub fn irfft_with<T: Float>(signal: &mut [T], spectrum: &[Complex<T>], cx: &Context) -> Result<()> {
    cache::real(signal.len(), cx)?.inverse_with(signal, spectrum, None, cx)
}
