//! The loops of the schoolbook product.
//!
//! Each `window` writes the coefficients of a · b from `skip` on, all of which lie inside the product. `b` is the
//! shorter factor.

#[cfg(target_arch = "x86_64")]
mod ifma;
pub(super) mod narrow;
pub(super) mod wide;

use sunder_core::{Result, cutoffs::poly};

use crate::modular::ring::Ring;

pub(super) fn window(r: &mut [u64], skip: usize, a: &[u64], b: &[u64], ring: Ring) -> Result<()> {
    let Ring { modulus, cx } = ring;
    if ring.is_narrow() && a.len() >= cx.cutoff(&poly::VECTORS) {
        return narrow::window(r, skip, a, b, ring);
    }
    if !ring.is_narrow() && b.len() >= cx.cutoff(&poly::TILES) {
        #[cfg(target_arch = "x86_64")]
        if let sunder_simd::Arch::Avx512Ifma(token) = cx.arch()
            && ifma::serves(b.len(), modulus)
        {
            return ifma::window(r, skip, a, b, modulus, token);
        }
        if !std::ptr::eq(a, b) {
            return wide::tiled_window(r, skip, a, b, ring);
        }
    }
    wide::window(r, skip, a, b, modulus);
    Ok(())
}
