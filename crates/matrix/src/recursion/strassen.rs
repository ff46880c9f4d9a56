//! Strassen's algorithm: the product of 2 x 2 block matrices from seven products of blocks.
//!
//! T(n) = 7 T(n/2) + Θ(n²) = Θ(n^log2 7), about n^2.81.
//!
//! Sides that do not halve evenly are not padded: the last few rows and columns are peeled off once, at the top, and
//! finished by thin classical products. The seven products run one after another, each on all threads, so a level needs
//! a quarter of each matrix as scratch, and all levels together about a third.

use Quadrant::{Q11, Q12, Q21, Q22};
use sunder_core::{Context, OrPanic};

use super::{Algebra, Operands, Sign, Update, algebra::for_each_run};
use crate::{MatrixView, MatrixViewMut, cuts::enter_if, view::Sides};

/// Each product multiplies a combination of quadrants of A by one of B, and is added to a combination of those of C.
pub(crate) const SEVEN_PRODUCTS: [Formula; 7] = [
    Formula { a: plus(Q11, Q22), b: plus(Q11, Q22), c: plus(Q11, Q22) },
    Formula { a: plus(Q21, Q22), b: only(Q11), c: minus(Q21, Q22) },
    Formula { a: only(Q11), b: minus(Q12, Q22), c: plus(Q12, Q22) },
    Formula { a: only(Q22), b: minus(Q21, Q11), c: plus(Q11, Q21) },
    Formula { a: plus(Q11, Q12), b: only(Q22), c: minus(Q12, Q11) },
    Formula { a: minus(Q21, Q11), b: plus(Q11, Q12), c: only(Q22) },
    Formula { a: minus(Q12, Q22), b: plus(Q21, Q22), c: only(Q11) },
];

#[derive(Clone, Copy)]
pub(crate) struct Formula {
    pub a: Combination,
    pub b: Combination,
    pub c: Combination,
}

/// A quadrant, perhaps plus or minus another.
#[derive(Clone, Copy)]
pub(crate) struct Combination(pub Quadrant, pub Option<(Sign, Quadrant)>);

#[derive(Clone, Copy)]
pub(crate) enum Quadrant {
    Q11,
    Q12,
    Q21,
    Q22,
}

const fn only(quadrant: Quadrant) -> Combination {
    Combination(quadrant, None)
}

const fn plus(first: Quadrant, second: Quadrant) -> Combination {
    Combination(first, Some((Sign::Plus, second)))
}

const fn minus(first: Quadrant, second: Quadrant) -> Combination {
    Combination(first, Some((Sign::Minus, second)))
}

impl Combination {
    pub fn terms(self) -> impl Iterator<Item = (Sign, Quadrant)> {
        [(Sign::Plus, self.0)].into_iter().chain(self.1)
    }
}

impl Quadrant {
    /// Its top left position, if quadrants have this shape.
    pub fn corner(self, (rows, cols): (usize, usize)) -> (usize, usize) {
        (self as usize / 2 * rows, self as usize % 2 * cols)
    }
}

/// The distance between the lines of a temporary. At a large power of two, they would crowd into a few cache sets.
fn pitch(len: usize) -> usize {
    if len.is_multiple_of(256) { len + 16 } else { len }
}

/// The entries that a temporary takes, whichever way it is laid out.
fn room(rows: usize, cols: usize) -> usize {
    rows.saturating_mul(pitch(cols)).max(cols.saturating_mul(pitch(rows)))
}

pub(super) fn scratch_len(sides: Sides, levels: u32) -> usize {
    let areas = |Sides { m, n, k }| [room(m, k), room(k, n), room(m, n)];
    (1..=levels).flat_map(|level| areas(sides.halved(level))).fold(0, usize::saturating_add)
}

/// Every side must be at least `2^levels`.
pub(super) fn multiply<T: Clone + Send + Sync>(
    algebra: &mut dyn Algebra<T>,
    mut operands: Operands<'_, T>,
    levels: u32,
    scratch: &mut [T],
    cx: &Context,
) {
    let Sides { m, n, k } = operands.sides();
    let [even_m, even_n, even_k] = [m, n, k].map(|side| side >> levels << levels);
    enter_if(algebra.threads_for_pass((m, n), cx) > 1, cx, &mut || {
        let levels = levels - algebra.leaf_levels();
        step(algebra, operands.part(0..even_m, 0..even_n, 0..even_k), levels, scratch, cx);
        for (rows, cols, depth) in
            [(0..even_m, 0..even_n, even_k..k), (0..even_m, even_n..n, 0..k), (even_m..m, 0..n, 0..k)]
        {
            let fringe = operands.part(rows, cols, depth);
            if fringe.sides().shortest() > 0 {
                algebra.classical(fringe, cx);
            }
        }
    });
}

