//! Convolution and correlation, by every method.

use bytemuck::cast_slice;
use num_complex::Complex64;
use sunder_fft::{Complex, Context, Float, Method, Mode, Sample, convolve_by, convolve_with, correlate, correlate_by};
use sunder_harness::{
    Rng,
    contexts::{assert_same_on_any_threads, each_context, each_isa},
    guarded::{Edge, Guarded, poisoned},
    signals, tolerance,
};

use crate::support::bits;

const METHODS: [Method; 3] = [Method::Direct, Method::Fft, Method::OverlapSave];
const MODES: [Mode; 3] = [Mode::Full, Mode::Same, Mode::Valid];

fn check<T: Float, S: Sample + Into<Complex<T>>>(a: &[S], b: &[S], cx: &Context) {
    let (wide_a, wide_b) = (signals::widen_all::<T, S>(a), signals::widen_all::<T, S>(b));
    let full = signals::convolution(&wide_a, &wide_b);
    let norm = |values: &[Complex64]| values.iter().map(Complex::norm_sqr).sum::<f64>().sqrt();
    let bound = tolerance::rounding_bound::<T>(a.len().min(b.len()) + 16) * norm(&wide_a) * norm(&wide_b);
    for mode in MODES {
        let len = mode.output_len(a.len(), b.len());
        for method in METHODS.map(Some).into_iter().chain([None]) {
            let mut output = poisoned(len);
            match method {
                Some(method) => convolve_by(method, &mut output, a, b, mode, cx).unwrap(),
                None => convolve_with(&mut output, a, b, mode, cx).unwrap(),
            }
            let near = |(&actual, expected): (&S, &Complex64)| (signals::widen(actual) - expected).norm() <= bound;
            let expected = &full[(full.len() - len) / 2..];
            assert!(output.iter().zip(expected).all(near), "{method:?}, {mode:?}, {} by {}", a.len(), b.len());
        }
    }
}

pub fn check_lengths(a_len: usize, b_len: usize, cx: &Context) {
    let rng = &mut Rng::new(3);
    check::<f32, f32>(&signals::real(rng, a_len), &signals::real(rng, b_len), cx);
    check::<f64, f64>(&signals::real(rng, a_len), &signals::real(rng, b_len), cx);
    check::<f32, Complex<f32>>(&signals::complex(rng, a_len), &signals::complex(rng, b_len), cx);
    check::<f64, Complex<f64>>(&signals::complex(rng, a_len), &signals::complex(rng, b_len), cx);
}

#[test]
fn every_method_mode_and_type() {
    for (a_len, b_len) in [(0, 0), (0, 5), (1, 1), (1, 9), (2, 2), (8, 3), (4, 21), (70, 70), (300, 41), (6, 3500)] {
        each_context(|cx| check_lengths(a_len, b_len, cx));
    }
    each_isa(|cx| check_lengths(1500, 1100, cx));
}

#[test]
fn the_direct_leaf_stays_in_its_buffers() {
    let rng = &mut Rng::new(4);
    for (len, edge) in (3..=150).flat_map(|len| Edge::BOTH.map(|edge| (len, edge))) {
        let (signal, taps) = (Guarded::new(&signals::complex::<f32>(rng, len), edge), signals::complex(rng, 3));
        let (reals, real_taps) = (Guarded::new(&signals::real::<f32>(rng, len), edge), signals::real(rng, 3));
        each_isa(|cx| {
            let (mut complex, mut real) = (Guarded::poisoned(len - 2, edge), Guarded::poisoned(len - 2, edge));
            convolve_by(Method::Direct, &mut complex, &signal, &taps, Mode::Valid, cx).unwrap();
            convolve_by(Method::Direct, &mut real, &reals, &real_taps, Mode::Valid, cx).unwrap();
            let expected = Vec::from_iter(signal.windows(3).map(|x| x[0] * taps[2] + x[1] * taps[1] + x[2] * taps[0]));
            tolerance::assert_close::<f32, f32>(cast_slice(&complex), cast_slice(&expected), 1e-5);
            let dot = |x: &[f32]| x[0] * real_taps[2] + x[1] * real_taps[1] + x[2] * real_taps[0];
            tolerance::assert_close(&real, &Vec::from_iter(reals.windows(3).map(dot)), 1e-5);
        });
    }
}

#[test]
fn correlation_is_numpys() {
    let (long, short) = ([1.0, 2.0, 3.0, 4.0], [1.0, 10.0]);
    assert_eq!(correlate(&long, &short, Mode::Full), [10.0, 21.0, 32.0, 43.0, 4.0]);
    assert_eq!(correlate(&long, &short, Mode::Same), [10.0, 21.0, 32.0, 43.0]);
    assert_eq!(correlate(&short, &long, Mode::Same), [43.0, 32.0, 21.0, 10.0]);
    assert_eq!(correlate(&short, &long, Mode::Valid), [43.0, 32.0, 21.0]);
    let (a, b) = ([Complex::new(1.0, 1.0), Complex::new(2.0, 0.0)], [Complex::new(0.0, 1.0)]);
    for method in METHODS {
        let mut output = poisoned(2);
        correlate_by(method, &mut output, &a, &b, Mode::Full, Context::global()).unwrap();
        tolerance::assert_close::<f64, f64>(cast_slice(&output), &[1.0, -1.0, 0.0, -2.0], 1e-15);
    }
}

#[test]
fn one_nan_reaches_only_its_own_outputs_on_the_direct_path() {
    let count_nans = |method, signal: &[f64], taps: &[f64], cx: &Context| {
        let mut output = vec![0.0; 1199];
        convolve_by(method, &mut output, signal, taps, Mode::Full, cx).unwrap();
        output.iter().filter(|value| value.is_nan()).count()
    };
    let ones_but_one = |len: usize, odd: f64| Vec::from_iter((0..len).map(|i| if i == len / 2 { odd } else { 1.0 }));
    each_context(|cx| {
        assert_eq!(count_nans(Method::Direct, &ones_but_one(1000, f64::NAN), &[1.0; 200], cx), 200);
        assert_eq!(count_nans(Method::Direct, &[1.0; 1000], &ones_but_one(200, f64::NAN), cx), 1000);
        assert_eq!(count_nans(Method::Direct, &[1.0; 1000], &ones_but_one(200, f64::INFINITY), cx), 0);
        assert_eq!(count_nans(Method::Fft, &ones_but_one(1000, f64::NAN), &[1.0; 200], cx), 1199);
    });
}

#[test]
fn bits_do_not_depend_on_threads() {
    let (signal, taps) = (signals::real::<f32>(&mut Rng::new(5), 20_000), signals::real(&mut Rng::new(6), 30));
    for method in METHODS {
        assert_same_on_any_threads(|cx| {
            let mut output = poisoned(20_029);
            convolve_by(method, &mut output, &signal, &taps, Mode::Full, cx).unwrap();
            bits(&output)
        });
    }
}
