//! A small real array whose rows have an even length 2m, as one complex array with rows of m.
//!
//! As for one signal, Z(r, k) and Z(-r, m - k) give the transforms of the even and the odd samples, where -r negates the
//! index on every other axis. All transforms then have rows of m values and not m + 1, which fill whole registers.

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex;
use sunder_core::Result;

use super::{Job, Node, RealTransform, real::weights};
use crate::{
    Direction, Float,
    leaf::{LeafSet, MirrorRows},
    planner::Planner,
    table::{Table, whole_lines},
};

pub struct EvenArray<T: 'static> {
    leaves: LeafSet<T>,
    rows: usize,
    half: usize,
    inner: Node<T>,
    /// Each row r that is not after -r, with -r.
    partners: Vec<[usize; 2]>,
    weights: Table<T>,
}

impl<T: Float> EvenArray<T> {
    /// Plans rows of `2 * half` values under the axes `outer`, where `inner` transforms the complex array.
    pub fn new(planner: &mut Planner<T>, outer: &[usize], half: usize, inner: Node<T>) -> Result<Self> {
        assert!(half >= 2);
        let rows = outer.iter().product();
        let negated = |row: usize| {
            let digit = |(sum, unit), &len: &usize| (sum + (len - row / unit % len) % len * unit, unit * len);
            outer.iter().rev().fold((0, 1), digit).0
        };
        let pairs = (0..rows).map(|row| [row, negated(row)]).filter(|[row, partner]| row <= partner);
        let mut partners = planner.indices(pairs.clone().count())?;
        partners.iter_mut().zip(pairs).for_each(|(slot, pair)| *slot = pair);
        let (leaves, weights) = (planner.widest_within(half - 1), weights(planner, 2 * half, half - 1)?);
        Ok(Self { leaves, rows, half, inner, partners, weights })
    }

    /// Turns Z into X or X into Z.
    fn mirror(&self, to: &mut [Complex<T>], from: &[Complex<T>], direction: Direction) {
        let (len, extra) = (self.half, usize::from(direction == Direction::Forward));
        let (to, from) = (to[..self.rows * (len + extra)].as_mut_ptr(), from[..self.rows * (len + 1 - extra)].as_ptr());
        let (partners, weights) = (&self.partners[..], self.weights.start());
        // SAFETY: the slicing has checked both arrays, and `new` made the tables and chose the leaves for them.
        unsafe { self.leaves.mirror_rows(&MirrorRows { len, partners, to, from, weights, direction }) }
    }
}

impl<T: Float> RealTransform<T> for EvenArray<T> {
    fn scratch_len(&self, threads: usize, direction: Direction) -> usize {
        match direction {
            Direction::Forward => whole_lines::<T>(self.rows * self.half) + self.inner.scratch_len(threads, false),
            Direction::Inverse => self.inner.scratch_len(threads, true),
        }
    }

    fn forward(&self, spectrum: &mut [Complex<T>], signal: &[T], scratch: &mut [Complex<T>], job: &Job<T>) {
        let (pairs, scratch) = scratch.split_at_mut(whole_lines::<T>(self.rows * self.half));
        self.inner.run(&mut pairs[..self.rows * self.half], Some(cast_slice(signal)), scratch, job);
        self.mirror(spectrum, pairs, Direction::Forward);
    }

    fn inverse(&self, signal: &mut [T], spectrum: &[Complex<T>], scratch: &mut [Complex<T>], job: &Job<T>) {
        let pairs = cast_slice_mut(signal);
        self.mirror(pairs, spectrum, Direction::Inverse);
        self.inner.run(pairs, None, scratch, &Job { scale: job.scale + job.scale, ..*job });
    }
}
