//! Views, the owned matrix and its operators.

use std::collections::HashSet;

use sunder_matrix::{ErrorKind, Matrix, MatrixView, MatrixViewMut};

#[test]
fn a_view_is_accepted_exactly_if_it_is_inside_and_for_writing_apart() {
    let mut buffer = [0u8; 14];
    for (rows, cols) in (0..=4isize).flat_map(|rows| (0..=4isize).map(move |cols| (rows, cols))) {
        for strides in (-4..=4isize).flat_map(|down| (-4..=4isize).map(move |across| (down, across))) {
            for offset in [0isize, 5, 13, 14] {
                let place = |index: isize| offset + index / cols * strides.0 + index % cols * strides.1;
                let places = HashSet::<isize>::from_iter((0..rows * cols).map(place));
                let inside = places.iter().all(|place| (0..14).contains(place));
                let (offset, shape) = (offset as usize, (rows as usize, cols as usize));
                assert_eq!(MatrixView::strided(&buffer, offset, shape, strides).is_ok(), inside);
                let apart = places.len() == shape.0 * shape.1;
                assert_eq!(MatrixViewMut::strided(&mut buffer, offset, shape, strides).is_ok(), inside && apart);
            }
        }
    }
}

#[test]
fn errors_state_the_view() {
    let mut buffer = [0; 6];
    let outside = MatrixView::strided(&buffer, 1, (2, 3), (3, 1)).unwrap_err();
    assert_eq!(outside.to_string(), "a 2x3 view with strides (3, 1) from offset 1 leaves its buffer of 6 entries");
    let overlapping = MatrixViewMut::strided(&mut buffer, 0, (2, 3), (2, 1)).unwrap_err();
    assert_eq!(overlapping.to_string(), "a 2x3 view with strides (2, 1) overlaps itself");
    assert_eq!(Matrix::from_vec(vec![0; 5], 2, 3).unwrap_err().to_string(), "a 2x3 matrix has 6 entries, not 5");
}

#[test]
fn sizes_that_overflow_are_errors() {
    for strides in [(isize::MIN, 1), (isize::MAX, isize::MAX), (1 << 62, 0)] {
        assert_eq!(MatrixView::strided(&[0; 4], 0, (5, 2), strides).unwrap_err().kind(), ErrorKind::Shape);
    }
    assert!(MatrixView::<u8>::row_major(&[], 1 << 32, 1 << 32).is_err());
    assert_eq!(Matrix::try_from_fn(1 << 40, 1 << 40, |_, _| 0u8).unwrap_err().kind(), ErrorKind::OutOfMemory);
}

#[test]
fn parts_of_a_view_go_to_different_threads() {
    let mut matrix = Matrix::zeros(2, 3);
    let (left, right) = matrix.view_mut().split_at_col(1);
    let (top, bottom) = right.split_at_row(1);
    std::thread::scope(|scope| {
        for (value, mut part) in (1..).zip([left, top.transposed(), bottom.block(.., 1..=1)]) {
            scope.spawn(move || (0..part.rows()).for_each(|row| part[(row, 0)] = value));
        }
    });
    assert_eq!(matrix, Matrix::from([[1, 2, 2], [1, 0, 3]]));
    assert_eq!(format!("{:?}", MatrixView::column_major(matrix.as_slice(), 2, 3).unwrap()), "[[1, 2, 0], [2, 1, 3]]");
}

#[test]
#[should_panic(expected = "rows 1..3 and columns 0..2 leave a 2x2 matrix")]
fn a_block_cannot_leave_its_matrix() {
    let _ = Matrix::<i32>::identity(2).view().block(1..3, ..);
}

#[test]
#[should_panic(expected = "entry (0, 2) is outside a 2x2 matrix")]
fn an_index_cannot_reach_the_next_row() {
    let _ = Matrix::<i32>::identity(2)[(0, 2)];
}

#[test]
fn operators() {
    let (mut a, b) = (Matrix::from([[1, 2], [3, 4]]), Matrix::from([[0, 1], [1, 0]]));
    assert_eq!(&a * &b - (&b + a.clone()), Matrix::from([[1, -2], [0, -1]]));
    a *= &b;
    a += -b;
    assert_eq!(a, Matrix::from([[2, 0], [3, 3]]));
}

#[test]
#[should_panic(expected = "cannot add matrices of 1x2 and 2x1")]
fn sums_need_equal_shapes() {
    let _ = Matrix::from([[1, 2]]) + Matrix::from([[1], [2]]);
}

#[cfg(feature = "ndarray")]
#[test]
fn ndarray_views() {
    let (a, mut c) = (ndarray::array![[1.0, 2.0], [3.0, 4.0]], ndarray::Array2::zeros((2, 2)));
    sunder_matrix::gemm((&mut c).into(), 1.0, a.slice(ndarray::s![..;-1, ..]).into(), a.t().into(), 0.0);
    assert_eq!(c, ndarray::array![[11.0, 25.0], [5.0, 11.0]]);
}

#[cfg(feature = "nalgebra")]
#[test]
fn nalgebra_views() {
    let (a, mut c) = (nalgebra::Matrix2::new(1.0, 2.0, 3.0, 4.0), nalgebra::DMatrix::zeros(1, 2));
    sunder_matrix::gemm((&mut c).into(), 1.0, (&a.row(1)).into(), (&a).into(), 0.0);
    assert_eq!(c.as_slice(), [15.0, 22.0]);
}
