//! A small output with a long inner dimension, which has too few tiles to share: the sum itself is cut into parts.
//!
//! The cuts depend on the shape alone and the parts are added in order, so threads do not change the result.

use sunder_core::{Context, Disjoint, Result, Scratch, cutoffs::matrix::SPLIT_DEPTH};

use super::{Product, Scaling, classical, scalar::Entry};
use crate::{
    MatrixViewMut,
    cuts::{Cuts, for_bands, tasks_for, threads_for_pass},
    view::Sides,
};

const MOST_PARTS: usize = 64;
/// The bound on the partial sums together.
const MOST_BYTES: usize = 16 << 20;

/// How many parts to sum in; 1 if the product is better left whole.
#[inline]
pub(super) fn parts<T>(Sides { m, n, k }: Sides, cx: &Context) -> usize {
    let cutoff = cx.cutoff(&SPLIT_DEPTH);
    if k < cutoff || k / 8 < m.max(n) {
        return 1;
    }
    let fitting = MOST_BYTES / size_of::<T>() / m / n;
    // A power of two divides evenly among most numbers of threads.
    1 << (k / (cutoff / 8)).min(fitting).clamp(1, MOST_PARTS).ilog2()
}

pub(super) fn multiply<T: Entry>(product: &mut Product<'_, T>, parts: usize, cx: &Context) -> Result<()> {
    let Sides { m, n, k } = product.sides();
    let Product { a, b, scaling, conjugate, .. } = *product;
    let mut sums = Scratch::<T>::try_new(parts * m * n)?;
    let (cuts, shared) = (Cuts::of(0..k, 1).in_parts(parts), Disjoint::new(&mut sums));
    let sum_part = |part: usize| {
        // SAFETY: each index runs once, and has its own matrix.
        let sum = MatrixViewMut::row_major(unsafe { shared.slice(part * m * n..(part + 1) * m * n) }, m, n)?;
        let factors = (a.block(.., cuts.get(part)), b.block(cuts.get(part), ..));
        classical::in_one_part(&mut Product::new(sum, factors, Scaling::overwrite(), conjugate)?, None, cx)
    };
    // A part may be over sooner than a fork, so each task takes a run of them.
    let tasks = Cuts::of(0..parts, 1).in_parts(tasks_for(product.work(), T::WEIGHT, cx));
    cx.try_for_each(tasks.count, |task| tasks.get(task).try_for_each(sum_part))?;
    for_bands(product.c.view_mut(), (threads_for_pass((parts, m * n), cx), 1), cx, &|rows, c| {
        // SAFETY: the parts are finished, and each band touches only its own rows of them.
        let band = |part: usize| unsafe { shared.slice((part * m + rows.start) * n..(part * m + rows.end) * n) };
        let total = band(0);
        for part in 1..parts {
            total.iter_mut().zip(band(part)).for_each(|(total, sum)| *total += *sum);
        }
        scaling.merge(c, total, n);
    });
    Ok(())
}
