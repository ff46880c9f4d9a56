//! Rader's algorithm, for a prime length p.
//!
//! The indices from 1 are the powers of a generator g modulo p, and X(g^m) = x(0) + Σ x(g^q) w^(g^(q + m)) is a cyclic
//! correlation of length p - 1. So T(p) = 2 T(p - 1) + Θ(p). It is chosen only if p - 1 has small factors.

use num_complex::Complex;
use sunder_core::{Result, memory};

use super::{Job, Node, Transform, share::in_parts, spectrum};
use crate::{
    Direction, Float,
    leaf::LeafSet,
    planner::{Planner, factors},
    roots::Roots,
    table::{Table, whole_lines},
};

pub struct Rader<T: 'static> {
    leaves: LeafSet<T>,
    inner: Node<T>,
    /// g^q by q.
    powers: Vec<u32>,
    /// q by g^q - 1.
    logarithms: Vec<u32>,
    spectrum: Table<T>,
}

impl<T: Float> Rader<T> {
    /// Plans a prime below 2^32, where `inner` has length `prime - 1`.
    pub fn new(planner: &mut Planner<T>, prime: usize, inner: Node<T>) -> Result<Self> {
        let (len, generator, roots) = (prime - 1, factors::generator(prime as u64), Roots::new(prime));
        let (mut powers, mut logarithms) = (planner.indices::<u32>(len)?, planner.indices::<u32>(len)?);
        let (mut kernel, mut power) = (memory::zeroed_vec(len)?, 1);
        for q in 0..len {
            (powers[q], logarithms[power as usize - 1]) = (power as u32, q as u32);
            kernel[if q == 0 { 0 } else { len - q }] = roots.twiddle(power as usize);
            power = power * generator % prime as u64;
        }
        let mut spectrum = spectrum::of_kernel(planner, &mut kernel)?;
        // The roots other than 1 sum to -1, which their rounded values miss by far more than a rounding.
        spectrum[0] = T::of(-1.0 / len as f64).into();
        Ok(Self { leaves: planner.widest(), inner, powers, logarithms, spectrum })
    }
}

impl<T: Float> Transform<T> for Rader<T> {
    fn scratch_len(&self, threads: usize, _: bool) -> usize {
        whole_lines::<T>(self.powers.len()) + self.inner.scratch_len(threads, true)
    }

    fn run(&self, output: &mut [Complex<T>], input: Option<&[Complex<T>]>, scratch: &mut [Complex<T>], job: &Job<T>) {
        let (len, forward) = (self.powers.len(), job.fixed(Direction::Forward));
        let (cycle, scratch) = scratch.split_at_mut(whole_lines::<T>(len));
        let (cycle, input) = (&mut cycle[..len], &input.unwrap_or(output)[..=len]);
        let first = input[0];
        // SAFETY: the powers are below the prime, which is the length of `input`.
        in_parts(cycle, job, |part, range| unsafe { gather(part, input, self.powers[range].iter()) });

        self.inner.run(cycle, None, scratch, &forward);
        output[0] = (first + cycle[0]) * job.scale;
        spectrum::multiply(self.leaves, cycle, None, &self.spectrum, &Job { scale: job.scale, ..forward });
        cycle[0] += first * job.scale;
        self.inner.run(cycle, None, scratch, &forward);

        // The inverse transform is the forward one with output k at p - k.
        // SAFETY: the logarithms are below p - 1, which is the length of `cycle`.
        in_parts(&mut output[1..=len], job, |part, range| unsafe {
            match job.direction {
                Direction::Forward => gather(part, cycle, self.logarithms[range].iter()),
                Direction::Inverse => gather(part, cycle, self.logarithms[..len - range.start].iter().rev()),
            }
        });
    }
}

/// # Safety
/// The indices must lie inside `from`.
#[inline]
unsafe fn gather<'a, E: Copy>(to: &mut [E], from: &[E], indices: impl Iterator<Item = &'a u32>) {
    for (value, &index) in to.iter_mut().zip(indices) {
        // SAFETY: the caller vouches for the index.
        *value = unsafe { *from.get_unchecked(index as usize) };
    }
}
