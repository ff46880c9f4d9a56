//! Multiplication: the entry points and the choice of algorithm.

mod karatsuba;
pub(crate) mod ntt;
mod schoolbook;

use sunder_core::{Context, Error, ErrorKind, OrPanic, Result, cutoffs::mul::KARATSUBA};

/// Sets `r` to a·b.
///
/// # Panics
/// Where [`mul_with`] gives an error.
#[track_caller]
pub fn mul(r: &mut [u64], a: &[u64], b: &[u64]) {
    mul_with(r, a, b, Context::global()).or_panic();
}

/// Sets `r` to a·b. The same slice twice is a square, which is faster.
///
/// # Errors
/// If the length of `r` is not the sum of the other two, or is above the size limit, or memory runs out.
pub fn mul_with(r: &mut [u64], a: &[u64], b: &[u64], cx: &Context) -> Result<()> {
    if r.len() != a.len() + b.len() {
        return Err(Error::new(ErrorKind::Shape, "a product needs as many limbs as both factors together"));
    }
    if r.len() > crate::MAX_LIMBS {
        return crate::check_bits(64 * r.len() as u128);
    }
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if b.len() < cx.cutoff(&KARATSUBA) {
        schoolbook::mul(r, a, b, cx);
        return Ok(());
    }
    karatsuba::mul(r, a, b, cx)
}
