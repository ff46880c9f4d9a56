//! Decimation in time beyond the cache, in two sweeps whose pieces are independent and fit a thread's buffer.
//!
//! With n = rm and r near √n, the first sweep transforms the r subsequences x(j + rq), a band of neighbours at a time,
//! into the rows of a matrix. The second runs the passes that make up r, and so joins the rows, a strip at a time. That
//! is T(n) = r T(m) + m T(r). The twiddle factors of those last passes would be as long as the data; instead each strip
//! rotates those of the first strip.

use std::ops::Range;

use num_complex::Complex;
use sunder_core::Result;

use super::{
    Job, Transform, addresses,
    columns::{offsets, padded},
    planar::{Planar, Stage},
    share::{Crew, Shared},
    strips::strip_width,
};
use crate::{
    Direction, Float,
    leaf::{LeafSet, Opening, PlanarPass, Rows},
    planner::Planner,
    roots::Roots,
    table::{Table, line, misalignment},
};

/// A stage that joins rows, with the twiddle factors of the first strip.
struct Outer<T> {
    stage: Stage<T>,
    /// The rows of each transform that it joins.
    height: usize,
    /// The factors of each row's first butterfly, by strip and then by row.
    rotations: Table<T>,
}

pub struct Blocked<T: 'static> {
    row: Planar<T>,
    /// Where each row lies in the matrix.
    rows: Vec<usize>,
    /// Where each row of a band lies in the buffer.
    band: Vec<usize>,
    outer: Vec<Outer<T>>,
    /// The most columns of a strip.
    strip: usize,
}

impl<T: Float> Blocked<T> {
    pub fn new(planner: &mut Planner<T>, leaves: LeafSet<T>, inner: &[usize], radices: &[usize]) -> Result<Self> {
        let (count, width) = (radices.iter().product::<usize>(), leaves.traits().width);
        assert!(count >= width.max(2));
        let (len, cx) = (inner.iter().product::<usize>(), planner.cx);
        let across = |columns| (1 << strip_width::<T>(cx, columns).max(2 * width).ilog2()).min(columns);
        let (band, strip) = (across(count), across(len));
        // The longest table comes first, so that a length which cannot be planned is refused before any work.
        let (mut outer, mut height) = (Vec::new(), count);
        for &radix in radices.iter().rev() {
            height /= radix;
            let (span, legs) = (height * len, radix - 1);
            let roots = Roots::new(radix * span);
            let rotations = planner.table(len.div_ceil(strip) * height * legs, |i| {
                roots.twiddle((i % legs + 1) * (i / legs / height * strip + i / legs % height * len))
            })?;
            outer.insert(0, Outer { stage: Stage::new(planner, [radix, span], strip, width)?, height, rotations });
        }
        let rows = offsets(planner, count, outer.iter().rev().map(|outer| (outer.stage.radix, outer.stage.span)))?;
        let band = (0..band).map(|i| i * padded::<T>(len)).collect();
        planner.forks = true;
        Ok(Self { row: Planar::new(planner, leaves, inner)?, rows, band, outer, strip })
    }

    fn len(&self) -> usize {
        self.rows.len() * self.row.len
    }

    fn strips(&self) -> usize {
        self.row.len.div_ceil(self.strip)
    }

    /// The rows of a band: fewer than the most where threads would otherwise get none. No result depends on it.
    fn band_len(&self, threads: usize) -> usize {
        let share = 1 << (self.rows.len() / threads).max(1).ilog2();
        share.max(2 * self.row.leaves.traits().width).min(self.band.len())
    }

    /// Each worker has room for a band, or for a strip and its factors.
    fn crew(&self, threads: usize) -> Crew {
        let last = &self.outer[self.outer.len() - 1];
        let strip = (self.rows.len() + last.height.max(last.stage.radix)) * self.strip;
        let (band, bands) =
            (self.band_len(threads) * padded::<T>(self.row.len), self.rows.len() / self.band_len(threads));
        Crew::new::<T>(threads, self.strips().min(bands), false, |_| band.max(strip))
    }

    /// Transforms a band of subsequences into their rows.
    ///
    /// # Safety
    /// The matrix and the input hold the transform, and the `buffer` a band. All are apart. No other task has these
    /// subsequences, which are a band at most.
    unsafe fn fill_rows(&self, own: Range<usize>, [matrix, from, buffer]: [*mut Complex<T>; 3], job: &Job<T>) {
        let (Self { row, rows, .. }, &Job { direction, scale, .. }) = (self, job);
        // The opening needs a register's worth, so a band at either end may borrow subsequences from its neighbour.
        let width = own.len().max(row.leaves.traits().width);
        let (first, band) = (own.start.min(rows.len() - width), &self.band[..width]);
        let (radix, input) = (row.opening, Rows { start: from.wrapping_add(first), step: rows.len() });
        // SAFETY: the band's subsequences lie in the input, and its rows in the buffer and in the matrix.
        unsafe {
            for (p, &place) in row.rows.iter().enumerate() {
                let Rows { start: from, step } = input.skip(p).every(row.rows.len());
                input.skip(p + 1).every(row.rows.len()).prefetch(radix, band.len());
                row.leaves.open(&Opening {
                    radix,
                    step,
                    from,
                    buffer: buffer.add(place),
                    rows: band,
                    direction,
                    scale,
                });
            }
            for (&in_buffer, &in_matrix) in band[own.start - first..].iter().zip(&rows[own]) {
                row.join(&row.stages, buffer.add(in_buffer), None);
                // One long stream suits the memory better than the last pass's several.
                matrix.add(in_matrix).copy_from_nonoverlapping(buffer.add(in_buffer), row.len);
            }
        }
    }