fn step<T: Clone + Send + Sync>(
    algebra: &mut dyn Algebra<T>,
    operands: Operands<'_, T>,
    levels: u32,
    scratch: &mut [T],
    cx: &Context,
) {
    if levels == 0 {
        return algebra.leaf(operands, cx);
    }
    let Sides { m, n, k } = operands.sides().halved(1);
    let (room_of_a, scratch) = scratch.split_at_mut(room(m, k));
    let (room_of_b, scratch) = scratch.split_at_mut(room(k, n));
    let (room_of_c, scratch) = scratch.split_at_mut(room(m, n));
    let (top, bottom) = operands.c.split_at_row(m);
    let ((c11, c12), (c21, c22)) = (top.split_at_col(n), bottom.split_at_col(n));
    let mut quadrants = [c11, c12, c21, c22].map(|quadrant| (quadrant, operands.update));

    for formula in SEVEN_PRODUCTS {
        let (a, left_by_a) = combine(algebra, room_of_a, operands.a, formula.a, cx);
        let (b, left_by_b) = combine(algebra, room_of_b, operands.b, formula.b, cx);
        let mut multiply_into = |c: &mut MatrixViewMut<'_, T>, update| {
            step(algebra, Operands { c: c.view_mut(), a, b, update }, levels - 1, scratch, cx);
        };
        let Combination(first, Some((sign, second))) = formula.c else {
            let (c, update) = &mut quadrants[formula.c.0 as usize];
            multiply_into(c, std::mem::replace(update, Update::Add));
            continue;
        };
        let [first, second] = quadrants.get_disjoint_mut([first as usize, second as usize]).expect("they differ");
        if std::mem::replace(&mut first.1, Update::Add) == Update::Overwrite {
            // A quadrant that holds nothing yet serves as the temporary.
            multiply_into(&mut first.0, Update::Overwrite);
            add_to(algebra, second, sign, first.0.view(), cx);
        } else {
            // Memory that is never touched costs nothing, so a room that holds no sum this time comes first.
            let unused = left_by_a.or(left_by_b).filter(|unused| unused.len() >= room_of_c.len());
            let mut product = laid_out_like(first.0.view(), unused.unwrap_or(room_of_c), (m, n));
            multiply_into(&mut product, Update::Overwrite);
            add_to(algebra, first, Sign::Plus, product.view(), cx);
            add_to(algebra, second, sign, product.view(), cx);
        }
    }
}

#[inline(never)]
fn laid_out_like<'a, T>(model: MatrixView<'_, T>, entries: &'a mut [T], shape: (usize, usize)) -> MatrixViewMut<'a, T> {
    let strides = if model.grid().is_row_major() { (pitch(shape.1) as isize, 1) } else { (1, pitch(shape.0) as isize) };
    MatrixViewMut::strided(entries, 0, shape, strides).or_panic()
}

/// A combination of the quadrants of `whole`. A sum is formed in `room`, and otherwise that is handed back.
#[inline(never)]
fn combine<'a, T: Send + Sync>(
    algebra: &dyn Algebra<T>,
    room: &'a mut [T],
    whole: MatrixView<'a, T>,
    Combination(first, second): Combination,
    cx: &Context,
) -> (MatrixView<'a, T>, Option<&'a mut [T]>) {
    let shape @ (rows, cols) = (whole.rows() / 2, whole.cols() / 2);
    let quadrant = |quadrant: Quadrant| {
        let (top, left) = quadrant.corner(shape);
        whole.block(top..top + rows, left..left + cols)
    };
    let Some((sign, second)) = second else { return (quadrant(first), Some(room)) };
    let (terms, threads) = ([quadrant(first), quadrant(second)], algebra.threads_for_pass(shape, cx));
    let sum = laid_out_like(whole, room, shape);
    let strides = sum.strides();
    for_each_run(sum, terms, threads, cx, &|to, x, y| algebra.sum(to, x, sign, y));
    (MatrixView::strided(room, 0, shape, strides).or_panic(), None)
}

/// The first product to reach a quadrant is always a positive one.
#[inline(never)]
fn add_to<T: Clone + Send + Sync>(
    algebra: &dyn Algebra<T>,
    (quadrant, update): &mut (MatrixViewMut<'_, T>, Update),
    sign: Sign,
    product: MatrixView<'_, T>,
    cx: &Context,
) {
    let (update, threads) = (std::mem::replace(update, Update::Add), algebra.threads_for_pass(product.shape(), cx));
    for_each_run(quadrant.view_mut(), [product; 2], threads, cx, &|to, x, _| match update {
        Update::Overwrite => to.clone_from_slice(x),
        Update::Add => algebra.accumulate(to, sign, x),
    });
}
