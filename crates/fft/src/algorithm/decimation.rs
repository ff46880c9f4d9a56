//! One step of decimation in time, which takes a large prime factor p out of n = rp.
//!
//! The r subsequences x(j + rq) are transformed as the rows of a matrix, entry (j, k) is multiplied by w^(jk), and the
//! columns are transformed. So T(n) = r T(p) + p T(r) + Θ(n).

use num_complex::Complex;
use sunder_core::{Disjoint, Result};

use super::{
    Job, Node, Transform,
    share::{Crew, in_parts},
    spectrum,
    strips::{Matrix, Strips},
};
use crate::{
    Float,
    planner::Planner,
    roots::Roots,
    table::{Table, whole_lines},
};

pub struct Decimation<T: 'static> {
    row: Node<T>,
    large_rows: bool,
    columns: Strips<T>,
    /// By row, from the second.
    twiddles: Table<T>,
}

impl<T: Float> Decimation<T> {
    pub fn new(planner: &mut Planner<T>, row: Node<T>, columns: Strips<T>) -> Result<Self> {
        let (roots, prime) = (Roots::new(columns.height * columns.width), columns.width);
        let mut twiddles = planner.zeroed((columns.height - 1) * prime)?;
        for (factors, j) in twiddles.chunks_exact_mut(prime).zip(1..) {
            factors.iter_mut().enumerate().for_each(|(k, factor)| *factor = roots.twiddle(j * k));
        }
        Ok(Self { row, large_rows: planner.is_large(prime), columns, twiddles })
    }

    fn crew(&self, threads: usize) -> Crew {
        Crew::new::<T>(threads, self.columns.height, self.large_rows, |threads| self.row.scratch_len(threads, true))
    }

    fn stride(&self) -> usize {
        whole_lines::<T>(self.columns.width)
    }
}

impl<T: Float> Transform<T> for Decimation<T> {
    fn scratch_len(&self, threads: usize, _: bool) -> usize {
        let steps = self.crew(threads).scratch_len().max(self.columns.scratch_len(threads, false));
        self.columns.height * self.stride() + steps
    }

    fn run(&self, output: &mut [Complex<T>], input: Option<&[Complex<T>]>, scratch: &mut [Complex<T>], job: &Job<T>) {
        let (rows, prime, stride) = (self.columns.height, self.columns.width, self.stride());
        let (matrix, scratch) = scratch.split_at_mut(rows * stride);
        let (matrix, input) = (Disjoint::new(matrix), &input.unwrap_or(output)[..rows * prime]);
        self.crew(job.threads).run(rows, scratch, &job.unscaled(), &|range, scratch, job| {
            for j in range {
                // SAFETY: each row belongs to one worker.
                let row = unsafe { matrix.slice(j * stride..j * stride + prime) };
                in_parts(row, job, |part, range| {
                    let groups = input[range.start * rows..].chunks_exact(rows);
                    part.iter_mut().zip(groups).for_each(|(value, group)| *value = group[j]);
                });
                self.row.run(row, None, scratch, job);
                if j > 0 {
                    spectrum::multiply(self.columns.columns.leaves, row, None, &self.twiddles[(j - 1) * prime..], job);
                }
            }
        });
        let to = Matrix::new(output[..rows * prime].as_mut_ptr(), prime);
        // SAFETY: the slicing has checked both matrices, which are different borrows.
        unsafe { self.columns.transform(to, Matrix::new(matrix.as_mut_ptr(), stride), scratch, job) }
    }
}
