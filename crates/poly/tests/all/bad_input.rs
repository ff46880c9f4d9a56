use sunder_harness::{Rng, contexts::each_context, polynomials as oracle};
use sunder_poly::{Error, ErrorKind, ModPoly, PointValues, Points, Result, modular};

use crate::{DIVS, EVALS, INTERPOLATIONS, KINDS, MULS, modulus};

/// The error of `operation`, which must leave its output of `len` values as it was.
#[track_caller]
fn refusal(len: usize, operation: impl FnOnce(&mut [u64]) -> Result<()>) -> Error {
    let mut output = vec![7; len];
    let error = operation(&mut output).unwrap_err();
    assert_eq!(output, vec![7; len]);
    error
}

#[test]
fn an_unreduced_value_is_named_alike_at_every_size() {
    each_context(|cx| {
        for (n, m) in [(3, KINDS[0]), (40, KINDS[2]), (700, KINDS[1])] {
            let good: Vec<u64> = (1..=n as u64).collect();
            let mut bad = good.clone();
            (bad[n - 2], bad[n - 1]) = (m, u64::MAX);
            let (good, bad, ring) = (&good[..], &bad[..], modulus(m));
            let names = |role: &str, error: Error| {
                assert_eq!(error.kind(), ErrorKind::InvalidArgument);
                assert_eq!(
                    error.to_string(),
                    format!("the {role} is not below the modulus {m}: {m} at position {}", n - 2)
                );
            };
            let [first, second] = ["first", "second"].map(|which| format!("coefficient of the {which} operand"));
            names(&second, refusal(2 * n - 1, |r| modular::mul_with(r, good, bad, ring, cx)));
            for by in MULS {
                names(&first, refusal(2 * n - 1, |r| modular::mul_by(by, r, bad, good, ring, cx)));
                names(&second, refusal(2 * n - 1, |r| modular::mul_by(by, r, good, bad, ring, cx)));
            }
            for by in DIVS {
                let divide = |a, b| refusal(n - 1, |r| modular::div_rem_by(by, &mut [0], r, a, b, ring, cx));
                names("coefficient of the dividend", divide(bad, good));
                names("coefficient of the divisor", divide(good, bad));
            }
            for by in EVALS {
                names("coefficient", refusal(n, |r| modular::evaluate_by(by, r, bad, good, ring, cx)));
                names("point", refusal(n, |r| modular::evaluate_by(by, r, good, bad, ring, cx)));
            }
            for by in INTERPOLATIONS {
                names("point", refusal(n, |r| modular::interpolate_by(by, r, bad, good, ring, cx)));
                names("value", refusal(n, |r| modular::interpolate_by(by, r, good, bad, ring, cx)));
            }
            names(&second, refusal(n, |r| modular::add_with(r, good, bad, ring, cx)));
            names(&first, refusal(n, |r| modular::sub_with(r, bad, good, ring, cx)));
            names("value of the second operand", refusal(n, |r| modular::mul_pointwise_with(r, good, bad, ring, cx)));
            names("coefficient", refusal(n - 1, |r| modular::derivative_with(r, bad, ring, cx)));
            names("coefficient", refusal(1, |r| modular::series_inverse_with(r, bad, ring, cx)));
            names("coefficient", refusal(2, |r| modular::evaluate_at_roots_with(r, bad, m - 1, ring, cx)));
            names("coefficient", ModPoly::new(bad, ring).unwrap_err());
            names("point", Points::new(bad, ring).unwrap_err());
            names("value", PointValues::new(&Points::new(good, ring).unwrap(), bad).unwrap_err());
        }
    });
}

#[test]
fn a_repeated_point_is_named_alike_at_every_size() {
    let mut rng = Rng::new(0);
    each_context(|cx| {
        for (n, m) in [(4, KINDS[1]), (50, KINDS[2]), (200, KINDS[0]), (5, 10)] {
            let mut points = oracle::distinct(&mut rng, n, m);
            (points[n - 2], points[n - 1]) = (points[1], points[0]);
            for by in INTERPOLATIONS {
                let error = refusal(n, |r| modular::interpolate_by(by, r, &points, &vec![0; n], modulus(m), cx));
                assert_eq!(error.to_string(), format!("the point {} is repeated at position {}", points[1], n - 2));
            }
        }
    });
}

