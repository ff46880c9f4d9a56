//! From lazy words back to reduced coefficients.

use super::{Factor, Field, Lanes, Twiddles};

/// Writes the words of `from`, aligned or not, times `scale`.
#[inline(always)]
pub(in crate::ntt32) fn store<S: Lanes>(
    simd: S,
    twiddles: &Twiddles,
    to: &mut [u64],
    from: &[u32],
    scale: Factor<u32>,
) {
    let Some(last) = to.len().checked_sub(S::LANES) else {
        for (residue, &word) in to.iter_mut().zip(from) {
            *residue = scale.times(word, twiddles.prime.value()).into();
        }
        return;
    };
    let (field, scale) = (Field::new(simd, twiddles), simd.spread(scale));
    for (to, from) in to.chunks_exact_mut(S::LANES).zip(from.chunks_exact(S::LANES)) {
        simd.widen(field.settle(field.mul(simd.read(from), scale)), to);
    }
    simd.widen(field.settle(field.mul(simd.read(&from[last..]), scale)), &mut to[last..]);
}
