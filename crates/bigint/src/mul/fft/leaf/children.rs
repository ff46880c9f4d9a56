//! Some children of the top node, straight from the limbs of a factor.
//!
//! A factor of at most half the length has only real digits. Cut into rows x_j as long as a child, its residue modulo
//! x^m - c is Σ x_j c^j, which costs about as much as that child's share of the butterflies and needs none of the others.

use sunder_core::Context;
use sunder_modular::fft::complex::Complex;
use sunder_simd::{Simd, Vector, dispatch};

use super::{digits::unpack_from, strided::Strided};
use crate::mul::fft::{
    Plan,
    roots::{LARGEST_RADIX, Powers},
    transform::Points,
};

/// The columns that are unpacked at a time.
const STRIP: usize = 256;
/// The vectors whose sums overlap.
const GROUP: usize = 4;

/// The digits of one row in one strip.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Row([f64; STRIP]);

/// Fills `points`, which are whole children from point `start` on, with the residues of `a`.
///
/// `a` is shorter than half of the plan, and a child is a whole number of strips.
pub(in crate::mul::fft) fn children(plan: &Plan, points: Points, start: usize, a: &[u64], cx: &Context) {
    let (bits, len) = (plan.shape.bits(), plan.roots.layers[1].len);
    assert!(2 * a.len() < plan.limbs() && len.is_multiple_of(STRIP));
    let powers = &plan.roots.top_powers[start / len..][..points[0].len() / len];
    let (values, strips) = (Strided::new(points, powers.len() * len), len / STRIP);
    let (filled_rows, tasks) = (64 * a.len() / bits / len + 1, plan.tasks(cx).min(strips));
    let run = |task: usize| {
        let rows = &mut [Row([0.0; STRIP]); LARGEST_RADIX][..filled_rows];
        for column in (task * strips / tasks..(task + 1) * strips / tasks).map(|strip| strip * STRIP) {
            for (j, row) in rows.iter_mut().enumerate() {
                unpack_from(plan.arch, &mut row.0, a, (j * len + column) / 8, bits);
            }
            for (child, powers) in powers.iter().enumerate() {
                // SAFETY: the strip lies in this child, and belongs to no other task.
                dispatch!(plan.arch, |simd| unsafe { sum_rows(simd, values, child * len + column, rows, powers) });
            }
        }
    };
    if tasks == 1 { run(0) } else { cx.for_each(tasks, run) }
}

/// # Safety
/// A strip of `values` from `at` on must be writable, and touched by nothing else.
#[inline(always)]
unsafe fn sum_rows<S: Simd>(simd: S, values: Strided, at: usize, rows: &[Row], powers: &Powers) {
    let lanes = S::F64::LANES;
    for group in 0..STRIP / (GROUP * lanes) {
        let (column, mut sums) = (group * GROUP * lanes, [Complex::<S::F64>::splat(simd, [0.0; 2]); GROUP]);
        for (i, sum) in sums.iter_mut().enumerate() {
            sum.re = S::F64::from_slice(simd, &rows[0].0[column + i * lanes..]);
        }
        for (row, &power) in rows[1..].iter().zip(powers) {
            let power = Complex::splat(simd, power);
            for (i, sum) in sums.iter_mut().enumerate() {
                *sum = sum.plus_times(power, S::F64::from_slice(simd, &row.0[column + i * lanes..]));
            }
        }
        // SAFETY: the group lies in the strip.
        unsafe { values.store(at + column, lanes, sums) };
    }
}
