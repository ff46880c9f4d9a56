//! The transform of a power of two of points, modulo one prime.
//!
//! With f = x + X^n y, the residues of f modulo X^n - w and X^n + w are x + w y and x - w y: one layer of butterflies.
//! T(2n) = 2 T(n) + Θ(n). A step here takes up to three layers, and the recursion is depth-first, so that it suits
//! every cache. A product runs forward, multiplies and runs back within one visit to each block.
//!
//! The last layer is left out: pairs are multiplied modulo X² - w, which is cheaper. Nothing is reordered or scaled,
//! so the round trip multiplies by half the length.

use sunder_core::{Scratch, cutoffs::ntt::BLOCK};

use super::{
    leaf::{Direction, Leaves, Store},
    operand::UNIT,
    plan::Term,
    roots::{Roots, Subtree},
    workers::Workers,
};

/// What to do with the coefficients of a node.
pub(super) enum Job<'a> {
    /// Transform them.
    Forward,
    /// Square them.
    Square,
    /// Multiply them by these coefficients, which are used up.
    Times(&'a mut [f64]),
    /// Multiply them by what has this transform.
    TimesTransformed(&'a [f64]),
    /// Overwrite them with a sum of products, whose factors' transforms start at an offset in their spectra.
    Sum(&'a [Term<'a>], usize),
}

impl Job<'_> {
    /// The jobs of the points before and after `middle`.
    pub fn split_at(&mut self, middle: usize) -> (Job<'_>, Job<'_>) {
        match self {
            Job::Forward => (Job::Forward, Job::Forward),
            Job::Square => (Job::Square, Job::Square),
            Job::Times(other) => {
                let (low, high) = other.split_at_mut(middle);
                (Job::Times(low), Job::Times(high))
            }
            Job::TimesTransformed(other) => {
                (Job::TimesTransformed(&other[..middle]), Job::TimesTransformed(&other[middle..]))
            }
            Job::Sum(terms, offset) => (Job::Sum(terms, *offset), Job::Sum(terms, *offset + middle)),
        }
    }

    /// Calls `step` on each array of coefficients that is to be transformed.
    fn each_input(&mut self, data: &mut [f64], mut step: impl FnMut(&mut [f64])) {
        if let Job::Times(other) = self {
            step(other);
        }
        if !matches!(self, Job::Sum(..)) {
            step(data);
        }
    }
}

/// How many layers the pass at a node of `len` points takes. The passes end with three layers at 64 points.
fn layers(len: usize) -> u32 {
    match len {
        128 => 1,
        256 | 1024 => 2,
        _ => 3,
    }
}

/// The transforms modulo one prime.
#[derive(Clone, Copy)]
pub(super) struct Transformer<'a> {
    pub leaves: Leaves<'a>,
    pub workers: Workers<'a>,
    roots: &'a [Roots; 2],
    pub block: usize,
}

impl<'a> Transformer<'a> {
    pub fn new(leaves: Leaves<'a>, workers: Workers<'a>) -> Self {
        Self { leaves, workers, roots: leaves.prime.roots(), block: workers.cx.cutoff(&BLOCK) }
    }

    /// The root by which `node` splits, or its inverse.
    pub fn root(&self, direction: Direction, node: usize) -> f64 {
        self.roots[direction as usize].get(self.leaves.prime, node)
    }

    /// Does `job` on the residue of `node`, whose coefficients are `data`.
    pub fn run(&self, data: &mut [f64], mut job: Job, node: usize) {
        if data.len() <= self.block {
            return self.run_block(data, job, node, data.len());
        }
        let layers = layers(data.len());
        let pass = |direction: Direction, data: &mut [f64]| {
            let roots = self.roots[direction as usize].top_layers(self.leaves.prime, node, layers);
            self.leaves.shared_pass(direction, data, layers, &roots, self.workers);
        };
        let returns = !matches!(job, Job::Forward);
        job.each_input(data, |input| pass(Direction::Forward, input));
        self.run_siblings(data, job, node << layers, 1 << layers);
        if returns {
            pass(Direction::Inverse, data);
        }
    }

    fn run_siblings(&self, data: &mut [f64], mut job: Job, first: usize, count: usize) {
        if count == 1 {
            return self.run(data, job, first);
        }
        let (parallel, middle) = (self.workers.share(data.len()), data.len() / 2);
        let ((low, high), (low_job, high_job)) = (data.split_at_mut(middle), job.split_at(middle));
        self.workers.cx.join_if(
            parallel,
            || self.run_siblings(low, low_job, first, count / 2),
            || self.run_siblings(high, high_job, first + count / 2, count / 2),
        );
    }

    /// [`Transformer::run`], layer by layer, for what fits the cache: one node, or all the pieces of a short transform,
    /// which count as node 0 and have at most `longest` points each.
    pub fn run_block(&self, data: &mut [f64], mut job: Job, node: usize, longest: usize) {
        let (len, leaves) = (data.len(), self.leaves);
        let mut scratch = Some(Roots::room(node, len)).filter(|&room| room > 0).map(Scratch::new);
        let room = scratch.as_deref_mut().unwrap_or_default();

        let roots = self.roots[Direction::Forward as usize].subtree(leaves, node, len, room);
        job.each_input(data, |input| {
            self.sweep_pieces(Direction::Forward, input, &roots, longest);
            leaves.last_passes(Direction::Forward, input, &roots);
        });
        match job {
            Job::Forward => return,
            Job::Square => leaves.multiply(data, None, None, Store::Assign, &roots),
            Job::Times(other) => leaves.multiply(data, None, Some(other), Store::Assign, &roots),
            Job::TimesTransformed(other) => leaves.multiply(data, None, Some(other), Store::Assign, &roots),
            Job::Sum(terms, offset) => {
                if terms.first().is_none_or(|term| term.negative) {
                    data.fill(0.0);
                }
                for (i, term) in terms.iter().enumerate() {
                    let [a, b] = term.factors.map(|factor| &factor.values[offset..]);
                    let store = match (term.negative, i) {
                        (true, _) => Store::Subtract,
                        (false, 0) => Store::Assign,
                        (false, _) => Store::Add,
                    };
                    leaves.multiply(data, Some(a), Some(b), store, &roots);
                }
            }
        }
        let roots = self.roots[Direction::Inverse as usize].subtree(leaves, node, len, room);
        leaves.last_passes(Direction::Inverse, data, &roots);
        self.sweep_pieces(Direction::Inverse, data, &roots, longest);
    }

    fn sweep_pieces(&self, direction: Direction, block: &mut [f64], roots: &Subtree, longest: usize) {
        let mut start = 0;
        while (block.len() - start).min(longest) > UNIT {
            let len = longest.min(1 << (block.len() - start).ilog2());
            self.sweep(direction, &mut block[start..start + len], roots, len, roots.top + (start >> len.ilog2()));
            start += len;
        }
    }

    /// The layers above the units, of neighbouring nodes of `len` points. The first has its root at `first`.
    fn sweep(&self, direction: Direction, block: &mut [f64], roots: &Subtree, len: usize, first: usize) {
        if len == UNIT {
            return;
        }
        let layers = layers(len);
        if direction == Direction::Forward {
            self.leaves.pass(direction, block, len, layers, roots.all, first);
        }
        self.sweep(direction, block, roots, len >> layers, first << layers);
        if direction == Direction::Inverse {
            self.leaves.pass(direction, block, len, layers, roots.all, first);
        }
    }
}
