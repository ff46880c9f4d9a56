//! The recursion: a residue modulo x^rm - w^r splits into r residues modulo x^m - wζ, one for each r-th root of unity ζ.
//!
//! T(n) = r T(n/r) + Θ(n). The points are never put in order. A product has three phases, whose tasks share nothing:
//! cut each strip into digits and take its upper steps; finish each row, multiply, and turn back; and finish each strip.

use std::{
    marker::PhantomData,
    sync::atomic::{AtomicU64, Ordering::Relaxed},
};

use sunder_core::{
    Context, Disjoint,
    cutoffs::{ntt, poly},
};

use super::{
    Plan,
    grid::{Arrays, Segment},
    leaf::{self, Tile, last_node},
    roots::{Node, WIDEST},
};
use crate::weighted::MAX_TERMS;

/// The most factors that are transformed together.
const MAX_FACTORS: usize = 4;

/// The work on one buffer of arrays. Its phases are called one at a time.
pub(super) struct Transform<'a> {
    plan: &'a Plan,
    cx: &'a Context,
    arrays: Arrays,
    /// How many arrays there are, and how many of them are transformed forward.
    count: usize,
    inputs: usize,
    /// The most points that are finished step by step.
    block: usize,
    parallel: bool,
    buffer: PhantomData<&'a mut [f64]>,
}

impl<'a> Transform<'a> {
    #[inline]
    pub fn new(plan: &'a Plan, values: &'a mut [f64], inputs: usize, cx: &'a Context) -> Self {
        let (grid, digits) = (&plan.grid, plan.digits());
        let (arrays, count) = (Arrays { start: values.as_mut_ptr(), plane: grid.plane }, values.len() / 2 / grid.plane);
        assert!(inputs <= count);
        // The digits of a factor go together, so that they share the loads of the roots.
        let block = (cx.cutoff(&ntt::BLOCK) / 2 / digits).clamp(256, 4 * WIDEST);
        let parallel = grid.rows() > 1 && digits * grid.shape.terms() >= cx.cutoff(&poly::THREADS);
        Self { plan, cx, arrays, count, inputs, block, parallel, buffer: PhantomData }
    }

    /// Runs `phases`, inside the pool if they fork.
    #[inline]
    pub fn enter<R: Send>(&self, phases: impl FnOnce() -> R + Send) -> R {
        if self.parallel { self.cx.enter(phases) } else { phases() }
    }

    fn each(&self, count: usize, task: &(dyn Fn(usize) + Sync)) {
        if self.parallel { self.cx.for_each(count, task) } else { (0..count).for_each(task) }
    }

    /// The digits of one of the factors.
    pub fn factor(&self, factor: usize) -> Arrays {
        self.arrays.at(factor * self.plan.digits(), 0)
    }

    fn outputs(&self) -> usize {
        2 * self.plan.digits() - 1
    }

    /// Cuts `factors` into digits and takes the steps that join rows. Returns the norms of their digits.
    pub fn spread(&self, factors: &[&[u64]]) -> [f64; MAX_FACTORS] {
        let Plan { arch, grid, cutter, .. } = self.plan;
        assert!(factors.len() * cutter.digits == self.inputs);
        assert!(factors.iter().all(|factor| factor.len() <= grid.shape.terms()), "a factor is longer than its plan");
        let squares = [const { AtomicU64::new(0.0f64.to_bits()) }; MAX_FACTORS];
        self.each(grid.strips(), &|strip| {
            for (i, factor) in factors.iter().enumerate() {
                let (digits, mut sum) = (self.factor(i), 0.0);
                grid.each_segment(strip, |Segment { first, len, offset }| {
                    let coefficients = &factor[first.min(factor.len())..(first + len).min(factor.len())];
                    // SAFETY: the segment belongs to this strip, the arrays are among the inputs, and rows are a
                    // multiple of four vectors.
                    sum += unsafe { cutter.cut(*arch, digits.at(0, offset), len, coefficients) };
                });
                let _ = squares[i].fetch_update(Relaxed, Relaxed, |bits| Some((f64::from_bits(bits) + sum).to_bits()));
                // SAFETY: as above.
                (0..cutter.digits).for_each(|digit| unsafe { self.columns::<false>(digits.at(digit, 0), strip) });
            }
        });
        squares.map(|bits| f64::from_bits(bits.into_inner()).sqrt())
    }

    /// Undoes the steps that join rows, and fills `r` with the coefficients from `skip` on.
    pub fn gather(&self, r: &mut [u64], skip: usize) {
        let Plan { arch, grid, weights, .. } = self.plan;
        let (outputs, end, r) = (self.outputs(), skip.saturating_add(r.len()), Disjoint::new(r));
        assert!(outputs <= self.count && end <= grid.shape.terms(), "a window is longer than its plan");
        self.each(grid.strips(), &|strip| {
            // SAFETY: the arrays exist, and no other task touches this strip.
            (0..outputs).for_each(|output| unsafe { self.columns::<true>(self.arrays.at(output, 0), strip) });
            grid.each_segment(strip, |Segment { first, len, offset }| {
                let (from, to, mut rows) = (first.max(skip), (first + len).min(end), [&[][..]; MAX_TERMS]);
                if from < to {
                    for (output, row) in rows[..outputs].iter_mut().enumerate() {
                        let start = self.arrays.at(output, offset + from - first).start;
                        // SAFETY: these values lie in the segment.
                        *row = unsafe { std::slice::from_raw_parts(start, to - from) };
                    }
                    // SAFETY: each coefficient is in one segment.
                    weights.reduce(*arch, unsafe { r.slice(from - skip..to - skip) }, &rows[..outputs]);
                }
            });
        });
    }

