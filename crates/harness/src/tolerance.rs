//! Comparisons of floats that scale with precision and size, and that NaN cannot pass.

use num_traits::Float;

fn widen<T: Float>(value: T) -> f64 {
    value.to_f64().unwrap_or(f64::NAN)
}

/// The L2 norm of `actual - expected` over that of `expected`; infinite if either holds a NaN.
///
/// # Panics
/// If the lengths differ.
pub fn relative_error<T: Float, U: Float>(actual: &[T], expected: &[U]) -> f64 {
    assert_eq!(actual.len(), expected.len(), "the lengths differ");
    let error: f64 = actual.iter().zip(expected).map(|(&a, &e)| (widen(a) - widen(e)).powi(2)).sum();
    let norm: f64 = expected.iter().map(|&e| widen(e).powi(2)).sum();
    let ratio = if error == 0.0 { 0.0 } else { (error / norm).sqrt() };
    if ratio.is_nan() { f64::INFINITY } else { ratio }
}

/// The relative L2 error to allow after `steps` roundings in a row: they add up as a random walk.
pub fn rounding_bound<T: Float>(steps: usize) -> f64 {
    2.0 * widen(T::epsilon()) * (steps as f64 + 1.0).sqrt()
}

/// Asserts that the [`relative_error`] is at most `bound`.
#[track_caller]
pub fn assert_close<T: Float, U: Float>(actual: &[T], expected: &[U], bound: f64) {
    let error = relative_error(actual, expected);
    assert!(error <= bound, "relative error {error:e} is above {bound:e} in {} values", actual.len());
}

#[cfg(test)]
mod tests {
    use super::relative_error;

    #[test]
    fn nan_and_infinity_never_pass() {
        for bad in [f64::NAN, f64::INFINITY] {
            assert_eq!(relative_error(&[1.0, bad], &[1.0, 2.0]), f64::INFINITY);
            assert_eq!(relative_error(&[1.0, bad], &[1.0, bad]), f64::INFINITY);
        }
        assert_eq!(relative_error(&[1e-30], &[0.0]), f64::INFINITY);
        assert_eq!(relative_error(&[3.0f32, 5.0], &[3.0, 4.0]), 0.2);
    }
}
