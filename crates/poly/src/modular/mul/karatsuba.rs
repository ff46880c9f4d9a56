//! Karatsuba's product. With a = a0 + a1·y and b = b0 + b1·y, where y is x to half the length,
//!
//! a · b = a0·b0 + ((a0 + a1)(b0 + b1) - a0·b0 - a1·b1)·y + a1·b1·y².
//!
//! T(n) = 3 T(n/2) + Θ(n), so Θ(n^log2 3) = Θ(n^1.585).

use std::ptr;

use sunder_core::{Result, Scratch};

use crate::{modular::ring::Ring, shape::by_length};

/// The scratch of one level, for a factor of twice `half` terms: two sums and their product.
fn level_room(half: usize) -> usize {
    4 * half
}

impl Ring<'_> {
    /// Writes the whole product of two factors that are not empty.
    pub(super) fn karatsuba(self, r: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        let halves = std::iter::successors(Some(a.len().max(b.len())), |&len| (len > 1).then(|| len.div_ceil(2)));
        // A level that forks needs only its own room: each branch brings its own.
        let levels = if self.is_large(r.len()) { 1 } else { usize::MAX };
        self.karatsuba_in(r, a, b, &mut Scratch::try_new(halves.skip(1).take(levels).map(level_room).sum())?)
    }

    fn karatsuba_in(self, r: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) -> Result<()> {
        let (a, b) = by_length(a, b);
        if b.len() < self.karatsuba_cutoff() {
            return self.schoolbook(r, 0, a, b);
        }
        let (half, terms) = (a.len().div_ceil(2), r.len());
        let (room, deeper) = scratch.split_at_mut(level_room(half));
        let (a0, a1) = a.split_at(half);
        if b.len() <= half {
            // Too lopsided to split both: a · b = a0·b + a1·b·y.
            let (low, rest) = r.split_at_mut(half + b.len() - 1);
            let high = &mut room[..terms - half];
            self.products(&mut [(low, a0, b), (high, a1, b)], terms, deeper)?;
            self.copy(rest, &high[b.len() - 1..]);
            self.add_assign(&mut low[half..], &high[..b.len() - 1]);
            return Ok(());
        }
        let (b0, b1) = b.split_at(half);
        let (sums, middle) = room.split_at_mut(2 * half);
        let (a_sum, b_sum) = sums.split_at_mut(half);
        let a_sum = self.sum(a_sum, a0, a1);
        let b_sum = if ptr::eq(a, b) { a_sum } else { self.sum(b_sum, b0, b1) };

        r[2 * half - 1] = 0;
        let (low, high) = r.split_at_mut(2 * half);
        let (low, middle) = (&mut low[..2 * half - 1], &mut middle[..2 * half - 1]);
        self.products(&mut [(low, a0, b0), (high, a1, b1), (middle, a_sum, b_sum)], terms, deeper)?;
        self.sub_assign(middle, low);
        self.sub_assign(middle, high);
        self.add_assign(&mut r[half..], middle);
        Ok(())
    }

    fn sum<'r>(self, r: &'r mut [u64], a: &[u64], b: &[u64]) -> &'r [u64] {
        self.copy(r, a);
        self.add_assign(r, b);
        r
    }

    /// The parts of a product of `terms` coefficients.
    fn products(self, parts: &mut [(&mut [u64], &[u64], &[u64])], terms: usize, scratch: &mut [u64]) -> Result<()> {
        if !self.is_large(terms) {
            return parts.iter_mut().try_for_each(|(r, a, b)| self.karatsuba_in(r, a, b, scratch));
        }
        let Some(((r, a, b), rest)) = parts.split_first_mut() else { return Ok(()) };
        self.fork(terms, || self.karatsuba(r, a, b), || self.products(rest, terms, &mut []))
    }
}
