//! One short transform by its cosine and sine sums, with neighbouring outputs in the lanes.

use std::mem::MaybeUninit;

use num_complex::Complex;
use num_traits::Zero;

use super::packed::Packed;
use crate::Direction;

/// The longest transform that [`Direct`] takes.
pub const LONGEST_DIRECT: usize = 255;

/// The transform of `len` values, where `len / 2` is at least a register's worth. `from` and `to` may be the same.
///
/// Outputs 1 to `len / 2` are taken two registers at a time, and a register that would pass the end is moved back. For
/// each such pair and each input j from 1 to `len / 2`, `roots` holds two registers of e^(2πijk/len).
#[derive(Clone, Copy)]
pub struct Direct<T> {
    pub len: usize,
    pub to: *mut Complex<T>,
    pub from: *const Complex<T>,
    pub roots: *const Complex<T>,
    pub direction: Direction,
    pub scale: T,
}

#[inline(always)]
pub unsafe fn direct<V: Packed>(simd: V::Token, direct: &Direct<V::Scalar>) {
    let Direct { len, to, from, mut roots, direction, scale } = *direct;
    let (half, turn) = (len / 2, V::quarter_turn(simd, direction));
    let mut folded = [const { MaybeUninit::<[Complex<V::Scalar>; 2]>::uninit() }; LONGEST_DIRECT / 2];
    let folded = &mut folded[..half];
    // SAFETY: all indices are below `len`; the sweeps read the table once from end to end; and `folded` is filled, from
    // all of the input, before anything is written.
    unsafe {
        let (first, mut total) = (*from, [Complex::zero(); 2]);
        for (i, pair) in folded.iter_mut().enumerate() {
            let (a, b) = (*from.add(i + 1), *from.add(len - 1 - i));
            let sum = if 2 * (i + 1) == len { a } else { a + b };
            pair.write([sum, a - b]);
            total = [total[1], total[0] + sum];
        }
        *to = (first + total[0] + total[1]) * scale;
        for pair_start in (0..half).step_by(2 * V::WIDTH) {
            // Even and odd inputs have sums of their own, which hides latency and shortens the chains of roundings.
            let mut sums = [[V::zero(simd); 4]; 2];
            let (twos, rest) = folded.as_chunks::<2>();
            for two in twos {
                unroll!([2] i < 2, accumulate(simd, &mut sums[i], two[i].assume_init_ref(), &mut roots));
            }
            if let [last] = rest {
                accumulate(simd, &mut sums[0], last.assume_init_ref(), &mut roots);
            }
            unroll!([2] i < 2, {
                let k = (pair_start + i * V::WIDTH).min(half - V::WIDTH) + 1;
                let cosines = sums[0][i] + sums[1][i] + V::splat_complex(simd, &first);
                let (sines, scale) = ((sums[0][i + 2] + sums[1][i + 2]).swap_pairs(), V::splat(simd, scale));
                (sines.mul_add(turn, cosines) * scale).write(to.add(k));
                (sines.neg_mul_add(turn, cosines) * scale).reverse_complex().write(to.add(len - k - (V::WIDTH - 1)));
            });
        }
    }
}

/// Adds one input's terms to two registers of cosine sums and two of sine sums, and steps over its roots.
///
/// # Safety
/// `roots` must be readable for two registers.
#[inline(always)]
unsafe fn accumulate<V: Packed>(
    simd: V::Token,
    sums: &mut [V; 4],
    [sum, difference]: &[Complex<V::Scalar>; 2],
    roots: &mut *const Complex<V::Scalar>,
) {
    let (sum, difference) = (V::splat_complex(simd, sum), V::splat_complex(simd, difference));
    unroll!([2] i < 2, {
        // SAFETY: the caller vouches for the roots.
        let root = unsafe { V::read(simd, *roots) };
        sums[i] = sum.mul_add(root.dup_even(), sums[i]);
        sums[i + 2] = difference.mul_add(root.dup_odd(), sums[i + 2]);
        *roots = roots.wrapping_add(V::WIDTH);
    });
}
