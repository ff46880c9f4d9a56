//! Arithmetic on slices of 64-bit limbs, least significant first, into the caller's buffer.
//!
//! Operands may come in either order of length, may be empty, and may have leading zero limbs.
//!
//! ```
//! let mut product = [0; 3];
//! sunder_bigint::limbs::mul(&mut product, &[u64::MAX, 1], &[2]);
//! assert_eq!(product, [u64::MAX - 1, 3, 0]);
//! ```

pub use crate::{
    arith::{add, add_assign, compare, sub, sub_assign},
    div::{DivAlgorithm, div_rem, div_rem_by, div_rem_limb, div_rem_with, rem, rem_limb, rem_with},
    gcd::{GcdAlgorithm, extended_gcd, extended_gcd_with, gcd, gcd_by, gcd_with, mod_inverse, mod_inverse_with},
    mul::{MulAlgorithm, mul, mul_by, mul_short, mul_with},
    power::{pow_mod, pow_mod_with},
    product::{factorial, factorial_with, product, product_with},
    sqrt::{sqrt_rem, sqrt_rem_with},
    text::{from_digits, from_digits_with, max_digits, max_limbs, to_digits, to_digits_with},
};
