//! The transform of a power of two. The value of a at c is a mod (x - c), and x^2n - w² = (x^n - w)(x^n + w), so
//!
//! low + high · x^n is low + w · high modulo the one factor, and low - w · high modulo the other.
//!
//! T(n) = 2 T(n/2) + Θ(n), so Θ(n log n). The values come out with the bits of their positions reversed.

use sunder_core::{Result, Scratch};
use sunder_modular::ntt32;

use crate::modular::ring::Ring;

impl Ring<'_> {
    pub(super) fn radix2(self, values: &mut [u64], a: &mut [u64], root: u64) -> Result<()> {
        let (n, twiddles) = (a.len(), self.twiddles(a.len(), root)?);
        let run = ntt32::split(a, root, self.modulus, self.cx)?;
        self.in_pieces(a, run, &|residue, start| {
            self.split(residue, start >> run.ilog2(), &twiddles);
            Ok(())
        })?;
        self.tabulate(values, |k| a[k.reverse_bits().unbounded_shr(usize::BITS - n.ilog2())]);
        Ok(())
    }

    /// The first n / 2 powers of `root`, with the bits of their positions reversed: entry i splits block i of any layer.
    fn twiddles(self, n: usize, root: u64) -> Result<Scratch<u64>> {
        let mut twiddles = Scratch::try_new(n.div_ceil(2))?;
        twiddles[0] = 1;
        for known in (0..twiddles.len().ilog2()).map(|octave| 1 << octave) {
            let (step, (earlier, later)) =
                (self.modulus.pow(root, (n / 4 / known) as u64), twiddles.split_at_mut(known));
            self.tabulate(&mut later[..known], |i| self.modulus.mul(step, earlier[i]));
        }
        Ok(twiddles)
    }

    fn split(self, a: &mut [u64], block: usize, twiddles: &[u64]) {
        let (n, (low, high)) = (a.len(), a.split_at_mut(a.len() / 2));
        if n >= 2 {
            self.butterflies(low, high, twiddles[block]);
        }
        if n >= 4 {
            let left = || self.split(low, 2 * block, twiddles);
            self.cx.join_if(self.is_large(n), left, || self.split(high, 2 * block + 1, twiddles));
        }
    }

    fn butterflies(self, low: &mut [u64], high: &mut [u64], w: u64) {
        let (modulus, half) = (self.modulus, low.len() / 2);
        if self.is_large(low.len()) {
            let ((a, b), (c, d)) = (low.split_at_mut(half), high.split_at_mut(half));
            self.cx.join(|| self.butterflies(a, c, w), || self.butterflies(b, d, w));
            return;
        }
        for (x, y) in low.iter_mut().zip(high) {
            let wy = modulus.mul(w, *y);
            (*x, *y) = (modulus.add(*x, wy), modulus.sub(*x, wy));
        }
    }
}
