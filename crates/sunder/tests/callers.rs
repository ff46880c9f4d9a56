//! All kernels at once, from concurrent and from nested callers, against the oracles.

use rayon::prelude::*;
use sunder::{
    Context, Modulus, bigint, fft,
    matrix::{self, Matrix},
    poly, scratch, selection,
};
use sunder_harness::{Rng, contexts, limbs, polynomials, signals, tolerance};

fn multiply(rng: &mut Rng, cx: &Context) {
    let [a, b] = [(); 2].map(|()| {
        let len = rng.log_uniform(1..=3000);
        limbs::any(rng, len)
    });
    let mut product = vec![0; a.len() + b.len()];
    bigint::limbs::mul_with(&mut product, &a, &b, cx).unwrap();
    limbs::check_product(&product, &a, &b).unwrap();
}

fn multiply_matrices(rng: &mut Rng, cx: &Context) {
    let [m, n, k] = [(); 3].map(|()| rng.log_uniform(1..=90));
    let [a, b] = [(m, k), (k, n)].map(|(rows, cols)| Matrix::from_fn(rows, cols, |_, _| rng.below(19) as f64 - 9.0));
    let mut c = Matrix::from_fn(m, n, |_, _| f64::NAN);
    matrix::mul_with(c.view_mut(), a.view(), b.view(), cx).unwrap();
    assert_eq!(c, Matrix::from_fn(m, n, |i, j| (0..k).map(|l| a[(i, l)] * b[(l, j)]).sum()));
}

fn transform(rng: &mut Rng, cx: &Context) {
    let len = rng.log_uniform(1..=600);
    let mut data = signals::complex::<f64>(rng, len);
    let expected = signals::dft(&data, &[len], &[0]);
    fft::fft_with(&mut data, cx).unwrap();
    let reals = |values: &[fft::Complex<f64>]| Vec::from_iter(values.iter().flat_map(|z| [z.re, z.im]));
    tolerance::assert_close(&reals(&data), &reals(&expected), tolerance::rounding_bound::<f64>(len + 16));
}

fn order(rng: &mut Rng, cx: &Context) {
    let len = rng.log_uniform(1..=20_000);
    let mut keys = rng.words(len);
    let (mut sorted, rank) = (keys.clone(), rng.within(0..=len - 1));
    sorted.sort_unstable();
    assert_eq!(selection::select_with(&mut keys, rank, cx), Ok(sorted[rank]));
    selection::sort_with(&mut keys, cx);
    assert_eq!(keys, sorted);
}

fn multiply_polynomials(rng: &mut Rng, cx: &Context) {
    let modulus = rng.pick(&Vec::from_iter(polynomials::moduli()));
    let [a, b] = [(); 2].map(|()| {
        let len = rng.log_uniform(1..=400);
        polynomials::any(rng, len, modulus)
    });
    let mut product = vec![0; a.len() + b.len() - 1];
    poly::modular::mul_with(&mut product, &a, &b, Modulus::new(modulus).unwrap(), cx).unwrap();
    assert_eq!(product, polynomials::product(&a, &b, modulus));
}

fn give_memory_back(_: &mut Rng, _: &Context) {
    fft::cache::clear();
    scratch::release();
}

/// One random operation under a random context. A budget of 0 forks on the caller's own pool.
fn any_call(stream: u64) {
    let mut rng = Rng::new(stream);
    let cx = Context::new().with_isa(rng.pick(contexts::isas())).with_threads(rng.pick(&[0, 0, 1, 2, 5]));
    let cx = contexts::random_cutoffs(cx, &mut rng);
    let operation = rng.pick(&[multiply, multiply_matrices, transform, order, multiply_polynomials, give_memory_back]);
    contexts::run_under(&cx, |cx| operation(&mut rng, cx));
}

#[test]
fn soak_concurrent_callers() {
    std::thread::scope(|scope| {
        for caller in 0..6 {
            scope.spawn(move || (0..30).for_each(|call| any_call(100 * caller + call)));
        }
    });
}

#[test]
fn soak_callers_inside_par_iter() {
    (10..22).into_par_iter().for_each(|outer| (0..15).into_par_iter().for_each(|inner| any_call(100 * outer + inner)));
}
