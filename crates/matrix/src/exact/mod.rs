//! Exact products. Strassen's algorithm loses nothing here, so it is chosen by size alone.

mod checked;
mod modular;
mod ring;
mod wrapping;

pub use checked::{MachineInteger, checked_mul, checked_mul_with};
pub(crate) use modular::check_reduced;
pub use modular::{mul_mod, mul_mod_by, mul_mod_with};
pub use ring::{Ring, mul, mul_by, mul_with};

use sunder_core::Context;
use sunder_simd::dispatch;

use crate::{
    MatrixView, MatrixViewMut,
    cuts::{Cuts, threads_for_pass},
};

/// Sets every entry to `value`.
fn fill<T: Clone>(mut matrix: MatrixViewMut<'_, T>, value: T) {
    for row in 0..if matrix.cols() == 0 { 0 } else { matrix.rows() } {
        (0..matrix.cols()).for_each(|col| matrix[(row, col)] = value.clone());
    }
}

/// The greatest `measure` of an entry, or 0 if there are none.
fn greatest<T: Copy + Sync>(matrix: MatrixView<'_, T>, cx: &Context, measure: impl Fn(T) -> u64 + Sync) -> u64 {
    if matrix.grid().is_empty() {
        return 0;
    }
    let matrix = if matrix.grid().is_row_major() { matrix } else { matrix.transposed() };
    let in_row = |row| match matrix.row_slice(row) {
        Some(entries) => dispatch!(cx.arch(), |_simd| entries.iter().fold(0, |most, &entry| measure(entry).max(most))),
        None => (0..matrix.cols()).map(|col| measure(matrix[(row, col)])).fold(0, u64::max),
    };
    let bands = Cuts::of(0..matrix.rows(), 1).in_parts(threads_for_pass(matrix.shape(), cx));
    let in_band = |band| bands.get(band).map(in_row).fold(0, u64::max);
    if bands.count == 1 { in_band(0) } else { cx.map(bands.count, in_band).into_iter().fold(0, u64::max) }
}
