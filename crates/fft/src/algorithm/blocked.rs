//! Decimation in time beyond the cache, in three sweeps whose pieces are independent and long.
//!
//! With n = rm and r about 64, the opening deals the input out to r rows, a tile at a time. Each row is then finished as
//! a transform of length m, depth first, and the passes that make up r join the rows, a strip at a time. So
//! T(n) = r T(m) + Θ(n). The twiddle factors of those last passes would be as long as the data; instead each strip
//! rotates those of the first strip.

use num_complex::Complex;
use sunder_core::{Result, cutoffs::fft::BLOCK};

use super::{
    Job, Transform, addresses,
    columns::offsets,
    planar::{Planar, Stage},
    share::{Crew, Shared},
};
use crate::{
    Float,
    leaf::{LeafSet, Opening, PlanarPass},
    planner::Planner,
    roots::Roots,
    table::{Table, line},
};

/// A strip's part of a row is the first-level cache over this, which leaves room for the factors beside the legs.
const RUNS_IN_CACHE: usize = 16;

/// A stage that joins rows, with the twiddle factors of the first strip.
struct Outer<T> {
    stage: Stage<T>,
    /// The factors of each run's first butterfly, by strip and then by row of the span.
    rotations: Table<T>,
}

pub struct Blocked<T: 'static> {
    row: Planar<T>,
    /// Where each row lies.
    rows: Vec<usize>,
    /// Which butterfly of a row's opening fills each place in the row.
    tiles: Vec<usize>,
    outer: Vec<Outer<T>>,
    /// The width of a strip.
    run: usize,
    /// Whether an output that is not aligned needs a buffer beside it.
    needs_alignment: bool,
}

impl<T: Float> Blocked<T> {
    pub fn new(planner: &mut Planner<T>, leaves: LeafSet<T>, inner: &[usize], radices: &[usize]) -> Result<Self> {
        let (row, width) = (Planar::new(planner, leaves, inner)?, leaves.traits().width);
        let run = planner.cx.cutoff(&BLOCK) / RUNS_IN_CACHE / size_of::<Complex<T>>();
        let run = run.max(1).next_multiple_of(2 * width).min(row.len);
        let (mut outer, mut count) = (Vec::new(), 1);
        for &radix in radices {
            let (span, legs) = (count * row.len, radix - 1);
            let roots = Roots::new(radix * span);
            let rotations = planner.table(row.len.div_ceil(run) * count * legs, |i| {
                roots.twiddle((i % legs + 1) * (i / legs / count * run + i / legs % count * row.len))
            })?;
            outer.push(Outer { stage: Stage::new(planner, [radix, span], run, width)?, rotations });
            count *= radix;
        }
        assert!(count >= width.max(2));
        let rows = offsets(planner, count, outer.iter().rev().map(|outer| (outer.stage.radix, outer.stage.span)))?;
        let mut tiles = planner.indices(row.rows.len())?;
        row.rows.iter().enumerate().for_each(|(p, offset)| tiles[offset / row.opening] = p);
        // A register as wide as a line would straddle two at every access.
        let needs_alignment = width >= line::<T>();
        planner.forks = true;
        Ok(Self { row, rows, tiles, outer, run, needs_alignment })
    }

    fn len(&self) -> usize {
        self.rows.len() * self.row.len
    }

    fn strips(&self) -> usize {
        self.row.len.div_ceil(self.run)
    }

    /// Each worker has room for the factors of one run.
    fn crew(&self, threads: usize) -> Crew {
        let factors = self.outer.iter().map(|outer| outer.stage.twiddles.len()).fold(0, usize::max);
        Crew::new::<T>(threads, self.strips(), false, |_| factors)
    }

    /// # Safety
    /// Both addresses hold the transform, and are apart. No other task has this `place`.
    unsafe fn open(&self, place: usize, buffer: *mut Complex<T>, from: *const Complex<T>, job: &Job<T>) {
        let (radix, rows, &Job { direction, scale, .. }) = (self.row.opening, &self.rows[..], job);
        let tile = |place: usize| self.tiles.get(place).map(|p| from.wrapping_add(p * rows.len()));
        let (from, upcoming) = (tile(place).expect("the place lies in a row"), tile(place + 1));
        let (step, buffer) = (self.tiles.len() * rows.len(), buffer.wrapping_add(place * radix));
        // SAFETY: the tile's butterflies lie in the input, and fill this place in each row.
        unsafe { self.row.leaves.open(&Opening { radix, step, from, buffer, rows, upcoming, direction, scale }) }
    }

    /// # Safety
    /// Both addresses hold the transform, and are the same or apart. The rows are finished, and no other task has this
    /// `strip`.
    unsafe fn join(&self, strip: usize, [buffer, to]: [*mut Complex<T>; 2], factors: &mut [Complex<T>], job: &Job<T>) {
        let (leaves, first, len, mut count) = (self.row.leaves, strip * self.run, self.len(), 1);
        let run = self.run.min(self.row.len - first);
        for Outer { stage, rotations } in &self.outer {
            let (legs, last) = (stage.radix - 1, stage.radix * stage.span == len);
            for (row, rotation) in rotations[strip * count * legs..].chunks_exact(legs).take(count).enumerate() {
                let start = row * self.row.len + first;
                leaves.rotate(&mut factors[..run * legs], &stage.twiddles, rotation);
                // SAFETY: these butterflies touch only the strip, and their factors have just been made.
                unsafe {
                    let pass = stage.pass(buffer.add(start), len, last.then_some((to.add(start), job.direction)));
                    leaves.planar_pass(&PlanarPass { run, twiddles: factors.as_ptr(), ..pass });
                }
            }
            count *= stage.radix;
        }
    }
}

impl<T: Float> Transform<T> for Blocked<T> {
    fn scratch_len(&self, threads: usize, in_place: bool) -> usize {
        self.crew(threads).scratch_len() + if in_place || self.needs_alignment { self.len() } else { 0 }
    }

    fn run(&self, output: &mut [Complex<T>], input: Option<&[Complex<T>]>, scratch: &mut [Complex<T>], job: &Job<T>) {
        let (to, from) = addresses(self.len(), output, input);
        let (scratch, spare) = scratch.split_at_mut(self.crew(job.threads).scratch_len());
        let in_output = input.is_some() && (!self.needs_alignment || self.row.is_aligned(to));
        let buffer = if in_output { to } else { spare[..self.len()].as_mut_ptr() };
        let [to, from, buffer] = [to, from, buffer].map(Shared::new);
        let each = |pieces, task: &(dyn Fn(usize) + Sync)| {
            Crew::new::<T>(job.threads, pieces, false, |_| 0)
                .run(pieces, &mut [], job, &|range, _, _| range.for_each(task));
        };
        // SAFETY: the slices are checked above, the input lies elsewhere than the buffer, and each piece has one task.
        unsafe {
            each(self.tiles.len(), &|place| self.open(place, buffer.at(0), from.at(0), job));
            each(self.rows.len(), &|row| self.row.join(&self.row.stages, buffer.at(row * self.row.len), None));
            self.crew(job.threads).run(self.strips(), scratch, job, &|strips, factors, job| {
                strips.for_each(|strip| self.join(strip, [buffer.at(0), to.at(0)], factors, job));
            });
        }
    }
}
