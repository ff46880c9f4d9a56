//! The transform of every column of a matrix, a strip at a time, so that the passes over a strip stay in the cache.

use std::ops::Range;

use num_complex::Complex;
use sunder_core::{
    Context, Result,
    cutoffs::fft::{BLOCK, FOUR_STEP, STRIP},
};

use super::{
    Job, Transform, addresses,
    columns::{Columns, Sweep},
    share::{Crew, Shared},
};
use crate::{
    Float,
    leaf::{LeafSet, Strip},
    planner::Planner,
    table::{line, misalignment},
};

/// So many strips keep every thread busy, and each one's buffer small beside the matrix.
const STRIPS_TO_SHARE: usize = 32;
/// Strips are not made narrower than this for the sake of their number.
const NARROW_BYTES: usize = 256;

/// The width of strips across so many `columns`. Longer runs suit the memory, if there are strips to spare.
pub fn strip_width<T>(cx: &Context, columns: usize) -> usize {
    let [narrow, most] = [NARROW_BYTES, cx.cutoff(&STRIP)].map(|bytes| bytes / size_of::<Complex<T>>());
    (columns / STRIPS_TO_SHARE).max(narrow).min(most)
}

pub struct Strips<T: 'static> {
    pub columns: Columns<T>,
    pub height: usize,
    /// The columns of the matrix.
    pub width: usize,
    /// The most columns of a strip: all of them, or at least two registers' worth.
    pub strip: usize,
    pub register: usize,
    /// Whether the matrix is too large for the cache.
    far: bool,
}

/// A row-major matrix that tasks share.
#[derive(Clone, Copy)]
pub struct Matrix<T> {
    pub start: Shared<Complex<T>>,
    pub stride: usize,
}

impl<T> Matrix<T> {
    pub fn new(start: *mut Complex<T>, stride: usize) -> Self {
        Self { start: Shared::new(start), stride }
    }
}

impl<T: Float> Strips<T> {
    pub fn new(planner: &mut Planner<T>, leaves: LeafSet<T>, radices: &[usize], width: usize) -> Result<Self> {
        let (height, register) = (radices.iter().product::<usize>(), leaves.traits().width);
        assert!(width >= register);
        let values = |cutoff| planner.cx.cutoff(cutoff) / size_of::<Complex<T>>();
        // Short columns can fill half of the cache.
        let strip = strip_width::<T>(planner.cx, width).max(values(&BLOCK) / 2 / height).max(2 * register);
        let (strip, far) = ((1 << strip.ilog2()).min(width), height * width >= values(&FOUR_STEP));
        planner.forks = true;
        Ok(Self { columns: Columns::new(planner, leaves, radices, strip)?, height, width, strip, register, far })
    }

    /// How many strips there are if the first is `shift` columns short.
    pub fn count(&self, shift: usize) -> usize {
        // Of several strips, the width is a power of two. A division would be felt by small arrays.
        if self.strip == self.width { 1 } else { (self.width + shift + self.strip - 1) >> self.strip.trailing_zeros() }
    }

    /// The columns of a strip. None is narrower than a register.
    pub fn bounds(&self, index: usize, shift: usize) -> Range<usize> {
        let start = |index: usize| (index * self.strip).saturating_sub(shift).min(self.width - self.register);
        start(index)..if index + 1 == self.count(shift) { self.width } else { start(index + 1) }
    }

    pub fn strip_of(&self, matrix: &Matrix<T>, columns: &Range<usize>) -> Strip<T> {
        let ahead = if self.far { matrix.stride } else { 0 };
        Strip { start: matrix.start.at(columns.start), stride: matrix.stride, width: columns.len(), ahead }
    }

    pub fn crew(&self, threads: usize) -> Crew {
        Crew::new::<T>(threads, self.count(0), false, |_| self.columns.buffer_len)
    }

    /// # Safety
    /// Both matrices have the planned height and width, and are the same or apart.
    pub unsafe fn transform(&self, to: Matrix<T>, from: Matrix<T>, scratch: &mut [Complex<T>], job: &Job<T>) {
        // Strips that start on a cache line share none with their neighbours. A column's result does not depend on it.
        let misalignment = misalignment(to.start.at(0), line::<T>());
        let can_shift = self.width > self.strip && self.strip >= misalignment + self.register;
        let shift = if can_shift && to.stride.is_multiple_of(line::<T>()) { misalignment } else { 0 };
        self.crew(job.threads).run(self.count(shift), scratch, job, &|strips, buffer, job| {
            let (buffer, &Job { direction, scale, .. }) = (buffer[..self.columns.buffer_len].as_mut_ptr(), job);
            for columns in strips.map(|index| self.bounds(index, shift)) {
                let (source, sink) = (Some(self.strip_of(&from, &columns)), Some(self.strip_of(&to, &columns)));
                // SAFETY: the strips do not meet, and lie in matrices that the caller vouches for.
                unsafe { self.columns.run(buffer, &Sweep { width: columns.len(), source, sink, direction, scale }) }
            }
        });
    }
}

impl<T: Float> Transform<T> for Strips<T> {
    fn scratch_len(&self, threads: usize, _: bool) -> usize {
        self.crew(threads).scratch_len()
    }

    fn run(&self, output: &mut [Complex<T>], input: Option<&[Complex<T>]>, scratch: &mut [Complex<T>], job: &Job<T>) {
        let (to, from) = addresses(self.height * self.width, output, input);
        // SAFETY: `addresses` has checked the lengths.
        unsafe { self.transform(Matrix::new(to, self.width), Matrix::new(from, self.width), scratch, job) }
    }
}
