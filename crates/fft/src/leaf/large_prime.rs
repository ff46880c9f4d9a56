//! The butterfly of a prime with too many legs for the registers: the cosine and sine sums as loops, in O(p²).

use std::mem::MaybeUninit;

use super::{
    Radix,
    legs::{Butterfly, Factors, Legs},
    packed::Packed,
};

/// The largest prime that can be a radix.
pub const LARGEST_RADIX: usize = 167;
/// How many pairs of outputs share one sweep over the inputs.
pub const OUTPUTS_AT_ONCE: usize = 4;

/// An odd radix of at most [`LARGEST_RADIX`].
///
/// Its table holds e^(2πijk/radix) for each group of outputs from 0, each input j from 1 to half the radix, and each
/// output k of the group.
#[derive(Clone, Copy)]
pub struct LargePrime<T>(pub Radix<T>);

impl<V: Packed> Butterfly<V> for LargePrime<V::Scalar> {
    #[inline(always)]
    fn radix(self) -> usize {
        self.0.legs
    }

    #[inline(always)]
    unsafe fn run(self, simd: V::Token, to: Legs<V::Scalar>, from: Legs<V::Scalar>, turn: V, by: Factors<V::Scalar>) {
        let Radix { legs: radix, mut roots } = self.0;
        let mut folded = [const { MaybeUninit::<(V, V)>::uninit() }; LARGEST_RADIX / 2];
        let folded = &mut folded[..radix / 2];
        // SAFETY: the caller vouches for `radix` legs and their twiddle factors; the sweeps read the table of roots once
        // from end to end; and `folded` is filled before it is read.
        unsafe {
            let first = V::read(simd, from.start);
            for (i, pair) in folded.iter_mut().enumerate() {
                let (a, b) = (V::read(simd, from.at(i + 1)), V::read(simd, from.at(radix - 1 - i)));
                pair.write((a + b, (a - b).swap_pairs()));
            }
            for group in (0..=radix / 2).step_by(OUTPUTS_AT_ONCE) {
                let (mut cosines, mut sines) = ([first; OUTPUTS_AT_ONCE], [V::zero(simd); OUTPUTS_AT_ONCE]);
                for pair in &*folded {
                    let (sum, difference) = pair.assume_init();
                    unroll!([4] i < OUTPUTS_AT_ONCE, {
                        let root = *roots.add(i);
                        cosines[i] = sum.mul_add(V::splat(simd, root.re), cosines[i]);
                        sines[i] = difference.mul_add(V::splat(simd, root.im), sines[i]);
                    });
                    roots = roots.add(OUTPUTS_AT_ONCE);
                }
                unroll!([4] i < OUTPUTS_AT_ONCE, {
                    let k = group + i;
                    if k <= radix / 2 {
                        write_output(simd, sines[i].mul_add(turn, cosines[i]), to, k, by);
                        if k != 0 {
                            write_output(simd, sines[i].neg_mul_add(turn, cosines[i]), to, radix - k, by);
                        }
                    }
                });
            }
        }
    }
}

/// # Safety
/// Leg `k` and its twiddle factor must be valid.
#[inline(always)]
unsafe fn write_output<V: Packed>(simd: V::Token, x: V, to: Legs<V::Scalar>, k: usize, by: Factors<V::Scalar>) {
    // SAFETY: the caller vouches for both.
    unsafe {
        match by {
            Factors::Scale(scale) => x * V::splat(simd, scale),
            Factors::Twiddles(table) if k != 0 => x.times_each(simd, &*table.add(k - 1)),
            _ => x,
        }
        .write(to.at(k));
    }
}
