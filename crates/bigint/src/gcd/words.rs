//! Lehmer's step: the first quotients of two long numbers are those of their top words.
//!
//! Let (x, y) = M (x', y') with x' and y' at least 2^t, for words x and y. Then the rows of M sum to less than
//! 2^(64 - t), which also bounds how far the limbs below can move x' and y'. Two rounds take off about 60 bits.

use std::hint::select_unpredictable;

use super::Sign;

/// The subtractions after each division. They are much quicker, and two quotients in three are below 4.
const SUBTRACTIONS: usize = 3;

/// A matrix of determinant 1, whose rows sum to less than 2^63.
#[derive(Clone, Copy)]
pub(super) struct WordMatrix([[u64; 2]; 2]);

impl WordMatrix {
    const IDENTITY: Self = Self([[1, 0], [0, 1]]);

    /// The steps of Euclid's algorithm that the top of `a` and `b` decides, if there are any.
    ///
    /// Both have n limbs, and one top limb is not zero. The steps leave both positive, and at least B^(n - 2).
    #[inline(always)]
    pub(super) fn reducing(a: &[u64], b: &[u64]) -> Option<Self> {
        let shift = (a[a.len() - 1] | b[b.len() - 1]).leading_zeros();
        let (a, b) = (top_bits(a, shift), top_bits(b, shift));
        // Entries below 2^32 move the words by less than 2^32, so the results stay above 2^64 units of `a` and `b`.
        let first = Self::euclid((a >> 64) as u64, (b >> 64) as u64, (1 << 32) + 1);
        if first.0[0][1] | first.0[1][0] == 0 {
            return None;
        }
        let [[m00, m01], [m10, m11]] = first.0.map(|row| row.map(u128::from));
        let a_next = a.wrapping_mul(m11).wrapping_sub(b.wrapping_mul(m01));
        let b_next = b.wrapping_mul(m00).wrapping_sub(a.wrapping_mul(m10));
        // These are off by less than 2^32, so the new words are at most 1 too large or 2 too small. Entries below 2^31
        // then leave more than 2^33 - 3·2^31 of their units, which is at least 2^63 units of `a` and `b`.
        let dropped = 64 - (((a_next | b_next) >> 64) as u64 | 1 << 31).leading_zeros();
        Some(first.times(Self::euclid((a_next >> dropped) as u64, (b_next >> dropped) as u64, 1 << 33)))
    }

    /// The most steps that leave both words at least `floor`, which is above 2^32.
    #[inline(always)]
    fn euclid(x: u64, y: u64, floor: u64) -> Self {
        if x.min(y) < floor {
            return Self::IDENTITY;
        }
        // A column is packed into one word. The only branches are the ways out of the loop.
        let mut swapped = x < y;
        let (mut larger, mut smaller) = (x.max(y), x.min(y));
        let (mut of_larger, mut of_smaller) = select_unpredictable(swapped, (1 << 32, 1), (1, 1u64 << 32));
        'steps: loop {
            let (quotient, remainder) = (larger / smaller, larger % smaller);
            if remainder < floor {
                of_smaller += (quotient - 1) * of_larger;
                break;
            }
            (larger, smaller) = (smaller, remainder);
            (of_larger, of_smaller) = (of_smaller + quotient * of_larger, of_larger);
            swapped = !swapped;
            for _ in 0..SUBTRACTIONS {
                let (difference, sum) = (larger - smaller, of_larger + of_smaller);
                if difference < floor {
                    break 'steps;
                }
                let swaps = difference < smaller;
                (larger, smaller) = (
                    select_unpredictable(swaps, smaller, difference),
                    select_unpredictable(swaps, difference, smaller),
                );
                (of_larger, of_smaller) =
                    (select_unpredictable(swaps, sum, of_larger), select_unpredictable(swaps, of_larger, sum));
                swapped ^= swaps;
            }
        }
        let (of_x, of_y) = select_unpredictable(swapped, (of_smaller, of_larger), (of_larger, of_smaller));
        Self([[of_x & 0xffff_ffff, of_y & 0xffff_ffff], [of_x >> 32, of_y >> 32]])
    }

    #[inline(always)]
    fn times(self, Self([top, bottom]): Self) -> Self {
        Self(self.0.map(|[u, v]| [u * top[0] + v * bottom[0], u * top[1] + v * bottom[1]]))
    }

    /// Replaces (u, v) by (u m00 ± v m10, v m11 ± u m01), in one pass. Returns the next limbs of two sums.
    #[inline(always)]
    pub(super) fn mix(self, u: &mut [u64], v: &mut [u64], sign: Sign) -> (u64, u64) {
        let [[m00, m01], [m10, m11]] = self.0.map(|row| row.map(u128::from));
        // Modulo B^len, -v is its complement plus 1. The columns sum to less than B, so nothing overflows.
        let flip = if sign == Sign::Minus { u64::MAX } else { 0 };
        let (mut carry_u, mut carry_v) = (m10 as u64 & flip, m01 as u64 & flip);
        for (u, v) in u.iter_mut().zip(v) {
            let next_u = u128::from(*u) * m00 + u128::from(*v ^ flip) * m10 + u128::from(carry_u);
            let next_v = u128::from(*v) * m11 + u128::from(*u ^ flip) * m01 + u128::from(carry_v);
            (*u, carry_u) = (next_u as u64, (next_u >> 64) as u64);
            (*v, carry_v) = (next_v as u64, (next_v >> 64) as u64);
        }
        (carry_u, carry_v)
    }
}

/// The top 128 bits of a·2^shift, filled up with zeros.
#[inline(always)]
fn top_bits(a: &[u64], shift: u32) -> u128 {
    let limb = |depth: usize| a.len().checked_sub(depth).map_or(0, |i| u128::from(a[i]));
    let shifted = |depth| (limb(depth) << 64 | limb(depth + 1)) << (shift % 64) >> 64;
    shifted(1) << 64 | shifted(2)
}

/// The gcd of two words, by the binary method.
pub(super) fn gcd(mut x: u64, mut y: u64) -> u64 {
    if x == 0 || y == 0 {
        return x | y;
    }
    let twos = (x | y).trailing_zeros();
    (x, y) = (x >> x.trailing_zeros(), y >> y.trailing_zeros());
    while x != y {
        (x, y) = (x.min(y), x.abs_diff(y) >> x.wrapping_sub(y).trailing_zeros());
    }
    x << twos
}
