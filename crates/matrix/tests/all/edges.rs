//! BLAS's rules for zeros, unusual operands and callers, and bad input.

use num_complex::Complex64;
use sunder_harness::{
    Rng,
    contexts::{each_context, each_isa},
    matrices::{Layout, Number},
};
use sunder_matrix::{
    Algorithm, Context, ErrorKind, Matrix, MatrixView, MatrixViewMut, Options, Scalar, gemm, gemm_by, gemm_with,
};

use crate::case::{Case, each_type};

/// Checks a change to a random case, by every algorithm under every context.
fn through_everything(sides: (usize, usize, usize), change: impl Fn(Case) -> Case) {
    let mut rng = Rng::new(8);
    each_context(|cx| {
        for &algorithm in Algorithm::ALL {
            change(Case::random(sides, &mut rng)).by(algorithm).check_each_type(cx);
        }
    });
}

#[test]
fn zero_beta_overwrites_nan() {
    through_everything((19, 21, 9), |case| Case { beta: Complex64::ZERO, ..case });
}

#[test]
fn zero_alpha_leaves_the_factors_unread() {
    through_everything((9, 10, 11), |case| Case { alpha: Complex64::ZERO, ..case });
}

#[test]
fn an_empty_side_leaves_beta_c() {
    for sides in [(8, 1, 0), (0, 3, 2), (3, 0, 2)] {
        through_everything(sides, |case| case);
    }
}

#[test]
fn leading_dimensions_of_one() {
    each_isa(|cx| {
        for &algorithm in Algorithm::ALL {
            let mut c = [f64::NAN; 2];
            let a = MatrixView::strided(&[1.0, 1.0], 0, (2, 1), (1, 1)).unwrap();
            let b = MatrixView::strided(&[2.0], 0, (1, 1), (1, 1)).unwrap();
            gemm_by(algorithm, MatrixViewMut::strided(&mut c, 0, (2, 1), (1, 1)).unwrap(), 1.0, a, b, 0.0, cx).unwrap();
            assert_eq!(c, [2.0, 2.0]);
        }
    });
}

#[test]
fn factors_may_repeat_their_entries() {
    let entries = Vec::from_iter((0..80).map(|i| f64::from(i % 5)));
    let all_strides = [(0, 0), (0, 1), (1, 0), (1, 1)];
    each_context(|cx| {
        for (i, strides) in all_strides.into_iter().enumerate() {
            let a = MatrixView::strided(&entries, 0, (20, 33), strides).unwrap();
            let b = MatrixView::strided(&entries, 0, (33, 25), all_strides[(i + cx.threads()) % 4]).unwrap();
            let expected = Matrix::from_fn(20, 25, |i, j| (0..33).map(|p| a[(i, p)] * b[(p, j)]).sum::<f64>());
            for &algorithm in Algorithm::ALL {
                let mut c = Matrix::zeros(20, 25);
                gemm_by(algorithm, c.view_mut(), 1.0, a, b, 0.0, cx).unwrap();
                assert_eq!(c, expected);
            }
        }
    });
}

#[test]
fn the_stride_along_a_side_of_one_may_be_anything() {
    fn check<T: Number + Scalar>(cx: &Context) {
        /// A view of `shape` whose strides along sides of one are `far`.
        fn strides((rows, cols): (usize, usize), far: isize) -> (isize, isize) {
            (if rows == 1 { far } else { cols as isize }, if cols == 1 { far } else { 1 })
        }
        let ones = vec![T::one(); 300 * 300];
        for (way, long) in (0..7).flat_map(|way| [4, 40, 300].map(|long| (way, long))) {
            let [m, n, k] = [0, 1, 2].map(|side| if way >> side & 1 == 0 { 1 } else { long });
            for far in [isize::MAX, isize::MIN] {
                let mut c = vec![T::one(); m * n];
                let output = MatrixViewMut::strided(&mut c, 0, (m, n), strides((m, n), far)).unwrap();
                let [a, b] = [(m, k), (k, n)].map(|shape| MatrixView::strided(&ones, 0, shape, strides(shape, far)));
                gemm_with(output, T::one(), a.unwrap(), b.unwrap(), T::one(), Options::new(), cx).unwrap();
                assert!(c.iter().all(|&entry| entry == T::narrow((k as f64 + 1.0).into())));
            }
        }
    }
    each_isa(|cx| each_type!(check(cx)));
}

