//! The classical product, C(i, j) = Σ A(i, p) B(p, j) in 2mnk operations: which loops suit which shape.
//!
//! The plan fixes the order of every sum, and depends on the shape, the strides and the cutoffs, never on the threads.

use sunder_core::{
    Context, Result,
    cutoffs::matrix::{OUTER, PACKED, PACKED_THIN},
};

use super::{Product, blocking::Workspace, direct, leaf::Kernels, long, packed, scalar::Entry, thin};
use crate::{cuts::threads_for, view::Sides};

/// A thin product waits for memory as if its short sides were at least this long.
const MEMORY_BOUND_SIDE: usize = 8;

#[derive(Clone, Copy)]
enum Plan {
    Packed,
    /// Loops that allocate nothing, and the steps in one of their passes.
    Unpacked(Loops, usize),
}

#[derive(Clone, Copy)]
enum Loops {
    ByRows,
    ByColumns,
    Dots,
}

/// Runs a product with no empty side.
pub(super) fn multiply<T: Entry>(product: &mut Product<'_, T>, cx: &Context) -> Result<()> {
    match long::parts::<T>(product.sides(), cx) {
        1 => in_one_part(product, None, cx),
        parts => long::multiply(product, parts, cx),
    }
}

/// Allocates only if the plan packs and no `workspace` is given.
#[inline(never)]
pub(super) fn in_one_part<T: Entry>(
    product: &mut Product<'_, T>,
    workspace: Option<&mut Workspace>,
    cx: &Context,
) -> Result<()> {
    let kernels = Kernels::of(cx.arch());
    let Plan::Unpacked(loops, depth) = plan(product, kernels, cx) else {
        return packed::multiply(product, workspace, cx);
    };
    let run = |part: &mut Product<'_, T>| match loops {
        Loops::ByRows => direct::by_rows(part, depth, kernels, cx),
        Loops::ByColumns => thin::by_columns(part, depth, kernels, cx),
        Loops::Dots => thin::dots(part, depth, kernels),
    };
    let Sides { m, n, k } = product.sides();
    let [m, n, k] = [m, n, k].map(|side| side.max(MEMORY_BOUND_SIDE));
    match threads_for(Sides { m, n, k }.volume(), T::WEIGHT, cx) {
        1 => run(product),
        threads => product.for_parts(threads, cx, &run),
    }
    Ok(())
}

/// May transpose the product: a vector runs along a row of B, so that is the operand whose layout matters.
fn plan<T: Entry>(product: &mut Product<'_, T>, kernels: &Kernels<T>, cx: &Context) -> Plan {
    let (large, thin) = (cx.cutoff(&PACKED), cx.cutoff(&PACKED_THIN));
    let Sides { m, n, k } = product.sides();
    let (short, long) = (m.min(n), m.max(n));
    let by_rows = |product: &Product<'_, T>| Plan::Unpacked(Loops::ByRows, direct::depth(product.sides(), kernels));
    // With few steps the output is the largest operand, and its layout decides.
    if k < large && short > 1 {
        return if short >= large && k >= thin { Plan::Packed } else { by_rows(product) };
    }
    let output_first = product.b.grid().is_row_major() && n >= kernels.lanes;
    if short >= large || long < large && output_first && short > 1 {
        return if short >= large { Plan::Packed } else { by_rows(product) };
    }

    // From here on A is the small factor, and B the one to read only once.
    let transposed = m > n;
    if transposed {
        product.transpose();
    }
    let (a, b) = (product.a.grid(), product.b.grid());
    let b_along_depth = b.is_column_major() && (k > 1 || !b.is_row_major());
    if b_along_depth && short < cx.cutoff(&OUTER) && (long >= large || a.is_row_major()) {
        return Plan::Unpacked(Loops::Dots, thin::dot_depth::<T>(product.sides()));
    }
    if long >= large && short < thin && b.is_row_major() {
        return Plan::Unpacked(Loops::ByColumns, thin::streams::<T>(product.sides(), cx));
    }
    let broadcast_b = match long >= large {
        true => b_along_depth || transposed,
        false => a.is_column_major() && !b.is_row_major() || transposed && a.is_column_major() == b.is_row_major(),
    };
    if broadcast_b {
        product.transpose();
    }
    if long >= large && short >= thin { Plan::Packed } else { by_rows(product) }
}
