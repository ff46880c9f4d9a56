//! One product. A long factor is cut into pieces that share the transform of the short one: Θ(m log n) for m by n.

use sunder_core::{Context, Result, Scratch};

use super::{Job, Plan, Shape, budget::Budget};
use crate::{arith::add_assign, mul::is_square};

/// Pieces beyond this many times the short factor save less than their deeper transforms cost.
const LONGEST_PIECE: usize = 10;

/// Sets `r` to a·b, where `b` is no longer than `a` or [`super::LONGEST`]. Threads share the pieces if `parallel`.
pub(in crate::mul) fn mul(r: &mut [u64], a: &[u64], b: &[u64], parallel: bool, cx: &Context) -> Result<()> {
    let plan = Plan::new(cheapest(a.len(), b.len()), false, cx)?;
    if is_square(a, b) {
        return plan.finish(r, 0, Some(a), Job::Square, cx).map(drop);
    }
    let (budget, piece) = (Budget::new(a.len(), b.len()), longest_piece(plan.shape, b.len()));
    if a.len() <= piece {
        return match budget.held_points(&plan) {
            held if held < plan.shape.points() => plan.mul_in_rounds(r, a, b, held, cx),
            _ => plan.mul(r, 0, a, &plan.transform(b, cx)?, cx).map(drop),
        };
    }

    // Each run of pieces writes its own part of `r`, and keeps what reaches beyond that.
    let (factor, pieces) = (plan.transform(b, cx)?, a.len().div_ceil(piece));
    let run_len = pieces.div_ceil(if parallel { cx.threads().min(budget.runs(plan.shape)) } else { 1 }) * piece;
    let (low, high) = r.split_at_mut(a.len());
    let mut runs = Vec::new();
    for (part, a) in low.chunks_mut(run_len).zip(a.chunks(run_len)) {
        runs.push((part, a, plan.allocate()?, Scratch::<u64>::try_new(piece + 2 * b.len())?));
    }
    cx.for_each_chunk(&mut runs, 1, |_, run| {
        let (part, a, values, scratch) = &mut run[0];
        let (overlap, product) = scratch.split_at_mut(b.len());
        overlap.fill(0);
        for (part, a) in part.chunks_mut(piece).zip(a.chunks(piece)) {
            let product = &mut product[..a.len() + b.len()];
            plan.run(values, Some(a), Job::Times(&factor), cx);
            super::carry::write(product, 0, values, &plan, cx);
            add_assign(product, overlap);
            part.copy_from_slice(&product[..a.len()]);
            overlap.copy_from_slice(&product[a.len()..]);
        }
    });
    high.fill(0);
    let overlaps: Vec<_> = runs.into_iter().map(|(.., scratch)| scratch).collect();
    for (i, overlap) in overlaps.iter().enumerate() {
        add_assign(&mut r[a.len().min((i + 1) * run_len)..], &overlap[..b.len()]);
    }
    Ok(())
}

pub(super) fn longest_piece(shape: Shape, short: usize) -> usize {
    shape.limbs() - 1 - short
}

/// The shape with the least work in one transform of the short factor and two for each piece of the long one, among
/// those that keep to the budget.
pub(super) fn cheapest(long: usize, short: usize) -> Shape {
    // Two pieces are never cheaper than the whole, unless the factors are lopsided.
    let shapes = Shape::above(if long < 2 * short { long + short } else { 2 * short }, 1);
    let (mut best, mut least) = (shapes[0], u64::MAX);
    for &shape in shapes {
        let piece = longest_piece(shape, short);
        let pieces = if long <= piece { 1 } else { long.div_ceil(piece.max(1)) };
        let cost = shape.cost() * (2 * pieces as u64 + 1);
        if cost < least && piece > 0 && (pieces == 1 || Budget::new(long, short).runs(shape) > 0) {
            (best, least) = (shape, cost);
        }
        if piece > 0 && (pieces == 1 || piece > LONGEST_PIECE * short) {
            break;
        }
    }
    best
}
