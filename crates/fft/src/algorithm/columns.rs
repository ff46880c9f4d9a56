//! Cooley and Tukey's decimation in frequency, down all columns of a strip at once.
//!
//! With n = rm, butterflies of radix r and twiddle factors leave r transforms of length m, the one numbered d giving the
//! outputs k ≡ d (mod r). So T(n) = r T(n/r) + Θ(n) = Θ(n log n). Each lane of a register follows its own column.
//!
//! All passes but the last work in place in an aligned buffer, depth first until a block fits the cache. The last one
//! finds its inputs by their reversed digits, and writes natural order.

use num_complex::Complex;
use sunder_core::{Result, cutoffs::fft::BLOCK};

use super::strips::strip_width;
use crate::{
    Direction, Float,
    leaf::{LARGEST_RADIX, LastPass, LeafSet, MiddlePass, OUTPUTS_AT_ONCE, Radix, Strip},
    planner::Planner,
    roots::Roots,
    table::{Table, line},
};

/// Legs a multiple of this many bytes apart would crowd a few sets of the cache, and are moved apart by a line.
const CROWDING_STEP: usize = 1024;

/// `step`, or a line more if legs that far apart would crowd the cache.
pub fn padded<T>(step: usize) -> usize {
    if (step * size_of::<Complex<T>>()).is_multiple_of(CROWDING_STEP) { step + line::<T>() } else { step }
}

struct Stage<T> {
    legs: usize,
    /// The length of the transforms that it leaves.
    span: usize,
    /// The distance between legs in the buffer.
    step: usize,
    /// By direction.
    twiddles: [Table<T>; 2],
    /// Empty if the radix is unrolled.
    roots: Table<T>,
}

impl<T: Float> Stage<T> {
    fn new(planner: &mut Planner<T>, legs: usize, span: usize, step: usize, unrolled: bool) -> Result<Self> {
        assert!(unrolled || (legs % 2 == 1 && legs <= LARGEST_RADIX));
        let (of_stage, of_radix, half) = (Roots::new(legs * span), Roots::new(legs), legs / 2);
        let mut forward = planner.zeroed((span - 1) * (legs - 1))?;
        for (factors, p) in forward.chunks_exact_mut(legs - 1).zip(1..) {
            factors.iter_mut().zip(1..).for_each(|(factor, k)| *factor = of_stage.twiddle(p * k));
        }
        let twiddles = planner.with_conjugates(forward)?;
        let roots =
            planner.table(if unrolled { 0 } else { (half + 1).next_multiple_of(OUTPUTS_AT_ONCE) * half }, |i| {
                let (group, j) = (i / OUTPUTS_AT_ONCE / half, i / OUTPUTS_AT_ONCE % half + 1);
                of_radix.twiddle::<T>(j * (group * OUTPUTS_AT_ONCE + i % OUTPUTS_AT_ONCE) % legs).conj()
            })?;
        Ok(Self { legs, span, step, twiddles, roots })
    }

    fn radix(&self) -> Radix<T> {
        Radix { legs: self.legs, roots: self.roots.start() }
    }
}

/// The transform of each column of a strip.
pub struct Columns<T: 'static> {
    pub leaves: LeafSet<T>,
    stages: Vec<Stage<T>>,
    /// How many stages recurse into their blocks one by one.
    depth: usize,
    last_butterflies: usize,
    /// Where each row of the input lies in the buffer.
    pub rows: Vec<usize>,
    /// Where each row of the output would lie in it.
    pub order: Vec<usize>,
    pub buffer_len: usize,
}

/// One run over a strip. Without a source the input is in the buffer, and without a sink the output stays there.
#[derive(Clone, Copy)]
pub struct Sweep<T> {
    pub width: usize,
    pub source: Option<Strip<T>>,
    pub sink: Option<Strip<T>>,
    pub direction: Direction,
    pub scale: T,
}

impl<T: Float> Columns<T> {
    /// Plans for strips of up to `width` columns.
    pub fn new(planner: &mut Planner<T>, leaves: LeafSet<T>, radices: &[usize], width: usize) -> Result<Self> {
        let traits = leaves.traits();
        let (mut stages, mut span, mut block) = (Vec::new(), 1, width.next_multiple_of(traits.width));
        for &legs in radices.iter().rev() {
            let step = padded::<T>(block);
            stages.insert(0, Stage::new(planner, legs, span, step, traits.radices.contains(&legs))?);
            (span, block) = (span * legs, step * legs);
        }
        // Going depth first scatters the rows of the output, which costs more than it saves if they are narrow.
        let (cached, wide) = (planner.cx.cutoff(&BLOCK) / size_of::<Complex<T>>(), strip_width::<T>(planner.cx, 0));
        let deepest = if width >= wide { stages.len().saturating_sub(2) } else { 0 };
        let depth = stages.iter().take(deepest).filter(|s| s.legs * s.step > cached).count();
        let digits = stages.iter().map(|stage| (stage.legs, stage.step));
        let (rows, order) = (offsets(planner, span, digits.clone().rev())?, offsets(planner, span, digits)?);
        let last_butterflies = span / radices[radices.len() - 1];
        Ok(Self { leaves, stages, depth, last_butterflies, rows, order, buffer_len: block })
    }