    /// Makes the factors that a stage has for one row of a strip.
    fn rotate(&self, factors: &mut [Complex<T>], outer: &Outer<T>, strip: usize, row: usize) {
        let legs = outer.stage.radix - 1;
        let rotations = &outer.rotations[(strip * outer.height + row) * legs..][..legs];
        self.row.leaves.rotate(factors, &outer.stage.twiddles, rotations);
    }

    /// Joins the rows of a strip.
    ///
    /// # Safety
    /// The matrix and the output hold the transform, and are the same or apart. The rows are finished, and no other task
    /// has this strip.
    unsafe fn join_rows(
        &self,
        index: usize,
        ends: [*mut Complex<T>; 2],
        room: &mut [Complex<T>],
        direction: Direction,
    ) {
        let (first, len) = (index * self.strip, self.row.len);
        let [matrix, output] = ends.map(|start| Rows { start: start.wrapping_add(first), step: len });
        let run = self.strip.min(len - first);
        let (buffer, factors) = room.split_at_mut(self.rows.len() * run);
        let buffer = Rows { start: buffer.as_mut_ptr(), step: run };
        let (last, earlier) = self.outer.split_last().expect("there are several rows");
        for outer in earlier {
            let rows = factors[(outer.height - 1) * run..].chunks_exact_mut((outer.stage.radix - 1) * run);
            rows.zip(0..outer.height).for_each(|(factors, row)| self.rotate(factors, outer, index, row));
        }
        let (radix, height, joined) = (last.stage.radix, last.height, if earlier.is_empty() { matrix } else { buffer });
        // SAFETY: these butterflies touch only the strip and the buffer, and their factors have just been made.
        unsafe {
            self.join_each(earlier, radix, [buffer, matrix], factors);
            for row in 0..height {
                if output.start != matrix.start {
                    output.skip(row + 1).every(height).prefetch(radix, run);
                }
                self.rotate(&mut factors[..(radix - 1) * run], last, index, row);
                let (from, to) = (joined.skip(row).every(height), output.skip(row).every(height));
                let (twiddles, direction) = (factors.as_ptr(), Some(direction));
                self.row.leaves.planar_pass(&PlanarPass { radix, run, len: 0, from, to, twiddles, direction });
            }
        }
    }

    /// Makes `count` transforms of the last of `stages`, depth first, from a strip of the matrix into the buffer.
    ///
    /// # Safety
    /// Both have those rows. `factors` holds those of each stage in turn, for a strip as wide as the buffer.
    unsafe fn join_each(&self, stages: &[Outer<T>], count: usize, ends: [Rows<T>; 2], factors: &[Complex<T>]) {
        let Some((&Outer { stage: Stage { radix, .. }, height, .. }, earlier)) = stages.split_last() else { return };
        let width = ends[0].step;
        let twiddles = factors[(height - 1) * width..].as_ptr();
        for i in 0..count {
            let [buffer, matrix] = ends.map(|rows| rows.skip(i * radix * height));
            let to = buffer.every(height);
            // SAFETY: these transforms make up the caller's.
            unsafe {
                let from = if earlier.is_empty() {
                    matrix.skip(radix).prefetch(radix, width);
                    matrix
                } else {
                    self.join_each(earlier, radix, [buffer, matrix], factors);
                    to
                };
                let pass = PlanarPass { radix, run: to.step, len: 0, from, to, twiddles, direction: None };
                self.row.leaves.planar_pass(&pass);
            }
        }
    }
}

impl<T: Float> Transform<T> for Blocked<T> {
    fn scratch_len(&self, threads: usize, in_place: bool) -> usize {
        self.crew(threads).scratch_len() + if in_place { self.len() } else { 0 }
    }

    fn run(&self, output: &mut [Complex<T>], input: Option<&[Complex<T>]>, scratch: &mut [Complex<T>], job: &Job<T>) {
        let ((to, from), crew) = (addresses(self.len(), output, input), self.crew(job.threads));
        let (scratch, spare) = scratch.split_at_mut(crew.scratch_len());
        let matrix = if input.is_some() { to } else { spare[..self.len()].as_mut_ptr() };
        // Bands that start on a cache line share none with their neighbours.
        let (count, band) = (self.rows.len(), self.band_len(job.threads));
        let shift = misalignment(from, line::<T>()) % band;
        let [to, from, matrix] = [to, from, matrix].map(Shared::new);
        // SAFETY: the slices are checked above, the input lies elsewhere than the matrix, and each piece has one task.
        unsafe {
            crew.run((count + shift).div_ceil(band), scratch, job, &|bands, buffer, job| {
                let (addresses, start) =
                    ([matrix.at(0), from.at(0), buffer.as_mut_ptr()], |i: usize| (i * band).saturating_sub(shift));
                bands.for_each(|i| self.fill_rows(start(i)..start(i + 1).min(count), addresses, job));
            });
            crew.run(self.strips(), scratch, job, &|strips, room, job| {
                strips.for_each(|strip| self.join_rows(strip, [matrix.at(0), to.at(0)], room, job.direction));
            });
        }
    }
}
