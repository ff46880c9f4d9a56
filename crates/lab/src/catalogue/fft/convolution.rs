//! Full convolutions of real signals, judged as products of polynomials.

use num_complex::Complex64;
use sunder_core::{Context, OrPanic};
use sunder_fft::{Method, Mode, convolve_by, convolve_with};
use sunder_harness::{Rng, guarded::poisoned, signals};

use crate::{Cost, Problem};

/// The order of the root of unity at which the polynomials are compared: a prime.
const ORDER: usize = 1009;

/// The convolution of two random `f64` signals.
pub struct Convolution {
    method: Option<Method>,
    signal: Vec<f64>,
    taps: Vec<f64>,
    output: Vec<f64>,
}

impl Convolution {
    /// Inputs of these lengths, for a named method or for the chosen one.
    pub fn new(method: Option<Method>, signal_len: usize, taps_len: usize) -> Self {
        let mut rng = Rng::new(0);
        let (signal, taps) = (signals::real(&mut rng, signal_len), signals::real(&mut rng, taps_len));
        Self { method, signal, taps, output: poisoned(Mode::Full.output_len(signal_len, taps_len)) }
    }
}

fn at_root(coefficients: &[f64]) -> Complex64 {
    let term = |power| signals::root(power, ORDER) * coefficients.iter().skip(power).step_by(ORDER).sum::<f64>();
    (0..ORDER).map(term).sum()
}

impl Problem for Convolution {
    fn solve(&mut self, cx: &Context) {
        match self.method {
            Some(method) => convolve_by(method, &mut self.output, &self.signal, &self.taps, Mode::Full, cx),
            None => convolve_with(&mut self.output, &self.signal, &self.taps, Mode::Full, cx),
        }
        .or_panic();
    }

    fn check(&self) -> Result<(), String> {
        let error = (at_root(&self.output) - at_root(&self.signal) * at_root(&self.taps)).norm();
        let bound = 1e-12 * (self.signal.len() as f64 * self.taps.len() as f64).sqrt();
        if error <= bound { Ok(()) } else { Err(format!("its value at a root of unity is off by {error:e}")) }
    }

    fn spoil(&mut self) {
        self.output.fill(f64::NAN);
    }

    fn cost(&self) -> Cost {
        Cost::bytes(2 * size_of_val(&*self.output))
    }
}
