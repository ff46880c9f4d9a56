//! Transforms of up to 16 registers, lane by lane.
//!
//! With C(k) = Σ x(j) cos(2πjk/N) and S(k) = Σ x(j) sin(2πjk/N), outputs k and N - k are C(k) ∓ i S(k). The sums have
//! real coefficients, so they need no shuffle, and a butterfly has only one shuffle for each pair of outputs.

use super::packed::Packed;
use crate::roots::Roots;

/// The radices with a butterfly on the vector instruction sets.
pub const RADICES: [usize; 14] = [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15, 16];

/// The DFT of `x`, in the direction of `turn`, a [`Packed::quarter_turn`].
#[inline(always)]
pub fn dft<V: Packed, const N: usize>(simd: V::Token, x: [V; N], turn: V) -> [V; N] {
    if const { N.is_power_of_two() } {
        join_sums(sums(simd, x), turn)
    } else if const { N == 6 } {
        prime_factors::<V, 2, 3, N>(simd, x, turn)
    } else if const { N == 10 } {
        prime_factors::<V, 2, 5, N>(simd, x, turn)
    } else if const { N == 12 } {
        prime_factors::<V, 4, 3, N>(simd, x, turn)
    } else if const { N == 15 } {
        prime_factors::<V, 3, 5, N>(simd, x, turn)
    } else {
        odd(simd, x, turn)
    }
}

const fn circle<const N: usize>() -> [(f64, f64); N] {
    let mut circle = [(0.0, 0.0); N];
    let mut k = 0;
    while k < N {
        circle[k] = Roots::new(N).cos_sin(k);
        k += 1;
    }
    circle
}

/// Turns C(k) at index k and S(k) at index N - k into the outputs.
#[inline(always)]
fn join_sums<V: Packed, const N: usize>(mut x: [V; N], turn: V) -> [V; N] {
    unroll!(short i < (N - 1) / 2, {
        let k = i + 1;
        let (cosines, sines) = (x[k], x[N - k].swap_pairs());
        (x[k], x[N - k]) = (sines.mul_add(turn, cosines), sines.neg_mul_add(turn, cosines));
    });
    x
}

/// C(k) at index k and S(k) at index N - k, for a power of two.
#[inline(always)]
fn sums<V: Packed, const N: usize>(simd: V::Token, x: [V; N]) -> [V; N] {
    if const { N == 16 } {
        sums_from_halves::<V, 8, N>(simd, x)
    } else if const { N == 8 } {
        sums_from_halves::<V, 4, N>(simd, x)
    } else if const { N == 4 } {
        sums_from_halves::<V, 2, N>(simd, x)
    } else if const { N == 2 } {
        sums_from_halves::<V, 1, N>(simd, x)
    } else {
        x
    }
}

/// One step of decimation in time on the sums, where N = 2H.
#[inline(always)]
fn sums_from_halves<V: Packed, const H: usize, const N: usize>(simd: V::Token, mut x: [V; N]) -> [V; N] {
    let (mut even, mut odd) = ([x[0]; H], [x[0]; H]);
    unroll!(short j < H, (even[j], odd[j]) = (x[2 * j], x[2 * j + 1]));
    let (even, odd) = (sums(simd, even), sums(simd, odd));
    (x[0], x[H]) = (even[0] + odd[0], even[0] - odd[0]);
    if const { H > 1 } {
        (x[H / 2], x[N - H / 2]) = (even[H / 2], odd[H / 2]);
    }
    let circle = &const { circle::<N>() };
    unroll!(short i < (H - 1) / 2, {
        let k = i + 1;
        let ((cos, sin), (c, s)) = (circle[k], (odd[k], odd[H - k]));
        // The larger of the rotation's two coefficients is left to the multiply-adds below.
        let (factor, c, s) = if 4 * k == H {
            (cos, c - s, s + c)
        } else if 4 * k < H {
            let tangent = V::constant(simd, sin / cos);
            (cos, s.neg_mul_add(tangent, c), c.mul_add(tangent, s))
        } else {
            let cotangent = V::constant(simd, cos / sin);
            (sin, c.mul_sub(cotangent, s), s.mul_add(cotangent, c))
        };
        let factor = V::constant(simd, factor);
        (x[k], x[H - k]) = (c.mul_add(factor, even[k]), c.neg_mul_add(factor, even[k]));
        (x[N - k], x[H + k]) = (s.mul_add(factor, even[H - k]), s.mul_sub(factor, even[H - k]));
    });
    x
}

/// For each output k of an odd length, an input j with the largest sine of 2πjk/N.
const fn leading_terms<const N: usize>() -> [usize; N] {
    let (mut leads, mut k) = ([1; N], 1);
    while k < N {
        let mut j = 1;
        while j <= N / 2 {
            if j * k % N == (N + 1) / 4 || N - j * k % N == (N + 1) / 4 {
                leads[k] = j;
            }
            j += 1;
        }
        k += 1;
    }
    leads
}

/// An odd length, by the definition of the sums. The largest sine moves into the turn, which saves a product.
#[inline(always)]
fn odd<V: Packed, const N: usize>(simd: V::Token, x: [V; N], turn: V) -> [V; N] {
    let (circle, leads) = (&const { circle::<N>() }, &const { leading_terms::<N>() });
    let largest_sine = circle[(N + 1) / 4].1;
    let (mut folded, mut y) = (x, x);
    unroll!(short i < N / 2, {
        let j = i + 1;
        (folded[j], folded[N - j]) = (x[j] + x[N - j], x[j] - x[N - j]);
        y[0] = y[0] + folded[j];
    });
    unroll!(short i < N / 2, {
        let (k, lead) = (i + 1, leads[i + 1]);
        (y[k], y[N - k]) = (x[0], folded[N - lead] * V::constant(simd, circle[lead * k % N].1 / largest_sine));
        unroll!(short i < N / 2, {
            let j = i + 1;
            let (cos, sin) = circle[j * k % N];
            y[k] = folded[j].mul_add(V::constant(simd, cos), y[k]);
            if j != lead && sin != 0.0 {
                y[N - k] = folded[N - j].mul_add(V::constant(simd, sin / largest_sine), y[N - k]);
            }
        });
    });
    join_sums(y, turn * V::constant(simd, largest_sine))
}

/// Good and Thomas: with coprime factors N = AB, the Chinese remainder theorem leaves no twiddle factors.
#[inline(always)]
fn prime_factors<V: Packed, const A: usize, const B: usize, const N: usize>(
    simd: V::Token,
    mut x: [V; N],
    turn: V,
) -> [V; N] {
    let mut rows = [[x[0]; B]; A];
    unroll!(short b < B, {
        let mut column = [x[0]; A];
        unroll!(short a < A, column[a] = x[(B * a + A * b) % N]);
        column = dft(simd, column, turn);
        unroll!(short a < A, rows[a][b] = column[a]);
    });
    unroll!(short a < A, rows[a] = dft(simd, rows[a], turn));
    unroll!(k < N, x[k] = rows[k % A][k % B]);
    x
}