    /// # Safety
    /// `buffer` holds `buffer_len` values. The source and sink have the sweep's width, which is from a register's worth
    /// to what was planned for, and as many rows as the radices' product; they are the same or apart. Without a source,
    /// any width will do that [is wide enough](crate::leaf::is_wide_enough).
    #[inline(always)]
    pub unsafe fn run(&self, buffer: *mut Complex<T>, sweep: &Sweep<T>) {
        // SAFETY: the contract is the caller's.
        unsafe {
            match (&self.stages[..], sweep.source, sweep.sink) {
                ([stage], Some(source), Some(sink)) => self.single_pass(stage, buffer, source, sink, sweep),
                ([stage], None, Some(sink)) => self.leaves.last_pass(&self.last_pass(stage, buffer, sink, sweep)),
                _ => self.descend(0, buffer, 0, 1, sweep),
            }
        }
    }

    /// Finishes the block at `level` whose outputs are `first`, `first + every` and so on.
    ///
    /// # Safety
    /// As for [`Columns::run`], and the earlier levels are done.
    unsafe fn descend(&self, level: usize, buffer: *mut Complex<T>, first: usize, every: usize, sweep: &Sweep<T>) {
        let mut blocks = 1;
        for (level, stage) in self.stages.iter().enumerate().skip(level) {
            // SAFETY: the tables were made for these stages, and the caller vouches for the buffer and the strips.
            unsafe {
                if let (1, Some(sink)) = (stage.span, sweep.sink) {
                    let sink = Strip { ahead: sink.ahead * every, ..sink };
                    return self.leaves.last_pass(&LastPass {
                        first,
                        every,
                        ..self.last_pass(stage, buffer, sink, sweep)
                    });
                }
                self.leaves.middle_pass(&MiddlePass {
                    radix: stage.radix(),
                    span: stage.span,
                    blocks,
                    width: sweep.width,
                    source: sweep.source.filter(|_| level == 0),
                    buffer: buffer.add(self.order[first]),
                    rows: self.rows.as_ptr(),
                    step: stage.step,
                    twiddles: stage.twiddles[sweep.direction as usize].start(),
                    direction: sweep.direction,
                });
                if level < self.depth {
                    for digit in 0..stage.legs {
                        self.descend(level + 1, buffer, first + digit * every, every * stage.legs, sweep);
                    }
                    return;
                }
            }
            blocks *= stage.legs;
        }
    }

    #[inline(always)]
    fn last_pass(&self, stage: &Stage<T>, from: *const Complex<T>, sink: Strip<T>, sweep: &Sweep<T>) -> LastPass<T> {
        let (radix, order, &Sweep { direction, scale, .. }) = (stage.radix(), self.order.as_ptr(), sweep);
        let (span, step) = (self.last_butterflies, stage.step);
        // Copied whole, it is read in wider pieces than it was written, which waits for all of the pass before.
        let sink = Strip { start: sink.start, stride: sink.stride, width: sink.width, ahead: sink.ahead };
        LastPass { radix, span, first: 0, every: 1, from, order, step, last: sink.width, sink, direction, scale }
    }

    /// # Safety
    /// As for [`Columns::run`].
    #[inline(always)]
    unsafe fn single_pass(
        &self,
        stage: &Stage<T>,
        buffer: *mut Complex<T>,
        mut source: Strip<T>,
        sink: Strip<T>,
        sweep: &Sweep<T>,
    ) {
        let register = self.leaves.traits().width;
        // SAFETY: the caller vouches for the strips, and a row of the buffer holds one of theirs.
        unsafe {
            if source.start == sink.start && !sweep.width.is_multiple_of(register) {
                // The overlap of the last register would otherwise be transformed twice.
                for row in 0..stage.legs {
                    buffer.add(row * stage.step).copy_from(source.start.add(row * source.stride), sweep.width);
                }
                source = Strip { start: buffer, stride: stage.step, ..source };
            }
            let pass = self.last_pass(stage, source.start, sink, sweep);
            self.leaves.last_pass(&LastPass { step: source.stride, last: sweep.width - register, ..pass });
        }
    }
}

/// The offset of each number below `len`, whose digits, least significant first, have these bases and these steps.
pub fn offsets<T: Float>(
    planner: &mut Planner<T>,
    len: usize,
    digits: impl Iterator<Item = (usize, usize)>,
) -> Result<Vec<usize>> {
    let mut offsets = planner.indices(len)?;
    let mut known = 1;
    for (base, step) in digits {
        for i in known..known * base {
            offsets[i] = offsets[i - known] + step;
        }
        known *= base;
    }
    Ok(offsets)
}
