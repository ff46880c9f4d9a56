//! gemm against the oracle, over shapes, layouts and contexts.

use proptest::prelude::*;
use sunder_harness::{
    Rng,
    contexts::{assert_same_on_any_threads, each_context, each_isa, run_under},
    guarded::Edge,
    matrices::{Layout, Number},
    property,
};
use sunder_matrix::{Algorithm, Context, ErrorKind, Matrix, Options, Scalar, gemm_batch_with, gemm_with, mul};

use crate::case::{Case, each_type};

#[test]
fn every_tile_stays_inside_its_buffers() {
    let mut rng = Rng::new(1);
    each_isa(|cx| {
        for (m, n) in (1..=12).flat_map(|m| (1..=65).map(move |n| (m, n))) {
            let layouts = [Layout::Rows, rng.pick(&Layout::ALL), Layout::Rows];
            Case { layouts, edge: Edge::End, ..Case::random((m, n, 2), &mut rng) }.check_each_type(cx);
        }
    });
}

#[test]
fn tiny_shapes_in_any_layout() {
    let mut rng = Rng::new(14);
    each_isa(|cx| {
        for side in (1..=17).chain([2, 3].repeat(12)) {
            Case::random((side, side, side), &mut rng).check_each_type(cx);
            let layouts = [Layout::Rows, Layout::Rows, Layout::Columns];
            Case { layouts, edge: Edge::End, ..Case::random((2, 60 - side, side), &mut rng) }.check_each_type(cx);
        }
    });
}

#[test]
fn every_copy_stays_inside_its_buffers() {
    let mut rng = Rng::new(2);
    each_isa(|cx| {
        let packed =
            cx.clone().with_cutoff("matrix.packed", 2).and_then(|cx| cx.with_cutoff("matrix.packed_depth", 2)).unwrap();
        for len in 2..=50 {
            for (edge, layout) in
                Edge::BOTH.into_iter().flat_map(|edge| [(edge, Layout::Rows), (edge, Layout::Columns)])
            {
                let case = Case::random((len, 52 - len, len % 19 + 2), &mut rng);
                let case = Case { layouts: [Layout::Rows, layout, layout], edge, ..case };
                case.check_each_type(if len % 2 == 0 && edge == Edge::Start { cx } else { &packed });
            }
        }
    });
}

#[test]
fn every_tile_of_dot_products_stays_inside_its_buffers() {
    let mut rng = Rng::new(3);
    each_isa(|cx| {
        let cx = cx.clone().with_cutoff("matrix.packed", 15).unwrap();
        for (m, n) in (1..=6).flat_map(|m| (m..=8).chain(12..=14).map(move |n| (m, n))) {
            for k in (97..=113).filter(|k| (k + m + n) % 4 == 0) {
                let layouts = [rng.pick(&Layout::ALL), Layout::Rows, Layout::Columns];
                Case { layouts, ..Case::random((m, n, k), &mut rng) }.check_each_type(&cx);
            }
        }
    });
}

#[test]
fn thin_and_large_shapes_in_every_transposition() {
    let shapes =
        [(1, 700, 300), (5, 900, 150), (27, 300, 420), (45, 150, 270), (3, 5, 4500), (150, 146, 41), (130, 140, 9)];
    let mut rng = Rng::new(4);
    each_isa(|cx| {
        for (index, sides) in shapes.into_iter().enumerate() {
            for way in 0..8 {
                let layouts = [0, 1, 2].map(|operand| [Layout::RowsUpwards, Layout::PaddedColumns][way >> operand & 1]);
                let case = Case { layouts, ..Case::random(sides, &mut rng) };
                let checks = [
                    Case::check::<f32>,
                    Case::check::<f64>,
                    Case::check::<num_complex::Complex32>,
                    Case::check::<num_complex::Complex64>,
                ];
                checks[(index + way + way / 4) % 4](&case, cx);
            }
        }
    });
}

#[test]
fn the_deepest_passes_leave_room_for_their_copies() {
    let mut rng = Rng::new(23);
    each_isa(|cx| {
        let cx = cx.clone().with_threads(1).with_cutoff("matrix.packed", 40).unwrap();
        for (short, k) in [(9, 2000), (2, 4090), (3, 1100)] {
            for way in 0..8 {
                let layouts = [3, 0, 1].map(|bit| [Layout::Rows, Layout::Columns][way >> bit & 1]);
                let sides = if way < 4 { (short, 70, k) } else { (70, short, k) };
                Case { layouts, ..Case::random(sides, &mut rng) }.check_each_type(&cx);
            }
        }
    });
}

