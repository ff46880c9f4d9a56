//! The transform of any length, as one product (Bluestein). With t(k) = k(k - 1)/2, jk = t(j + k) - t(j) - t(k), so
//!
//! a(w^k) = w^-t(k) · Σ a_j w^-t(j) · w^t(j + k).
//!
//! The sums for all k are the middle of a product of lengths n and 2n - 1: Θ(n log n).

use sunder_core::{Result, Scratch};

use crate::modular::ring::Ring;

impl Ring<'_> {
    /// Uses up `a`.
    pub(super) fn chirp(self, values: &mut [u64], a: &mut [u64], root: u64) -> Result<()> {
        let (n, modulus) = (a.len(), self.modulus);
        let rising = self.triangular_powers(2 * n - 1, root, n)?;
        let falling = self.triangular_powers(n, modulus.pow(root, n as u64 - 1), n)?;
        let reversed = self.table(n, |i| modulus.mul(a[n - 1 - i], falling[n - 1 - i]))?;
        self.mul_window(a, n - 1, &rising, &reversed)?;
        self.tabulate(values, |k| modulus.mul(a[k], falling[k]));
        Ok(())
    }

    /// w^t(k) for each k below `len`, where w has this `order`.
    fn triangular_powers(self, len: usize, w: u64, order: usize) -> Result<Scratch<u64>> {
        let (modulus, mut powers) = (self.modulus, Scratch::try_new(len)?);
        self.in_parts(&mut powers, &|part, start| {
            let exponent = start as u128 * start.saturating_sub(1) as u128 / 2 % order as u128;
            let (mut power, mut step) = (modulus.pow(w, exponent as u64), modulus.pow(w, start as u64));
            for entry in part {
                (*entry, power, step) = (power, modulus.mul(step, power), modulus.mul(w, step));
            }
        });
        Ok(powers)
    }
}
