//! The DFT by its definition, folded: inputs j and n - j share their cosines and sines, as do outputs k and n - k.
//!
//! That leaves n²/2 multiply-adds of a complex by a real value, which is the quickest way for short awkward lengths.

use num_complex::Complex;
use sunder_core::Result;

use super::{Job, Transform, addresses};
use crate::{
    Float,
    leaf::{self, LeafSet},
    planner::Planner,
    roots::Roots,
    table::Table,
};

pub struct Direct<T: 'static> {
    leaves: LeafSet<T>,
    len: usize,
    roots: Table<T>,
}

impl<T: Float> Direct<T> {
    pub fn new(planner: &mut Planner<T>, leaves: LeafSet<T>, len: usize) -> Result<Self> {
        let (width, half, roots) = (leaves.traits().width, len / 2, Roots::new(len));
        assert!(half >= width && len <= leaf::LONGEST_DIRECT);
        let roots = planner.table(half.next_multiple_of(2 * width) * half, |i| {
            let (lane, register) = (i % width, i / width);
            let (pair, j) = (register / 2 / half, register / 2 % half + 1);
            let k = ((2 * pair + register % 2) * width).min(half - width) + lane + 1;
            roots.twiddle::<T>(j * k % len).conj()
        })?;
        Ok(Self { leaves, len, roots })
    }
}

impl<T: Float> Transform<T> for Direct<T> {
    fn scratch_len(&self, _: usize, _: bool) -> usize {
        0
    }

    fn run(&self, output: &mut [Complex<T>], input: Option<&[Complex<T>]>, _: &mut [Complex<T>], job: &Job<T>) {
        let ((to, from), &Job { direction, scale, .. }) = (addresses(self.len, output, input), job);
        // SAFETY: `addresses` has checked the slices, and `new` the length and the table.
        unsafe {
            self.leaves.direct(&leaf::Direct { len: self.len, to, from, roots: self.roots.start(), direction, scale });
        }
    }
}