#[test]
fn strassen_three_levels_deep_on_odd_sides() {
    each_isa(|cx| {
        for layout in [Layout::Rows, Layout::Columns] {
            let settings = [("matrix.strassen", 16), ("matrix.threads", 64)];
            let cx = settings
                .into_iter()
                .fold(cx.clone().with_threads(5), |cx, (name, value)| cx.with_cutoff(name, value).unwrap());
            let case = Case::random((71, 103, 69), &mut Rng::new(layout as u64));
            Case { layouts: [Layout::Rows, layout, layout], ..case }.by(Algorithm::Strassen).check_each_type(&cx);
        }
    });
}

#[test]
fn concurrent_and_nested_callers_get_the_lone_result() {
    let mut rng = Rng::new(9);
    let a = Matrix::from_fn(150, 150, |_, _| f64::random(&mut rng));
    let poisoned = a.map(|_| f64::NAN);
    let cx = Context::new().with_threads(3).with_cutoff("matrix.threads", 1000).unwrap();
    let square = |a: &Matrix<f64>| {
        let mut c = Matrix::zeros(150, 150);
        gemm_with(c.view_mut(), 1.0, a.view().transposed(), a.view(), 0.0, Options::new(), &cx).unwrap();
        c
    };
    let lone = square(&a);
    let after_nan = |_| {
        assert!(square(&poisoned)[(149, 149)].is_nan());
        assert!(square(&a) == lone);
    };
    std::thread::scope(|scope| (0..4).for_each(|i| drop(scope.spawn(move || after_nan(i)))));
    cx.for_each(8, after_nan);
}

#[test]
fn an_infinity_reaches_only_its_own_row() {
    each_context(|cx| {
        let a = Matrix::from_fn(21, 40, |i, p| if (i, p) == (20, 39) { f32::INFINITY } else { 1.0 });
        let (b, mut c) = (Matrix::from_fn(40, 19, |_, _| 1.0), Matrix::zeros(21, 19));
        gemm_with(c.view_mut(), 1.0, a.view(), b.view(), 0.0, Options::new(), cx).unwrap();
        assert_eq!(c, Matrix::from_fn(21, 19, |i, _| if i == 20 { f32::INFINITY } else { 40.0 }));

        // A sliver whose last group of steps is short.
        let a = Matrix::from_fn(35, 39, |i, p| if (i, p) == (34, 38) { f32::INFINITY } else { 1.0 });
        let (b, mut c) = (Matrix::from_fn(39, 35, |_, _| 1.0), Matrix::zeros(35, 35));
        gemm_with(c.view_mut(), 1.0, a.view(), b.view(), 0.0, Options::new(), cx).unwrap();
        assert_eq!(c, Matrix::from_fn(35, 35, |i, _| if i == 34 { f32::INFINITY } else { 39.0 }));
    });
}

#[test]
fn shapes_that_do_not_fit_are_stated() {
    let (a, mut c) = (Matrix::<f64>::zeros(2, 3), Matrix::from([[7.0; 3]; 2]));
    let mut fault = |b| gemm_with(c.view_mut(), 1.0, a.view(), b, 0.0, Options::new(), Context::global()).unwrap_err();
    assert_eq!(fault(a.view()).to_string(), "cannot multiply a 2x3 matrix by a 2x3 one");
    let error = fault(a.view().transposed());
    assert_eq!(error.to_string(), "the product of 2x3 and 3x2 is 2x2, but the output is 2x3");
    assert_eq!((error.kind(), c), (ErrorKind::Shape, Matrix::from([[7.0; 3]; 2])));
}

#[test]
#[should_panic(expected = "cannot multiply a 2x3 matrix by a 2x3 one")]
fn the_plain_form_panics_with_the_same_text() {
    let a = Matrix::<f32>::zeros(2, 3);
    gemm(Matrix::zeros(2, 3).view_mut(), 1.0, a.view(), a.view(), 0.0);
}

#[test]
fn scratch_that_cannot_exist_is_an_error() {
    let (a, mut c) = (MatrixView::strided(&[1.0], 0, (64, 1 << 55), (0, 0)).unwrap(), Matrix::from([[7.0; 64]; 64]));
    let cx = Context::new().with_cutoff("matrix.strassen", 8).unwrap();
    let error = gemm_by(Algorithm::Strassen, c.view_mut(), 1.0, a, a.transposed(), 2.0, &cx).unwrap_err();
    assert_eq!((error.kind(), c), (ErrorKind::OutOfMemory, Matrix::from([[7.0; 64]; 64])));
}
