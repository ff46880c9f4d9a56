//! What the splitting algorithms share: the way down to smaller products, their threads and their scratch.

use std::mem::MaybeUninit;

use sunder_core::{Context, Result, Scratch, cutoffs::mul::THREADS};

use super::{
    MulAlgorithm, choose, fft, four_products, karatsuba, leaf, longer_first, lopsided, ntt, schoolbook, toom3,
};

/// How the smaller products of one call are computed.
#[derive(Clone, Copy)]
pub(super) struct Recursion<'a> {
    pub cx: &'a Context,
    ceiling: MulAlgorithm,
}

/// A smaller product: its destination and its factors.
pub(super) type Product<'a> = (&'a mut [u64], &'a [u64], &'a [u64]);

impl<'a> Recursion<'a> {
    pub fn new(ceiling: MulAlgorithm, cx: &'a Context) -> Self {
        Self { cx, ceiling }
    }

    /// Sets `r` to a·b by the algorithm that suits the lengths. `spare` is scratch of any length.
    #[inline(always)]
    pub fn mul(self, r: &mut [u64], a: &[u64], b: &[u64], spare: &mut [u64]) -> Result<()> {
        let (a, b) = longer_first(a, b);
        match choose(a, b, self.ceiling, self.cx) {
            MulAlgorithm::Schoolbook if a.len() <= leaf::LONGEST => leaf::mul(r, a, b, self.cx),
            algorithm => return self.mul_by(algorithm, r, a, b, spare),
        }
        Ok(())
    }

    /// Takes one step of `algorithm`, where `b` is no longer than `a`.
    pub fn mul_by(self, algorithm: MulAlgorithm, r: &mut [u64], a: &[u64], b: &[u64], spare: &mut [u64]) -> Result<()> {
        match algorithm {
            MulAlgorithm::Ntt => ntt::mul(r, a, b, self.cx),
            MulAlgorithm::Fft if b.len() <= fft::LONGEST => fft::mul(r, a, b, self.forks(a, b), self.cx),
            _ if b.len() < 2 => schoolbook::mul(r, a, b, spare, self),
            MulAlgorithm::Schoolbook => schoolbook::mul(r, a, b, spare, self),
            MulAlgorithm::Toom3 | MulAlgorithm::Fft => toom3::mul(r, a, b, spare, self),
            _ if b.len() <= a.len().div_ceil(2) => lopsided::mul(r, a, b, b.len(), spare, self),
            MulAlgorithm::Karatsuba => karatsuba::mul(r, a, b, spare, self),
            MulAlgorithm::FourProducts => four_products::mul(r, a, b, spare, self),
        }
    }

    /// Whether a·b is enough work to share between threads.
    #[inline]
    pub fn forks(self, a: &[u64], b: &[u64]) -> bool {
        let grain = self.cx.cutoff(&THREADS);
        a.len().saturating_mul(b.len()) >= grain.saturating_mul(grain)
            && self.cx.threads() > 1
            && !self.splits_into_long_transforms(b)
    }

    /// Those are parallel in themselves, and several at once would pass the bound on scratch.
    fn splits_into_long_transforms(self, b: &[u64]) -> bool {
        matches!(self.ceiling, MulAlgorithm::Fft | MulAlgorithm::Ntt) && b.len() > fft::LONGEST
    }

    /// Computes independent products. A branch that is forked off finds scratch of its own.
    #[inline(always)]
    pub fn mul_all(self, products: &mut [Product], parallel: bool, spare: &mut [u64]) -> Result<()> {
        if parallel && products.len() > 1 {
            return self.fork(products, spare);
        }
        for (r, a, b) in products {
            self.mul(r, a, b, spare)?;
        }
        Ok(())
    }

    fn fork(self, products: &mut [Product], spare: &mut [u64]) -> Result<()> {
        let (first, second) = products.split_at_mut(products.len() / 2);
        let (first, second) = self.cx.join(|| self.mul_all(first, true, spare), || self.mul_all(second, true, &mut []));
        first.and(second)
    }
}

/// Few enough limbs that clearing them is quicker than a visit to the scratch pool.
const STACK_LIMBS: usize = 192;

/// The owner of one step's scratch, in case its caller has too little to spare.
///
/// The first step of a call takes enough for all the steps below it, so no formula has to follow the choice of
/// algorithms: where the estimate falls short, a lower step takes more.
pub(super) struct Reserve {
    stack: [MaybeUninit<u64>; STACK_LIMBS],
    pooled: Option<Scratch<u64>>,
}

impl Reserve {
    #[inline(always)]
    pub fn new() -> Self {
        Self { stack: [const { MaybeUninit::uninit() }; STACK_LIMBS], pooled: None }
    }

    /// `len` limbs for this step, and what is left to spare for the steps below.
    #[inline(always)]
    pub fn take<'a>(&'a mut self, len: usize, spare: &'a mut [u64]) -> Result<(&'a mut [u64], &'a mut [u64])> {
        if len <= spare.len() {
            return Ok(spare.split_at_mut(len));
        }
        if let Some(stack) = self.stack.get_mut(..len) {
            stack.fill(MaybeUninit::new(0));
            // SAFETY: these limbs have just been written.
            return Ok((unsafe { std::slice::from_raw_parts_mut(stack.as_mut_ptr().cast(), len) }, spare));
        }
        // Each step needs about half as much as the one above it, at the most.
        Ok(self.pooled.insert(Scratch::try_new(2 * len + STACK_LIMBS)?).split_at_mut(len))
    }
}
