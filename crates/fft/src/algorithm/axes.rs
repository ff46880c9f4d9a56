//! Transforms along several axes, and batches.
//!
//! An array is a stack of slices. Each slice is transformed, while it is in the cache, and then the columns that run
//! through the stack: T(a × rest) = a T(rest) + rest T(a).

use num_complex::Complex;
use sunder_core::Disjoint;

use super::{
    Job, Node, Transform,
    share::{Crew, in_ranges},
};
use crate::{Float, table::whole_lines};

/// The transform along no axis.
pub struct Identity;

impl<T: Float> Transform<T> for Identity {
    fn scratch_len(&self, _: usize, _: bool) -> usize {
        0
    }

    fn run(&self, output: &mut [Complex<T>], input: Option<&[Complex<T>]>, _: &mut [Complex<T>], job: &Job<T>) {
        if let Some(input) = input {
            output.copy_from_slice(input);
        }
        output.iter_mut().for_each(|value| *value *= job.scale);
    }
}

/// The same transform of `count` slices of `len` values.
pub struct Repeat<N> {
    pub count: usize,
    pub len: usize,
    /// Whether one slice is worth several threads.
    pub large: bool,
    pub each: N,
}

impl<T: Float> Repeat<Node<T>> {
    fn crew(&self, threads: usize, in_place: bool) -> Crew {
        Crew::new::<T>(threads, self.count, self.large, |threads| self.each.scratch_len(threads, in_place))
    }
}

impl<T: Float> Transform<T> for Repeat<Node<T>> {
    fn scratch_len(&self, threads: usize, in_place: bool) -> usize {
        self.crew(threads, in_place).scratch_len()
    }

    fn run(&self, output: &mut [Complex<T>], input: Option<&[Complex<T>]>, scratch: &mut [Complex<T>], job: &Job<T>) {
        let output = Disjoint::new(output);
        self.crew(job.threads, input.is_none()).run(self.count, scratch, job, &|slices, scratch, job| {
            let range = slices.start * self.len..slices.end * self.len;
            let input = input.map(|input| &input[range.clone()]);
            // SAFETY: each slice belongs to one worker.
            self.each.run_each(self.len, unsafe { output.slice(range) }, input, scratch, job);
        });
    }
}

/// One transform, and then another in place.
pub struct Sequence<T>(pub Node<T>, pub Node<T>);

impl<T: Float> Transform<T> for Sequence<T> {
    fn scratch_len(&self, threads: usize, in_place: bool) -> usize {
        self.0.scratch_len(threads, in_place).max(self.1.scratch_len(threads, true))
    }

    fn run(&self, output: &mut [Complex<T>], input: Option<&[Complex<T>]>, scratch: &mut [Complex<T>], job: &Job<T>) {
        self.0.run(output, input, scratch, &job.unscaled());
        self.1.run(output, None, scratch, job);
    }
}

/// The transform of columns that strips do not suit, as the rows of the transpose.
pub struct Transposed<N>(pub Repeat<N>);

impl<T: Float> Transform<T> for Transposed<Node<T>> {
    fn scratch_len(&self, threads: usize, _: bool) -> usize {
        whole_lines::<T>(self.0.count * self.0.len) + self.0.scratch_len(threads, true)
    }

    fn run(&self, output: &mut [Complex<T>], input: Option<&[Complex<T>]>, scratch: &mut [Complex<T>], job: &Job<T>) {
        let Repeat { count, len, .. } = self.0;
        let (rows, scratch) = scratch.split_at_mut(whole_lines::<T>(count * len));
        transpose(rows, input.unwrap_or(output), len, count, job);
        self.0.run(rows, None, scratch, job);
        transpose(output, rows, count, len, job);
    }
}

/// Writes the transpose of `from`, which has `height` rows of `width`.
pub fn transpose<T, E: Copy + Send + Sync>(to: &mut [E], from: &[E], height: usize, width: usize, job: &Job<T>) {
    /// As many rows as a set of the cache has ways.
    const TILE: usize = 8;
    let to = Disjoint::new(to);
    let copy = |rows: std::ops::Range<usize>, columns: std::ops::Range<usize>| {
        for left in columns.clone().step_by(TILE) {
            for top in rows.clone().step_by(TILE) {
                for column in left..columns.end.min(left + TILE) {
                    // SAFETY: the tasks split the rows or the columns between them, so each entry belongs to one.
                    let run = unsafe { to.slice(column * height + top..column * height + rows.end.min(top + TILE)) };
                    run.iter_mut().zip(top..).for_each(|(value, row)| *value = from[row * width + column]);
                }
            }
        }
    };
    if height > width {
        in_ranges(height, job, &|rows| copy(rows, 0..width));
    } else {
        in_ranges(width, job, &|columns| copy(0..height, columns));
    }
}
