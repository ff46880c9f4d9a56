//! A modulus up to 2^31: a register of coefficients at a time, each a 64-bit sum.

use bytemuck::Zeroable;
use sunder_core::{Result, Scratch};
use sunder_modular::ntt32::lanes::{self, Factor, Lanes, MAX_LANES};
use sunder_simd::dispatch;

use crate::modular::ring::Ring;

pub(in crate::modular::mul) const LARGEST_MODULUS: u64 = 1 << 31;
/// A window whose length is a multiple of this wastes no lanes.
pub(in crate::modular::mul) const BLOCK: usize = MAX_LANES;

/// How many products are added between reductions, modulo up to 2^30. A larger modulus allows 2.
const LONG_RUN: usize = 8;
/// The zeros on either side of the longer factor, which windows slide over.
const MARGIN: usize = 2 * MAX_LANES;

pub(super) fn window(r: &mut [u64], skip: usize, a: &[u64], b: &[u64], ring: Ring) -> Result<()> {
    let (modulus, arch) = (ring.modulus, ring.cx.arch());
    let mut words = Scratch::try_new(a.len() + 2 * MARGIN + b.len() + LONG_RUN)?;
    let (padded_a, padded_b) = words.split_at_mut(a.len() + 2 * MARGIN);
    dispatch!(arch, |_simd| {
        padded_a[..MARGIN].fill(0);
        lanes::narrow(&mut padded_a[MARGIN..], a);
        lanes::narrow(padded_b, b);
    });
    let m = modulus.value() as u32;
    if modulus.value() <= LARGEST_MODULUS / 2 {
        dispatch!(arch, |simd| sums::<_, LONG_RUN>(simd, r, skip, padded_a, padded_b, m, 2 * m));
    } else {
        dispatch!(arch, |simd| sums::<_, 2>(simd, r, skip, padded_a, padded_b, m, m));
    }
    Ok(())
}

/// Sums stay below `bound` · 2^32 ≤ 2^63, a multiple of `m`; `RUN` products add at most as much again.
#[inline(always)]
fn sums<S: Lanes, const RUN: usize>(simd: S, r: &mut [u64], skip: usize, a: &[u32], b: &[u32], m: u32, bound: u32) {
    let (a_len, b_len) = (a.len() - 2 * MARGIN, b.len() - LONG_RUN);
    // The two words of 2^64 / m are the quotients of 1 and of 2^32 mod m.
    let reciprocal = u64::MAX / u64::from(m);
    let (whole, fraction) = ((reciprocal >> 32) as u32, reciprocal as u32);
    let one = simd.spread(Factor { value: 1, quotient: whole });
    let radix = simd.spread(Factor { value: whole.wrapping_mul(m).wrapping_neg(), quotient: fraction });
    let m = simd.splat(m);

    for (i, block) in r.chunks_mut(S::LANES).enumerate() {
        let k = skip + i * S::LANES;
        let (first, end) = ((k + 1).saturating_sub(a_len), b_len.min(k + block.len()));
        let runs = (end - first).div_ceil(RUN);
        let factors = b[first..][..runs * RUN].as_chunks::<RUN>().0;
        let mut window = &a[..MARGIN + k - first + S::LANES + 1];
        let mut sums = S::Sums::zeroed();
        for factors in factors {
            let words = &window[window.len() - S::LANES - RUN..];
            for (j, &factor) in factors.iter().enumerate() {
                sums = simd.accumulate(sums, &words[RUN - 1 - j..], factor);
            }
            sums = simd.shrink_sums(sums, bound);
            window = &window[..window.len() - RUN];
        }
        let (low, high) = simd.halves(sums);
        let (low, high) = (simd.shrink(simd.mul_mod(low, one, m), m), simd.shrink(simd.mul_mod(high, radix, m), m));
        let coefficients = simd.shrink(simd.add(low, high), m);
        if block.len() == S::LANES {
            simd.widen(coefficients, block);
        } else {
            let mut whole_block = [0; MAX_LANES];
            simd.widen(coefficients, &mut whole_block);
            block.copy_from_slice(&whole_block[..block.len()]);
        }
    }
}
