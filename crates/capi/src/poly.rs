//! Polynomials modulo a word.

use std::ffi::c_int;

use kernels::{Modulus, poly::modular};

use crate::{buffer::slices, status::boundary};

/// r = a b modulo any modulus from 2 up, in an + bn - 1 coefficients, or none if a factor has none. All coefficients
/// must be reduced.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sunder_poly_mul_mod(
    r: *mut u64,
    a: *const u64,
    an: usize,
    b: *const u64,
    bn: usize,
    modulus: u64,
) -> c_int {
    boundary(|cx| {
        let len = if an == 0 || bn == 0 { 0 } else { an.saturating_add(bn - 1) };
        // SAFETY: the caller vouches for the documented lengths.
        let (r, a, b) = unsafe { slices(("r", r, len), ("a", a, an), ("b", b, bn)) }?;
        Ok(modular::mul_with(r, a, b, Modulus::new(modulus)?, cx)?)
    })
}

/// ys = the values of a at the n points xs. Coefficients and points must be reduced.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sunder_poly_eval_mod(
    ys: *mut u64,
    a: *const u64,
    an: usize,
    xs: *const u64,
    n: usize,
    modulus: u64,
) -> c_int {
    boundary(|cx| {
        // SAFETY: the caller vouches for the documented lengths.
        let (ys, a, xs) = unsafe { slices(("ys", ys, n), ("a", a, an), ("xs", xs, n)) }?;
        Ok(modular::evaluate_with(ys, a, xs, Modulus::new(modulus)?, cx)?)
    })
}

/// r = the n coefficients of the polynomial that takes the values ys at the points xs. Points and values must be
/// reduced, and the difference of any two points must have an inverse.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sunder_poly_interpolate_mod(
    r: *mut u64,
    xs: *const u64,
    ys: *const u64,
    n: usize,
    modulus: u64,
) -> c_int {
    boundary(|cx| {
        // SAFETY: the caller vouches for the documented lengths.
        let (r, xs, ys) = unsafe { slices(("r", r, n), ("xs", xs, n), ("ys", ys, n)) }?;
        Ok(modular::interpolate_with(r, xs, ys, Modulus::new(modulus)?, cx)?)
    })
}
