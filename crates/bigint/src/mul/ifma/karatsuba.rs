//! Karatsuba's product without leaving radix β, so that the factors are converted once.
//!
//! Factors must be true digits, but products stay signed sums, and are combined lane by lane with no carries. A leaf's
//! lanes are below β + 2^12, and a lane of a Karatsuba step sums four from below. So ten bits of growth, or five steps,
//! keep every lane within ±(2^62 + 2^22).

use bytemuck::cast_slice;
use sunder_core::{
    Context, Result, Scratch,
    cutoffs::mul::{KARATSUBA, KARATSUBA_SQUARE},
};

use super::{Block, Carries, Ifma, Packer, blocks_for, columns::MOST_BLOCKS, digits::DIGIT_MAX, mul_blocks, unpack};
use crate::{
    arith::compare,
    mul::{is_square, longer_first},
};

/// The most limbs in a factor: a leaf could take the whole of it.
pub(in crate::mul) const LONGEST_KARATSUBA: usize = MOST_BLOCKS * super::BLOCK_BITS / 64;
/// The bits by which lanes may grow above those of a leaf.
const HEADROOM: usize = 10;

/// Sets `r` to a·b, where `b` is not empty and no longer than `a`, and `a` no longer than [`LONGEST_KARATSUBA`].
pub(in crate::mul) fn karatsuba(ifma: Ifma, r: &mut [u64], a: &[u64], b: &[u64], cx: &Context) -> Result<()> {
    let (a_len, b_len, square) = (blocks_for(a.len()), blocks_for(b.len()), is_square(a, b));
    // A step on n blocks takes 4⌈n/2⌉ for itself.
    let mut scratch = Scratch::<Block>::try_new(2 * (a_len + b_len) + 4 * (a_len + HEADROOM))?;
    let (factors, rest) = scratch.split_at_mut(a_len + b_len);
    let ((a_digits, b_digits), (sums, spare)) = (factors.split_at_mut(a_len), rest.split_at_mut(a_len + b_len));
    unpack(ifma, a_digits, a);
    let b_digits = if square {
        &*a_digits
    } else {
        unpack(ifma, b_digits, b);
        &*b_digits
    };

    // The first step has to repay the scratch and a separate pass of carries, so the later ones pay off sooner.
    let first_cutoff = blocks_for(cx.cutoff(if square { &KARATSUBA_SQUARE } else { &KARATSUBA }));
    let cutoff = (first_cutoff - first_cutoff / 4).min(b_len).max(2);
    Step { ifma, cutoff, headroom: HEADROOM }.mul(sums, a_digits, b_digits, spare);
    pack_signed(ifma, r, sums);
    Ok(())
}

#[derive(Clone, Copy)]
struct Step {
    ifma: Ifma,
    /// The blocks in the shorter factor from which it is split.
    cutoff: usize,
    headroom: usize,
}

impl Step {
    /// Sets `r` to lanes that sum to a·b.
    fn mul(self, r: &mut [Block], a: &[Block], b: &[Block], spare: &mut [Block]) {
        let (ifma, (a, b)) = (self.ifma, longer_first(a, b));
        if b.len() < self.cutoff || self.headroom < 2 {
            return mul_blocks::<false>(ifma, r, a, b);
        }
        let half = a.len().div_ceil(2);
        let (a0, a1) = a.split_at(half);
        let (scratch, spare) = spare.split_at_mut(4 * half);

        if b.len() <= half {
            let (next, overlap) = (Self { headroom: self.headroom - 1, ..self }, &mut scratch[..b.len()]);
            next.mul(&mut r[..half + b.len()], a0, b, spare);
            overlap.copy_from_slice(&r[half..half + b.len()]);
            next.mul(&mut r[half..], a1, b, spare);
            return add_lanes(ifma, &mut r[half..], overlap);
        }

        let (next, (b0, b1)) = (Self { headroom: self.headroom - 2, ..self }, b.split_at(half));
        let (cross, differences) = scratch.split_at_mut(2 * half);
        let (a_diff, b_diff) = differences.split_at_mut(half);
        let a_negative = abs_diff(ifma, a_diff, a0, a1);
        let (b_negative, b_diff) =
            if is_square(a, b) { (a_negative, &*a_diff) } else { (abs_diff(ifma, b_diff, b0, b1), &*b_diff) };
        next.mul(&mut r[..2 * half], a0, b0, spare);
        next.mul(&mut r[2 * half..], a1, b1, spare);
        next.mul(cross, a_diff, b_diff, spare);
        add_middle(ifma, r, cross, a_negative != b_negative);
    }
}

fn add_lanes(ifma: Ifma, r: &mut [Block], x: &[Block]) {
    ifma.vectorize(
        #[inline(always)]
        move || {
            for (r, &x) in r.iter_mut().zip(x) {
                *r = ifma.add(*r, x);
            }
        },
    );
}

/// Sets `r` to the digits of |x - y|, as the larger plus the complement of the smaller plus 1. Returns whether x < y.
fn abs_diff(ifma: Ifma, r: &mut [Block], x: &[Block], y: &[Block]) -> bool {
    let negative = compare(cast_slice(x), cast_slice(y)).is_lt();
    ifma.vectorize(
        #[inline(always)]
        move || {
            let flip_x = DIGIT_MAX * u64::from(negative);
            let (flip_x, flip_y) = (ifma.splat(flip_x), ifma.splat(flip_x ^ DIGIT_MAX));
            let mut carries = Carries::starting_with(ifma, 0, true);
            for (i, (r, &x)) in r.iter_mut().zip(x).enumerate() {
                let y = if i < y.len() { ifma.xor(y[i], flip_y) } else { flip_y };
                *r = carries.ripple(ifma.add(ifma.xor(x, flip_x), y));
            }
        },
    );
    negative
}

/// Adds low + high ± cross to the middle of `r`, which holds low and then high.
fn add_middle(ifma: Ifma, r: &mut [Block], cross: &[Block], adds_cross: bool) {
    ifma.vectorize(
        #[inline(always)]
        move || {
            let half = cross.len() / 2;
            let (low, high) = r.split_at_mut(2 * half);
            let ((first, second), (third, fourth)) = (low.split_at_mut(half), high.split_at_mut(half));
            // With the sign as a mask of all ones, ±x is (x ^ sign) - sign, and no branch has to guess it.
            let sign = ifma.splat(u64::from(adds_cross).wrapping_sub(1));
            for i in 0..half {
                let shared = ifma.sub(ifma.add(second[i], third[i]), sign);
                let upper = if i < fourth.len() { ifma.add(shared, fourth[i]) } else { shared };
                second[i] = ifma.add(ifma.add(shared, first[i]), ifma.xor(cross[i], sign));
                third[i] = ifma.add(upper, ifma.xor(cross[half + i], sign));
            }
        },
    );
}

/// Writes signed lanes as limbs. Each lane borrows 2^11 from the one above, which adds 2^63 and makes it positive.
fn pack_signed(ifma: Ifma, r: &mut [u64], sums: &[Block]) {
    const BORROWED: u64 = 1 << 11;
    ifma.vectorize(
        #[inline(always)]
        move || {
            let bias = ifma.splat(BORROWED * DIGIT_MAX);
            let (mut carries, mut packer) = (Carries::starting_with(ifma, BORROWED, false), Packer::new(ifma, r, 0));
            for &block in sums {
                packer.push(carries.settle(ifma.add(block, bias)));
            }
        },
    );
}
