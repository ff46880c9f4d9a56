//! Forward transforms, judged by a fingerprint of all their outputs.

use sunder_core::{Context, OrPanic};
use sunder_fft::{Algorithm, Complex, Direction, Float, Plan, RealPlan, transform_by};
use sunder_harness::{
    Rng,
    guarded::poisoned,
    signals::{self, Fingerprint, widen},
};

use super::Buffer;
use crate::{Cost, Problem};

fn flops(len: usize) -> f64 {
    5.0 * len as f64 * (len as f64).log2()
}

/// A complex transform along all axes, out of place, with scratch from the pool.
pub struct ComplexTransform<T> {
    /// The signal, which stays as it is.
    pub input: Buffer<Complex<T>>,
    /// The spectrum.
    pub output: Buffer<Complex<T>>,
    /// The plan.
    pub plan: Plan<T>,
    fingerprint: Fingerprint,
}

impl<T: Float> ComplexTransform<T> {
    /// A random array, in buffers that start `offset` bytes into a cache line.
    pub fn new(shape: &[usize], offset: usize, cx: &Context) -> Self {
        let (plan, mut rng) = (Plan::new_with(shape, cx).or_panic(), Rng::new(0));
        let input = Buffer::new(&signals::complex::<T>(&mut rng, plan.len()), offset);
        let fingerprint = Fingerprint::new(&mut rng, shape, |j| widen::<T>(input[j]));
        Self { output: Buffer::new(&input, offset), input, plan, fingerprint }
    }
}

impl<T: Float> Problem for ComplexTransform<T> {
    #[inline]
    fn solve(&mut self, cx: &Context) {
        self.plan.transform_with(Direction::Forward, &mut self.output, Some(&self.input), None, cx).or_panic();
    }

    fn check(&self) -> Result<(), String> {
        self.fingerprint.check::<T>(|k| widen::<T>(self.output[k]))
    }

    fn spoil(&mut self) {
        self.output.fill(T::nan().into());
    }

    fn cost(&self) -> Cost {
        Cost::bytes(2 * size_of_val(&*self.input)).with_flops::<T>(flops(self.input.len()))
    }
}

/// A real transform along all axes, with scratch from the pool.
pub struct RealTransform<T> {
    /// The signal, which stays as it is.
    pub input: Buffer<T>,
    /// Half of the spectrum.
    pub output: Buffer<Complex<T>>,
    /// The plan.
    pub plan: RealPlan<T>,
    shape: Vec<usize>,
    fingerprint: Fingerprint,
}

impl<T: Float> RealTransform<T> {
    /// A random array, in aligned buffers.
    pub fn new(shape: &[usize], cx: &Context) -> Self {
        let (plan, mut rng) = (RealPlan::new_with(shape, cx).or_panic(), Rng::new(0));
        let input = Buffer::new(&signals::real::<T>(&mut rng, plan.signal_len()), 0);
        let fingerprint = Fingerprint::new(&mut rng, shape, |j| widen::<T>(input[j]));
        Self { input, output: Buffer::new(&poisoned(plan.spectrum_len()), 0), plan, shape: shape.to_vec(), fingerprint }
    }
}

impl<T: Float> Problem for RealTransform<T> {
    #[inline]
    fn solve(&mut self, cx: &Context) {
        self.plan.forward_with(&mut self.output, &self.input, None, cx).or_panic();
    }

    fn check(&self) -> Result<(), String> {
        self.fingerprint.check::<T>(|k| signals::whole_spectrum(&self.output, &self.shape, k))
    }

    fn spoil(&mut self) {
        self.output.fill(T::nan().into());
    }

    fn cost(&self) -> Cost {
        Cost::bytes(2 * size_of_val(&*self.input)).with_flops::<T>(flops(self.input.len()) / 2.0)
    }
}

/// A copy of the signal, transformed by a textbook algorithm.
pub struct ByName(Algorithm, ComplexTransform<f64>);

impl ByName {
    /// A random signal, whose length is rounded up to a power of two if the algorithm needs one.
    pub fn new(algorithm: Algorithm, len: usize) -> Self {
        let len = if algorithm == Algorithm::Direct { len } else { len.next_power_of_two() };
        Self(algorithm, ComplexTransform::new(&[len], 0, Context::global()))
    }
}

impl Problem for ByName {
    fn solve(&mut self, cx: &Context) {
        self.1.output.copy_from_slice(&self.1.input);
        transform_by(self.0, Direction::Forward, &mut self.1.output, cx).or_panic();
    }

    fn check(&self) -> Result<(), String> {
        self.1.check()
    }

    fn spoil(&mut self) {
        self.1.spoil();
    }

    fn cost(&self) -> Cost {
        self.1.cost()
    }
}