    /// The steps that join the rows of one strip, or their inverses.
    ///
    /// # Safety
    /// The strip of `array` must be writable, and touched by nothing else.
    unsafe fn columns<const INVERSE: bool>(&self, array: Arrays, strip: usize) {
        let Plan { arch, grid, .. } = self.plan;
        let (odd, tree_rows) = (grid.shape.odd, 1 << (2 * grid.steps));
        let step = |radix, first_row: usize, nodes, rows: usize, node: Node| {
            let start = array.at(0, first_row * grid.pitch + strip * grid.width);
            let tile = Tile { start, nodes, part: rows * grid.pitch, runs: rows, pitch: grid.pitch, width: grid.width };
            // SAFETY: the nodes have `radix` `rows` rows each, all within the grid.
            unsafe { leaf::step::<INVERSE>(*arch, radix, tile, node) };
        };
        if odd > 1 && !INVERSE {
            step(odd, 0, 1, tree_rows, Node::top(odd, 0));
        }
        for tree in 0..odd {
            for i in 0..grid.steps {
                let layers = 2 * if INVERSE { grid.steps - 1 - i } else { i };
                step(
                    4,
                    tree * tree_rows,
                    1 << layers,
                    tree_rows >> (layers + 2),
                    Node::top(odd, tree).below(layers, 0),
                );
            }
        }
        if odd > 1 && INVERSE {
            step(odd, 0, 1, tree_rows, Node::top(odd, 0));
        }
    }

    /// Finishes the transform of each row. If there are `terms`, it goes on to their sum, and back.
    ///
    /// # Safety
    /// Each factor of `terms` must have the plan's digits on its grid. If there are any, the buffer must hold the
    /// outputs, and only factors of the first term may lie among those.
    pub unsafe fn multiply(&self, terms: &[[Arrays; 2]]) {
        let (grid, layers) = (&self.plan.grid, 2 * self.plan.grid.steps);
        self.each(grid.rows(), &|row| {
            let node = Node::top(grid.shape.odd, row >> layers).below(layers, row & ((1 << layers) - 1));
            // SAFETY: the caller vouches for the terms, and no other task touches this row.
            unsafe { self.node(node, row * grid.pitch, grid.row_len, terms) };
        });
    }

    /// # Safety
    /// As for [`Transform::multiply`], and nothing else may touch the `len` points from `offset` on, which are in a row.
    unsafe fn node(&self, node: Node, offset: usize, len: usize, terms: &[[Arrays; 2]]) {
        let (arch, digits, own) = (self.plan.arch, self.plan.digits(), self.arrays.at(0, offset));
        let outputs = if terms.is_empty() { 0 } else { self.outputs() };
        // SAFETY: every step stays within these points of the inputs or the outputs.
        unsafe {
            if len > self.block {
                leaf::step::<false>(arch, 4, Tile::across(own, self.inputs, 1, len / 4), node);
                (0..4).for_each(|i| self.node(node.below(2, i), offset + i * (len / 4), len / 4, terms));
                return leaf::step::<true>(arch, 4, Tile::across(own, outputs, 1, len / 4), node);
            }
            self.sweep_groups::<false>(own, self.inputs, node, len);
            for (i, factors) in terms.iter().enumerate() {
                leaf::multiply(arch, own, factors.map(|factor| factor.at(0, offset)), digits, len, i > 0);
            }
            self.sweep_groups::<true>(own, outputs, node, len);
        }
    }

    /// All steps within one node, for as many of `count` arrays at a time as fill a block.
    ///
    /// # Safety
    /// As for [`Transform::sweep`].
    unsafe fn sweep_groups<const INVERSE: bool>(&self, start: Arrays, count: usize, node: Node, len: usize) {
        let (group, mut first) = (self.plan.digits() * (self.block >> len.ilog2()), 0);
        while first < count {
            // SAFETY: the caller vouches for the arrays.
            unsafe { self.sweep::<INVERSE>(start.at(first, 0), group.min(count - first), node, 1, len) };
            first += group;
        }
    }

    /// All steps within `nodes` nodes of `len` points, from `node` on, in `count` arrays.
    ///
    /// # Safety
    /// These points must be writable, and touched by nothing else.
    unsafe fn sweep<const INVERSE: bool>(&self, start: Arrays, count: usize, node: Node, nodes: usize, len: usize) {
        let (arch, last) = (self.plan.arch, last_node(self.plan.arch));
        let layers = 2 - (len.ilog2() - last.ilog2()) % 2;
        // SAFETY: every step stays within these points.
        unsafe {
            if len == last {
                return leaf::last_steps::<INVERSE>(arch, start, count, node, nodes);
            }
            let tile = Tile::across(start, count, nodes, len >> layers);
            if !INVERSE {
                leaf::step::<false>(arch, 1 << layers, tile, node);
            }
            self.sweep::<INVERSE>(start, count, node.below(layers, 0), nodes << layers, len >> layers);
            if INVERSE {
                leaf::step::<true>(arch, 1 << layers, tile, node);
            }
        }
    }
}
