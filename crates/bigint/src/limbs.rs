//! Arithmetic on slices of 64-bit limbs, least significant first, into the caller's buffer.
//!
//! Operands may come in either order of length, may be empty, and may have leading zero limbs.
//!
//! ```
//! let mut product = [0; 3];
//! sunder_bigint::limbs::mul(&mut product, &[u64::MAX, 1], &[2]);
//! assert_eq!(product, [u64::MAX - 1, 3, 0]);
//! ```

pub use crate::arith::{add, add_assign, compare, sub, sub_assign};
pub use crate::mul::{mul, mul_with};
