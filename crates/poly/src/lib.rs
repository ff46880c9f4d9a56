//! Polynomial arithmetic, multipoint evaluation and interpolation.
