//! The shortest awkward lengths by their cosine and sine sums, with outputs 0, 1, 2 and so on in the lanes.
//!
//! Unlike in [`direct`](super::direct), output 0 is a lane like any other, and the roots are constants.

use num_complex::Complex;
use sunder_simd::MAX_LANES;

use super::{butterfly::circle, packed::Packed};
use crate::float::Sealed;

/// The most registers of outputs.
const MOST_REGISTERS: usize = 4;

/// The registers that hold the outputs up to the middle.
const fn registers(len: usize, width: usize) -> usize {
    (len / 2 + 1).div_ceil(width)
}

/// Whether registers of `width` values suit this length.
pub const fn suit(len: usize, width: usize) -> bool {
    !len.is_power_of_two() && 1 < width && width < len && registers(len, width) <= MOST_REGISTERS
}

/// # Safety
/// The registers [`suit`] `N`, and `from` and `to` hold so many values.
#[inline(always)]
pub unsafe fn transform<V: Packed, const N: usize>(
    simd: V::Token,
    to: *mut Complex<V::Scalar>,
    from: *const Complex<V::Scalar>,
    turn: V,
    scale: V::Scalar,
) {
    // SAFETY: the caller vouches for the values. The registers of outputs end by N, and their partners start after 0.
    unsafe {
        let mut sums = [[V::splat_complex(simd, &*from), V::zero(simd)]; MOST_REGISTERS];
        unroll!([8] i < (N - 1) / 2, {
            let (x, y) = (V::splat_complex(simd, &*from.add(i + 1)), V::splat_complex(simd, &*from.add(N - 1 - i)));
            add_terms::<V, N>(simd, &mut sums, i + 1, [x + y, x - y]);
        });
        if const { N.is_multiple_of(2) } {
            add_terms::<V, N>(simd, &mut sums, N / 2, [V::splat_complex(simd, &*from.add(N / 2)), turn]);
        }
        let scale = V::splat(simd, scale);
        unroll!([4] r < used::<V, N>(), {
            let (cosines, sines) = (sums[r][0] * scale, sums[r][1].swap_pairs());
            sums[r] = [sines.mul_add(turn * scale, cosines), sines.neg_mul_add(turn * scale, cosines)];
        });
        // Output 0 has no partner. Its lane goes to a place that a later register overwrites.
        in_mirror_order(simd, sums[0][1]).write(to.add(N - V::WIDTH));
        unroll!([4] r < used::<V, N>() - 1, sums[r + 1][1].reverse_complex().write(to.add(N + 1 - (r + 2) * V::WIDTH)));
        unroll!([4] r < used::<V, N>(), sums[r][0].write(to.add(r * V::WIDTH)));
    }
}

/// [`registers`], bounded for the lengths that the compiler checks though they never run.
const fn used<V: Packed, const N: usize>() -> usize {
    if suit(N, V::WIDTH) { registers(N, V::WIDTH) } else { 1 }
}

/// Adds the terms of the sum and the difference of inputs j and N - j to the cosine and the sine sums.
///
/// The middle input is its own partner, and has no sine term.
#[inline(always)]
fn add_terms<V: Packed, const N: usize>(simd: V::Token, sums: &mut [[V; 2]; MOST_REGISTERS], j: usize, terms: [V; 2]) {
    let circle = &const { circle::<N>() };
    unroll!([4] r < used::<V, N>(), {
        let [mut cosines, mut sines] = [[V::Scalar::default(); MAX_LANES]; 2];
        for lane in 0..V::LANES {
            let (cos, sin) = circle[j * (r * V::WIDTH + lane / 2) % N];
            (cosines[lane], sines[lane]) = (V::Scalar::of(cos), V::Scalar::of(sin));
        }
        sums[r][0] = terms[0].mul_add(V::from_slice(simd, &cosines), sums[r][0]);
        if 2 * j < N {
            sums[r][1] = terms[1].mul_add(V::from_slice(simd, &sines), sums[r][1]);
        }
    });
}

/// The first value, and then the others in the opposite order.
#[inline(always)]
fn in_mirror_order<V: Packed>(simd: V::Token, values: V) -> V {
    let (old, mut new) = (values.to_array(), [V::Scalar::default(); MAX_LANES]);
    for (lane, part) in new[..V::LANES].iter_mut().enumerate() {
        *part = old[(V::WIDTH - lane / 2) % V::WIDTH * 2 + lane % 2];
    }
    V::from_slice(simd, &new)
}
