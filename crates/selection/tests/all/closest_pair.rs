//! The closest pair, against trying all pairs.

use sunder_harness::{
    Rng,
    contexts::{assert_same_on_any_threads, each_context},
    keys::least_distance,
};
use sunder_selection::{Context, ErrorKind, closest_pair, closest_pair_with};

fn check(points: &[[f64; 2]], cx: &Context) {
    let (pair, expected) = (closest_pair_with(points, cx).unwrap(), least_distance(points));
    assert!(pair.first < pair.second);
    for found in [pair.distance, least_distance(&[points[pair.first], points[pair.second]])] {
        assert!((found - expected).abs() <= 4.0 * f64::EPSILON * expected, "{found} instead of {expected}");
    }
}

#[test]
fn random_points_of_any_magnitude() {
    let mut rng = Rng::new(1);
    each_context(|cx| {
        for [width, height] in
            [[1.0, 1.0], [1e-9, 1.0], [1.0, 0.0], [1e-305, 1e-305], [1e154, 1e156], [1.7e308, 1.7e308]]
        {
            let len = rng.log_uniform(10..=300);
            check(&Vec::from_iter((0..len).map(|_| [width * rng.signed_unit(), height * rng.signed_unit()])), cx);
        }
    });
}

#[test]
fn lines_duplicates_and_tiny_gaps() {
    let line = Vec::from_iter((0..32).map(|i| [5.0, f64::from(i)]));
    let duplicates = Vec::from_iter((0..5000).map(|i| [f64::from(i % 2), 1.0]));
    each_context(|cx| {
        assert_eq!(closest_pair_with(&line, cx).unwrap().distance, 1.0);
        assert_eq!(closest_pair_with(&duplicates, cx).unwrap().distance, 0.0);
        check(&[[0.0, 0.0], [3e-308, 4e-308], [1e-307, 0.0]], cx);
    });
}

#[test]
fn ties_do_not_depend_on_threads() {
    let grid = Vec::from_iter((0..900).map(|i| [f64::from(i % 30), f64::from(i / 30)]));
    assert_same_on_any_threads(|cx| closest_pair_with(&grid, cx));
}

#[test]
fn bad_points_are_refused() {
    assert_eq!(closest_pair(&[[0.0, 0.0]]).unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert_eq!(closest_pair(&[[0.0, 0.0], [1.0, f64::NAN]]).unwrap_err().position(), Some(1));
    assert_eq!(closest_pair(&[[f64::MIN, 0.0], [f64::MAX, 0.0]]).unwrap_err().kind(), ErrorKind::Overflow);
}
