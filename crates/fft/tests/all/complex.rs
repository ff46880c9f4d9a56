//! Complex transforms of one dimension.

use sunder_fft::{Algorithm, Complex, Direction, Plan, Scaling, Spec, fft, ifft, transform_by};
use sunder_harness::{
    Rng,
    contexts::{assert_same_on_any_threads, each_context, each_isa, profiles, run_under},
    signals,
};

use crate::support::{Case, assert_near, bits, check_long, narrow};

#[test]
fn every_short_length() {
    for case in (0..=200).map(|len| Case::complex(&[len], &[0])) {
        profiles().iter().for_each(|cx| run_under(cx, |cx| case.check_complex(cx)));
    }
}

#[test]
fn every_kind_of_length_under_every_context() {
    // Powers, products of every radix, primes whose predecessor is smooth or not, and multiples of those.
    for len in [256, 512, 2048, 729, 625, 343, 1001, 1680, 1800, 17 * 19, 167 * 8, 257, 359, 1009, 2 * 641, 9 * 173] {
        let case = Case::complex(&[len], &[0]);
        each_context(|cx| case.check_complex(cx));
    }
}

#[test]
fn every_radix_in_every_pass() {
    for radix in 2..=17 {
        for len in [radix * radix, radix * radix * radix, radix * 64, radix * 16, radix * radix * 16, radix * 1024] {
            each_isa(|cx| {
                check_long::<f32>(&[len], cx);
                check_long::<f64>(&[len], cx);
            });
        }
    }
}

#[test]
fn buffers_are_not_overrun() {
    for case in (1..=130).chain([225, 256, 315, 495, 1001]).map(|len| Case::complex(&[len], &[0])) {
        each_isa(|cx| {
            case.guard_complex::<f32>(cx);
            case.guard_complex::<f64>(cx);
        });
    }
}

#[test]
fn buffers_are_not_overrun_beyond_the_cache() {
    for case in [64, 144, 240, 512, 560, 729, 1680].map(|len| Case::complex(&[len], &[0])) {
        each_context(|cx| {
            case.guard_complex::<f32>(cx);
            case.guard_complex::<f64>(cx);
        });
    }
}

#[test]
fn bands_and_strips_that_do_not_divide_the_matrix() {
    for len in [16 * 35, 16 * 125, 16 * 7 * 81, 32 * 343, 48 * 625, 64 * 9 * 49] {
        each_context(|cx| {
            check_long::<f32>(&[len], cx);
            check_long::<f64>(&[len], cx);
        });
    }
}

#[test]
fn bits_do_not_depend_on_alignment() {
    for len in [512, 4096, 6000] {
        let signal = signals::complex::<f32>(&mut Rng::new(1), len);
        each_context(|cx| {
            let (plan, mut room) = (Plan::new_with(len, cx).unwrap(), vec![Complex::ZERO; len + 8]);
            let mut input = room.clone();
            let results = Vec::from_iter((0..8).map(|offset| {
                input[offset..][..len].copy_from_slice(&signal);
                plan.inverse_into(&mut room[offset..][..len], &input[offset..][..len]);
                bits(&room[offset..][..len])
            }));
            assert!(results.iter().all(|result| *result == results[0]), "{plan}");
        });
    }
}

#[test]
fn long_transforms_with_large_prime_factors_stay_accurate() {
    for len in [1 << 15, 1 << 18, 3 * 5 * 7 * 9 * 160, 65_537, 100_003, 6 * 10_007, 173 * 179] {
        each_isa(|cx| {
            check_long::<f32>(&[len], cx);
            check_long::<f64>(&[len], &cx.clone().with_threads(2));
        });
    }
}

#[test]
fn the_fingerprint_notices_one_wrong_output() {
    let (mut rng, case) = (Rng::new(0), Case::complex(&[6, 35], &[0, 1]));
    let fingerprint = signals::Fingerprint::new(&mut rng, &case.shape, |j| case.signal[j]);
    assert_eq!(fingerprint.check::<f64>(|k| case.spectrum[k]), Ok(()));
    for wrong in 0..case.spectrum.len() {
        assert!(fingerprint.check::<f64>(|k| case.spectrum[k] + if k == wrong { 1e-9 } else { 0.0 }).is_err());
    }
}

#[test]
fn bits_do_not_depend_on_threads() {
    for len in [4096, 6000, 3003, 1009, 4 * 257, 2039] {
        let signal = signals::complex::<f32>(&mut Rng::new(1), len);
        assert_same_on_any_threads(|cx| {
            let mut data = signal.clone();
            Plan::new_with(len, cx).unwrap().inverse(&mut data);
            bits(&data)
        });
    }
}

#[test]
fn scalings_are_numpys() {
    for len in [1, 16, 23, 60, 257, 359, 1028, 1024] {
        let (case, n) = (Case::complex(&[len], &[0]), len as f64);
        let factors = [
            (Scaling::Backward, 1.0, 1.0 / n),
            (Scaling::Ortho, n.sqrt().recip(), n.sqrt().recip()),
            (Scaling::Forward, 1.0 / n, 1.0),
            (Scaling::None, 1.0, 1.0),
        ];
        for (cx, (scaling, forward, inverse)) in profiles().iter().flat_map(|cx| factors.map(|factors| (cx, factors))) {
            let plan = Plan::<f64>::new_with(Spec::from(len).with_scaling(scaling), cx).unwrap();
            let mut data = vec![Complex::ZERO; len];
            plan.forward_into(&mut data, &case.signal);
            assert_near(&data, &Vec::from_iter(case.spectrum.iter().map(|z| z * forward)), &plan);
            plan.inverse_into(&mut data, &case.spectrum);
            assert_near(&data, &Vec::from_iter(case.signal.iter().map(|z| z * n * inverse)), &plan);
        }
    }
}

#[test]
fn textbook_algorithms_agree_with_the_definition() {
    for algorithm in [Algorithm::Direct, Algorithm::DecimationInTime, Algorithm::DecimationInFrequency] {
        for len in [0, 1, 2, 4, 64].into_iter().chain((algorithm == Algorithm::Direct).then_some(21)) {
            let case = Case::complex(&[len], &[0]);
            each_context(|cx| {
                let mut data = narrow::<f32>(&case.signal);
                transform_by(algorithm, Direction::Forward, &mut data, cx).unwrap();
                assert_near(&data, &case.spectrum, &format!("{algorithm:?}"));
                transform_by(algorithm, Direction::Inverse, &mut data, cx).unwrap();
                assert_near(&data, &case.signal, &format!("{algorithm:?}"));
            });
        }
    }
}

#[test]
fn length_zero_does_nothing_and_length_one_is_the_identity() {
    fft::<f64>(&mut []);
    ifft::<f64>(&mut []);
    let mut one = [Complex::new(3.0f32, -4.0)];
    fft(&mut one);
    ifft(&mut one);
    assert_eq!(one, [Complex::new(3.0, -4.0)]);
}