#[test]
fn thin_shapes_in_many_panels_and_blocks() {
    let mut rng = Rng::new(15);
    each_isa(|cx| {
        let settings = [("matrix.packed", 40), ("matrix.block", 1024), ("matrix.streams", 128), ("matrix.copy", 8)];
        let cx = settings.into_iter().fold(cx.clone(), |cx, (name, value)| cx.with_cutoff(name, value).unwrap());
        for way in 0..16 {
            let layouts = [0, 1, 2].map(|operand| [Layout::Rows, Layout::Columns][way >> operand & 1]);
            let (short, long) = (rng.within(2..=19), rng.within(120..=260));
            let sides = if way < 8 { (short, long, 300) } else { (long, short, 300) };
            Case { layouts, ..Case::random(sides, &mut rng) }.check_each_type(&cx);
        }
    });
}

#[test]
fn long_thin_factors_in_prefetched_runs() {
    let mut rng = Rng::new(17);
    each_isa(|cx| {
        let settings = [("matrix.packed", 40), ("matrix.block", 1024), ("matrix.outer", 2)];
        let cx = settings.into_iter().fold(cx.clone(), |cx, (name, value)| cx.with_cutoff(name, value).unwrap());
        let layouts = [Layout::Rows, Layout::RowsUpwards, Layout::PaddedColumns];
        for sides in [(101, 32, 700), (32, 101, 700)] {
            Case { layouts, ..Case::random(sides, &mut rng) }.check_each_type(&cx);
        }
    });
}

#[test]
fn busy_products_prefetch_their_far_factors() {
    let mut rng = Rng::new(19);
    each_isa(|cx| {
        let settings = [("matrix.packed", 60), ("matrix.block", 1024), ("matrix.copy", 8)];
        let cx = settings.into_iter().fold(cx.clone(), |cx, (name, value)| cx.with_cutoff(name, value).unwrap());
        for sides in [(33, 59, 330), (170, 35, 32), (32, 170, 35)] {
            for layout in [Layout::RowsUpwards, Layout::PaddedColumns] {
                Case { layouts: [Layout::Rows, layout, layout], ..Case::random(sides, &mut rng) }.check_each_type(&cx);
            }
        }
    });
}

#[test]
fn tiles_that_are_turned_in_registers() {
    let mut rng = Rng::new(18);
    each_isa(|cx| {
        for (m, n) in [4, 8, 16, 24, 48, 64, 80, 251]
            .into_iter()
            .flat_map(|m| [4, 8, 12, 20, 32].map(|n| (m, n)))
            .chain((2..16).map(|n| (117, n)))
        {
            let layouts = [
                rng.pick(&[Layout::Rows, Layout::RowsUpwards]),
                Layout::Columns,
                rng.pick(&[Layout::Columns, Layout::PaddedColumns, Layout::Rows]),
            ];
            Case { layouts, ..Case::random((m, n, 5), &mut rng) }.check_each_type(cx);
        }
    });
}

#[test]
fn slivers_of_every_width_height_and_depth() {
    let mut rng = Rng::new(24);
    each_isa(|cx| {
        let cx = cx.clone().with_cutoff("matrix.sliver", 1).unwrap();
        for (n, m) in (1..=8).chain(33..=41).chain([50]).flat_map(|n| [1, 7, 8, 16, 19, 32, 33, 47, 70].map(|m| (n, m)))
        {
            for a in [Layout::Rows, Layout::RowsUpwards, Layout::Columns] {
                let layouts = [rng.pick(&[Layout::Rows, Layout::RowsUpwards]), a, rng.pick(&Layout::ALL)];
                let case = Case { layouts, edge: Edge::End, ..Case::random((m, n, rng.within(1..=11)), &mut rng) };
                case.check::<f32>(&cx);
                case.check::<f64>(&cx);
            }
        }
    });
}

#[test]
fn rows_that_are_a_page_apart() {
    let mut rng = Rng::new(16);
    each_isa(|cx| {
        let cx = cx.clone().with_cutoff("matrix.packed", 16).unwrap();
        for sides in [(17, 25, 1024), (13, 256, 40)] {
            Case { layouts: [Layout::Rows; 3], ..Case::random(sides, &mut rng) }.check_each_type(&cx);
        }
        // Strassen's temporaries of such a width are padded.
        let cx = cx.with_cutoff("matrix.strassen", 8).unwrap();
        Case { layouts: [Layout::Rows; 3], ..Case::random((16, 512, 17), &mut rng) }
            .by(Algorithm::Strassen)
            .check_each_type(&cx);
    });
}

