//! When memory runs out, at whichever large allocation, a checked form gives an error: it neither panics nor aborts.

use sunder::{
    Context, ErrorKind, Modulus, Result,
    bigint::Natural,
    fft::{self, Complex},
    matrix::{self, Matrix, Options},
    poly, scratch, selection,
};
use sunder_harness::{
    Rng,
    allocator::{Watched, with_large_allocations},
};

#[global_allocator]
static ALLOCATOR: Watched = Watched;

/// Grants `operation` ever more large allocations until it succeeds. It must need at least one.
#[track_caller]
fn starve<R>(mut operation: impl FnMut(&Context) -> Result<R>) {
    // No buffer is kept, so each call asks anew.
    scratch::set_limit(0);
    fft::cache::set_limit(0);
    let (cx, mut granted) = (Context::new().with_threads(1), 0);
    while let Err(error) = with_large_allocations(granted, || operation(&cx).map(drop)) {
        assert_eq!(error.kind(), ErrorKind::OutOfMemory, "{error}");
        granted += 1 + granted / 2;
    }
    assert!(granted > 0, "the operation is too small for this test");
}

#[test]
fn big_integers() {
    let mut rng = Rng::new(0);
    let [a, b, small] = [70_000, 34_000, 6000].map(|len| Natural::from_limbs(rng.words(len)));
    let text = "7".repeat(700_000);
    starve(|cx| a.mul_with(&b, cx));
    starve(|cx| a.div_rem_with(&b, cx));
    starve(|cx| a.sqrt_rem_with(cx));
    starve(|cx| a.gcd_with(&small, cx));
    let coprime = &small * &a + 1u8;
    starve(|cx| a.mod_inverse_with(&coprime, cx));
    starve(|cx| small.pow_with(7, cx));
    starve(|cx| a.pow_mod_with(&Natural::new(3), &b, cx));
    starve(|cx| b.to_str_radix_with(10, cx));
    starve(|cx| Natural::from_str_radix_with(&text, 10, cx));
    starve(|cx| Natural::factorial_with(200_000, cx));
    starve(|_| a.try_shl(1));
}

#[test]
fn matrices() {
    let n = 260;
    let [a, mut c] = [(); 2].map(|()| Matrix::from_fn(n, n, |i, j| (i + j) as f64));
    starve(|cx| matrix::gemm_with(c.view_mut(), 1.0, a.view(), a.view(), 0.0, Options::new(), cx));
    starve(|cx| matrix::pow_with(a.view(), 3, cx));
    let [a, mut c] = [(); 2].map(|()| Matrix::from_fn(n, n, |i, j| (i + j) as i64));
    starve(|cx| matrix::checked_mul_with(c.view_mut(), a.view(), a.view(), cx));
    let a = Matrix::from_fn(n, n, |i, j| (i + j) as u64);
    starve(|cx| matrix::pow_mod_with(a.view(), 2, Modulus::new(u64::MAX)?, cx));
}

#[test]
fn transforms() {
    // A power of two, a smooth length, a prime for Rader and one for Bluestein.
    for len in [1 << 17, 120_000, 65_537, 100_003] {
        let (signal, mut data) = (vec![1.0; len], vec![Complex::new(1.0, 0.0); len]);
        starve(|cx| fft::fft_with(&mut data, cx));
        starve(|cx| fft::rfft_with(&mut data[..len / 2 + 1], &signal, cx));
    }
    let (signal, mut output) = (vec![1.0; 50_000], vec![0.0; 99_999]);
    starve(|cx| fft::convolve_with(&mut output, &signal, &signal, fft::Mode::Full, cx));
}

#[test]
fn keys() {
    let keys = Rng::new(0).words(100_000);
    let (mut order, mut copy) = (vec![0; keys.len()], keys.clone());
    starve(|cx| selection::sort_pairs_with(&mut copy, &mut order, cx));
    copy.copy_from_slice(&keys);
    starve(|cx| selection::generic::sort_with(&mut copy, u64::cmp, cx));
    let (ranks, mut quantiles) = (Vec::from_iter((0..40_000).map(|i| f64::from(i) / 40_000.0)), vec![0.0; 40_000]);
    starve(|cx| selection::quantiles_with(&mut quantiles, &keys, &ranks, selection::QuantileOptions::default(), cx));
    let points = Vec::from_iter(keys.iter().map(|&key| [(key >> 32) as f64, f64::from(key as u32)]));
    starve(|cx| selection::closest_pair_with(&points, cx));
}

#[test]
fn polynomials() {
    let len = 34_000;
    let (a, mut r) = (Vec::from_iter(1..=len as u64), vec![0; 2 * len - 1]);
    for modulus in [998_244_353, (1 << 61) - 1].map(|modulus| Modulus::new(modulus).unwrap()) {
        starve(|cx| poly::modular::mul_with(&mut r, &a, &a, modulus, cx));
        starve(|cx| poly::modular::series_inverse_with(&mut r, &a, modulus, cx));
    }
    let modulus = Modulus::new(998_244_353).unwrap();
    starve(|cx| poly::modular::evaluate_with(&mut r[..len], &a, &a, modulus, cx));
    starve(|cx| poly::modular::interpolate_with(&mut r[..len], &a, &a, modulus, cx));
    let (a, mut r) = (vec![i64::from(i32::MAX); len], vec![0i128; 2 * len - 1]);
    starve(|cx| poly::exact::mul_with(&mut r, &a, &a, cx));
}
