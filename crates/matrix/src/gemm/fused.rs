//! The innermost steps of Strassen's algorithm for floats, with no temporary matrices.
//!
//! A step only lengthens three lists: the blocks whose sums are the two factors, and the blocks that receive the
//! product. The packers add up the first two, and each register tile is added to every block of the third.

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
    recursion::{Combination, SEVEN_PRODUCTS},
    view::{Grid, Sides},
};

/// Blocks of one shape in one matrix, each with a sign. The first is positive.
struct Blocks<T> {
    /// The block at offset 0.
    origin: Grid<T>,
    members: Vec<Member>,
}

#[derive(Clone, Copy)]
struct Member {
    offset: isize,
    negative: bool,
    /// Whether no earlier product has reached this block of the output.
    fresh: bool,
}

impl<T: Entry> Blocks<T> {
    fn whole(origin: Grid<T>) -> Self {
        Self { origin, members: vec![Member { offset: 0, negative: false, fresh: true }] }
    }

    /// Replaces each block by a combination of its quadrants.
    #[inline(never)]
    fn quartered(&self, combination: Combination, fresh: [bool; 4]) -> Self {
        let origin = self.origin.block(..self.origin.rows / 2, ..self.origin.cols / 2);
        let members = combination.terms().flat_map(|(sign, quadrant)| {
            let (row, col) = quadrant.corner((origin.rows, origin.cols));
            self.members.iter().map(move |member| Member {
                offset: member.offset + origin.offset(row, col),
                negative: member.negative != sign.is_minus(),
                fresh: member.fresh && fresh[quadrant as usize],
            })
        });
        Self { origin, members: members.collect() }
    }

    /// The first block, and the others relative to it.
    fn sum(&self) -> (Grid<T>, Vec<Term<T::Real>>) {
        let first = self.members[0].offset;
        let term = |member: &Member| Term {
            offset: (member.offset - first) * T::PARTS as isize,
            sign: member.signed(T::one()).parts()[0],
        };
        let grid = Grid { start: self.origin.start.wrapping_offset(first), ..self.origin };
        (grid, self.members[1..].iter().map(term).collect())
    }
}

impl Member {
    fn signed<T: Entry>(&self, value: T) -> T {
        if self.negative { -value } else { value }
    }
}

/// Takes `levels` steps on a product whose sides are positive multiples of `2^levels`.
pub(super) fn multiply<T: Entry>(product: &mut Product<'_, T>, levels: u32, workspace: &mut Workspace, cx: &Context) {
    let Sides { m, n, k } = product.sides();
    assert!([m, n, k].iter().all(|side| side.trailing_zeros() >= levels));
    let blocks = [product.c.grid(), product.a.grid(), product.b.grid()].map(Blocks::whole);
    step(&blocks, levels, product, workspace, cx);
}

fn step<T: Entry>(
    [c, a, b]: &[Blocks<T>; 3],
    levels: u32,
    whole: &mut Product<'_, T>,
    workspace: &mut Workspace,
    cx: &Context,
) {
    if levels == 0 {
        return leaf([c, a, b], whole, workspace, cx);
    }
    let mut fresh = [true; 4];
    for formula in SEVEN_PRODUCTS {
        let blocks = [c.quartered(formula.c, fresh), a.quartered(formula.a, fresh), b.quartered(formula.b, fresh)];
        step(&blocks, levels - 1, whole, workspace, cx);
        formula.c.terms().for_each(|(_, quadrant)| fresh[quadrant as usize] = false);
    }
}

fn leaf<T: Entry>([c, a, b]: [&Blocks<T>; 3], whole: &mut Product<'_, T>, workspace: &mut Workspace, cx: &Context) {
    let (kernels, Product { scaling, conjugate, .. }) = (Kernels::of(cx.arch()), &*whole);
    let targets = [false, true].map(|first_pass| {
        Vec::from_iter(c.members.iter().map(|member| {
            let scaling = Scaling { alpha: member.signed(scaling.alpha), ..*scaling };
            Target { offset: member.offset, scaling: scaling.for_pass(first_pass && member.fresh) }
        }))
    });
    let (conjugate, sums) = (*conjugate, [a.sum(), b.sum()]);
    // SAFETY: all the blocks lie inside the factors of `whole`.
    let [a, b] = sums.each_ref().map(|(grid, terms)| unsafe { Factor::sum(Source { grid: *grid, terms }) });
    let origin = whole.c.view_mut().block(..c.origin.rows, ..c.origin.cols);
    packed::for_each_strip(origin, (a, b), workspace, cx, &|strip| {
        let targets = &targets[usize::from(strip.first_pass)];
        // SAFETY: the targets are distinct blocks of the output of `whole`, so each strip has its own place in each.
        unsafe { tiles::cover_strip(strip, targets, conjugate, kernels) };
    });
}
