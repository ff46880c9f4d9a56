use sunder_harness::{
    Rng,
    contexts::each_context,
    guarded::poisoned,
    polynomials::{self as oracle, moduli},
};
use sunder_poly::{Context, modular};

use crate::{DIVS, modulus, written};

/// A residue with an inverse.
pub fn unit(rng: &mut Rng, m: u64) -> u64 {
    Some(rng.below(m)).filter(|&residue| modulus(m).inverse(residue).is_ok()).unwrap_or(m - 1)
}

/// Divides q · b + r by b, in every way.
pub fn check_division(rng: &mut Rng, quotient_len: usize, divisor_len: usize, m: u64, cx: &Context) {
    let [q, mut b, r] = [quotient_len, divisor_len, divisor_len - 1].map(|len| oracle::any(rng, len, m));
    b[divisor_len - 1] = unit(rng, m);
    let mut a = oracle::product(&q, &b, m);
    a.resize(a.len().max(r.len()), 0);
    a.iter_mut().zip(&r).for_each(|(sum, &rest)| *sum = oracle::mul_add(1, *sum, rest, m));
    for algorithm in DIVS.map(Some).into_iter().chain([None]) {
        let mut remainder = poisoned(r.len());
        let quotient = written(q.len(), |quotient| match algorithm {
            Some(algorithm) => modular::div_rem_by(algorithm, quotient, &mut remainder, &a, &b, modulus(m), cx),
            None => modular::div_rem_with(quotient, &mut remainder, &a, &b, modulus(m), cx),
        });
        assert!(quotient == q && remainder == r, "{algorithm:?}: {quotient_len} by {divisor_len} modulo {m}");
    }
}

pub fn check_inverse(rng: &mut Rng, terms: usize, len: usize, m: u64, cx: &Context) {
    let mut a = oracle::any(rng, len, m);
    a[0] = unit(rng, m);
    let inverse = written(terms, |r| modular::series_inverse_with(r, &a, modulus(m), cx));
    assert!(inverse.iter().all(|&coefficient| coefficient < m));
    assert!(
        (0..terms).all(|k| oracle::coefficient(&a, &inverse, k, m) == u64::from(k == 0)),
        "{terms} of {len} modulo {m}"
    );
}

#[test]
fn division_recovers_quotient_and_remainder() {
    let mut rng = Rng::new(0);
    each_context(|cx| {
        for m in moduli() {
            let (quotient_len, divisor_len) = (rng.log_uniform(0..=600), rng.log_uniform(1..=600));
            check_division(&mut rng, quotient_len, divisor_len, m, cx);
        }
    });
}

#[test]
fn a_series_times_its_inverse_is_one() {
    let mut rng = Rng::new(1);
    each_context(|cx| {
        for m in moduli() {
            let (terms, len) = (rng.pick(&[0, 1, 2, 63, 128, 129, 257, 500]), rng.log_uniform(1..=900));
            check_inverse(&mut rng, terms, len, m, cx);
        }
    });
}
