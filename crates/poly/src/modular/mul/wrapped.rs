//! Products that are longer than their transform, which works modulo x^n - σ and so gives c[k] + σ c[n + k].
//!
//! If a product is only a little longer, a small product of its lowest coefficients tells those apart. If one factor is
//! much longer, it is taken in pieces, and the coefficients that wrap around are left to the piece before.

use sunder_core::{Result, Scratch};

use crate::{
    modular::ring::{Ring, clip},
    shape::product_len,
};

/// What x^n is to a transform of n terms.
#[derive(Clone, Copy)]
pub(super) enum Wrap {
    One,
    MinusOne,
}

impl Ring<'_> {
    /// Turns the wrapped product in the first `len` places of `r`, or in all of them, into the first coefficients of a · b.
    pub(super) fn undo_wrap(self, r: &mut [u64], len: usize, wrap: Wrap, a: &[u64], b: &[u64]) -> Result<()> {
        let (excess, (low, high)) =
            (product_len(a.len(), b.len()).saturating_sub(len), r.split_at_mut(len.min(r.len())));
        if excess > 0 {
            let mut lowest = Scratch::try_new(excess)?;
            self.mul_window(&mut lowest, 0, a, b)?;
            let [from, less] = match wrap {
                Wrap::One => [&*low, &lowest],
                Wrap::MinusOne => [&*lowest, low],
            };
            self.copy(high, &from[..high.len()]);
            self.sub_assign(high, &less[..high.len()]);
            self.copy(&mut low[..excess], &lowest);
        }
        Ok(())
    }

    /// Fills `r` by `task(part, skip, piece)`, which multiplies a piece of `a` that has at most `len` coefficients.
    ///
    /// A product that wraps around spoils its first coefficients, so the pieces `overlap` by as many.
    pub(super) fn in_overlapping_pieces(
        self,
        r: &mut [u64],
        a: &[u64],
        len: usize,
        overlap: usize,
        task: &PieceProduct,
    ) -> Result<()> {
        self.in_pieces(r, len - overlap, &|part, start| {
            let skip = start.min(overlap);
            task(part, skip, clip(a, start - skip, skip + part.len()))
        })
    }
}

type PieceProduct<'a> = dyn Fn(&mut [u64], usize, &[u64]) -> Result<()> + Sync + 'a;
