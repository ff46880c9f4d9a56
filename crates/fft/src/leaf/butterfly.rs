//! Transforms of up to 16 registers, lane by lane.
//!
//! With C(k) = Σ x(j) cos(2πjk/N) and S(k) = Σ x(j) sin(2πjk/N), outputs k and N - k are C(k) ∓ i S(k). The sums have
//! real coefficients, so they need no shuffle, and a butterfly has only one shuffle for each pair of outputs.

use super::packed::Packed;
use crate::roots::Roots;

/// The radices with a butterfly on the vector instruction sets.
pub const RADICES: [usize; 15] = [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16];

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
    } else if const { N == 14 } {
        prime_factors::<V, 2, 7, N>(simd, x, turn)
    } else if const { N == 15 } {
        prime_factors::<V, 3, 5, N>(simd, x, turn)
    } else {
        odd(simd, x, turn)
    }
}

/// The cosine and sine of 2πk/N by k.
pub const fn circle<const N: usize>() -> [(f64, f64); N] {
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
    unroll!([8] i < (N - 1) / 2, {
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
    unroll!([8] j < H, (even[j], odd[j]) = (x[2 * j], x[2 * j + 1]));
    let (even, odd) = (sums(simd, even), sums(simd, odd));
    (x[0], x[H]) = (even[0] + odd[0], even[0] - odd[0]);
    if const { H > 1 } {
        (x[H / 2], x[N - H / 2]) = (even[H / 2], odd[H / 2]);
    }
    let circle = &const { circle::<N>() };
    unroll!([8] i < (H - 1) / 2, {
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
pub const fn leading_terms<const N: usize>() -> [usize; N] {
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
    let (mut folded, mut y) = (x, x);
    unroll!([8] i < N / 2, {
        let j = i + 1;
        (folded[j], folded[N - j]) = (x[j] + x[N - j], x[j] - x[N - j]);
        y[0] = y[0] + folded[j];
    });
    unroll!([8] i < N / 2, (y[i + 1], y[N - 1 - i]) = odd_sums(simd, &folded, i + 1));
    join_sums(y, turn * V::constant(simd, const { largest_sine(N) }))
}

const fn largest_sine(len: usize) -> f64 {
    Roots::new(len).cos_sin((len + 1) / 4).1
}

/// C(k), and S(k) over the largest sine, from the sums at j and the differences at N - j of those inputs.
#[inline(always)]
fn odd_sums<V: Packed, const N: usize>(simd: V::Token, folded: &[V; N], k: usize) -> (V, V) {
    let (circle, lead, largest) =
        (&const { circle::<N>() }, const { leading_terms::<N>() }[k], const { largest_sine(N) });
    let (mut cosines, mut sines) = (folded[0], folded[N - lead] * V::constant(simd, circle[lead * k % N].1 / largest));
    unroll!([8] i < N / 2, {
        let j = i + 1;
        let (cos, sin) = circle[j * k % N];
        cosines = folded[j].mul_add(V::constant(simd, cos), cosines);
        if j != lead && sin != 0.0 {
            sines = folded[N - j].mul_add(V::constant(simd, sin / largest), sines);
        }
    });
    (cosines, sines)
}

/// Good and Thomas: with coprime factors N = AB, the Chinese remainder theorem leaves no twiddle factors.
#[inline(always)]
fn prime_factors<V: Packed, const A: usize, const B: usize, const N: usize>(
    simd: V::Token,
    mut x: [V; N],
    turn: V,
) -> [V; N] {
    let mut rows = [[x[0]; B]; A];
    unroll!([8] b < B, {
        let mut column = [x[0]; A];
        unroll!([4] a < A, column[a] = x[(B * a + A * b) % N]);
        column = dft(simd, column, turn);
        unroll!([4] a < A, rows[a][b] = column[a]);
    });
    unroll!([4] a < A, rows[a] = dft(simd, rows[a], turn));
    unroll!([16] k < N, x[k] = rows[k % A][k % B]);
    x
}
