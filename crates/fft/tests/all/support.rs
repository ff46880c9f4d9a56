//! Cases with their true answers, and the checks of every calling form against them.

use bytemuck::cast_slice;
use num_complex::Complex64;
use sunder_fft::{Complex, Context, Direction, Float, Plan, RealPlan, Spec};
use sunder_harness::{
    Rng,
    guarded::{Edge, Guarded, poisoned},
    signals, tolerance,
};

pub fn narrow<T: Float>(values: &[Complex64]) -> Vec<Complex<T>> {
    values.iter().map(|z| Complex::new(T::from(z.re).unwrap(), T::from(z.im).unwrap())).collect()
}

pub fn bits<E: bytemuck::Pod>(values: &[E]) -> Vec<u8> {
    cast_slice(values).to_vec()
}

/// Asserts that `actual` is `expected` to within the roundings of a transform of as many values.
#[track_caller]
pub fn assert_near<T: Float>(actual: &[Complex<T>], expected: &[Complex64], what: &dyn std::fmt::Display) {
    let error = tolerance::relative_error::<T, f64>(cast_slice(actual), cast_slice(expected));
    let bound = tolerance::rounding_bound::<T>(actual.len().max(1).ilog2() as usize);
    assert!(error <= bound, "{what}: relative error {error:e} is above {bound:e} in {} values", actual.len());
}

/// An array, exact in single precision, and its transform along some axes.
pub struct Case {
    pub shape: Vec<usize>,
    pub axes: Vec<usize>,
    pub signal: Vec<Complex64>,
    pub spectrum: Vec<Complex64>,
}

impl Case {
    pub fn complex(shape: &[usize], axes: &[usize]) -> Self {
        let len = shape.iter().product();
        Self::of(shape, axes, signals::widen_all::<f32, _>(&signals::complex::<f32>(&mut Rng::new(len as u64), len)))
    }

    pub fn real(shape: &[usize], axes: &[usize]) -> Self {
        let len = shape.iter().product();
        let signal = signals::widen_all::<f32, _>(&signals::real::<f32>(&mut Rng::new(len as u64), len));
        let (whole, halved) = (Self::of(shape, axes, signal), axes[axes.len() - 1]);
        let (n, stride) = (shape[halved], shape[halved + 1..].iter().product::<usize>());
        Self { spectrum: (0..len).filter(|i| i / stride % n <= n / 2).map(|i| whole.spectrum[i]).collect(), ..whole }
    }

    fn of(shape: &[usize], axes: &[usize], signal: Vec<Complex64>) -> Self {
        Self { shape: shape.to_vec(), axes: axes.to_vec(), spectrum: signals::dft(&signal, shape, axes), signal }
    }

    pub fn spec(&self) -> Spec {
        Spec::new(&self.shape).with_axes(&self.axes)
    }

    pub fn check_complex(&self, cx: &Context) {
        self.check_complex_in::<f32>(cx);
        self.check_complex_in::<f64>(cx);
    }

    pub fn check_real(&self, cx: &Context) {
        self.check_real_in::<f32>(cx);
        self.check_real_in::<f64>(cx);
    }

    /// Both directions, in place and out of place, with the caller's dirty scratch and with the pool's.
    fn check_complex_in<T: Float>(&self, cx: &Context) {
        let plan = Plan::<T>::new_with(self.spec(), cx).unwrap();
        let what = format!("{:?} along {:?} by {plan}", self.shape, self.axes);
        let ways =
            [(Direction::Forward, &self.signal, &self.spectrum), (Direction::Inverse, &self.spectrum, &self.signal)];
        for (direction, input, expected) in ways {
            let (mut input, mut output) = (narrow::<T>(input), poisoned(input.len()));
            plan.transform_with(direction, &mut output, Some(&input), Some(&mut poisoned(plan.scratch_len())), cx)
                .unwrap();
            assert_near(&output, expected, &what);
            plan.transform_with(direction, &mut input, None, None, cx).unwrap();
            assert!(bits(&input) == bits(&output), "{what}: in place differs from out of place");
        }
    }

    fn check_real_in<T: Float>(&self, cx: &Context) {
        let plan = RealPlan::<T>::new_with(self.spec(), cx).unwrap();
        let what = format!("{:?} along {:?} by {plan}", self.shape, self.axes);
        let (mut spectrum, mut signal) = (poisoned(self.spectrum.len()), poisoned(self.signal.len()));
        plan.forward_with(&mut spectrum, &self.real_signal(), Some(&mut poisoned(plan.scratch_len())), cx).unwrap();
        assert_near(&spectrum, &self.spectrum, &what);
        plan.inverse_with(&mut signal, &narrow(&self.spectrum), Some(&mut poisoned(plan.scratch_len())), cx).unwrap();
        assert_near::<T>(&Vec::from_iter(signal.into_iter().map(Complex::from)), &self.signal, &what);
    }

    pub fn real_signal<T: Float>(&self) -> Vec<T> {
        narrow::<T>(&self.signal).iter().map(|z| z.re).collect()
    }

    /// Runs with every buffer against an inaccessible page.
    pub fn guard_complex<T: Float>(&self, cx: &Context) {
        let plan = Plan::<T>::new_with(self.spec(), cx).unwrap();
        for edge in Edge::BOTH {
            let mut input = Guarded::new(&narrow::<T>(&self.signal), edge);
            let (mut output, mut scratch) =
                (Guarded::poisoned(plan.len(), edge), Guarded::poisoned(plan.scratch_len(), edge));
            plan.transform_with(Direction::Forward, &mut output, Some(&input), Some(&mut scratch), cx).unwrap();
            assert_near(&output, &self.spectrum, &plan);
            plan.transform_with(Direction::Forward, &mut input, None, Some(&mut scratch), cx).unwrap();
            assert_near(&input, &self.spectrum, &plan);
        }
    }

    /// Runs with every buffer against an inaccessible page.
    pub fn guard_real<T: Float>(&self, cx: &Context) {
        let plan = RealPlan::<T>::new_with(self.spec(), cx).unwrap();
        for edge in Edge::BOTH {
            let mut signal = Guarded::new(&self.real_signal(), edge);
            let mut spectrum = Guarded::poisoned(plan.spectrum_len(), edge);
            let mut scratch = Guarded::poisoned(plan.scratch_len(), edge);
            plan.forward_with(&mut spectrum, &signal, Some(&mut scratch), cx).unwrap();
            assert_near(&spectrum, &self.spectrum, &plan);
            plan.inverse_with(&mut signal, &spectrum, Some(&mut scratch), cx).unwrap();
            assert_near::<T>(&Vec::from_iter(signal.iter().map(Complex::from)), &self.signal, &plan);
        }
    }
}

/// Checks a transform that is too long for the definition by its fingerprint, and its inverse by the round trip.
pub fn check_long<T: Float>(shape: &[usize], cx: &Context) {
    let (plan, mut rng) = (Plan::<T>::new_with(shape, cx).unwrap(), Rng::new(0));
    let (signal, mut data) = (signals::complex::<T>(&mut rng, plan.len()), poisoned(plan.len()));
    plan.forward_into(&mut data, &signal);
    let fingerprint = signals::Fingerprint::new(&mut rng, shape, |j| signals::widen::<T>(signal[j]));
    assert_eq!(fingerprint.check::<T>(|k| signals::widen::<T>(data[k])), Ok(()), "{plan}");
    plan.inverse(&mut data);
    let bound = tolerance::rounding_bound::<T>(plan.len().ilog2() as usize);
    tolerance::assert_close::<T, T>(cast_slice(&data), cast_slice(&signal), bound);
}
