//! Cutting the signal and the output into pieces.

use sunder_core::{Context, Disjoint, Result, Scratch, cutoffs::fft::THREADS};

use super::Sample;
use crate::table::CACHE_LINE;

/// Fills `to` with `signal` from position `start - lead` on, which is zero outside its length.
pub fn copy_padded<S: Sample>(to: &mut [S], signal: &[S], start: usize, lead: usize) {
    let (before, rest) = to.split_at_mut(lead.saturating_sub(start).min(to.len()));
    let signal = signal.get(start.saturating_sub(lead)..).unwrap_or_default();
    let (inside, after) = rest.split_at_mut(signal.len().min(rest.len()));
    before.fill(S::zero());
    inside.copy_from_slice(&signal[..inside.len()]);
    after.fill(S::zero());
}

/// Runs `task(position, block, scratch)` on the blocks of `output`, with threads if they are worth it.
///
/// All scratch is taken first, so that running out of memory leaves the output untouched.
pub fn for_each_block<S: Sample, E: bytemuck::Pod + Send>(
    output: &mut [S],
    block_len: usize,
    scratch_len: usize,
    cx: &Context,
    task: impl Fn(usize, &mut [S], &mut [E]) -> Result<()> + Sync,
) -> Result<()> {
    let (len, blocks) = (output.len(), output.len().div_ceil(block_len));
    let parallel = blocks > 1 && size_of_val(output) >= cx.cutoff(&THREADS);
    let per_worker = blocks.div_ceil(if parallel { cx.threads() } else { 1 }) * block_len;
    let (workers, scratch_len) = (len.div_ceil(per_worker), scratch_len.next_multiple_of(CACHE_LINE / size_of::<E>()));
    let mut scratch = Scratch::try_new(workers * scratch_len)?;
    let (output, scratch) = (Disjoint::new(output), Disjoint::new(&mut scratch));
    let work = |worker: usize| {
        let (start, own) = (worker * per_worker, worker * scratch_len);
        // SAFETY: each worker runs once, and has its own parts.
        let (part, scratch) =
            unsafe { (output.slice(start..len.min(start + per_worker)), scratch.slice(own..own + scratch_len)) };
        part.chunks_mut(block_len).enumerate().try_for_each(|(i, block)| task(start + i * block_len, block, scratch))
    };
    if workers == 1 { work(0) } else { cx.try_for_each(workers, work) }
}
