use sunder_harness::{Rng, contexts::each_context, polynomials as oracle};
use sunder_poly::{Context, ModPoly, PointValues, Points};

use crate::{KINDS, modulus};

fn poly(coefficients: &[i64], m: u64) -> ModPoly {
    ModPoly::from_signed(coefficients, modulus(m))
}

#[test]
fn arithmetic_keeps_no_leading_zero() {
    let (a, b) = (poly(&[1, 2, 0], 10), poly(&[3, 5], 10));
    assert_eq!((&a * &b).coefficients(), [3, 1]);
    assert_eq!((&a - &a).degree(), None);
    assert_eq!(&a + &b, poly(&[4, 7], 10));
    assert_eq!(-&a, poly(&[-1, -2], 10));
    assert_eq!(a.square(), poly(&[1, 4, 4], 10));
    assert_eq!(poly(&[7, 1, 5, 1], 10).derivative(), poly(&[1, 0, 3], 10));
    assert_eq!(a.evaluate(23), 7);

    let mut c = a.clone();
    c *= &b;
    c += b;
    c -= a;
    assert_eq!(c.into_coefficients(), [5, 4]);
}

#[test]
fn polynomials_print_from_the_top() {
    let printed = [&[][..], &[1], &[0, 1], &[5, 0, 1, -1]].map(|coefficients| poly(coefficients, 7).to_string());
    assert_eq!(printed, ["0", "1", "x", "6x^3 + x^2 + 5"]);
}

#[test]
fn division_and_inversion_undo_products() {
    let (a, b) = (poly(&[-1, 0, 0, 1, 1], 101), poly(&[1, 3], 101));
    let (q, r) = a.div_rem(&b).unwrap();
    assert_eq!((r.degree(), &q * &b + r), (Some(0), a.clone()));
    assert_eq!(b.div_rem(&a).unwrap(), (poly(&[], 101), b));
    assert_eq!(poly(&[1, -1, -1], 101).series_inverse(7).unwrap().coefficients(), [1, 1, 2, 3, 5, 8, 13]);
}

#[test]
fn powers_obey_frobenius() {
    each_context(|cx| {
        let mut expected = vec![0; 642];
        (expected[0], expected[641]) = (3, 1);
        assert_eq!(poly(&[3, 1], 641).pow_with(641, cx).unwrap().coefficients(), expected);
    });
    assert_eq!([poly(&[], 5).pow(0), poly(&[], 5).pow(9)], [poly(&[1], 5), poly(&[], 5)]);
    assert_eq!(poly(&[-1], 5).pow(u64::MAX), poly(&[-1], 5));
}

#[test]
fn pointwise_arithmetic_matches_that_on_coefficients() {
    let (mut rng, m) = (Rng::new(0), KINDS[0]);
    let [a, b] = [50, 60].map(|len| ModPoly::new(oracle::uniform(&mut rng, len, m), modulus(m)).unwrap());
    let listed = Points::new(oracle::distinct(&mut rng, 109, m), modulus(m));
    for points in [listed, Points::roots_of_unity(128, modulus(m)), Points::roots_of_unity(112, modulus(m))] {
        let points = points.unwrap();
        let [x, y] = [&a, &b].map(|factor| factor.values_at(&points).unwrap());
        assert!(points.iter().map(|point| a.evaluate(point)).eq(x.values().iter().copied()));
        assert_eq!((&x * &y + &x - &y).interpolate().unwrap(), &a * &b + &a - &b);

        let same_points = Points::new(points.iter().collect::<Vec<_>>(), modulus(m)).unwrap();
        assert_eq!((&x + PointValues::new(&same_points, y.values()).unwrap()).values(), (x + y).values());
    }
}

#[test]
fn operands_must_share_modulus_and_points() {
    let (cx, a, b) = (Context::new(), poly(&[1], 5), poly(&[1], 7));
    assert_eq!(a.mul_with(&b, &cx).unwrap_err().to_string(), "the moduli 5 and 7 differ");
    let [first, second] = [[1, 2], [1, 3]].map(|points| Points::new(points, modulus(5)).unwrap());
    assert!(b.values_at(&first).is_err());
    assert!(a.values_at(&first).unwrap().add_with(&a.values_at(&second).unwrap(), &cx).is_err());
    assert!(PointValues::new(&first, [1]).is_err());
}

#[test]
#[should_panic(expected = "the moduli 5 and 7 differ")]
fn an_operator_panics_on_different_moduli() {
    let _ = poly(&[1], 5) + poly(&[1], 7);
}
