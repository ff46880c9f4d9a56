//! The leaves of the radix trees, where a quadratic method goes between a number and its text.

use sunder_core::{Context, Cutoff};

#[cfg(target_arch = "x86_64")]
use super::ifma;
use super::radix::Radix;
use crate::arith::mul_1_assign;
#[cfg(target_arch = "x86_64")]
use crate::{arith::trimmed, mul::ifma::Ifma};

/// The vector leaves repay their set-up from this many chunks.
const SHORTEST_VECTOR: usize = 5;
/// Under IFMA the cutoffs are for the vector leaves, which reach this many times as far as those of other radices.
const VECTOR_REACH: usize = 16;

/// How the leaves of one number are converted.
#[derive(Clone, Copy)]
pub(super) struct Leaves<'a> {
    pub(super) radix: &'a Radix,
    pub(super) cx: &'a Context,
    /// Whether they are vector leaves, which never pass through chunks.
    pub(super) are_vectors: bool,
}

impl<'a> Leaves<'a> {
    /// For a number of this many chunks.
    pub(super) fn new(chunks: usize, radix: &'a Radix, cx: &'a Context) -> Self {
        Self { radix, cx, are_vectors: has_ifma(cx) && radix.value == 10 && chunks >= SHORTEST_VECTOR }
    }

    /// The chunks from which a node is split, by this cutoff.
    pub(super) fn limit(self, cutoff: &Cutoff) -> usize {
        let limit = self.cx.cutoff(cutoff);
        if has_ifma(self.cx) && self.radix.value != 10 { (limit / VECTOR_REACH).max(2) } else { limit }
    }

    /// Sets `leaf`, which has a limb for each chunk of `text` or more, to the value of these valid digits.
    pub(super) fn read(self, leaf: &mut [u64], text: &[u8]) {
        #[cfg(target_arch = "x86_64")]
        if let Some(ifma) = Ifma::of(self.cx).filter(|_| self.are_vectors) {
            return ifma::read(ifma, leaf, text);
        }
        let (chunks, padding) = leaf.split_at_mut(text.len().div_ceil(self.radix.digits));
        padding.fill(0);
        self.radix.read(chunks, text);
        // Horner's rule in place: the number grows into the room of the chunks that it has taken in.
        chunks.reverse();
        for i in 1..chunks.len() {
            let chunk = chunks[i];
            chunks[i] = mul_1_assign(&mut chunks[..i], self.radix.base, chunk, self.cx);
        }
    }

    /// Fills `text` with the digits of `cells`, the highest first. Each has `width` limbs, and as many chunks' digits.
    /// Only vector leaves have cells of more than one.
    pub(super) fn write(self, text: &mut [u8], cells: &[u64], width: usize) {
        #[cfg(target_arch = "x86_64")]
        if let Some(ifma) = Ifma::of(self.cx).filter(|_| width > 1) {
            let pairs = text.chunks_exact_mut(width * self.radix.digits).zip(cells.rchunks(width));
            return pairs.for_each(|(text, cell)| ifma::write(ifma, text, trimmed(cell)));
        }
        debug_assert_eq!(width, 1);
        self.radix.write(text, cells);
    }
}

fn has_ifma(cx: &Context) -> bool {
    cx.isa() == sunder_core::Isa::Avx512Ifma
}
