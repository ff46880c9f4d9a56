//! The classical product, C(i, j) = Σ A(i, p) B(p, j) in 2mnk operations: which loops suit which shape.
//!
//! The plan fixes the order of every sum, and depends on the shape, the strides and the cutoffs, never on the threads.

use sunder_core::{
    Context, Result,
    cutoffs::matrix::{BLOCK, OUTER, PACKED, PACKED_DEPTH},
};

use super::{
    Product,
    blocking::Workspace,
    direct, dots,
    leaf::{DOT_ROWS, Kernels, MAX_TILE_WIDTH},
    long, packed,
    scalar::Entry,
    sliver, tiny,
};
use crate::{
    cuts::{parts_for, tasks_for, threads_for},
    view::{Grid, Sides},
};

#[derive(Clone, Copy)]
enum Plan {
    Packed,
    Direct,
    Dots,
}

/// Runs a product with no empty side.
pub(super) fn multiply<T: Entry>(product: &mut Product<'_, T>, cx: &Context) -> Result<()> {
    if tiny::try_small(product, cx) {
        return Ok(());
    }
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
    match plan(product, kernels, cx) {
        Plan::Packed => return packed::multiply(product, workspace, cx),
        Plan::Direct => {
            let passes = direct::Passes::of(product, kernels, cx);
            in_bands(product, cx, &|band| direct::multiply(band, passes, kernels, cx));
        }
        Plan::Dots => {
            let depth = dots::depth(product.a.grid(), product.b.cols());
            in_bands(product, cx, &|band| dots::multiply(band, depth, kernels));
        }
    }
    Ok(())
}

#[inline]
fn in_bands<T: Entry>(product: &mut Product<'_, T>, cx: &Context, run: &(dyn Fn(&mut Product<'_, T>) + Sync)) {
    /// The length of a band that repays copying the small factor again.
    const LEAST_BAND: usize = 240;
    /// A thinner product waits for memory, and needs the longest runs.
    const BUSY_SIDE: usize = 8;
    match threads_for(product.work(), T::WEIGHT, cx) {
        1 => run(product),
        threads => {
            let (rows, cols) = product.c.shape();
            let bands = if rows.min(cols) < BUSY_SIDE { 0 } else { rows.max(cols) / LEAST_BAND / threads * threads };
            product.for_parts(
                tasks_for(product.work(), T::WEIGHT, cx).min(bands).clamp(threads, parts_for(threads)),
                cx,
                run,
            );
        }
    }
}

/// May transpose the product, which exchanges the factor that is loaded as vectors and the one that is broadcast.
fn plan<T: Entry>(product: &mut Product<'_, T>, kernels: &Kernels<T>, cx: &Context) -> Plan {
    let (Sides { m, n, k }, large) = (product.sides(), cx.cutoff(&PACKED));
    if m.min(n) >= large {
        return if k >= cx.cutoff(&PACKED_DEPTH).min(large) { Plan::Packed } else { Plan::Direct };
    }
    // With few steps the output is the largest operand, and its layout decides.
    if k < large && m.min(n) > 1 {
        return Plan::Direct;
    }
    let (c, a, b) = (product.c.grid(), product.a.grid(), product.b.grid());
    let upright = cheapest([c, a, b], kernels, cx);
    let turned = cheapest([c, b, a].map(Grid::transposed), kernels, cx);
    if turned.1 < upright.1 {
        product.transpose();
        return turned.0;
    }
    upright.0
}

/// What things cost, in multiply-adds of vectors.
struct Costs {
    /// The least for a step of a tile, which waits for the one before.
    latency: f32,
    /// A multiply-add in a tile of one vector, which takes a load of its own.
    lone: f32,
    /// One in a tile of dot products, where both factors stream from L2.
    dot: f32,
    /// The slowdown of several such tiles on a factor from memory, for which only the first waits.
    far_dots: f32,
    /// Adding up the lanes of a dot product.
    total: f32,
    /// Transposing a vector of short columns that lie together, and of columns that are each a stream of their own.
    transpose: f32,
    transpose_long: f32,
}

const NARROW: Costs =
    Costs { latency: 6.0, lone: 1.25, dot: 1.0, far_dots: 1.0, total: 8.0, transpose: 3.0, transpose_long: 3.0 };
/// Where a vector is a whole cache line, moving it costs more beside the arithmetic.
const WIDE: Costs =
    Costs { latency: 8.0, lone: 1.5, dot: 1.45, far_dots: 1.5, total: 16.0, transpose: 6.0, transpose_long: 12.0 };

/// The better of the two plans that pack nothing, and its cost for each step, in multiply-adds of vectors.
fn cheapest<T: Entry>([c, a, b]: [Grid<T>; 3], kernels: &Kernels<T>, cx: &Context) -> (Plan, f32) {
    /// Merging an entry into a scattered output.
    const SCATTER: f32 = 3.0;
    /// The slowdown where the size of the stack cuts the large factor into short runs.
    const SHORT_RUNS: f32 = 1.125;
    let costs = if kernels.are_narrow() { NARROW } else { WIDE };
    let sides = Sides { m: c.rows, n: c.cols, k: a.cols };
    let [m, n, k, lanes, vectors] =
        [sides.m, sides.n, sides.k, kernels.lanes, kernels.vectors(sides.n)].map(|x| x as f32);
    let rows = m * T::PARTS as f32;
    // Sixteen lanes take another round of shuffles.
    let shuffling = if kernels.lanes > 8 { 1.5 } else { 1.0 };
    let copying = |factor: Grid<T>| match factor {
        _ if factor.is_row_major() => 0.0,
        _ if !factor.is_column_major() => costs.transpose * lanes,
        _ if factor.col_stride.unsigned_abs() > MAX_TILE_WIDTH / size_of::<T>() => costs.transpose_long,
        _ => costs.transpose * shuffling,
    };
    let arithmetic = (rows * vectors.max(costs.lone)).max(costs.latency * (vectors / kernels.usual as f32).max(1.0));
    let arithmetic = sliver::cost(sides, a, kernels, cx).unwrap_or(arithmetic);
    let scattering = if c.col_stride == 1 { 0.0 } else { SCATTER * m * n / k };
    let is_cut_up = c.col_stride != 1 || m > n && !b.is_row_major();
    let direct = arithmetic * if is_cut_up { SHORT_RUNS } else { 1.0 } + copying(b) * vectors + scattering;
    if !b.is_column_major() || sides.m >= cx.cutoff(&OUTER) {
        return (Plan::Direct, direct);
    }
    let totals = costs.total * m * n / dots::depth(a, sides.n).min(sides.k) as f32;
    // Complex rows need half the loads, so a tall tile of them takes no longer for a column than a wide one.
    let height = dots::tile_shape((sides.m, sides.n), kernels).0 as f32;
    let rows = if T::PARTS == 2 && a.is_row_major() { rows * kernels.dot_shapes[0].0 as f32 / height } else { rows };
    let is_far = sides.m > DOT_ROWS && sides.n.saturating_mul(sides.k) > 4 * cx.cutoff(&BLOCK) / size_of::<T>();
    // A copy turns whole pieces.
    let copied = sides.m.next_multiple_of((kernels.lanes / 4).max(1)) as f32;
    let dot = costs.dot * if is_far { costs.far_dots } else { 1.0 };
    let dots = (dot * (rows + 1.0) * n + copying(a) * copied) / lanes + totals;
    if dots < direct { (Plan::Dots, dots) } else { (Plan::Direct, direct) }
}
