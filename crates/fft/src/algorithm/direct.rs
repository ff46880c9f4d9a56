//! The DFT by its definition, folded: inputs j and n - j share their cosines and sines, as do outputs k and n - k.
//!
//! That leaves n² real multiply-adds, or half as many for real data, which is the quickest way for short awkward lengths.

use num_complex::Complex;
use sunder_core::Result;

use super::{Job, RealTransform, short::Short};
use crate::{
    Direction, Float,
    leaf::{self, LONGEST_DIRECT, LeafSet},
    planner::Planner,
    roots::Roots,
    table::Table,
};

/// The roots for registers of `width` outputs, of which `together` outputs are moved back at once at the end.
fn roots<T: Float>(planner: &mut Planner<T>, len: usize, width: usize, together: usize) -> Result<Table<T>> {
    let (half, lanes, roots) = (len / 2, 2 * width, Roots::new(len));
    assert!(half >= together && len <= LONGEST_DIRECT);
    planner.table(half.next_multiple_of(lanes) * half, |i| {
        let (output, j) = (i / lanes / half * lanes + i % lanes, i / lanes % half + 1);
        let k = (output - output % together).min(half - together) + output % together + 1;
        // The middle input is its own partner, and so is folded in twice.
        roots.twiddle::<T>(j * k % len).conj() * T::of(if 2 * j == len { 0.5 } else { 1.0 })
    })
}

impl<T: Float> Short<T> {
    pub fn direct(planner: &mut Planner<T>, leaves: LeafSet<T>, len: usize) -> Result<Self> {
        let width = leaves.traits().width;
        Ok(Self { len, kernel: leaves.direct(len, roots(planner, len, width, width)?) })
    }
}

pub struct RealDirect<T: 'static> {
    leaves: LeafSet<T>,
    len: usize,
    roots: Table<T>,
}

impl<T: Float> RealDirect<T> {
    pub fn new(planner: &mut Planner<T>, leaves: LeafSet<T>, len: usize) -> Result<Self> {
        let width = leaves.traits().width;
        Ok(Self { leaves, len, roots: roots(planner, len, width, 2 * width)? })
    }

    /// # Safety
    /// Both hold their values, and the direction's output is writable.
    #[inline]
    unsafe fn run(&self, signal: *mut T, spectrum: *mut Complex<T>, direction: Direction, scale: T) {
        let (len, roots) = (self.len, self.roots.start());
        // SAFETY: the caller vouches for the data, and `new` has checked the length and made the table.
        unsafe { self.leaves.real_direct(&leaf::RealDirect { len, signal, spectrum, roots, direction, scale }) }
    }
}

impl<T: Float> RealTransform<T> for RealDirect<T> {
    fn scratch_len(&self, _: usize, _: Direction) -> usize {
        0
    }

    fn forward(&self, spectrum: &mut [Complex<T>], signal: &[T], _: &mut [Complex<T>], job: &Job<T>) {
        let (signal, spectrum) = (signal[..self.len].as_ptr(), spectrum[..=self.len / 2].as_mut_ptr());
        // SAFETY: the slicing has checked both.
        unsafe { self.run(signal.cast_mut(), spectrum, Direction::Forward, job.scale) }
    }

    fn inverse(&self, signal: &mut [T], spectrum: &[Complex<T>], _: &mut [Complex<T>], job: &Job<T>) {
        let (signal, spectrum) = (signal[..self.len].as_mut_ptr(), spectrum[..=self.len / 2].as_ptr());
        // SAFETY: the slicing has checked both.
        unsafe { self.run(signal, spectrum.cast_mut(), Direction::Inverse, job.scale) }
    }
}
