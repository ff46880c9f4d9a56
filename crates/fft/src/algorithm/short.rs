//! The transforms that need no scratch and no threads, so that one call does a whole batch.

use std::sync::Arc;

use num_complex::Complex;
use sunder_core::Result;

use super::{Job, RealTransform, Transform, addresses};
use crate::{
    Direction, Float,
    leaf::{Kernel, LeafSet, RealKernel},
    planner::Planner,
    roots::Roots,
};

pub struct Short<T> {
    pub len: usize,
    pub kernel: Arc<dyn Kernel<T>>,
}

impl<T: Float> Short<T> {
    /// The transform that one leaf does from end to end.
    pub fn codelet(planner: &mut Planner<T>, leaves: LeafSet<T>, len: usize) -> Result<Self> {
        let (rows, columns) = leaves.codelet_shape(len).expect("the recipe names a codelet that exists");
        let (width, roots) = (leaves.traits().width, Roots::new(len));
        let mut table = |sign: T| {
            planner.table(columns.div_ceil(width) * (rows - 1) * 2 * width, |i| {
                let (lane, register) = (i % width, i / width);
                let (group, k) = (register / 2 / (rows - 1), register / 2 % (rows - 1) + 1);
                let factor = roots.twiddle::<T>(((group * width).min(columns.saturating_sub(width)) + lane) * k % len);
                let part = if register % 2 == 0 { factor.re } else { sign * factor.im };
                Complex::new(part, part)
            })
        };
        Ok(Self { len, kernel: leaves.codelet(len, [table(T::one())?, table(-T::one())?]) })
    }
}

impl<T: Float> Transform<T> for Short<T> {
    fn scratch_len(&self, _: usize, _: bool) -> usize {
        0
    }

    fn run(&self, output: &mut [Complex<T>], input: Option<&[Complex<T>]>, _: &mut [Complex<T>], job: &Job<T>) {
        let (to, from) = addresses(self.len, output, input);
        // SAFETY: `addresses` has checked the slices.
        unsafe { self.kernel.run(to, from, self.len, job.direction, job.scale) }
    }

    fn run_each(
        &self,
        _: usize,
        output: &mut [Complex<T>],
        input: Option<&[Complex<T>]>,
        _: &mut [Complex<T>],
        job: &Job<T>,
    ) {
        let (to, from) = addresses(output.len(), output, input);
        // SAFETY: `addresses` has checked the input.
        unsafe { self.kernel.run(to, from, output.len(), job.direction, job.scale) }
    }

    fn kernel(&self) -> Option<Arc<dyn Kernel<T>>> {
        Some(self.kernel.clone())
    }
}

/// A kernel with the lengths of its signal and its spectrum.
#[derive(Clone)]
pub struct ShortReal<T> {
    pub(crate) len: usize,
    pub(crate) bins: usize,
    pub(crate) kernel: Arc<dyn RealKernel<T>>,
}

impl<T: Float> ShortReal<T> {
    /// Panics if a slice is too short.
    #[inline]
    pub fn forward(&self, spectrum: &mut [Complex<T>], signal: &[T], scale: T) {
        // SAFETY: the slicing checks both, which are different borrows.
        unsafe { self.kernel.forward(spectrum[..self.bins].as_mut_ptr(), signal[..self.len].as_ptr(), 1, scale) }
    }

    /// Panics if a slice is too short.
    #[inline]
    pub fn inverse(&self, signal: &mut [T], spectrum: &[Complex<T>], scale: T) {
        // SAFETY: the slicing checks both, which are different borrows.
        unsafe { self.kernel.inverse(signal[..self.len].as_mut_ptr(), spectrum[..self.bins].as_ptr(), 1, scale) }
    }
}

impl<T: Float> RealTransform<T> for ShortReal<T> {
    fn scratch_len(&self, _: usize, _: Direction) -> usize {
        0
    }

    fn forward(&self, spectrum: &mut [Complex<T>], signal: &[T], _: &mut [Complex<T>], job: &Job<T>) {
        self.forward(spectrum, signal, job.scale);
    }

    fn inverse(&self, signal: &mut [T], spectrum: &[Complex<T>], _: &mut [Complex<T>], job: &Job<T>) {
        self.inverse(signal, spectrum, job.scale);
    }

    fn short(&self) -> Option<Self> {
        Some(self.clone())
    }
}
