//! Products modulo x^LANES - c, where the transform stops.
//!
//! The layers inside a register would need shuffles and a twiddle for every lane. The schoolbook product needs neither,
//! and reduces only once for each sum.

use bytemuck::{Zeroable, cast_slice, cast_slice_mut};

use super::{Field, Lanes, Twiddles};

/// Operands are staged this many at a time, so that their stores have landed before loads straddle them.
const GROUP: usize = 8;

/// Multiplies each register of `x` by that of `y`, or by itself, and by 2^-32. The first is block `first`, which is even.
#[inline(always)]
pub(in crate::ntt32) fn multiply<S: Lanes>(
    simd: S,
    twiddles: &Twiddles,
    x: &mut [u32],
    y: Option<&[u32]>,
    first: usize,
) {
    let field = Field::new(simd, twiddles);
    let inverse = simd.splat(twiddles.prime.inverse);
    let y = y.map(cast_slice::<_, S::Words>);
    // c·x, x and y: a window on the first two is x times a power of the variable.
    let mut staged = [[S::Words::zeroed(); 3]; GROUP];
    for (group, x) in cast_slice_mut::<_, S::Words>(x).chunks_mut(GROUP).enumerate() {
        let pairs = staged.as_chunks_mut::<2>().0.iter_mut().zip(x.as_chunks::<2>().0);
        for (pair, (staged, x)) in pairs.enumerate() {
            let at = group * GROUP + 2 * pair;
            let w = field.twiddle((first + at) / 2);
            for side in 0..2 {
                let settled = field.settle(field.shrink(x[side]));
                let wx = field.settle(field.mul(x[side], w));
                let other = if let Some(y) = y { field.settle(field.shrink(y[at + side])) } else { settled };
                staged[side] = [if side == 0 { wx } else { simd.sub(field.p, wx) }, settled, other];
            }
        }
        // Two at a time, so that one's reduction overlaps with the other's.
        for (x, staged) in x.as_chunks_mut::<2>().0.iter_mut().zip(staged.as_chunks::<2>().0) {
            let mut sums = [S::Sums::zeroed(); 2];
            for (sums, staged) in sums.iter_mut().zip(staged) {
                let words: &[u32] = cast_slice(staged);
                for j in 0..S::LANES {
                    *sums = simd.accumulate(*sums, &words[S::LANES - j..], words[2 * S::LANES + j]);
                }
                // Eight products are below 2p · 2^32 already.
                if S::LANES > 8 {
                    *sums = simd.shrink_sums(*sums, 2 * twiddles.prime.value());
                }
            }
            for (x, rest) in x.iter_mut().zip(simd.montgomery(sums, inverse, field.p)) {
                *x = simd.min(rest, simd.add(rest, field.p));
            }
        }
    }
}

/// Adds `y` to `x`, both below 2p.
#[inline(always)]
pub(in crate::ntt32) fn add<S: Lanes>(simd: S, twiddles: &Twiddles, x: &mut [u32], y: &[u32]) {
    let field = Field::new(simd, twiddles);
    for (x, &y) in cast_slice_mut::<_, S::Words>(x).iter_mut().zip(cast_slice::<_, S::Words>(y)) {
        *x = field.shrink(field.add(*x, y));
    }
}
