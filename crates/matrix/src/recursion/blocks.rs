//! The block recursion: C(i, j) = A(i, 1) B(1, j) + A(i, 2) B(2, j) on quadrants.
//!
//! T(n) = 8 T(n/2) + Θ(n²) = Θ(n³): dividing alone saves nothing.

use sunder_core::Context;

use super::{Algebra, Operands};
use crate::view::Sides;

/// Every side must be at least `2^levels`.
pub(super) fn multiply<T>(algebra: &mut dyn Algebra<T>, mut operands: Operands<'_, T>, levels: u32, cx: &Context) {
    if levels == 0 {
        return algebra.classical(operands, cx);
    }
    let Sides { m, n, k } = operands.sides();
    let halves = |side: usize| [0..side / 2, side / 2..side];
    for rows in halves(m) {
        for cols in halves(n) {
            for depth in halves(k) {
                multiply(algebra, operands.part(rows.clone(), cols.clone(), depth), levels - 1, cx);
            }
        }
    }
}
