//! The shortest transforms, which one leaf does from end to end.

use num_complex::Complex;
use sunder_core::Result;

use super::{Job, Transform, addresses};
use crate::{Float, leaf::Leaves, planner::Planner, roots::Roots, table::Table};

pub struct Codelet<T: 'static> {
    leaves: &'static dyn Leaves<T>,
    len: usize,
    /// By direction.
    twiddles: [Table<T>; 2],
}

impl<T: Float> Codelet<T> {
    pub fn new(planner: &mut Planner<T>, leaves: &'static dyn Leaves<T>, len: usize) -> Result<Self> {
        let (rows, columns) = leaves.codelet_shape(len).expect("the recipe names a codelet that exists");
        let (width, roots) = (leaves.traits().width, Roots::new(len));
        let mut table = |sign: T| {
            planner.table(columns.div_ceil(width) * (rows - 1) * 2 * width, |i| {
                let (lane, register) = (i % width, i / width);
                let (group, k) = (register / 2 / (rows - 1), register / 2 % (rows - 1) + 1);
                let factor = roots.twiddle::<T>(((group * width).min(columns - width) + lane) * k);
                let part = if register % 2 == 0 { factor.re } else { sign * factor.im };
                Complex::new(part, part)
            })
        };
        Ok(Self { leaves, len, twiddles: [table(T::one())?, table(-T::one())?] })
    }
}

impl<T: Float> Transform<T> for Codelet<T> {
    fn scratch_len(&self, _: usize, _: bool) -> usize {
        0
    }

    fn run(&self, output: &mut [Complex<T>], input: Option<&[Complex<T>]>, _: &mut [Complex<T>], job: &Job<T>) {
        let (to, from) = addresses(self.len, output, input);
        let twiddles = self.twiddles[job.direction as usize].start();
        // SAFETY: `addresses` has checked the lengths, and `new` made the table for this codelet.
        unsafe { self.leaves.codelet(self.len, to, from, twiddles, job.direction, job.scale) }
    }
}
