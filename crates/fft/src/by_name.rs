//! The algorithms that can be called by name.

use num_complex::Complex;
use sunder_core::{Context, Error, ErrorKind, Result, Scratch};

use crate::{
    Direction, Float, Scaling,
    algorithm::textbook::{Textbook, reverse_bits},
};

/// A baseline for experiments: scalar code that computes its roots of unity on each call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The definition, for any length, in Θ(n²).
    Direct,
    /// The radix-2 recursion on the even and the odd inputs, for powers of two, in Θ(n log n).
    DecimationInTime,
    /// The radix-2 recursion on the even and the odd outputs, for powers of two, in Θ(n log n).
    DecimationInFrequency,
}

/// Transforms `data` in place by a named algorithm. The inverse divides by the length.
///
/// ```
/// use sunder_fft::{Algorithm, Complex, Context, Direction, transform_by};
///
/// let mut data = [3.0, 1.0].map(Complex::from);
/// transform_by(Algorithm::DecimationInTime, Direction::Forward, &mut data, &Context::new())?;
/// assert_eq!(data, [4.0, 2.0].map(Complex::from));
/// # Ok::<(), sunder_fft::Error>(())
/// ```
///
/// # Errors
/// If the algorithm does not take this length, or scratch cannot be allocated.
pub fn transform_by<T: Float>(
    algorithm: Algorithm,
    direction: Direction,
    data: &mut [Complex<T>],
    cx: &Context,
) -> Result<()> {
    T::transform_by(algorithm, direction, data, cx)
}

pub fn transform<T: Float>(by: Algorithm, direction: Direction, data: &mut [Complex<T>], cx: &Context) -> Result<()> {
    let len = data.len();
    if len <= 1 {
        return Ok(());
    }
    if by != Algorithm::Direct && !len.is_power_of_two() {
        return Err(Error::new(ErrorKind::Shape, format!("the data has {len} values: expected a power of two")));
    }
    let textbook = Textbook::new(len, direction, cx)?;
    let copy = |data: &[Complex<T>]| {
        Scratch::try_new(len).map(|mut copy| {
            copy.copy_from_slice(data);
            copy
        })
    };
    match by {
        Algorithm::Direct => textbook.definition(data, &copy(data)?),
        Algorithm::DecimationInTime => textbook.in_time(data, &copy(data)?, 1),
        Algorithm::DecimationInFrequency => {
            textbook.in_frequency(data, 1);
            reverse_bits(data);
        }
    }
    let scale = T::of(Scaling::Backward.factors(len)[direction as usize]);
    data.iter_mut().for_each(|value| *value *= scale);
    Ok(())
}
