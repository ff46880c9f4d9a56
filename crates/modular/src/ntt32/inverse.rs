//! The inverse transform: from the residues u = x + wy and v = x - wy back to the halves x and y, recursively.
//!
//! T(n) = 2 T(n/2) + Θ(n). Where residues were left out, as many top coefficients are known instead, and any two of
//! x, y, u and v give the other two (van der Hoeven's truncated transform). No step halves its result: the coefficients
//! of a block, known or found, are scaled by its length in registers.

use sunder_simd::dispatch;

use super::{
    leaf::butterflies::{self, Step, halves},
    schedule::Schedule,
};

impl Schedule<'_> {
    /// Turns the first `wanted` words of `data` from residues into coefficients. The others hold coefficients already.
    pub(super) fn inverse(self, data: &mut [u32], block: usize, wanted: usize) {
        if wanted == data.len() {
            return self.inverse_whole(data, block);
        }
        let [low, high] = halves(data);
        if let Some(rest) = wanted.checked_sub(low.len()) {
            self.inverse_whole(low, 2 * block);
            self.step(Step::Exchange, [&mut low[rest..], &mut high[rest..]], block);
            if rest > 0 {
                self.inverse(high, 2 * block + 1, rest);
                self.step(Step::Merge, [&mut low[..rest], &mut high[..rest]], block);
            }
        } else {
            self.step(Step::Fold, [&mut low[wanted..], &mut high[wanted..]], block);
            self.inverse(low, 2 * block, wanted);
            self.step(Step::Unfold, [&mut low[..wanted], &mut high[..wanted]], block);
        }
    }

    fn inverse_whole(self, data: &mut [u32], block: usize) {
        if self.is_in_cache(data.len()) {
            return dispatch!(self.arch, |simd| butterflies::ascend(simd, self.twiddles, data, block));
        }
        self.each_quarter(data, block, &|quarter, block| self.inverse_whole(quarter, block));
        self.double_step::<false>(data, block);
    }
}
