//! The loops of the schoolbook product.
//!
//! Each `window` writes the coefficients of a · b from `skip` on, all of which lie inside the product. `b` is the
//! shorter factor.

pub(super) mod narrow;
pub(super) mod wide;
