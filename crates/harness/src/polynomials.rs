//! Coefficients and oracles for polynomials.
