//! Fast Fourier transforms of every length in `f32` and `f64`: complex, real and N-dimensional, with convolution.
//!
//! | To | Use |
//! |---|---|
//! | transform once, in one line | [`fft`], [`ifft`], [`rfft`], [`irfft`] |
//! | transform often, along several axes or in batches | [`Plan`], [`RealPlan`], [`Spec`] |
//! | convolve or correlate | [`convolve()`], [`correlate`] |
//! | label and order a spectrum | [`fftfreq`], [`rfftfreq`], [`fftshift`] |
//! | run a textbook algorithm | [`transform_by`] |
//!
//! The conventions are NumPy's: the forward transform has the sign e^(-2πijk/n), and the inverse divides by n. Results
//! have the same bits on any number of threads.

mod algorithm;
mod by_name;
pub mod cache;
mod convolve;
mod float;
mod frequencies;
mod launch;
mod leaf;
mod one_line;
mod plan;
mod planner;
mod real_plan;
mod roots;
mod spec;
mod table;

pub use by_name::{Algorithm, transform_by};
pub use convolve::{
    Method, Mode, Sample, convolve, convolve_by, convolve_with, correlate, correlate_by, correlate_with,
};
pub use float::Float;
pub use frequencies::{fftfreq, fftshift, fftshift_axes, ifftshift, ifftshift_axes, rfftfreq};
pub use num_complex::Complex;
pub use one_line::{fft, fft_with, ifft, ifft_with, irfft, irfft_with, rfft, rfft_with};
pub use plan::Plan;
pub use real_plan::RealPlan;
pub use spec::{Direction, Scaling, Spec};
pub use sunder_core::{Context, Error, ErrorKind, Result};

/// Gives back the memory that transforms keep between calls: the [`cache`] of plans and the pool of scratch.
pub fn release() {
    cache::clear();
    sunder_core::scratch::release();
}
