//! Cyclic convolution with a fixed kernel, which is the heart of Rader's and Bluestein's algorithms.

use num_complex::Complex;
use sunder_core::{Result, Scratch};

use super::{Job, share::in_parts};
use crate::{Direction, Float, leaf::LeafSet, planner::Planner, table::Table};

/// The transform of a kernel, over its length. It is computed in double precision whatever the plan's.
pub fn of_kernel<T: Float>(planner: &mut Planner<T>, kernel: &mut [Complex<f64>]) -> Result<Table<T>> {
    let transform = Planner::<f64>::new(planner.cx).complex(kernel.len())?;
    let mut scratch = Scratch::try_new(transform.scratch_len(1, true))?;
    let job = Job { direction: Direction::Forward, scale: 1.0, threads: 1, cx: planner.cx };
    transform.run(kernel, None, &mut scratch, &job);
    let len = kernel.len() as f64;
    planner.table(kernel.len(), |k| Complex::new(T::of(kernel[k].re / len), T::of(kernel[k].im / len)))
}

/// Sets `to` to `from`, or to itself, times the job's scale and the `factors`, which the inverse conjugates.
pub fn multiply<T: Float>(
    leaves: LeafSet<T>,
    to: &mut [Complex<T>],
    from: Option<&[Complex<T>]>,
    factors: &[Complex<T>],
    job: &Job<T>,
) {
    if job.threads == 1 {
        return leaves.multiply(to, from, factors, job.direction, job.scale);
    }
    in_parts(to, job, |to, range| {
        leaves.multiply(to, from.map(|from| &from[range.clone()]), &factors[range], job.direction, job.scale);
    });
}