#[test]
fn every_algorithm_under_every_context() {
    let mut rng = Rng::new(5);
    each_context(|cx| {
        for &algorithm in Algorithm::ALL {
            let sides = [(); 3].map(|()| rng.log_uniform(1..=45)).into();
            Case::random(sides, &mut rng).by(algorithm).check_each_type(cx);
        }
        Case { allow_all: true, ..Case::random((33, 18, 27), &mut rng) }.check_each_type(cx);
        Case::random((3, 6, 400), &mut rng).check_each_type(cx);
    });
}

#[test]
fn same_bits_on_any_number_of_threads() {
    fn check<T: Number + Scalar>() {
        let mut rng = Rng::new(6);
        for (m, n, k) in [
            (45, 70, 37),
            (1, 90, 50),
            (5, 200, 30),
            (4, 7, 900),
            (150, 3, 60),
            (150, 4, 9),
            (12, 30, 400),
            (41, 66, 53),
            (75, 34, 40),
            (70, 7, 90),
        ] {
            let [a, b] = [(m, k), (k, n)].map(|(rows, cols)| Matrix::from_fn(rows, cols, |_, _| T::random(&mut rng)));
            let [a_columns, b_columns] = [&a, &b].map(|factor| factor.view().transposed().to_matrix());
            let (a, b, a_columns, b_columns) =
                (a.view(), b.view(), a_columns.view().transposed(), b_columns.view().transposed());
            let (alpha, beta) = (T::random(&mut rng), T::random(&mut rng));
            assert_same_on_any_threads(|cx| {
                [(a, b, false), (a, b_columns, false), (a_columns, b_columns, false), (a, b, true)].map(
                    |(a, b, allow)| {
                        let mut c = Matrix::from_fn(m, n, |_, _| T::one());
                        let options = Options::new().allow_strassen(allow).allow_three_m(allow);
                        gemm_with(c.view_mut(), alpha, a, b, beta, options, cx).unwrap();
                        c
                    },
                )
            });
        }
    }
    each_type!(check());
}

#[test]
fn a_batch_is_its_products() {
    let mut rng = Rng::new(7);
    let mut matrix = |rows, cols| Matrix::from_fn(rows, cols, |_, _| i128::from(rng.below(9)));
    let factors = Vec::from_iter((0..40).map(|i| (matrix(i % 7, i % 5), matrix(i % 5, i % 11))));
    let floats = |matrix: &Matrix<i128>| matrix.map(|&entry| entry as f64);
    let expected = Vec::from_iter(factors.iter().map(|(a, b)| floats(&mul(a.view(), b.view()))));
    let (a, b): (Vec<_>, Vec<_>) = factors.iter().map(|(a, b)| (floats(a), floats(b))).unzip();
    let (a, mut b) = (Vec::from_iter(a.iter().map(Matrix::view)), Vec::from_iter(b.iter().map(Matrix::view)));
    let run = |b: &[_], cx: &Context| {
        let mut c = Vec::from_iter(expected.iter().map(|c| c.map(|_| -1.0)));
        let mut outputs = Vec::from_iter(c.iter_mut().map(Matrix::view_mut));
        (gemm_batch_with(&mut outputs, 1.0, &a, b, 0.0, Options::new(), cx), c)
    };
    each_context(|cx| assert_eq!(run(&b, cx), (Ok(()), expected.clone())));

    assert_eq!(run(&b[1..], Context::global()).0.unwrap_err().kind(), ErrorKind::Shape);
    b[39] = b[38];
    let (outcome, c) = run(&b, Context::global());
    assert_eq!(outcome.unwrap_err().position(), Some(39));
    assert!(c.iter().flat_map(Matrix::as_slice).all(|&entry| entry == -1.0));
}

proptest! {
    #![proptest_config(property::config(150))]

    #[test]
    fn soak_gemm(cx in property::any_context(), stream: u64) {
        let mut rng = Rng::new(stream);
        let most = rng.pick(&[[70, 70, 70], [20, 400, 200], [400, 20, 200], [12, 12, 3000], [200, 200, 12]]);
        let case = Case::random(most.map(|most| rng.log_uniform(0..=most)).into(), &mut rng);
        let case = match rng.below(4) {
            0 => case.by(rng.pick(Algorithm::ALL)),
            choice => Case { allow_all: choice == 1, ..case },
        };
        run_under(&cx, |cx| case.check_each_type(cx));
    }
}
