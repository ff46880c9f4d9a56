use sunder_harness::{
    Rng,
    contexts::each_context,
    polynomials::{self as oracle, PRIMES, moduli},
};
use sunder_poly::{Context, modular};

use crate::{EVALS, INTERPOLATIONS, KINDS, modulus, written};

pub fn check_evaluation(a: &[u64], points: &[u64], m: u64, cx: &Context) {
    let (expected, shape) = (oracle::values(a, points, m), (a.len(), points.len(), m));
    assert!(written(points.len(), |r| modular::evaluate_with(r, a, points, modulus(m), cx)) == expected, "{shape:?}");
    for algorithm in EVALS {
        let values = written(points.len(), |r| modular::evaluate_by(algorithm, r, a, points, modulus(m), cx));
        assert!(values == expected, "{algorithm:?} {shape:?}");
    }
}

/// Recovers `a` from its values at as many `points`, in every way.
pub fn check_interpolation(a: &[u64], points: &[u64], m: u64, cx: &Context) {
    let (values, n) = (oracle::values(a, points, m), a.len());
    assert!(written(n, |r| modular::interpolate_with(r, points, &values, modulus(m), cx)) == a, "{n} modulo {m}");
    for algorithm in INTERPOLATIONS {
        let found = written(n, |r| modular::interpolate_by(algorithm, r, points, &values, modulus(m), cx));
        assert!(found == a, "{algorithm:?}: {n} modulo {m}");
    }
}

#[test]
fn evaluation_gives_horners_values() {
    let mut rng = Rng::new(0);
    each_context(|cx| {
        for m in moduli() {
            let (terms, points) = (rng.log_uniform(0..=400), rng.log_uniform(0..=400));
            check_evaluation(&oracle::any(&mut rng, terms, m), &oracle::any(&mut rng, points, m), m, cx);
        }
    });
}

#[test]
fn evaluation_copes_with_the_known_traps() {
    each_context(|cx| {
        for m in KINDS {
            for algorithm in EVALS {
                let at = |a: &[u64], points: &[u64]| {
                    written(points.len(), |r| modular::evaluate_by(algorithm, r, a, points, modulus(m), cx))
                };
                assert_eq!(at(&[0, 0, 1], &[1, m - 1]), [1, 1]);
                assert_eq!(at(&[1; 300], &[0, 1, m - 1]), [1, 300, 0]);
                assert_eq!(at(&[6, m - 5, 1], &[2, 3, 4]), [0, 0, 2]);
            }
        }
    });
}

#[test]
fn interpolation_recovers_the_polynomial() {
    let mut rng = Rng::new(1);
    each_context(|cx| {
        for m in PRIMES {
            let n = rng.log_uniform(0..=m.min(300) as usize);
            check_interpolation(&oracle::any(&mut rng, n, m), &oracle::distinct(&mut rng, n, m), m, cx);
        }
    });
}

#[test]
fn a_composite_modulus_interpolates_where_differences_are_invertible() {
    let (mut rng, m) = (Rng::new(2), 101 * 1_000_000_007);
    let points: Vec<u64> = (0..101).collect();
    each_context(|cx| check_interpolation(&oracle::uniform(&mut rng, 101, m), &points, m, cx));
}

#[test]
fn trees_around_a_power_of_two_go_there_and_back() {
    let mut rng = Rng::new(3);
    each_context(|cx| {
        let (m, n) = (rng.pick(&KINDS), rng.pick(&[1023, 1024, 1025, 1537]));
        let (a, points) = (oracle::uniform(&mut rng, n, m), oracle::distinct(&mut rng, n, m));
        let values = written(n, |r| modular::evaluate_with(r, &a, &points, modulus(m), cx));
        oracle::check_values(&values, &a, &points, m).unwrap();
        assert!(written(n, |r| modular::interpolate_with(r, &points, &values, modulus(m), cx)) == a);
    });
}
