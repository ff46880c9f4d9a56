//! Convolution by transforms: the transform of a cyclic convolution is the product of the inputs' transforms.
//!
//! With m taps, the last L - m + 1 outputs of a cyclic convolution of length L do not wrap around. Overlap-save takes
//! them from one block of the signal after another, which with L a multiple of m costs Θ(n log m).

use std::sync::Arc;

use bytemuck::cast_slice_mut;
use num_complex::Complex;
use num_traits::One;
use sunder_core::{Context, Result, Scratch, cutoffs::fft::THREADS};

use super::{
    Sample,
    pieces::{copy_padded, for_each_block},
    sample::Transforms,
};
use crate::{Direction, float::Sealed as _, leaf::LeafSet, planner::factors::smooth_lengths, table::whole_lines};

/// An overlap-save block is at least this many times the taps, so that little of it is overlap.
const BLOCK_PER_TAP: usize = 6;
/// Shorter blocks cost more in calls than they save in passes.
const SHORTEST_BLOCK: usize = 256;
/// Lengths are multiples of this, so that their passes fill the widest registers.
const GRANULE: usize = 16;
/// The values of one thread's share of a product of spectra.
const SHARE: usize = 1 << 13;

/// Writes the outputs from position `first` of the full convolution, by one cyclic convolution.
pub fn in_one<S: Sample>(output: &mut [S], signal: &[S], taps: &[S], first: usize, cx: &Context) -> Result<()> {
    // The outputs that wrap around may land on those before the first.
    let least = (first + output.len()).max(signal.len() + taps.len() - 1 - first);
    let granules = smooth_lengths(least.div_ceil(GRANULE), &[1, 3, 5, 9, 15]).fold(usize::MAX, usize::min);
    let cyclic = Cyclic::new(granules * GRANULE, taps, cx)?;
    let mut work = Scratch::try_new(cyclic.work_len())?;
    let block = cyclic.convolve(signal, 0, 0, &mut work, cx)?;
    pad(output, block, first, 0, cx);
    Ok(())
}

/// Writes the outputs from position `first` of the full convolution, block by block.
pub fn overlap_save<S: Sample>(output: &mut [S], signal: &[S], taps: &[S], first: usize, cx: &Context) -> Result<()> {
    let overlap = taps.len() - 1;
    let len = (BLOCK_PER_TAP * taps.len()).max(SHORTEST_BLOCK).min(output.len() + overlap).next_power_of_two();
    let cyclic = Cyclic::new(len, taps, cx)?;
    for_each_block(output, len - overlap, cyclic.work_len(), cx, |offset, outputs, work| {
        let block = cyclic.convolve(signal, first + offset, overlap, work, cx)?;
        outputs.copy_from_slice(&block[overlap..][..outputs.len()]);
        Ok(())
    })
}

/// Cyclic convolution with fixed taps.
struct Cyclic<S: Sample> {
    len: usize,
    plan: Arc<S::Plan>,
    leaves: LeafSet<S::Part>,
    /// The room for a block, for its spectrum and for the plan's scratch, in complex values.
    room: [usize; 3],
    spectrum: Scratch<Complex<S::Part>>,
}

impl<S: Sample> Cyclic<S> {
    fn new(len: usize, taps: &[S], cx: &Context) -> Result<Self> {
        let plan = S::Plan::cached(len, cx)?;
        let (bins, scratch) = plan.needs(cx);
        let room = [(len * S::PARTS).div_ceil(2), bins, scratch].map(whole_lines::<S::Part>);
        let (mut spectrum, mut work) = (Scratch::try_new(bins)?, Scratch::try_new(room[0] + room[2])?);
        let (block, scratch) = work.split_at_mut(room[0]);
        let block = &mut cast_slice_mut(block)[..len];
        pad(block, taps, 0, 0, cx);
        plan.analyse(&mut spectrum, block, scratch, cx)?;
        Ok(Self { len, plan, leaves: S::Part::leaves(cx.arch())[0], room, spectrum })
    }

    fn work_len(&self) -> usize {
        self.room.iter().sum()
    }

    /// The cyclic convolution of the block of `signal` from position `start - lead`.
    fn convolve<'a>(
        &self,
        signal: &[S],
        start: usize,
        lead: usize,
        work: &'a mut [Complex<S::Part>],
        cx: &Context,
    ) -> Result<&'a [S]> {
        let (block, work) = work.split_at_mut(self.room[0]);
        let (spectrum, scratch) = work.split_at_mut(self.room[1]);
        let (block, spectrum) = (&mut cast_slice_mut(block)[..self.len], &mut spectrum[..self.spectrum.len()]);
        pad(block, signal, start, lead, cx);
        self.plan.analyse(spectrum, block, scratch, cx)?;
        in_shares(spectrum, cx, |offset, part| {
            self.leaves.multiply(part, None, &self.spectrum[offset..], Direction::Forward, One::one());
        });
        self.plan.synthesise(block, spectrum, scratch, cx)?;
        Ok(block)
    }
}

fn pad<S: Sample>(block: &mut [S], signal: &[S], start: usize, lead: usize, cx: &Context) {
    in_shares(block, cx, |offset, part| copy_padded(part, signal, start + offset, lead));
}

/// Runs `task(offset, part)` on parts of `values`, with threads if they are worth it.
fn in_shares<E: Send>(values: &mut [E], cx: &Context, task: impl Fn(usize, &mut [E]) + Sync) {
    if size_of_val(values) < cx.cutoff(&THREADS) {
        return task(0, values);
    }
    cx.for_each_chunk(values, SHARE, |i, part| task(i * SHARE, part));
}
