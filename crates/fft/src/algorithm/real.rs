//! Transforms of one real signal.
//!
//! At an even length n = 2m, the signal read as m complex values has a transform Z = E + iO, where E and O are those of
//! the even and the odd samples. They are Hermitian, so Z(k) and Z(m - k) give both, and X(k) = E(k) + w^k O(k). That is
//! T(n) = T_complex(n/2) + Θ(n). An odd length that is short or has a large prime factor takes the complex transform.

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex;
use sunder_core::Result;

use super::{
    Job, Node, RealTransform,
    share::{Shared, in_parts, in_ranges},
};
use crate::{
    Direction, Float,
    leaf::{LeafSet, Mirror},
    planner::Planner,
    roots::Roots,
    table::{Table, whole_lines},
};

/// (1 - i w^k) / 2, for `count` values of k from 1.
pub fn weights<T: Float>(planner: &mut Planner<T>, len: usize, count: usize) -> Result<Table<T>> {
    let roots = Roots::new(len);
    planner.table(count, |i| {
        let (cos, sin) = roots.cos_sin(i + 1);
        Complex::new(T::of(0.5 - 0.5 * sin), T::of(-0.5 * cos))
    })
}

pub struct Even<T: 'static> {
    leaves: LeafSet<T>,
    half: usize,
    inner: Node<T>,
    weights: Table<T>,
}

impl<T: Float> Even<T> {
    pub fn new(planner: &mut Planner<T>, len: usize) -> Result<Self> {
        let (half, weights) = (len / 2, weights(planner, len, len / 4)?);
        Ok(Self { leaves: planner.quickest_for(half / 2), half, inner: planner.complex(half)?, weights })
    }

    /// Turns Z into X or X into Z, but for the first entry.
    #[inline]
    fn mirror(&self, output: &mut [Complex<T>], input: Option<&[Complex<T>]>, job: &Job<T>) {
        let (to, from) = super::addresses(self.half, output, input);
        let (to, from, direction) = (Shared::new(to), Shared::new(from), job.direction);
        let task = |range: std::ops::Range<usize>| {
            let (first, count, weights) =
                (range.start + 1, range.len(), self.weights.start().wrapping_add(range.start));
            let (to, from) = (to.at(0), from.at(0));
            // SAFETY: k runs from 1 to half of the checked length, as do the weights, and each task has its own k.
            unsafe { self.leaves.mirror(&Mirror { len: self.half, first, count, to, from, weights, direction }) }
        };
        if job.threads == 1 { task(0..self.half / 2) } else { in_ranges(self.half / 2, job, &task) }
    }
}

impl<T: Float> RealTransform<T> for Even<T> {
    fn scratch_len(&self, threads: usize, direction: Direction) -> usize {
        self.inner.scratch_len(threads, direction == Direction::Inverse)
    }

    fn forward(&self, spectrum: &mut [Complex<T>], signal: &[T], scratch: &mut [Complex<T>], job: &Job<T>) {
        self.inner.run(&mut spectrum[..self.half], Some(cast_slice(signal)), scratch, job);
        self.mirror(spectrum, None, job);
        let Complex { re: even, im: odd } = spectrum[0];
        (spectrum[0], spectrum[self.half]) = ((even + odd).into(), (even - odd).into());
    }

    fn inverse(&self, signal: &mut [T], spectrum: &[Complex<T>], scratch: &mut [Complex<T>], job: &Job<T>) {
        let (pairs, one_half) = (cast_slice_mut(signal), T::of(0.5));
        let (mean, nyquist) = (spectrum[0].re * one_half, spectrum[self.half].re * one_half);
        pairs[0] = Complex::new(mean + nyquist, mean - nyquist);
        self.mirror(pairs, Some(spectrum), job);
        self.inner.run(pairs, None, scratch, &Job { scale: job.scale + job.scale, ..*job });
    }
}

pub struct Odd<T> {
    pub len: usize,
    pub inner: Node<T>,
}

impl<T: Float> RealTransform<T> for Odd<T> {
    fn scratch_len(&self, threads: usize, _: Direction) -> usize {
        whole_lines::<T>(self.len) + self.inner.scratch_len(threads, true)
    }

    fn forward(&self, spectrum: &mut [Complex<T>], signal: &[T], scratch: &mut [Complex<T>], job: &Job<T>) {
        let (full, scratch) = scratch.split_at_mut(whole_lines::<T>(self.len));
        let full = &mut full[..self.len];
        in_parts(full, job, |part, range| part.iter_mut().zip(&signal[range]).for_each(|(z, &x)| *z = x.into()));
        self.inner.run(full, None, scratch, job);
        in_parts(spectrum, job, |part, range| part.copy_from_slice(&full[range]));
        spectrum[0].im = T::zero();
    }

    fn inverse(&self, signal: &mut [T], spectrum: &[Complex<T>], scratch: &mut [Complex<T>], job: &Job<T>) {
        let (full, scratch) = scratch.split_at_mut(whole_lines::<T>(self.len));
        let full = &mut full[..self.len];
        let (low, high) = full.split_at_mut(spectrum.len());
        in_parts(low, job, |part, range| part.copy_from_slice(&spectrum[range]));
        in_parts(high, job, |part, range| {
            let mirrored = spectrum[..spectrum.len() - range.start].iter().rev();
            part.iter_mut().zip(mirrored).for_each(|(z, x)| *z = x.conj());
        });
        full[0].im = T::zero();
        self.inner.run(full, None, scratch, job);
        in_parts(signal, job, |part, range| part.iter_mut().zip(&full[range]).for_each(|(x, z)| *x = z.re));
    }
}
