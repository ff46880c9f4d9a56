//! The four-step algorithm, for lengths beyond the cache and for those that no single first radix suits.
//!
//! With n = ab and the input read as a rows of b: transform the columns, multiply entry (k, j) by w^(jk), transpose, and
//! transform the columns again. With a ≈ b, T(n) = 2√n T(√n) + Θ(n) = Θ(n log n). The first three steps are done strip
//! by strip, so the data crosses the memory bus only twice each way, and all strips of a step are independent.

use num_complex::Complex;
use sunder_core::Result;

use super::{
    Job, Transform, addresses,
    columns::{Sweep, padded},
    strips::{Matrix, Strips},
};
use crate::{
    Float,
    leaf::{LeafSet, Turn},
    planner::Planner,
    roots::Roots,
    table::{Table, whole_lines},
};

pub struct FourStep<T: 'static> {
    first: Strips<T>,
    second: Strips<T>,
    /// As [`Turn`] takes them, strip by strip.
    twiddles: Table<T>,
    fine_bits: u32,
    fine: usize,
    coarse: usize,
}

impl<T: Float> FourStep<T> {
    pub fn new(planner: &mut Planner<T>, leaves: LeafSet<T>, first: &[usize], second: &[usize]) -> Result<Self> {
        let (a, b, register) = (first.iter().product(), second.iter().product(), leaves.traits().width);
        let (first, second) = (Strips::new(planner, leaves, first, b)?, Strips::new(planner, leaves, second, a)?);
        // Beyond the cache, a second product is cheaper than a table as long as the data.
        let fine_bits = if planner.is_cached(a * b) { a.ilog2() + 1 } else { (a.ilog2() / 2).max(register.ilog2()) };
        let fine = a.min((1 << fine_bits) + if a.is_multiple_of(register) { 0 } else { register });
        let (coarse, roots) = ((a - register) >> fine_bits, Roots::new(a * b));

        let per_strip = first.strip.next_multiple_of(register) * (fine + coarse);
        let mut twiddles = planner.zeroed(first.count(0) * per_strip)?;
        for (index, of_strip) in twiddles.chunks_exact_mut(per_strip).enumerate() {
            let columns = first.bounds(index, 0);
            let starts = columns.clone().step_by(register).map(|start| start.min(columns.end - register));
            for (of_register, start) in of_strip.chunks_exact_mut(register * (fine + coarse)).zip(starts) {
                let rows = (0..fine).chain((1..=coarse).map(|c| c << fine_bits));
                for (factors, k) in of_register.chunks_exact_mut(register).zip(rows) {
                    factors.iter_mut().zip(start..).for_each(|(factor, j)| *factor = roots.twiddle(j * k));
                }
            }
        }
        Ok(Self { first, second, twiddles, fine_bits, fine, coarse })
    }

    /// The stride and the length of the transposed matrix when it lies in the scratch.
    fn spare_matrix(&self) -> (usize, usize) {
        let stride = padded::<T>(self.first.height.next_multiple_of(self.first.register));
        (stride, whole_lines::<T>(stride * self.second.height))
    }

    /// The first three steps.
    ///
    /// # Safety
    /// `from` has the first step's shape and `to` the second's, and they are apart.
    unsafe fn transform_and_turn(&self, to: Matrix<T>, from: Matrix<T>, scratch: &mut [Complex<T>], job: &Job<T>) {
        let Self { ref first, fine_bits, fine, coarse, .. } = *self;
        let per_strip = first.strip.next_multiple_of(first.register) * (fine + coarse);
        first.crew(job.threads).run(first.count(0), scratch, job, &|strips, buffer, job| {
            let (buffer, direction) = (buffer[..first.columns.buffer_len].as_mut_ptr(), job.direction);
            for index in strips {
                let columns = first.bounds(index, 0);
                let (width, source) = (columns.len(), Some(first.strip_of(&from, &columns)));
                // SAFETY: the strip lies in `from` and becomes rows of `to` that no other strip writes; `new` made the
                // tables for these bounds.
                unsafe {
                    first.columns.run(buffer, &Sweep { width, source, sink: None, direction, scale: T::one() });
                    first.columns.leaves.turn(&Turn {
                        len: first.height,
                        width,
                        buffer,
                        order: first.columns.order.as_ptr(),
                        to: to.start.at(columns.start * to.stride),
                        stride: to.stride,
                        twiddles: self.twiddles.start().add(index * per_strip),
                        fine_bits,
                        fine,
                        coarse,
                        direction,
                    });
                }
            }
        });
    }
}

impl<T: Float> Transform<T> for FourStep<T> {
    fn scratch_len(&self, threads: usize, in_place: bool) -> usize {
        let buffers = self.first.crew(threads).scratch_len().max(self.second.crew(threads).scratch_len());
        buffers + if in_place { self.spare_matrix().1 } else { 0 }
    }

    fn run(&self, output: &mut [Complex<T>], input: Option<&[Complex<T>]>, scratch: &mut [Complex<T>], job: &Job<T>) {
        let (a, b) = (self.first.height, self.second.height);
        let (to, from) = addresses(a * b, output, input);
        let (to, from) = (Matrix::new(to, a), Matrix::new(from, b));
        let (turned, scratch) = if input.is_some() {
            (to, scratch)
        } else {
            let (stride, len) = self.spare_matrix();
            let (spare, rest) = scratch.split_at_mut(len);
            (Matrix::new(spare.as_mut_ptr(), stride), rest)
        };
        // SAFETY: the lengths are checked above, and `turned` is the output only if the input lies elsewhere.
        unsafe {
            self.transform_and_turn(turned, from, scratch, job);
            self.second.transform(to, turned, scratch, job);
        }
    }
}
