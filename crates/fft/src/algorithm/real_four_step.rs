//! The four-step algorithm on a real signal of odd length, at half the cost of a complex one.
//!
//! With n = ab and the signal read as a rows of b, two neighbouring columns are transformed as one complex column.
//! Their spectra are Hermitian, so they can be told apart, and only their first halves go on to the twiddle factors and
//! the second transforms. So T(n) = (b/2) T_complex(a) + (a/2) T_complex(b) + Θ(n).

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex;
use num_traits::Zero;
use sunder_core::Result;

use super::{
    Job, RealTransform, Transform,
    share::{Shared, in_ranges, in_rows},
    strips::Strips,
};
use crate::{
    Direction, Float,
    leaf::{LeafSet, Untangle},
    planner::Planner,
    roots::Roots,
    table::{Table, whole_lines},
};

pub struct RealFourStep<T: 'static> {
    leaves: LeafSet<T>,
    /// Its matrix has a rows, of b real values and a zero.
    first: Strips<T>,
    /// Its matrix has b rows, and one more for that column of zeros.
    second: Strips<T>,
    /// As [`Untangle`] takes them.
    twiddles: Table<T>,
}

impl<T: Float> RealFourStep<T> {
    pub fn new(planner: &mut Planner<T>, first: Strips<T>, second: Strips<T>) -> Result<Self> {
        let (a, b, pairs, bins) = (first.height, second.height, first.width, second.width);
        assert!(2 * pairs == b + 1 && 2 * bins == a + 1);
        let (leaves, roots) = (planner.widest_within(pairs.min(bins)), Roots::new(a * b));
        let width = leaves.traits().width;
        let twiddles = planner.table(pairs.next_multiple_of(width) * 2 * bins, |i| {
            let (lane, odd, k, group) = (i % width, i / width % 2, i / width / 2 % bins, i / width / 2 / bins);
            let factor = roots.twiddle::<T>((2 * ((group * width).min(pairs - width) + lane) + odd) * k) * T::of(0.5);
            if odd == 0 { factor } else { Complex::new(factor.im, -factor.re) }
        })?;
        Ok(Self { leaves, first, second, twiddles })
    }

    fn room(&self) -> [usize; 2] {
        [self.first.height * self.first.width, (self.second.height + 1) * self.second.width]
    }

    /// The two matrices, and the rest of the scratch.
    fn split<'a>(&self, scratch: &'a mut [Complex<T>]) -> [&'a mut [Complex<T>]; 3] {
        let (paired, scratch) = scratch.split_at_mut(whole_lines::<T>(self.room()[0]));
        let (apart, scratch) = scratch.split_at_mut(whole_lines::<T>(self.room()[1]));
        [&mut paired[..self.room()[0]], &mut apart[..self.room()[1]], scratch]
    }

    fn untangle(&self, paired: &mut [Complex<T>], apart: &mut [Complex<T>], job: &Job<T>) {
        assert_eq!([paired.len(), apart.len()], self.room());
        let (paired, apart, direction) =
            (Shared::new(paired.as_mut_ptr()), Shared::new(apart.as_mut_ptr()), job.direction);
        let (pairs, bins, width) = (self.first.width, self.second.width, self.leaves.traits().width);
        in_ranges(pairs / width, job, &|groups| {
            let end = if groups.end == pairs / width { pairs } else { groups.end * width };
            // SAFETY: the matrices are checked above, `new` made the table for them, and each task has its own columns.
            unsafe {
                self.leaves.untangle(&Untangle {
                    height: self.first.height,
                    columns: groups.start * width..end,
                    paired: paired.at(0),
                    paired_stride: pairs,
                    apart: apart.at(0),
                    apart_stride: bins,
                    twiddles: self.twiddles.start().add(groups.start * width * 2 * bins),
                    direction,
                });
            }
        });
    }
}

/// Fills `to` with the conjugates of `from`, read from its end.
fn reflect<T: Float>(to: &mut [Complex<T>], from: &[Complex<T>]) {
    to.iter_mut().zip(from.iter().rev()).for_each(|(to, from)| *to = from.conj());
}

impl<T: Float> RealTransform<T> for RealFourStep<T> {
    fn scratch_len(&self, threads: usize, _: Direction) -> usize {
        let buffers = self.first.scratch_len(threads, true).max(self.second.scratch_len(threads, true));
        self.room().map(whole_lines::<T>).iter().sum::<usize>() + buffers
    }

    fn forward(&self, spectrum: &mut [Complex<T>], signal: &[T], scratch: &mut [Complex<T>], job: &Job<T>) {
        let (a, b, bins) = (self.first.height, self.second.height, self.second.width);
        let [paired, apart, scratch] = self.split(scratch);
        in_rows(cast_slice_mut(paired), b + 1, job, |i, row: &mut [T]| {
            row[..b].copy_from_slice(&signal[i * b..][..b]);
            row[b] = T::zero();
        });
        self.first.run(paired, None, scratch, &job.unscaled());
        self.untangle(paired, apart, job);
        self.second.run(apart, None, scratch, job);
        in_rows(spectrum, a, job, |q, row| {
            let (low, high) = row.split_at_mut(bins);
            low.copy_from_slice(&apart[q * bins..][..bins]);
            reflect(high, &apart[(b - 1 - q) * bins..][..bins]);
        });
        spectrum[0].im = T::zero();
    }

    fn inverse(&self, signal: &mut [T], spectrum: &[Complex<T>], scratch: &mut [Complex<T>], job: &Job<T>) {
        let (a, b, bins) = (self.first.height, self.second.height, self.second.width);
        let [paired, apart, scratch] = self.split(scratch);
        in_rows(apart, bins, job, |q, row| match q {
            _ if q == b => row.fill(Complex::zero()),
            _ if q <= b / 2 => row.copy_from_slice(&spectrum[q * a..][..bins]),
            _ => reflect(row, &spectrum[..=(b - q) * a]),
        });
        apart[0].im = T::zero();
        self.second.run(apart, None, scratch, &job.unscaled());
        self.untangle(paired, apart, job);
        self.first.run(paired, None, scratch, &Job { scale: job.scale + job.scale, ..*job });
        let paired = cast_slice::<_, T>(paired);
        in_rows(signal, b, job, |i, row| row.copy_from_slice(&paired[i * (b + 1)..][..b]));
    }
}
