//! Polynomial arithmetic, multipoint evaluation and interpolation.
//!
//! | Coefficients | Use |
//! |---|---|
//! | modulo any word | [`ModPoly`] and [`PointValues`], or [`modular`] on slices |
//! | `i64` | [`exact`] |
//! | big integers | `big`, with the feature `bigint` |
//! | real and complex | `float`, with the feature `fft` |
//!
//! Coefficients always run from the constant term up.
//!
//! ```
//! use sunder_poly::{ModPoly, Modulus, Points};
//!
//! let modulus = Modulus::new(1_000_000_007)?;
//! let cube = ModPoly::new([1, 1], modulus)?.pow(3);
//! assert_eq!(cube.to_string(), "x^3 + 3x^2 + 3x + 1");
//!
//! let values = cube.values_at(&Points::new([0, 1, 2, 9], modulus)?)?;
//! assert_eq!(values.values(), [1, 8, 27, 1000]);
//! assert_eq!(values.interpolate()?, cube);
//! # Ok::<(), sunder_poly::Error>(())
//! ```

#[cfg(feature = "bigint")]
pub mod big;
pub mod exact;
#[cfg(feature = "fft")]
pub mod float;
mod mod_poly;
pub mod modular;
mod operators;
mod point_values;
mod shape;

pub use mod_poly::ModPoly;
pub use point_values::{PointValues, Points};
pub use shape::product_len;
pub use sunder_core::{Context, Error, ErrorKind, Result};
pub use sunder_modular::Modulus;
