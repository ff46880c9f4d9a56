//! Rounding errors against their stated bounds. `--nocapture` prints the figures of the manual.

use num_complex::{Complex32, Complex64};
use sunder_harness::{
    Rng,
    matrices::{self, Number},
};
use sunder_matrix::{Algorithm, Context, Matrix, Scalar, gemm_by};

const SIDE: usize = 256;

/// The greatest errors of the real and of the imaginary parts, in unit roundoffs of `f32`.
fn errors<T: Number + Scalar>(algorithms: &[(Algorithm, usize)]) -> Vec<[f64; 2]> {
    let mut rng = Rng::new(10);
    let [a, b] = [(); 2].map(|()| Matrix::from_fn(SIDE, SIDE, |_, _| T::random(&mut rng)));
    let step = |sum, a: &T, b: &T| sum + a.widen() * b.widen();
    let exact = matrices::product((a.as_slice(), b.as_slice()), (SIDE, SIDE, SIDE), Complex64::ZERO, step);
    let measure = |&(algorithm, cutoff): &(Algorithm, usize)| {
        let (mut c, cx) = (Matrix::zeros(SIDE, SIDE), Context::new().with_cutoff("matrix.strassen", cutoff).unwrap());
        gemm_by(algorithm, c.view_mut(), T::one(), a.view(), b.view(), T::zero(), &cx).unwrap();
        let errors = c.as_slice().iter().zip(&exact).map(|(c, exact)| (c.widen() - exact) * 2f64.powi(24));
        let greatest = |x: f64, y: f64| std::cmp::max_by(x, y.abs(), f64::total_cmp);
        let worst = errors.fold([0.0; 2], |[re, im], error| [greatest(re, error.re), greatest(im, error.im)]);
        println!("{} {algorithm:?} with cutoff {cutoff}: {worst:.0?}", T::NAME);
        worst
    };
    algorithms.iter().map(measure).collect()
}

#[test]
fn strassen_keeps_its_bound_and_loses_little_per_level() {
    let cutoffs = [SIDE, SIDE, SIDE / 2, SIDE / 4];
    let runs = Vec::from_iter([Algorithm::Classical].into_iter().chain([Algorithm::Strassen; 3]).zip(cutoffs));
    let errors = errors::<f32>(&runs);
    for (levels, [error, _]) in (0..).zip(&errors) {
        let leaf = (SIDE >> levels) as f64;
        assert!(*error <= 12f64.powi(levels) * (leaf * leaf + 5.0 * leaf) - 5.0 * SIDE as f64);
        assert!(*error <= 1.5 * 2f64.powi(levels) * errors[0][0], "{errors:?}");
    }
    assert!(errors[0][0] < 4.0 * SIDE as f64 && errors[3][0] > errors[0][0], "{errors:?}");
}

#[test]
fn three_real_products_lose_little() {
    let errors = errors::<Complex32>(&[(Algorithm::Classical, SIDE), (Algorithm::ThreeM, SIDE)]);
    assert!(errors[1][0] <= 2.0 * errors[0][0] && errors[1][1] <= 4.0 * errors[0][1], "{errors:?}");
}
