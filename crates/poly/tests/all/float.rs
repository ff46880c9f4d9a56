use std::f64::consts::TAU;

use bytemuck::cast_slice;
use sunder_harness::{
    Rng,
    contexts::each_context,
    guarded::poisoned,
    tolerance::{assert_close, rounding_bound},
};
use sunder_poly::{
    Context, ErrorKind,
    float::{self, Complex},
};

/// Whole numbers, so that the schoolbook product is exact.
fn whole(rng: &mut Rng, len: usize) -> Vec<Complex<f64>> {
    (0..len).map(|_| Complex::new(rng.below(201) as f64 - 100.0, rng.below(201) as f64 - 100.0)).collect()
}

fn real_parts(a: &[Complex<f64>]) -> Vec<f32> {
    a.iter().map(|z| z.re as f32).collect()
}

fn schoolbook(a: &[Complex<f64>], b: &[Complex<f64>]) -> Vec<Complex<f64>> {
    let mut product = vec![Complex::ZERO; a.len() + b.len() - 1];
    (0..a.len()).for_each(|i| (0..b.len()).for_each(|j| product[i + j] += a[i] * b[j]));
    product
}

#[test]
fn products_are_close_to_the_exact_ones() {
    let mut rng = Rng::new(0);
    each_context(|cx| {
        for (a_len, b_len) in [(1, 1), (3, 20), (400, 301)] {
            let (a, b) = (whole(&mut rng, a_len), whole(&mut rng, b_len));
            let mut product = poisoned(a_len + b_len - 1);
            float::mul_with(&mut product, &a, &b, cx).unwrap();
            assert_close::<f64, f64>(cast_slice(&product), cast_slice(&schoolbook(&a, &b)), rounding_bound::<f64>(30));

            let [a, b] = [a, b].map(|factor| factor.iter().map(|z| z.re.into()).collect::<Vec<_>>());
            let mut product = poisoned(a_len + b_len - 1);
            float::mul_with(&mut product, &real_parts(&a), &real_parts(&b), cx).unwrap();
            assert_close(&product, &real_parts(&schoolbook(&a, &b)), rounding_bound::<f32>(30));
        }
    });
}

#[test]
fn values_at_roots_of_unity_are_horners_and_convert_back() {
    let mut rng = Rng::new(1);
    each_context(|cx| {
        for (len, order) in [(1, 1), (5, 8), (97, 97), (150, 64)] {
            let (a, mut values) = (whole(&mut rng, len), poisoned(order));
            float::evaluate_at_roots_with(&mut values, &a, cx).unwrap();
            let horner = |k| float::evaluate(&a, Complex::cis(-TAU * k as f64 / order as f64));
            let expected: Vec<_> = (0..order).map(horner).collect();
            assert_close::<f64, f64>(cast_slice(&values), cast_slice(&expected), 8.0 * len as f64 * f64::EPSILON);

            let (mut back, mut wrapped) = (poisoned::<Complex<f64>>(order), vec![Complex::<f64>::ZERO; order]);
            float::interpolate_at_roots_with(&mut back, &values, cx).unwrap();
            (0..len).for_each(|i| wrapped[i % order] += a[i]);
            assert_close::<f64, f64>(cast_slice(&back), cast_slice(&wrapped), rounding_bound::<f64>(30));
        }
    });
}

#[test]
fn real_polynomials_come_back_real() {
    let a = real_parts(&whole(&mut Rng::new(2), 30));
    assert_close(&float::interpolate_at_roots::<f32>(&float::evaluate_at_roots(&a, 30)), &a, rounding_bound::<f32>(30));
    assert_eq!([float::evaluate(&[], 2.0), float::evaluate(&[5.0], f64::INFINITY)], [0.0, 5.0]);
}

#[test]
fn wrong_lengths_are_refused() {
    let cx = Context::new();
    assert_eq!(float::mul_with(&mut [0.0], &[1.0], &[], &cx).unwrap_err().kind(), ErrorKind::Shape);
    assert_eq!(float::evaluate_at_roots_with(&mut [], &[1.0], &cx).unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert_eq!(
        float::interpolate_at_roots_with(&mut [0.0; 2], &[Complex::ONE], &cx).unwrap_err().kind(),
        ErrorKind::Shape
    );
}
