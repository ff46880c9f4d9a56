//! The half-gcd (Schönhage, in Möller's form): the matrix that takes a pair of n limbs down to about n/2.
//!
//! The steps that halve the top k limbs of a pair are valid for the whole pair, and take k/2 limbs off it. So two calls
//! on n/2 limbs, each followed by products with its matrix, take off n/4 each: H(n) = 2 H(n/2) + Θ(M(n)), which is
//! O(M(n) log n).
//!
//! Why they are valid: a pair of k limbs is never reduced below B^s with s = ⌊k/2⌋ + 1. So the entries of its matrix
//! stay below B^(k - s) ≤ B^(s - 1), and p further limbs underneath leave both results at least B^(p + s - 1).

use sunder_core::{
    Context, Result,
    cutoffs::bigint::{GCD_TRANSFORM, HALF_GCD},
};

use super::{Sign, matrix::Matrix, pair::Pair};

/// Reduces the pair by the half-gcd of its limbs from `low` up, and returns the matrix, with room for `capacity` limbs.
///
/// `lens` gives the lengths to transform the matrix for, from that of its entries.
pub(super) fn reduce_by_top(
    pair: &mut Pair,
    low: usize,
    capacity: usize,
    lens: impl FnOnce(usize) -> (usize, usize),
    cx: &Context,
) -> Result<Matrix> {
    let mut matrix = half_gcd(&mut Pair::new(&mut pair.a[low..], &mut pair.b[low..]), capacity, cx)?;
    if !matrix.is_identity() {
        if matrix.len() >= cx.cutoff(&GCD_TRANSFORM) {
            let (len, piece) = lens(matrix.len());
            matrix.transform(len, piece, cx)?;
        }
        matrix.mix(pair.b, pair.a, low, Sign::Minus, cx)?;
        pair.trim();
    }
    Ok(matrix)
}

/// Reduces a pair of n limbs until it has at most ⌊n/2⌋ + 2, or no step would leave both at least B^(⌊n/2⌋ + 1).
///
/// The matrix has room for `capacity` limbs, which is at least n/2.
fn half_gcd(pair: &mut Pair, capacity: usize, cx: &Context) -> Result<Matrix> {
    let (n, floor) = (pair.len(), pair.len() / 2 + 1);
    if !pair.is_above(floor) {
        return Matrix::identity(capacity);
    }
    let step_down_to = |len: usize, pair: &mut Pair, matrix: &mut Matrix| {
        while pair.len() > len {
            if !pair.step(Some(floor), matrix.rows_mut(), cx)? {
                return Ok(false);
            }
        }
        Ok(true)
    };
    let mut matrix;
    if n < cx.cutoff(&HALF_GCD) {
        matrix = Matrix::identity(capacity)?;
    } else {
        // A bound on the entries of both matrices, so that their transforms also serve their product.
        let quarter = n / 4 + 3;
        matrix = reduce_by_top(pair, n / 2, capacity, |_| (quarter, quarter), cx)?;
        // Only a huge quotient leaves steps to take here.
        if step_down_to(floor + quarter, pair, &mut matrix)? && pair.len() > floor + 2 {
            let second = reduce_by_top(pair, 2 * floor + 1 - pair.len(), quarter, |_| (quarter, quarter), cx)?;
            matrix.times(&second, cx)?;
        }
    }
    step_down_to(floor + 1, pair, &mut matrix)?;
    Ok(matrix)
}
