//! The powers of a root of unity in bit-reversed order, so that one table serves every layer and every shorter length.

use std::{cell::RefCell, sync::Arc};

use bytemuck::cast_slice_mut;
use sunder_core::{Context, Result, Scratch, cutoffs::poly};
use sunder_simd::dispatch;

use super::{
    lanes::{Factor, Lanes},
    leaf::butterflies::halves,
};
use crate::Modulus;

/// A larger table costs under 1% of a product to build, and is not kept.
const LONGEST_KEPT: usize = 4096;
const PRIMES_KEPT: usize = 4;

thread_local! {
    /// The latest last.
    static KEPT: RefCell<Vec<Arc<Twiddles>>> = const { RefCell::new(Vec::new()) };
}

/// An odd modulus below 2^30, so that four times it fits a word.
#[derive(Clone, Copy)]
pub(super) struct Prime {
    pub(super) modulus: Modulus,
    /// Its inverse modulo 2^32.
    pub(super) inverse: u32,
}

impl Prime {
    fn new(modulus: Modulus) -> Self {
        let p = modulus.value() as u32;
        // p is its own inverse to 3 bits, and each of Newton's steps doubles them.
        Self { modulus, inverse: (0..4).fold(p, |x, _| x.wrapping_mul(2u32.wrapping_sub(p.wrapping_mul(x)))) }
    }

    #[inline(always)]
    pub(super) fn value(self) -> u32 {
        self.modulus.value() as u32
    }

    /// `residue` · 2^32.
    #[inline]
    pub(super) fn shifted(self, residue: u64) -> u64 {
        self.modulus.mul(residue, 1 << 32)
    }

    /// w · 2^32 = quotient · p + shifted, so modulo 2^32 the quotient is -shifted / p.
    #[inline]
    pub(super) fn factor(self, residue: u64) -> Factor<u32> {
        let quotient = (self.shifted(residue) as u32).wrapping_mul(self.inverse.wrapping_neg());
        Factor { value: residue as u32, quotient }
    }
}

/// Entry i is the w that splits block i of any layer: x^2n - w² = (x^n - w)(x^n + w).
pub(super) struct Twiddles {
    pub(super) prime: Prime,
    pub(super) values: Scratch<u32>,
    pub(super) quotients: Scratch<u32>,
}

impl Twiddles {
    /// A table for at least `order` blocks, a power of two from 4, if the modulus has a root of that order.
    pub(super) fn find(modulus: Modulus, order: usize, cx: &Context) -> Result<Option<Arc<Self>>> {
        let serves = |table: &&Arc<Self>| table.prime.modulus == modulus && 2 * table.values.len() >= order;
        if let Ok(Some(table)) = KEPT.try_with(|kept| kept.borrow().iter().find(serves).cloned()) {
            return Ok(Some(table));
        }
        let Some(root) = modulus.find_root(order) else { return Ok(None) };
        let table = Arc::new(Self::new(modulus, root, order, cx)?);
        if table.values.len() <= LONGEST_KEPT {
            // A thread that is ending keeps nothing.
            let _ = KEPT.try_with(|kept| {
                let mut kept = kept.borrow_mut();
                kept.retain(|other| other.prime.modulus != modulus);
                if kept.len() == PRIMES_KEPT {
                    kept.remove(0);
                }
                kept.push(Arc::clone(&table));
            });
        }
        Ok(Some(table))
    }

    /// The table of a `root` of this `order`. Each octave is all before it times a root of twice the order.
    pub(super) fn new(modulus: Modulus, root: u64, order: usize, cx: &Context) -> Result<Self> {
        let prime = Prime::new(modulus);
        let (mut values, mut quotients) = (Scratch::try_new(order / 2)?, Scratch::try_new(order / 2)?);
        (values[0], quotients[0]) = (1, prime.factor(1).quotient);
        for known in (0..order.ilog2() - 1).map(|octave| 1 << octave) {
            let step = modulus.pow(root, (order / 4 / known) as u64);
            let (earlier, later) = values[..2 * known].split_at_mut(known);
            extend(prime, earlier, step, later, &mut quotients[known..2 * known], cx);
        }
        Ok(Self { prime, values, quotients })
    }
}

/// Writes the entries for `earlier`, a power of two of them, times `step`.
fn extend(prime: Prime, earlier: &[u32], step: u64, values: &mut [u32], quotients: &mut [u32], cx: &Context) {
    if earlier.len() < cx.cutoff(&poly::THREADS) {
        return dispatch!(cx.arch(), |simd| multiply(simd, prime, earlier, step, values, quotients));
    }
    let ((low, high), [a, b], [c, d]) = (earlier.split_at(earlier.len() / 2), halves(values), halves(quotients));
    cx.join(|| extend(prime, low, step, a, c, cx), || extend(prime, high, step, b, d, cx));
}

#[inline(always)]
fn multiply<S: Lanes>(simd: S, prime: Prime, earlier: &[u32], step: u64, values: &mut [u32], quotients: &mut [u32]) {
    let (plain, shifted) = (prime.factor(step), prime.factor(prime.shifted(step)));
    let (p, scale) = (prime.value(), prime.inverse.wrapping_neg());
    if earlier.len() < S::LANES {
        for (i, &w) in earlier.iter().enumerate() {
            (values[i], quotients[i]) = (plain.times(w, p), shifted.times(w, p).wrapping_mul(scale));
        }
        return;
    }
    let (plain, shifted, p, scale) = (simd.spread(plain), simd.spread(shifted), simd.splat(p), simd.splat(scale));
    let entries = cast_slice_mut::<_, S::Words>(values).iter_mut().zip(cast_slice_mut::<_, S::Words>(quotients));
    for ((value, quotient), w) in entries.zip(earlier.chunks_exact(S::LANES)) {
        let w = simd.read(w);
        *value = simd.shrink(simd.mul_mod(w, plain, p), p);
        *quotient = simd.mul_low(simd.shrink(simd.mul_mod(w, shifted, p), p), scale);
    }
}
