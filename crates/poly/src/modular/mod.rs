//! Polynomials modulo a word, on slices of coefficients from the constant term up.
//!
//! These are the full forms behind [`ModPoly`](crate::ModPoly): each takes a context, writes into the caller's buffer,
//! and checks that its input is reduced. Leading zeros are allowed, and an empty slice is the zero polynomial. Bad
//! input leaves the output untouched; running out of memory may leave it partly written.

mod div;
mod linear;
mod mul;
mod points;
pub(crate) mod ring;
mod roots;
mod series;

pub use div::{DivAlgorithm, div_rem_by, div_rem_with};
pub use linear::{add_with, derivative_with, mul_pointwise_with, sub_with};
pub use mul::{MulAlgorithm, mul_by, mul_with};
pub use points::{EvalAlgorithm, InterpolateAlgorithm, evaluate_by, evaluate_with, interpolate_by, interpolate_with};
pub use roots::{evaluate_at_roots_with, interpolate_at_roots_with};
pub use series::series_inverse_with;
