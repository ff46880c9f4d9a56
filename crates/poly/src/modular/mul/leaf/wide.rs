//! Any modulus, in scalar registers: each coefficient is a sum of two words, or of three where two could overflow.

use std::ptr;

use sunder_core::{Result, Scratch};
use sunder_modular::Modulus;
use sunder_simd::dispatch;

use crate::{modular::ring::Ring, shape::diagonal};

/// The zeros on either side of the longer factor, which tiles slide over.
const MARGIN: usize = 3;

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

/// Whether a sum of `products` products can overflow two words.
fn is_long(products: usize, modulus: Modulus) -> bool {
    let largest = u128::from(modulus.value() - 1);
    (largest * largest).checked_mul(products as u128).is_none()
}

/// One coefficient at a time, which needs no preparation, and halves the work of a square.
pub(in crate::modular::mul) fn window(r: &mut [u64], skip: usize, a: &[u64], b: &[u64], modulus: Modulus) {
    if is_long(b.len(), modulus) { sums::<true>(r, skip, a, b, modulus) } else { sums::<false>(r, skip, a, b, modulus) }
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

/// Several coefficients at a time, as many as the registers hold: they share a loop and the loads of `b`.
pub(super) fn tiled_window(r: &mut [u64], skip: usize, a: &[u64], b: &[u64], ring: Ring) -> Result<()> {
    let mut padded = Scratch::try_new(a.len() + 2 * MARGIN)?;
    padded[..MARGIN].fill(0);
    padded[MARGIN..][..a.len()].copy_from_slice(a);
    padded[MARGIN + a.len()..].fill(0);
    // The dispatch is for x86's `mulx`, which comes with AVX2.
    if is_long(b.len(), ring.modulus) {
        dispatch!(ring.cx.arch(), |_simd| tiles::<true, 2>(r, skip, &padded, b, ring.modulus));
    } else {
        dispatch!(ring.cx.arch(), |_simd| tiles::<false, 4>(r, skip, &padded, b, ring.modulus));
    }
    Ok(())
}

#[inline(always)]
fn tiles<const LONG: bool, const TILE: usize>(r: &mut [u64], skip: usize, a: &[u64], b: &[u64], modulus: Modulus) {
    let (radix, a_len) = (modulus.reduce_pair(1, 0), a.len() - 2 * MARGIN);
    for (i, tile) in r.chunks_mut(TILE).enumerate() {
        let k = skip + i * TILE;
        let (first, end) = ((k + 1).saturating_sub(a_len), b.len().min(k + tile.len()));
        let windows = a[MARGIN + k + 1 - end..MARGIN + k - first + TILE].windows(TILE);
        let mut sums = [Sum::<LONG>::default(); TILE];
        for (window, &factor) in windows.zip(b[first..end].iter().rev()) {
            for (sum, &x) in sums.iter_mut().zip(window) {
                *sum = sum.plus(factor, x);
            }
        }
        for (coefficient, sum) in tile.iter_mut().zip(sums) {
            *coefficient = sum.reduced(modulus, radix);
        }
    }
}
