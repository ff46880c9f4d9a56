//! The recursion: a residue modulo x^rm - w^r splits into r residues modulo x^m - wζ, one for each r-th root of unity ζ.
//!
//! T(n) = r T(n/r) + Θ(n). The points are never put in order, and a product multiplies them and turns back while they
//! are in the nearest cache.

use sunder_core::{Context, cutoffs::mul::FFT_THREADS};

use super::{Plan, Spectrum, leaf, roots::Layer};

/// The most points that are finished layer by layer: with their roots and another factor, they fit the nearest cache.
const BLOCK: usize = 640;

/// Real and imaginary parts.
pub(super) type Points<'a> = [&'a mut [f64]; 2];

/// What becomes of the points.
#[derive(Clone, Copy)]
pub(super) enum Job<'a> {
    /// They are transformed.
    Forward,
    /// They are transformed, squared, and transformed back.
    Square,
    /// They are transformed, multiplied, and transformed back.
    Times(&'a Spectrum),
    /// They are overwritten by the inverse transform of one product, or of the sum or difference of two.
    Sum { terms: &'a [[&'a Spectrum; 2]], subtracts: bool },
}

pub(super) struct Transform<'a> {
    plan: &'a Plan,
    cx: &'a Context,
    /// The fewest points whose parts go to other threads.
    grain: usize,
}

impl<'a> Transform<'a> {
    pub(super) fn new(plan: &'a Plan, cx: &'a Context) -> Self {
        Self { plan, cx, grain: cx.cutoff(&FFT_THREADS) }
    }

    /// The inverse leaves its points n times too large.
    pub(super) fn run(&self, points: Points, job: Job) {
        self.node(&self.plan.roots.layers, 0, points, job);
    }

    /// As [`Job::Times`] the transform of `b`, which is made a few children of the top node at a time, in `room`.
    pub(super) fn times_in_rounds(&self, [re, im]: Points, b: &[u64], room: &mut Spectrum) {
        let (plan, cx, held) = (self.plan, self.cx, room.parts()[0].len());
        let (top, below) = (&plan.roots.layers[0], &plan.roots.layers[1..]);
        leaf::step::<false>(plan.arch, [re, im], 0, top, plan.tasks(cx), cx);
        for (start, (re, im)) in (0..).step_by(held).zip(re.chunks_mut(held).zip(im.chunks_mut(held))) {
            room.start = start;
            let [b_re, b_im] = room.points().map(|part| &mut part[..re.len()]);
            leaf::children(plan, [b_re, b_im], start, b, cx);
            self.siblings(below, start, [b_re, b_im], Job::Forward);
            self.siblings(below, start, [re, im], Job::Times(room));
        }
        leaf::step::<true>(plan.arch, [re, im], 0, top, plan.tasks(cx), cx);
    }

    /// Takes the points from `start` on, which are a node of the first of `layers`.
    fn node(&self, layers: &[Layer], start: usize, [re, im]: Points, job: Job) {
        let (arch, is_block) = (self.plan.arch, re.len() <= BLOCK);
        let (own, below) = layers.split_at(if is_block { layers.len() - 1 } else { 1 });
        let tasks = if is_block { 1 } else { super::tasks(re.len(), self.cx) };
        if !matches!(job, Job::Sum { .. }) {
            own.iter().for_each(|layer| leaf::step::<false>(arch, [re, im], start, layer, tasks, self.cx));
        }
        if is_block {
            leaf::finish(arch, [re, im], start, self.plan.roots, job);
        } else {
            self.siblings(below, start, [re, im], job);
        }
        if !matches!(job, Job::Forward) {
            own.iter().rev().for_each(|layer| leaf::step::<true>(arch, [re, im], start, layer, tasks, self.cx));
        }
    }

    /// Takes one or more nodes of the first of `layers`.
    fn siblings(&self, layers: &[Layer], start: usize, [re, im]: Points, job: Job) {
        let (len, parallel) = (layers[0].len, re.len() >= self.grain);
        if re.len() == len {
            return self.node(layers, start, [re, im], job);
        }
        let middle = (re.len() / 2) & !(len - 1);
        let ((re_0, re_1), (im_0, im_1)) = (re.split_at_mut(middle), im.split_at_mut(middle));
        self.cx.join_if(
            parallel,
            || self.siblings(layers, start, [re_0, im_0], job),
            || self.siblings(layers, start + middle, [re_1, im_1], job),
        );
    }
}
