//! Convolution by its definition, in Θ(nm).

use bytemuck::{cast_slice, cast_slice_mut};
use sunder_core::{Context, Result, Scratch};

use super::{
    Sample,
    pieces::{copy_padded, for_each_block},
};
use crate::float::Sealed as _;

/// The outputs of one call of the leaf, whose samples stay in the first-level cache.
const BLOCK_LEN: usize = 1024;

/// Writes the outputs from position `first` of the full convolution.
pub fn convolve<S: Sample>(output: &mut [S], signal: &[S], taps: &[S], first: usize, cx: &Context) -> Result<()> {
    let mut reversed = Scratch::<S>::try_new(taps.len())?;
    reversed.iter_mut().zip(taps.iter().rev()).for_each(|(to, from)| *to = *from);
    let (leaves, lead) = (S::Part::leaves(cx.arch())[0], taps.len() - 1);
    let filter = |outputs: &mut [S], samples: &[S], taps: &[S]| {
        leaves.filter(cast_slice_mut(outputs), cast_slice(samples), cast_slice(taps), S::PARTS == 2);
    };
    // A zero beyond the signal's ends would turn an infinite or NaN tap into a NaN that the definition lacks.
    let can_pad = cast_slice::<S, S::Part>(taps).iter().all(|&part| num_traits::Float::is_finite(part));
    for_each_block(output, BLOCK_LEN, output.len().min(BLOCK_LEN) + lead, cx, |offset, block, padded| {
        let (start, end) = (first + offset, first + offset + block.len());
        if start >= lead && end <= signal.len() {
            filter(block, &signal[start - lead..end], &reversed);
        } else if can_pad {
            // The taps that meet only zeros in this block are left out.
            let used = (lead + 1).saturating_sub(end)..taps.len().min(signal.len() + lead - start);
            let padded = &mut padded[..block.len() + used.len() - 1];
            copy_padded(padded, signal, start + used.start, lead);
            filter(block, padded, &reversed[used]);
        } else {
            for (value, k) in block.chunks_mut(1).zip(start..) {
                let samples = k.saturating_sub(lead)..signal.len().min(k + 1);
                filter(value, &signal[samples.clone()], &reversed[samples.start + lead - k..][..samples.len()]);
            }
        }
        Ok(())
    })
}