#[test]
fn a_difference_with_no_inverse_is_named() {
    let (m, points): (u64, Vec<u64>) = (101 * 103, (0..100).chain([141]).collect());
    each_context(|cx| {
        for by in INTERPOLATIONS {
            let error = refusal(101, |r| modular::interpolate_by(by, r, &points, &points, modulus(m), cx));
            let expected = "the difference of the points 38 and 141 has no inverse modulo 10403 at position 100";
            assert_eq!((error.kind(), error.to_string().as_str()), (ErrorKind::NotInvertible, expected));
        }
    });
}

#[test]
fn a_divisor_needs_an_invertible_leading_coefficient() {
    each_context(|cx| {
        let long: Vec<u64> = [1; 400].into_iter().chain([2]).collect();
        for by in DIVS {
            let divide = |b: &[u64]| {
                refusal(b.len().saturating_sub(1), |r| modular::div_rem_by(by, &mut [0], r, b, b, modulus(10), cx))
            };
            for b in [&[3, 1, 2], &long[..]] {
                assert_eq!(divide(b).to_string(), "the leading coefficient 2 has no inverse modulo 10");
            }
            assert_eq!([divide(&[]).kind(), divide(&[0, 0]).kind()], [ErrorKind::DivisionByZero; 2]);
            assert_eq!(divide(&[1, 0]).kind(), ErrorKind::NotInvertible);
        }
        for (terms, a, constant) in [(1, &[5, 1][..], 5), (500, &[5, 1], 5), (0, &[], 0)] {
            let error = refusal(terms, |r| modular::series_inverse_with(r, a, modulus(10), cx));
            assert_eq!(error.to_string(), format!("the constant term {constant} has no inverse modulo 10"));
        }
    });
}

#[test]
fn wrong_lengths_and_roots_are_refused() {
    let (cx, ring, a) = (&sunder_poly::Context::new(), modulus(17), &[1, 2][..]);
    let misshapen = [
        refusal(4, |r| modular::mul_with(r, a, a, ring, cx)),
        refusal(1, |r| modular::mul_with(r, a, &[], ring, cx)),
        refusal(3, |r| modular::add_with(r, a, a, ring, cx)),
        refusal(2, |r| modular::mul_pointwise_with(r, a, &[1], ring, cx)),
        refusal(2, |r| modular::derivative_with(r, a, ring, cx)),
        refusal(2, |q| modular::div_rem_with(q, &mut [0], a, a, ring, cx)),
        refusal(2, |r| modular::div_rem_with(&mut [0], r, a, a, ring, cx)),
        refusal(1, |r| modular::evaluate_with(r, a, a, ring, cx)),
        refusal(2, |r| modular::interpolate_with(r, a, &[1], ring, cx)),
        refusal(3, |r| modular::interpolate_with(r, a, a, ring, cx)),
        refusal(3, |r| modular::interpolate_at_roots_with(r, a, 16, ring, cx)),
    ];
    assert!(misshapen.iter().all(|error| error.kind() == ErrorKind::Shape), "{misshapen:?}");
    for (root, order) in [(1, 2), (16, 4), (2, 4), (33, 2), (1, 0)] {
        let error = refusal(order, |r| modular::evaluate_at_roots_with(r, a, root, ring, cx));
        assert_eq!(error.to_string(), format!("{root} is not a root of unity of order {order} modulo 17"));
    }
    assert_eq!(
        Points::roots_of_unity(3, ring).unwrap_err().to_string(),
        "no root of unity of order 3 was found modulo 17"
    );
    assert!(Points::roots_of_unity(0, ring).is_err());
}

#[test]
fn absurd_sizes_are_errors_at_once() {
    let (cx, a) = (sunder_poly::Context::new(), ModPoly::new([1, 1, 1], modulus(17)).unwrap());
    assert_eq!(a.pow_with(999_999_999_999_999, &cx).unwrap_err().kind(), ErrorKind::OutOfMemory);
    assert_eq!(a.pow_with(u64::MAX, &cx).unwrap_err().kind(), ErrorKind::TooLarge);
    assert_eq!(a.series_inverse(usize::MAX).unwrap_err().kind(), ErrorKind::OutOfMemory);
}
