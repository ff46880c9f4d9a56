//! Real transforms of one dimension.

use bytemuck::cast_slice_mut;
use sunder_fft::{Complex, Context, Direction, RealPlan, irfft, rfft};
use sunder_harness::{
    Rng,
    contexts::{assert_same_on_any_threads, each_context, each_isa, profiles, run_under},
    guarded::poisoned,
    signals, tolerance,
};

use crate::support::{Case, assert_near, bits};

#[test]
fn every_short_length() {
    for case in (1..=140).map(|len| Case::real(&[len], &[0])) {
        profiles().iter().for_each(|cx| run_under(cx, |cx| case.check_real(cx)));
    }
}

#[test]
fn every_kind_of_length_under_every_context() {
    for len in [512, 1000, 2 * 257, 729, 1001, 1155, 359, 3 * 257] {
        let case = Case::real(&[len], &[0]);
        each_context(|cx| case.check_real(cx));
    }
}

#[test]
fn buffers_are_not_overrun() {
    for case in
        (1..=110).chain([225, 315, 495, 729, 875, 1001, 1155, 1215, 3 * 343, 1309]).map(|len| Case::real(&[len], &[0]))
    {
        each_isa(|cx| {
            case.guard_real::<f32>(cx);
            case.guard_real::<f64>(cx);
        });
    }
}

#[test]
fn rows_of_every_even_length_stay_in_their_buffers() {
    // With so many rows, even the short ones are read as pairs.
    let tall = (2..8).map(|half| Case::real(&[260, 2 * half], &[0, 1]));
    let cases = |half: usize| [Case::real(&[3, 2 * half], &[0, 1]), Case::real(&[2, 4, 2 * half], &[0, 1, 2])];
    for case in (2..=20).flat_map(cases).chain(tall) {
        each_isa(|cx| {
            case.guard_real::<f32>(cx);
            case.guard_real::<f64>(cx);
        });
    }
}

#[test]
fn the_inverse_of_an_array_keeps_the_hermitian_parts_of_its_first_and_last_columns() {
    // Short rows go by their sums, and long ones as pairs.
    for width in [6, 32] {
        let (case, bins) = (Case::real(&[4, width], &[0, 1]), width / 2 + 1);
        let mut spectrum = case.spectrum.clone();
        for column in [0, bins - 1] {
            spectrum[column].im += 7.0;
            spectrum[bins + column] += Complex::new(2.0, 3.0);
            spectrum[3 * bins + column] += Complex::new(-2.0, 3.0);
        }
        each_context(|cx| {
            let mut signal = poisoned(4 * width);
            RealPlan::new_with([4, width], cx).unwrap().inverse(&mut signal, &spectrum);
            tolerance::assert_close(&signal, &case.real_signal::<f64>(), 1e-14);
        });
    }
}

#[test]
fn bits_do_not_depend_on_threads() {
    for len in [4096, 2002, 1001, 45 * 135] {
        let signal = signals::real::<f32>(&mut Rng::new(1), len);
        assert_same_on_any_threads(|cx| {
            let (plan, mut spectrum, mut back) =
                (RealPlan::new_with(len, cx).unwrap(), poisoned(len / 2 + 1), poisoned(len));
            plan.forward(&mut spectrum, &signal);
            plan.inverse(&mut back, &spectrum);
            (bits(&spectrum), bits(&back))
        });
    }
}

#[test]
fn the_inverse_ignores_imaginary_parts_of_the_mean_and_nyquist() {
    for len in [6, 1, 2, 7, 16, 17, 22, 64, 225, 359, 1000, 1155] {
        let mut spectrum = vec![Complex::ZERO; len / 2 + 1];
        spectrum[len / 2].im = if len % 2 == 0 { f64::NAN } else { 0.0 };
        spectrum[0] = Complex::new(len as f64, 100.0);
        each_context(|cx| {
            let mut signal = poisoned(len);
            RealPlan::new_with(len, cx).unwrap().inverse(&mut signal, &spectrum);
            tolerance::assert_close(&signal, &vec![1.0; len], 1e-15);
        });
    }
}

#[test]
fn in_place_keeps_the_signal_at_the_start_of_the_buffer() {
    for shape in [&[10][..], &[9], &[4, 6], &[3, 5]] {
        let case = Case::real(shape, &Vec::from_iter(0..shape.len()));
        let (plan, signal) = (RealPlan::<f64>::new(shape), case.real_signal::<f64>());
        let mut buffer = poisoned(plan.spectrum_len());
        cast_slice_mut(&mut buffer)[..signal.len()].copy_from_slice(&signal);
        plan.in_place_with(Direction::Forward, &mut buffer, Context::global()).unwrap();
        assert_near(&buffer, &case.spectrum, &plan);
        plan.in_place_with(Direction::Inverse, &mut buffer, Context::global()).unwrap();
        tolerance::assert_close::<f64, f64>(&cast_slice_mut(&mut buffer)[..signal.len()], &signal, 1e-15);
    }
}

#[test]
fn lengths_zero_and_one() {
    assert_eq!(rfft::<f32>(&[]), [Complex::ZERO]);
    assert_eq!(irfft::<f32>(&[Complex::ONE], 0), []);
    assert_eq!(rfft(&[2.5]), [Complex::new(2.5, 0.0)]);
    assert_eq!(irfft(&[Complex::new(2.5, 1.0)], 1), [2.5]);
}
