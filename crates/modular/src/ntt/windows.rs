//! Lopsided products by overlapping windows, which share the transform of the short operand.
//!
//! A cyclic product of n points with an operand of m coefficients gets all but its first m - 1 coefficients right. So
//! windows of the long operand that overlap by m give disjoint parts of the product, at a cost of Θ(log m) for each
//! coefficient, and no part waits for another.

use sunder_core::{Context, Result};

use super::{
    crt::Residues,
    operand::{Operand, UNIT},
    plan::Plan,
    shape::Shape,
    workers::Workers,
};

/// How a product is cut into windows.
#[derive(Clone, Copy, Debug)]
pub struct Windows {
    /// The transform of one window, or of the whole product if there is just one.
    pub shape: Shape,
    /// How many windows there are.
    pub count: usize,
    /// How many coefficients at the start of a window are of no use: a multiple of [`UNIT`].
    overlap: usize,
}

impl Windows {
    /// The cheapest way to the first `wanted` coefficients of a product of `len`, whose shorter factor has `short`.
    ///
    /// If there are several windows, each has two good coefficients before its part, as a `DigitReader` needs.
    ///
    /// # Errors
    /// If the product is too long.
    #[inline]
    pub fn choose(len: usize, short: usize, wanted: usize) -> Result<Self> {
        let mut best = Self { shape: Shape::truncated(len)?, count: 1, overlap: 0 };
        let overlap = (short + 1).next_multiple_of(UNIT);
        let mut points = (2 * overlap).next_power_of_two();
        // Windows beyond 32 overlaps save less than their deeper transforms cost.
        while points < (len - short).min(overlap.saturating_mul(64)) {
            let windows = Self { shape: Shape::cyclic(points)?, count: wanted.div_ceil(points - overlap), overlap };
            if windows.count > 1 && windows.cost() < best.cost() {
                best = windows;
            }
            points *= 2;
        }
        Ok(best)
    }

    /// About how many operations it takes for each prime.
    #[inline]
    pub fn cost(self) -> u64 {
        self.shape.cost() * (2 * self.count as u64 + 1)
    }

    /// How many coefficients of the product a window gives: a multiple of [`UNIT`].
    #[inline]
    pub fn step(self) -> usize {
        self.shape.points() - self.overlap
    }

    /// Multiplies window by window under `plan`, which has this shape, and returns what `emit` does for each.
    ///
    /// `emit(part, residues, start)` fills a part of `out` from the coefficients from `start` on. A [`UNIT`] of
    /// coefficients fills `per_unit` items.
    ///
    /// # Errors
    /// If memory runs out, before `out` is touched.
    pub fn multiply<T: Send, R: Send>(
        self,
        plan: &Plan,
        (out, per_unit): (&mut [T], usize),
        (long, short): (&[u64], &[u64]),
        cx: &Context,
        emit: impl Fn(&mut [T], &Residues, usize) -> R + Sync,
    ) -> Result<Vec<R>> {
        let (step, part_len) = (self.step(), self.step() / UNIT * per_unit);
        let count = out.len().div_ceil(part_len);
        let threads = if Workers::new(count * step, cx).share(count * step) { cx.threads() } else { 1 };
        let per_run = count.div_ceil(threads);
        let mut runs = Vec::new();
        for out in out.chunks_mut(per_run * part_len) {
            runs.push((out, Residues::new(plan, plan.allocate()?), Vec::new()));
        }
        let (long, short) = (Operand::new(long, plan.format), plan.transform(short, cx)?);
        cx.for_each_chunk(&mut runs, 1, |run, state| {
            let (out, residues, results) = &mut state[0];
            for (window, part) in (run * per_run..).zip(out.chunks_mut(part_len)) {
                let start = if window == 0 { 0 } else { self.overlap };
                plan.write_product_by(residues, long.part(window * step - start, start + step).words, &short, cx);
                results.push(emit(part, residues, start));
            }
        });
        Ok(runs.into_iter().flat_map(|(_, _, results)| results).collect())
    }
}
