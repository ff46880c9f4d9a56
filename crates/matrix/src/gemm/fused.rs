//! The innermost step of Strassen's algorithm for floats, with no temporary matrices.
//!
//! The packers form the sums of quadrants that are the factors, and each register tile is added to the one or two
//! quadrants that receive the product.

use sunder_core::Context;

use super::{
    Product, Scaling,
    blocking::Workspace,
    leaf::{Kernels, Source, Target, Term},
    packed::{self, Factor},
    scalar::Entry,
    tiles,
};
use crate::{
    recursion::{Combination, Quadrant, SEVEN_PRODUCTS, Sign},
    view::{Grid, Sides},
};

/// Takes one step on a product whose sides are positive and even.
pub(super) fn multiply<T: Entry>(product: &mut Product<'_, T>, workspace: &mut Workspace, cx: &Context) {
    let (Sides { m, n, k }, c) = (product.sides(), product.c.grid());
    assert!((m | n | k).is_multiple_of(2));
    let (kernels, Product { a, b, scaling, conjugate, .. }) = (Kernels::of(cx.arch()), &*product);
    let (a, b, scaling, conjugate) = (a.grid(), b.grid(), *scaling, *conjugate);
    let mut untouched = [true; 4];
    for formula in SEVEN_PRODUCTS {
        let targets = [false, true].map(|first_pass| {
            Vec::from_iter(formula.c.terms().map(|(sign, quadrant)| {
                let scaling = Scaling { alpha: signed(sign, scaling.alpha), ..scaling };
                let scaling = scaling.for_pass(first_pass && untouched[quadrant as usize]);
                Target { offset: offset(c, quadrant), scaling }
            }))
        });
        // SAFETY: the quadrants lie inside the factors.
        let factors = unsafe { (Factor::sum(sum(a, formula.a)), Factor::sum(sum(b, formula.b))) };
        packed::for_each_strip(product.c.view_mut().block(..m / 2, ..n / 2), factors, workspace, cx, &|strip| {
            let targets = &targets[usize::from(strip.first_pass)];
            // SAFETY: the targets are distinct quadrants of the output, so each strip has its own place in each.
            unsafe { tiles::cover_strip(strip, targets, conjugate, kernels) };
        });
        formula.c.terms().for_each(|(_, quadrant)| untouched[quadrant as usize] = false);
    }
}

/// A combination of the quadrants of `whole`.
fn sum<T: Entry>(whole: Grid<T>, Combination(first, second): Combination) -> Source<T> {
    let term = second.map(|(sign, second)| Term {
        offset: (offset(whole, second) - offset(whole, first)) * T::PARTS as isize,
        sign: signed(sign, T::one()).parts()[0],
    });
    let start = whole.start.wrapping_offset(offset(whole, first));
    Source { grid: Grid { start, rows: whole.rows / 2, cols: whole.cols / 2, ..whole }, term }
}

/// How many entries a quadrant lies from the start of `whole`.
fn offset<T>(whole: Grid<T>, quadrant: Quadrant) -> isize {
    let (row, col) = quadrant.corner((whole.rows / 2, whole.cols / 2));
    whole.offset(row, col)
}

fn signed<T: Entry>(sign: Sign, value: T) -> T {
    if sign.is_minus() { -value } else { value }
}
