//! Real transforms along several axes, and batches: one axis is halved, and the others are complex.

use bytemuck::cast_slice_mut;
use num_complex::Complex;
use num_traits::Zero;
use sunder_core::Disjoint;

use super::{
    Job, Node, RealNode, RealTransform,
    axes::{Repeat, Transposed, transpose},
    share::Crew,
};
use crate::{Direction, Float, table::whole_lines};

/// The transform of a signal without values, whose every sum is empty.
pub struct Empty;

impl<T: Float> RealTransform<T> for Empty {
    fn scratch_len(&self, _: usize, _: Direction) -> usize {
        0
    }

    fn forward(&self, spectrum: &mut [Complex<T>], _: &[T], _: &mut [Complex<T>], _: &Job<T>) {
        spectrum.fill(Complex::zero());
    }

    fn inverse(&self, _: &mut [T], _: &[Complex<T>], _: &mut [Complex<T>], _: &Job<T>) {}
}

/// A real transform with the length of its spectrum.
pub struct Halved<T> {
    pub node: RealNode<T>,
    pub bins: usize,
}

impl<T: Float> Repeat<Halved<T>> {
    fn crew(&self, threads: usize, direction: Direction) -> Crew {
        Crew::new::<T>(threads, self.count, self.large, |threads| self.each.node.scratch_len(threads, direction))
    }
}

impl<T: Float> RealTransform<T> for Repeat<Halved<T>> {
    fn scratch_len(&self, threads: usize, direction: Direction) -> usize {
        self.crew(threads, direction).scratch_len()
    }

    fn forward(&self, spectrum: &mut [Complex<T>], signal: &[T], scratch: &mut [Complex<T>], job: &Job<T>) {
        let (spectrum, len, bins) = (Disjoint::new(spectrum), self.len, self.each.bins);
        self.crew(job.threads, job.direction).run(self.count, scratch, job, &|slices, scratch, job| {
            for i in slices {
                // SAFETY: each slice belongs to one worker.
                let spectrum = unsafe { spectrum.slice(i * bins..(i + 1) * bins) };
                self.each.node.forward(spectrum, &signal[i * len..][..len], scratch, job);
            }
        });
    }

    fn inverse(&self, signal: &mut [T], spectrum: &[Complex<T>], scratch: &mut [Complex<T>], job: &Job<T>) {
        let (signal, len, bins) = (Disjoint::new(signal), self.len, self.each.bins);
        self.crew(job.threads, job.direction).run(self.count, scratch, job, &|slices, scratch, job| {
            for i in slices {
                // SAFETY: each slice belongs to one worker.
                let signal = unsafe { signal.slice(i * len..(i + 1) * len) };
                self.each.node.inverse(signal, &spectrum[i * bins..][..bins], scratch, job);
            }
        });
    }
}

/// A real transform, and then a complex one of its spectrum. The inverse undoes that one in the scratch.
pub struct RealSequence<T>(pub Halved<T>, pub Node<T>);

impl<T: Float> RealTransform<T> for RealSequence<T> {
    fn scratch_len(&self, threads: usize, direction: Direction) -> usize {
        let forward = direction == Direction::Forward;
        let steps = self.0.node.scratch_len(threads, direction).max(self.1.scratch_len(threads, forward));
        steps + if forward { 0 } else { whole_lines::<T>(self.0.bins) }
    }

    fn forward(&self, spectrum: &mut [Complex<T>], signal: &[T], scratch: &mut [Complex<T>], job: &Job<T>) {
        self.0.node.forward(spectrum, signal, scratch, &job.unscaled());
        self.1.run(spectrum, None, scratch, job);
    }

    fn inverse(&self, signal: &mut [T], spectrum: &[Complex<T>], scratch: &mut [Complex<T>], job: &Job<T>) {
        let (halfway, scratch) = scratch.split_at_mut(whole_lines::<T>(self.0.bins));
        let halfway = &mut halfway[..self.0.bins];
        self.1.run(halfway, Some(spectrum), scratch, &job.unscaled());
        self.0.node.inverse(signal, halfway, scratch, job);
    }
}

impl<T: Float> Transposed<Halved<T>> {
    /// The room for the transposes of the signal and the spectrum.
    fn room(&self) -> (usize, usize) {
        (whole_lines::<T>((self.0.count * self.0.len).div_ceil(2)), whole_lines::<T>(self.0.count * self.0.each.bins))
    }

    fn split<'a>(&self, scratch: &'a mut [Complex<T>]) -> (&'a mut [T], &'a mut [Complex<T>], &'a mut [Complex<T>]) {
        let (signals, scratch) = scratch.split_at_mut(self.room().0);
        let (spectra, scratch) = scratch.split_at_mut(self.room().1);
        (cast_slice_mut(signals), spectra, scratch)
    }
}

impl<T: Float> RealTransform<T> for Transposed<Halved<T>> {
    fn scratch_len(&self, threads: usize, direction: Direction) -> usize {
        self.room().0 + self.room().1 + self.0.scratch_len(threads, direction)
    }

    fn forward(&self, spectrum: &mut [Complex<T>], signal: &[T], scratch: &mut [Complex<T>], job: &Job<T>) {
        let (signals, spectra, scratch) = self.split(scratch);
        transpose(signals, signal, self.0.len, self.0.count, job);
        self.0.forward(spectra, signals, scratch, job);
        transpose(spectrum, spectra, self.0.count, self.0.each.bins, job);
    }

    fn inverse(&self, signal: &mut [T], spectrum: &[Complex<T>], scratch: &mut [Complex<T>], job: &Job<T>) {
        let (signals, spectra, scratch) = self.split(scratch);
        transpose(spectra, spectrum, self.0.each.bins, self.0.count, job);
        self.0.inverse(signals, spectra, scratch, job);
        transpose(signal, signals, self.0.count, self.0.len, job);
    }
}
