//! Any modulus: one coefficient at a time, as a sum of two words, or of three where two could overflow.

use std::ptr;

use sunder_modular::Modulus;

use crate::shape::diagonal;

/// A sum of products, whose third word is kept up only if it is `LONG`.
#[derive(Clone, Copy, Default)]
struct Sum<const LONG: bool> {
    low: u128,
    top: u64,
}

impl<const LONG: bool> Sum<LONG> {
    #[inline(always)]
    fn plus(self, x: u64, y: u64) -> Self {
        let (low, carry) = self.low.overflowing_add(u128::from(x) * u128::from(y));
        Self { low, top: if LONG { self.top + u64::from(carry) } else { 0 } }
    }

    #[inline(always)]
    fn doubled(self) -> Self {
        Self { low: self.low << 1, top: self.top << 1 | (self.low >> 127) as u64 }
    }

    /// The products of `a` forwards with `b`, as long, backwards.
    #[inline(always)]
    fn of(a: &[u64], b: &[u64]) -> Self {
        let ((a_fours, a_rest), (b_rest, b_fours)) = (a.as_chunks::<4>(), b.as_rchunks::<4>());
        let mut sum = Self::default();
        for (x, y) in a_fours.iter().zip(b_fours.iter().rev()) {
            sum = sum.plus(x[0], y[3]).plus(x[1], y[2]).plus(x[2], y[1]).plus(x[3], y[0]);
        }
        a_rest.iter().zip(b_rest.iter().rev()).fold(sum, |sum, (&x, &y)| sum.plus(x, y))
    }

    /// `radix` is 2^64 reduced, so that the high word times it, plus the low one, has a reduced high word.
    #[inline(always)]
    fn reduced(self, modulus: Modulus, radix: u64) -> u64 {
        if LONG {
            return modulus.reduce_192(self.top, self.low);
        }
        let folded = (self.low >> 64) * u128::from(radix) + u128::from(self.low as u64);
        modulus.reduce_pair((folded >> 64) as u64, folded as u64)
    }
}

/// The sum of the products of `a` forwards with `b`, as long, backwards.
pub(in crate::modular) fn dot(a: &[u64], b: &[u64], modulus: Modulus) -> u64 {
    let sum = Sum::<true>::of(a, b);
    modulus.reduce_192(sum.top, sum.low)
}

pub(in crate::modular::mul) fn window(r: &mut [u64], skip: usize, a: &[u64], b: &[u64], modulus: Modulus) {
    let largest = u128::from(modulus.value() - 1);
    match (largest * largest).checked_mul(b.len() as u128) {
        Some(_) => sums::<false>(r, skip, a, b, modulus),
        None => sums::<true>(r, skip, a, b, modulus),
    }
}

fn sums<const LONG: bool>(r: &mut [u64], skip: usize, a: &[u64], b: &[u64], modulus: Modulus) {
    let radix = modulus.reduce_pair(1, 0);
    if !ptr::eq(a, b) {
        for (coefficient, k) in r.iter_mut().zip(skip..) {
            let (x, y) = diagonal(a, b, k);
            *coefficient = Sum::<LONG>::of(x, y).reduced(modulus, radix);
        }
        return;
    }
    // A square has each product twice, but for the one in the middle.
    for (coefficient, k) in r.iter_mut().zip(skip..) {
        let (x, _) = diagonal(a, a, k);
        let half = x.len() / 2;
        let twice = Sum::<LONG>::of(&x[..half], &x[x.len() - half..]).doubled();
        *coefficient = if k % 2 == 0 { twice.plus(x[half], x[half]) } else { twice }.reduced(modulus, radix);
    }
}
