//! Sizes past 32-bit indices. They take gigabytes, so they run only when asked for.

use sunder_matrix::{Matrix, gemm};

/// 46341² is just above 2^31.
const SIDE: usize = 46341;

#[test]
#[ignore = "needs 9 GB"]
fn large_output_and_factor_of_more_than_two_to_the_31_entries() {
    let a = Matrix::from_fn(SIDE, 48, |row, step| ((row + step) % 3) as f32);
    let mut c = Matrix::zeros(SIDE, SIDE);
    let entry = |row: usize, col: usize| if row % 3 == col % 3 { 80.0 } else { 32.0 };
    gemm(c.view_mut(), 1.0, a.view(), a.view().transposed(), 0.0);
    assert!((0..SIDE).all(|row| (0..SIDE).all(|col| c[(row, col)] == entry(row, col))));

    // Each row of the result, read as a factor, has a third of its entries at 80.
    let (ones, mut sums) = (Matrix::from_fn(SIDE, 1, |_, _| 1.0), Matrix::zeros(SIDE, 1));
    for factor in [c.view(), c.view().transposed()] {
        gemm(sums.view_mut(), 1.0, factor, ones.view(), 0.0);
        assert!(sums.as_slice().iter().all(|&sum| sum == (48 * SIDE) as f32));
    }
}
