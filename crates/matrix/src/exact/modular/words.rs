//! Small modular products and the thinnest, which would not repay packing: sums of double words with a word for the carries.

use sunder_core::Context;
use sunder_modular::Modulus;

use crate::{
    cuts::{for_bands, steps, threads_for},
    recursion::{Operands, Update},
};

/// The columns summed side by side: a cache line of each row of B.
const COLUMNS: usize = 8;
/// The time of a step, in halves of a multiply-add of `f64`.
const WEIGHT: usize = 32;

pub(super) fn multiply(operands: Operands<'_, u64>, modulus: Modulus, cx: &Context) {
    let sides = operands.sides();
    let Operands { c, a, b, update } = if sides.m < sides.n { operands.transposed() } else { operands };
    for_bands(c, (threads_for(sides.volume(), WEIGHT, cx), 1), cx, &|rows, mut c| {
        let a = a.block(rows, ..);
        for row in 0..c.rows() {
            for cols in steps(0..c.cols(), COLUMNS) {
                let mut sums = [(0u64, 0u128); COLUMNS];
                for step in 0..a.cols() {
                    let factor = u128::from(a[(row, step)]);
                    for ((carries, sum), col) in sums.iter_mut().zip(cols.clone()) {
                        let (total, carry) = sum.overflowing_add(factor * u128::from(b[(step, col)]));
                        (*carries, *sum) = (*carries + u64::from(carry), total);
                    }
                }
                for ((carries, sum), col) in sums.into_iter().zip(cols) {
                    let old = if update == Update::Add { c[(row, col)] } else { 0 };
                    c[(row, col)] = modulus.add(old, modulus.reduce_192(carries, sum));
                }
            }
        }
    });
}
