//! The definition and the two radix-2 recursions as textbooks give them: scalar baselines for experiments.
//!
//! In each, `roots` holds the powers of w = e^(∓2πi/N) for the whole transform's length N.

use num_complex::Complex;
use sunder_core::{Context, Result, Scratch, cutoffs::fft::THREADS};

use crate::{Direction, Float, roots::Roots};

pub struct Textbook<'a, T> {
    roots: Scratch<Complex<T>>,
    cx: &'a Context,
}

impl<'a, T: Float> Textbook<'a, T> {
    pub fn new(len: usize, direction: Direction, cx: &'a Context) -> Result<Self> {
        let (mut roots, circle) = (Scratch::try_new(len)?, Roots::new(len));
        for (k, root) in roots.iter_mut().enumerate() {
            *root = circle.twiddle(if direction == Direction::Forward { k } else { len - k });
        }
        Ok(Self { roots, cx })
    }

    /// X(k) = Σ x(j) w^(jk), in Θ(n²).
    pub fn definition(&self, output: &mut [Complex<T>], input: &[Complex<T>]) {
        for (k, sum) in output.iter_mut().enumerate() {
            *sum = input.iter().enumerate().map(|(j, x)| x * self.roots[j * k % input.len()]).sum();
        }
    }

    /// With E and O the transforms of the even and the odd inputs, X(k) and X(k + n/2) are E(k) ± w^k O(k).
    ///
    /// T(n) = 2 T(n/2) + Θ(n) = Θ(n log n). The inputs are `stride` apart.
    pub fn in_time(&self, output: &mut [Complex<T>], input: &[Complex<T>], stride: usize) {
        if let [only] = output {
            *only = input[0];
            return;
        }
        let parallel = self.forks(output);
        let (even, odd) = output.split_at_mut(output.len() / 2);
        self.cx.join_if(
            parallel,
            || self.in_time(even, input, 2 * stride),
            || self.in_time(odd, &input[stride..], 2 * stride),
        );
        for (k, (even, odd)) in even.iter_mut().zip(odd).enumerate() {
            let turned = self.roots[k * stride] * *odd;
            (*even, *odd) = (*even + turned, *even - turned);
        }
    }

    /// The even outputs are the transform of x(j) + x(j + n/2), and the odd ones that of (x(j) - x(j + n/2)) w^j.
    ///
    /// T(n) = 2 T(n/2) + Θ(n) = Θ(n log n). It leaves output k at the index with k's bits reversed.
    pub fn in_frequency(&self, data: &mut [Complex<T>], stride: usize) {
        if data.len() == 1 {
            return;
        }
        let parallel = self.forks(data);
        let (low, high) = data.split_at_mut(data.len() / 2);
        for (j, (low, high)) in low.iter_mut().zip(high.iter_mut()).enumerate() {
            (*low, *high) = (*low + *high, (*low - *high) * self.roots[j * stride]);
        }
        self.cx.join_if(parallel, || self.in_frequency(low, 2 * stride), || self.in_frequency(high, 2 * stride));
    }

    fn forks(&self, data: &[Complex<T>]) -> bool {
        size_of_val(data) >= self.cx.cutoff(&THREADS)
    }
}

/// Moves each value of a power-of-two length to the index with its own index's bits reversed.
pub fn reverse_bits<E>(data: &mut [E]) {
    for i in 1..data.len() {
        let reversed = i.reverse_bits() >> (usize::BITS - data.len().ilog2());
        if i < reversed {
            data.swap(i, reversed);
        }
    }
}
