//! Finds the frequencies and amplitudes of the tones in one second of a signal.

use std::f64::consts::TAU;

use sunder_fft::{rfft, rfftfreq};

/// More than twice the highest frequency.
const SAMPLES: usize = 128;

fn signal(t: f64) -> f64 {
    (TAU * 7.0 * t).cos() + 3.0 * (TAU * 15.0 * t).cos() + 3.0 * (TAU * 48.0 * t).cos() + (TAU * 56.0 * t).cos()
}

fn main() {
    let spacing = 1.0 / SAMPLES as f64;
    let samples: Vec<f64> = (0..SAMPLES).map(|j| signal(j as f64 * spacing)).collect();
    for (frequency, bin) in rfftfreq(SAMPLES, spacing).into_iter().zip(rfft(&samples)) {
        // A cosine puts half of its amplitude at its frequency, and half at the negative one.
        let amplitude = 2.0 * bin.norm() / SAMPLES as f64;
        if amplitude > 1e-6 {
            println!("{frequency:>2} Hz, amplitude {amplitude:.3}");
        }
    }
}
