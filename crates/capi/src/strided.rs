//! The memory that a strided matrix occupies, and whether two matrices share any.
//!
//! Comparing address ranges is not enough: the blocks of one matrix interleave, and may be multiplied into each other.

use crate::{
    buffer::{checked_pointer, too_large},
    status::Status,
};

/// `count` things that start `step` bytes apart.
#[derive(Clone, Copy)]
struct Axis {
    count: usize,
    step: usize,
}

impl Axis {
    /// The indices of the things of `width` bytes, the first at `first`, that meet the bytes `start..end`.
    fn meeting(self, first: usize, width: usize, (start, end): (usize, usize)) -> std::ops::Range<usize> {
        let step = self.step.max(1);
        (start + 1).saturating_sub(first + width).div_ceil(step)
            ..end.saturating_sub(first).div_ceil(step).min(self.count)
    }
}

/// The entries of a matrix, walked from its lowest address.
#[derive(Clone, Copy)]
pub(crate) struct Footprint {
    start: usize,
    end: usize,
    entry_bytes: usize,
    axes: [Axis; 2],
}

impl Footprint {
    /// Checks the matrix argument called `name`.
    #[inline(always)]
    pub fn new<T>(
        name: &'static str,
        origin: *const T,
        shape: (usize, usize),
        strides: (isize, isize),
    ) -> Result<Self, Status> {
        let mut footprint =
            Self { start: 0, end: 0, entry_bytes: size_of::<T>(), axes: [Axis { count: 0, step: 0 }; 2] };
        if shape.0 == 0 || shape.1 == 0 {
            return Ok(footprint);
        }
        footprint.start = checked_pointer(name, origin)?.addr().get();
        footprint.end = footprint.start + size_of::<T>();
        for (axis, (count, stride)) in footprint.axes.iter_mut().zip([(shape.0, strides.0), (shape.1, strides.1)]) {
            let step = stride.unsigned_abs().saturating_mul(size_of::<T>());
            let reach = (count - 1).saturating_mul(step);
            if stride < 0 {
                footprint.start = footprint.start.saturating_sub(reach);
            } else {
                footprint.end = footprint.end.saturating_add(reach);
            }
            *axis = if reach == 0 { Axis { count: 1, step: 0 } } else { Axis { count, step } };
        }
        if footprint.start == 0 || footprint.end > isize::MAX as usize {
            return Err(too_large(name));
        }
        Ok(footprint)
    }

    #[inline(always)]
    pub fn overlaps(&self, other: &Self) -> bool {
        self.start < other.end && other.start < self.end && self.shares_an_entry(other)
    }

    /// The axis from line to line, and the one along a line.
    fn lines(&self) -> (Axis, Axis) {
        let [a, b] = self.axes;
        if b.count == 1 || (a.count > 1 && a.step < b.step) { (b, a) } else { (a, b) }
    }

    #[cold]
    fn shares_an_entry(&self, other: &Self) -> bool {
        let (across, along) = self.lines();
        // A contiguous line is one run of bytes; any other is a run for each entry.
        let (runs, run_bytes) = if along.step == self.entry_bytes {
            (1, along.count * along.step)
        } else {
            (along.count, self.entry_bytes)
        };
        (0..across.count).any(|line| {
            let starts = (0..runs).map(|run| self.start + line * across.step + run * along.step);
            starts.map(|start| (start, start + run_bytes)).any(|run| other.meets(run))
        })
    }

    fn meets(&self, run: (usize, usize)) -> bool {
        let (across, along) = self.lines();
        let line_bytes = (along.count - 1) * along.step + self.entry_bytes;
        let mut lines = across.meeting(self.start, line_bytes, run);
        lines.any(|line| !along.meeting(self.start + line * across.step, self.entry_bytes, run).is_empty())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use sunder_harness::Rng;

    use super::Footprint;

    /// A matrix of pairs of words at a made-up address, with the words that it covers.
    fn any_matrix(rng: &mut Rng) -> (Footprint, HashSet<isize>) {
        let origin = rng.within(1000..=1040) as isize;
        let shape = (rng.within(0..=4), rng.within(0..=4));
        let strides = (rng.within(0..=14) as isize - 7, rng.within(0..=14) as isize - 7);
        let entries =
            (0..shape.0 as isize).flat_map(|i| (0..shape.1 as isize).map(move |j| i * strides.0 + j * strides.1));
        let words = entries.flat_map(|entry| [origin + 2 * entry, origin + 2 * entry + 1]).collect();
        (
            Footprint::new("m", std::ptr::without_provenance::<[u32; 2]>(4 * origin as usize), shape, strides).unwrap(),
            words,
        )
    }

    #[test]
    fn overlap_agrees_with_listing_every_entry() {
        let mut rng = Rng::new(0);
        for _ in 0..20_000 {
            let ((a, words_of_a), (b, words_of_b)) = (any_matrix(&mut rng), any_matrix(&mut rng));
            assert_eq!(a.overlaps(&b), !words_of_a.is_disjoint(&words_of_b), "{words_of_a:?} and {words_of_b:?}");
        }
    }
}
