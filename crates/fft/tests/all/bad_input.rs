//! Refusals say what was expected, and leave the output alone.

use sunder_fft::{
    Algorithm, Complex, Context, Direction::Forward, ErrorKind, Mode, Plan, RealPlan, Result, Spec, convolve_with,
    fftshift_axes, transform_by,
};

#[track_caller]
fn assert_refused<R: std::fmt::Debug>(result: Result<R>, kind: ErrorKind, text: &str) {
    let error = result.unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(text), "{error:?} is no {kind:?} with {text:?}");
}

#[test]
fn wrong_lengths() {
    let (cx, ones) = (&Context::new(), vec![Complex::<f64>::ONE; 4096]);
    let (plan, real, mut data) = (Plan::<f64>::new(4096), RealPlan::<f64>::new(10), ones.clone());
    let cases = [
        (plan.transform_with(Forward, &mut data[1..], None, None, cx), "the data has 4095 values: expected 4096"),
        (plan.transform_with(Forward, &mut data, Some(&ones[2..]), None, cx), "the input has 4094 values"),
        (plan.transform_with(Forward, &mut data[3..], Some(&ones), None, cx), "the output has 4093 values"),
        (
            plan.transform_with(Forward, &mut data, None, Some(&mut []), cx),
            "the scratch has 0 values: expected at least",
        ),
        (real.forward_with(&mut data[..5], &[0.0; 10], None, cx), "the spectrum has 5 values: expected 6"),
        (real.inverse_with(&mut [0.0; 11], &ones[..6], None, cx), "the signal has 11 values: expected 10"),
        (real.in_place_with(Forward, &mut data[..5], cx), "the buffer has 5 values: expected 6"),
        (transform_by(Algorithm::DecimationInTime, Forward, &mut data[..6], cx), "expected a power of two"),
        (convolve_with(&mut data[..5], &ones[..4], &ones[..3], Mode::Full, cx), "has 5 values: expected 6"),
        (fftshift_axes(&mut data[..5], [2, 3]), "has 5 values: expected 6"),
    ];
    for (result, text) in cases {
        assert_refused(result, ErrorKind::Shape, text);
    }
    assert_eq!(data, ones);
}

#[test]
fn wrong_axes() {
    let (cx, along) = (&Context::new(), |axes| Spec::new(&[4, 5]).with_axes(axes));
    assert_refused(Plan::<f32>::new_with(along(&[2]), cx), ErrorKind::Shape, "expected an axis below 2");
    assert_refused(RealPlan::<f32>::new_with(along(&[usize::MAX]), cx), ErrorKind::Shape, "expected an axis below 2");
    assert_refused(Plan::<f32>::new_with(along(&[1, 1]), cx), ErrorKind::Shape, "axis 1 is repeated");
    assert_refused(RealPlan::<f32>::new_with(along(&[]), cx), ErrorKind::Shape, "expected at least one");
}

#[test]
fn absurd_sizes() {
    let cx = &Context::new();
    for spec in [Spec::from(usize::MAX), [1 << 32, 1 << 32].into(), Spec::from(1 << 20).with_batch(1 << 50)] {
        assert_refused(Plan::<f64>::new_with(spec.clone(), cx), ErrorKind::TooLarge, "expected at most");
        assert_refused(RealPlan::<f32>::new_with(spec, cx), ErrorKind::TooLarge, "expected at most");
    }
}

#[test]
#[should_panic(expected = "the data has 3 values: expected 4")]
fn the_plain_form_panics_with_the_same_text() {
    Plan::<f32>::new(4).forward(&mut [Complex::ZERO; 3]);
}
