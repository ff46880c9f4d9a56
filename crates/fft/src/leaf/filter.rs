//! Sliding dot products, with neighbouring outputs in the lanes.

use sunder_simd::Portable;

use super::packed::{Packed, Single};
use crate::Direction;

#[inline(always)]
pub fn filter<V: Packed, const COMPLEX: bool>(
    simd: V::Token,
    out: &mut [V::Scalar],
    signal: &[V::Scalar],
    taps: &[V::Scalar],
) {
    let parts = 1 + usize::from(COMPLEX);
    assert!(signal.len() + parts >= out.len() + taps.len() && out.len().is_multiple_of(parts));
    // SAFETY: the assertion shows that every output has all its samples.
    unsafe {
        // Eight sums at once hide the latency of a multiply-add; a complex output takes two.
        let done = if COMPLEX {
            sweep::<V, 4, COMPLEX>(simd, out, signal, taps, 0)
        } else {
            sweep::<V, 8, COMPLEX>(simd, out, signal, taps, 0)
        };
        let done = sweep::<V, 1, COMPLEX>(simd, out, signal, taps, done);
        let done = sweep::<Single<V::Scalar>, 1, COMPLEX>(Portable, out, signal, taps, done);
        if let Some(last) = out.get_mut(done) {
            *last = taps.iter().zip(&signal[done..]).fold(V::Scalar::default(), |sum, (&tap, &x)| sum + tap * x);
        }
    }
}

/// Computes the outputs from `start`, `N` registers at a time while as many are left, and returns where it stopped.
///
/// # Safety
/// `signal` must hold the samples of every output.
#[inline(always)]
unsafe fn sweep<V: Packed, const N: usize, const COMPLEX: bool>(
    simd: V::Token,
    out: &mut [V::Scalar],
    signal: &[V::Scalar],
    taps: &[V::Scalar],
    mut start: usize,
) -> usize {
    let parts = 1 + usize::from(COMPLEX);
    while start + N * V::LANES <= out.len() {
        let (mut by_real, mut by_imaginary) = ([V::zero(simd); N], [V::zero(simd); N]);
        for (j, tap) in taps.chunks_exact(parts).enumerate() {
            unroll!([8] i < N, {
                // SAFETY: these are the samples that tap j gives to outputs which exist.
                let x = unsafe { V::load(simd, signal.as_ptr().add(start + i * V::LANES + j * parts)) };
                by_real[i] = x.mul_add(V::splat(simd, tap[0]), by_real[i]);
                if COMPLEX {
                    by_imaginary[i] = x.mul_add(V::splat(simd, tap[1]), by_imaginary[i]);
                }
            });
        }
        unroll!([8] i < N, {
            if COMPLEX {
                by_real[i] = by_imaginary[i].swap_pairs().mul_add(V::quarter_turn(simd, Direction::Inverse), by_real[i]);
            }
            by_real[i].write_to(&mut out[start + i * V::LANES..]);
        });
        start += N * V::LANES;
    }
    start
}
