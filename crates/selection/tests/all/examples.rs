//! Known answers, and what bad arguments do.

use sunder_harness::{
    contexts::each_context,
    keys::{check_sorted, fingerprint},
};
use sunder_selection::*;

#[test]
fn textbook_answers() {
    let (sorted, keys) = ([-5, -2, 0, 3, 8, 8, 9, 12, 12, 26, 31], [-10, -5, 0, 8, 13, 50]);
    assert_eq!(lower_bounds(&sorted, &keys), [0, 0, 2, 4, 9, 11]);
    assert_eq!(keys.map(|key| lower_bound(&sorted, key)), [0, 0, 2, 4, 9, 11]);
    assert_eq!(keys.map(|key| generic::lower_bound(&sorted, &key)), [0, 0, 2, 4, 9, 11]);
    assert_eq!(equal_ranges(&sorted, &[8, 10]), [4..6, 7..7]);
    let digits = [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8, 9];
    assert_eq!((min(&digits), max(&digits), argmax(&digits)), (Ok(1), Ok(9), Ok(5)));
    assert_eq!(argselect(&digits, 3).unwrap()[3], 0);
    each_context(|cx| {
        assert_eq!(select_with(&mut digits.clone(), 3, cx), Ok(3));
        for algorithm in crate::generic::SELECTS {
            assert_eq!(generic::select_using(algorithm, &mut digits.clone(), 3, i32::cmp, cx), Ok(&mut 3));
        }
    });
}

#[test]
fn floats_order_as_in_numpy() {
    let (nan, infinity) = (f64::NAN, f64::INFINITY);
    each_context(|cx| {
        let mut keys = [-nan, nan, -infinity, infinity, -1.0, 1.0];
        let original = fingerprint(&keys);
        assert_eq!(select_with(&mut keys.clone(), 3, cx), Ok(infinity));
        sort_with(&mut keys, cx);
        assert_eq!(keys[..4], [-infinity, -1.0, 1.0, infinity]);
        check_sorted(&keys, original).unwrap();

        let mut keys = [f32::INFINITY; 5];
        sort_with(&mut keys, cx);
        assert_eq!(keys, [f32::INFINITY; 5]);

        let mut order = [9; 2];
        argsort_with(&mut order, &[0.0, -0.0], cx).unwrap();
        assert_eq!(order, [0, 1]);
    });
}

#[test]
fn bad_arguments_name_their_fault_and_change_nothing() {
    fn text<T: std::fmt::Debug>(result: Result<T>) -> String {
        result.unwrap_err().to_string()
    }
    let (cx, mut keys, mut out) = (Context::global(), [3, 1, 2], [7.0; 2]);
    for fault in [
        text(select::<u32>(&mut [], 0)),
        text(median::<f64>(&[])),
        text(quantiles::<u8>(&[], &[])),
        text(min::<i32>(&[])),
    ] {
        assert_eq!(fault, "the input is empty");
    }
    assert_eq!(text(select(&mut keys, 3)), "rank 3 is out of range for 3 items");
    assert_eq!(text(generic::select(&mut keys, 3)), "rank 3 is out of range for 3 items");
    assert_eq!(text(select_many(&mut keys, &[0, 9])), "rank 9 is out of range for 3 items at position 1");
    assert_eq!(text(top_k(&mut keys, 4)), "count 4 is out of range for 3 items");
    for q in [-0.1, 1.1, f64::NAN] {
        let fault = text(quantiles_with(&mut out, &keys, &[0.5, q], QuantileOptions::default(), cx));
        assert_eq!(fault, format!("the quantile {q} is outside [0, 1] at position 1"));
    }
    assert_eq!(text(argsort_with(&mut [0; 2], &keys, cx)), "the order has length 2 but needs 3");
    assert_eq!(sort_pairs_with(&mut keys, &mut out, cx).unwrap_err().kind(), ErrorKind::Shape);
    assert_eq!(lower_bounds_with(&mut [], &keys, &[1], cx).unwrap_err().kind(), ErrorKind::Shape);
    assert_eq!((keys, out), ([3, 1, 2], [7.0; 2]));
}

#[test]
fn a_median_of_duplicates_needs_little_stack() {
    let (ones, zeros) = (vec![1; 100_000], [vec![0; 100_000], vec![1]].concat());
    let medians = move || {
        each_context(|cx| {
            for (keys, median) in [(&ones, 1), (&zeros, 0)] {
                assert_eq!(medians_with(keys, Nan::Propagate, cx), Ok((median, median)));
                assert_eq!(select_with(&mut keys.clone(), 50_000, cx), Ok(median));
            }
        });
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(medians).unwrap().join().unwrap();
}
