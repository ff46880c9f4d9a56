//! Bluestein's algorithm, for any length.
//!
//! With the chirp c(j) = e^(-πij²/n), the identity 2jk = j² + k² - (k - j)² gives X(k) = c(k) Σ x(j) c(j) / c(k - j): a
//! convolution, which transforms of any length m ≥ 2n - 2 compute. So T(n) = 2 T(m) + Θ(m) = Θ(n log n).

use num_complex::Complex;
use num_traits::Zero;
use sunder_core::{Result, memory};

use super::{Job, Node, Transform, share::in_parts, spectrum};
use crate::{
    Direction, Float,
    leaf::LeafSet,
    planner::Planner,
    roots::Roots,
    table::{Table, whole_lines},
};

pub struct Bluestein<T: 'static> {
    leaves: LeafSet<T>,
    inner: Node<T>,
    chirp: Table<T>,
    /// The kernel is even, so the inverse transform's spectrum is the conjugate of this one.
    spectrum: Table<T>,
}

impl<T: Float> Bluestein<T> {
    pub fn new(planner: &mut Planner<T>, len: usize, padded: usize, inner: Node<T>) -> Result<Self> {
        let (mut chirp, mut kernel) = (planner.zeroed(len)?, memory::zeroed_vec(padded)?);
        // j² is reduced modulo 2n as an integer, so that no angle is large.
        let (roots, mut square) = (Roots::new(2 * len), 0);
        for (j, factor) in chirp.iter_mut().enumerate() {
            let precise = roots.twiddle::<f64>(square);
            *factor = Complex::new(T::of(precise.re), T::of(precise.im));
            (kernel[j], kernel[if j == 0 { 0 } else { padded - j }]) = (precise.conj(), precise.conj());
            square += 2 * j + 1;
            square -= if square >= 2 * len { 2 * len } else { 0 };
        }
        Ok(Self { leaves: planner.widest(), inner, chirp, spectrum: spectrum::of_kernel(planner, &mut kernel)? })
    }
}

impl<T: Float> Transform<T> for Bluestein<T> {
    fn scratch_len(&self, threads: usize, _: bool) -> usize {
        whole_lines::<T>(self.spectrum.len()) + self.inner.scratch_len(threads, true)
    }

    fn run(&self, output: &mut [Complex<T>], input: Option<&[Complex<T>]>, scratch: &mut [Complex<T>], job: &Job<T>) {
        let (chirp, spectrum) = (&*self.chirp, &*self.spectrum);
        let (padded, scratch) = scratch.split_at_mut(whole_lines::<T>(spectrum.len()));
        let padded = &mut padded[..spectrum.len()];
        let (data, padding) = padded.split_at_mut(chirp.len());
        spectrum::multiply(self.leaves, data, Some(input.unwrap_or(output)), chirp, &job.unscaled());
        in_parts(padding, job, |part, _| part.fill(Complex::zero()));
        self.inner.run(padded, None, scratch, &job.fixed(Direction::Forward));
        spectrum::multiply(self.leaves, padded, None, spectrum, &job.unscaled());
        self.inner.run(padded, None, scratch, &job.fixed(Direction::Inverse));
        spectrum::multiply(self.leaves, &mut output[..chirp.len()], Some(padded), chirp, job);
    }
}
