//! Passes of up to three layers. Each holds eight vectors in registers, so that a layer is four independent butterflies.

use sunder_core::Disjoint;

use super::{
    Leaves,
    field::{Factor, Field},
};
use crate::ntt::{operand::UNIT, roots::Subtree, workers::Workers};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::ntt) enum Direction {
    Forward,
    Inverse,
}

/// The roots of a node at 1, of its children at 2 and 3, and of theirs at 4 to 7.
type NodeRoots<F> = [Factor<<F as Field>::Vector>; 8];

/// The butterflies between vectors `SPAN` apart: (x + w y, x - w y) forward, and (x + y, (x - y) w) back.
#[inline(always)]
fn layer<F: Field, const INVERSE: bool, const SPAN: usize>(field: F, v: &mut [F::Vector; 8], roots: &NodeRoots<F>) {
    let (mut x, mut y, mut w) = ([v[0]; 4], [v[0]; 4], [roots[1]; 4]);
    for k in 0..4 {
        let i = k + k / SPAN * SPAN;
        (x[k], y[k]) = if INVERSE { (v[i] + v[i + SPAN], v[i] - v[i + SPAN]) } else { (v[i], v[i + SPAN]) };
        if INVERSE && F::TIGHT {
            x[k] = field.reduce(x[k]);
        }
        w[k] = roots[(4 + k) / SPAN];
    }
    let (x, y) = if INVERSE { (x, field.mul_each(y, w)) } else { field.butterflies(x, y, w) };
    for k in 0..4 {
        let i = k + k / SPAN * SPAN;
        (v[i], v[i + SPAN]) = (x[k], y[k]);
    }
}

/// `LAYERS` layers on 2^`LAYERS` rows that share the eight vectors evenly.
#[inline(always)]
fn layers<F: Field, const INVERSE: bool, const LAYERS: usize>(field: F, v: &mut [F::Vector; 8], roots: &NodeRoots<F>) {
    if !INVERSE {
        layer::<F, INVERSE, 4>(field, v, roots);
    }
    if INVERSE && LAYERS == 3 {
        layer::<F, INVERSE, 1>(field, v, roots);
    }
    if LAYERS >= 2 {
        layer::<F, INVERSE, 2>(field, v, roots);
    }
    if !INVERSE && LAYERS == 3 {
        layer::<F, INVERSE, 1>(field, v, roots);
    }
    if INVERSE {
        layer::<F, INVERSE, 4>(field, v, roots);
    }
    if INVERSE && !F::TIGHT {
        // The first row is the only one that no product has reduced.
        for x in &mut v[..8 >> LAYERS] {
            *x = field.reduce(*x);
        }
    }
}

/// Neighbouring nodes, or some columns of one, each seen as 2^layers rows.
#[derive(Clone, Copy)]
struct Tile<'a> {
    start: *mut f64,
    nodes: usize,
    row_len: usize,
    /// How many points of each row are worked on: a multiple of 8 for three layers, and of 32 otherwise.
    columns: usize,
    /// The roots of the first node are at `first`, 2 `first` and 4 `first`.
    roots: &'a [f64],
    first: usize,
}

/// # Safety
/// The tile's points must be writable, and touched by nothing else.
#[inline(always)]
unsafe fn pass<F: Field, const INVERSE: bool, const LAYERS: usize>(field: F, tile: Tile) {
    let Tile { start, nodes, row_len, columns, roots, first } = tile;
    let per_row = 8 >> LAYERS;
    assert!((first + nodes) << (LAYERS - 1) <= roots.len());
    for node in 0..nodes {
        let mut factors = [field.constant(0.0); 8];
        for depth in 0..LAYERS {
            for j in 0..1 << depth {
                // SAFETY: the assertion covers the deepest root of the last node.
                factors[(1 << depth) + j] =
                    field.constant(unsafe { *roots.get_unchecked(((first + node) << depth) + j) });
            }
        }
        for step in 0..columns / (per_row * F::LANES) {
            // SAFETY: each vector lies within the first `columns` points of a row of the node.
            unsafe {
                let corner = start.add(((node * row_len) << LAYERS) + step * per_row * F::LANES);
                let mut v = [field.splat(0.0); 8];
                for (i, x) in v.iter_mut().enumerate() {
                    *x = field.load(corner.add(i / per_row * row_len + i % per_row * F::LANES));
                }
                layers::<F, INVERSE, LAYERS>(field, &mut v, &factors);
                for (i, x) in v.into_iter().enumerate() {
                    field.store(corner.add(i / per_row * row_len + i % per_row * F::LANES), x);
                }
            }
        }
    }
}

/// The three layers of each node of 64 points. Its roots serve only a step or two, so their quotients come from a table
/// and they are read where they are used.
#[inline(always)]
fn short_pass<F: Field, const INVERSE: bool>(field: F, block: &mut [f64], roots: &Subtree, first: usize) {
    let (nodes, all, quotients) = (block.len() / 64, roots.all.as_ptr(), roots.quotients.as_ptr());
    assert!(4 * (first + nodes) <= roots.all.len().min(roots.quotients.len()));
    for node in 0..nodes {
        for step in 0..8 / F::LANES {
            // SAFETY: the assertion covers the deepest root of the last node, and each vector lies within the node.
            unsafe {
                let corner = block.as_mut_ptr().add(64 * node + step * F::LANES);
                let (mut v, mut factors) = ([field.splat(0.0); 8], [field.constant(0.0); 8]);
                for (j, factor) in factors.iter_mut().enumerate().skip(1) {
                    let at = ((first + node) << j.ilog2()) + j - (1 << j.ilog2());
                    *factor = field.known_constant(all.add(at).read(), quotients.add(at).read());
                }
                for (i, x) in v.iter_mut().enumerate() {
                    *x = field.load(corner.add(8 * i));
                }
                layers::<F, INVERSE, 3>(field, &mut v, &factors);
                for (i, x) in v.into_iter().enumerate() {
                    field.store(corner.add(8 * i), x);
                }
            }
        }
    }
}

/// The two layers within nodes of eight points, a node in each lane. Between them, the points stay transposed.
#[inline(always)]
fn last_pass<F: Field, const INVERSE: bool>(field: F, block: &mut [f64], roots: &[f64], [even, odd]: [&[f64]; 2]) {
    let children = even.chunks_exact(F::LANES).zip(odd.chunks_exact(F::LANES));
    for ((nodes, roots), (even, odd)) in
        block.chunks_exact_mut(8 * F::LANES).zip(roots.chunks_exact(F::LANES)).zip(children)
    {
        let mut factors = [field.factor(field.read(roots, 0)); 8];
        factors[2] = field.factor(field.read(even, 0));
        factors[3] = field.factor(field.read(odd, 0));
        if INVERSE {
            let mut v = field.read_many(nodes);
            layers::<F, INVERSE, 2>(field, &mut v, &factors);
            field.write_columns(nodes, v);
        } else {
            let mut v = field.read_columns(nodes);
            layers::<F, INVERSE, 2>(field, &mut v, &factors);
            field.write_many(nodes, v);
        }
    }
}

impl Leaves<'_> {
    /// `layers` layers of each node of `len` points in `block`. The first node has its root at `roots[first]`.
    pub fn pass(self, direction: Direction, block: &mut [f64], len: usize, layers: u32, roots: &[f64], first: usize) {
        let (nodes, row_len) = (block.len() >> len.ilog2(), len >> layers);
        let tile = Tile { start: block.as_mut_ptr(), nodes, row_len, columns: row_len, roots, first };
        // SAFETY: the nodes lie within `block`.
        unsafe { self.run_tile(direction, layers, tile) }
    }

    /// `layers` layers of one node, whose root is `roots[1]`, with its columns shared between threads.
    pub fn shared_pass(self, direction: Direction, node: &mut [f64], layers: u32, roots: &[f64], workers: Workers) {
        if workers.task_len(node.len()) == node.len() {
            return self.pass(direction, node, node.len(), layers, roots, 1);
        }
        let (row_len, per_task) =
            (node.len() >> layers, (workers.task_len(node.len()) >> layers).next_multiple_of(UNIT));
        let node = Disjoint::new(node);
        workers.cx.for_each(row_len.div_ceil(per_task), |task| {
            let (skipped, columns) = (task * per_task, per_task.min(row_len - task * per_task));
            // SAFETY: the columns lie within the node's rows, and those of different tasks do not meet.
            unsafe {
                let tile = Tile { start: node.as_mut_ptr().add(skipped), nodes: 1, row_len, columns, roots, first: 1 };
                self.run_tile(direction, layers, tile);
            }
        });
    }

    /// # Safety
    /// The tile's points must be writable, and touched by nothing else.
    unsafe fn run_tile(self, direction: Direction, layers: u32, tile: Tile) {
        // SAFETY: the caller vouches for the tile.
        unsafe {
            match (direction, layers) {
                (Direction::Forward, 1) => in_field!(self, |field| pass::<_, false, 1>(field, tile)),
                (Direction::Forward, 2) => in_field!(self, |field| pass::<_, false, 2>(field, tile)),
                (Direction::Forward, 3) => in_field!(self, |field| pass::<_, false, 3>(field, tile)),
                (Direction::Inverse, 1) => in_field!(self, |field| pass::<_, true, 1>(field, tile)),
                (Direction::Inverse, 2) => in_field!(self, |field| pass::<_, true, 2>(field, tile)),
                (Direction::Inverse, 3) => in_field!(self, |field| pass::<_, true, 3>(field, tile)),
                _ => unreachable!("a pass has one to three layers"),
            }
        }
    }

    /// The last five layers of a block.
    pub fn last_passes(self, direction: Direction, block: &mut [f64], roots: &Subtree) {
        let first = roots.top * (block.len() / UNIT);
        let (lowest, children) = (&roots.all[8 * first..], roots.children);
        if direction == Direction::Forward {
            in_field!(self, |field| short_pass::<_, false>(field, block, roots, first));
            in_field!(self, |field| last_pass::<_, false>(field, block, lowest, children));
        } else {
            in_field!(self, |field| last_pass::<_, true>(field, block, lowest, children));
            in_field!(self, |field| short_pass::<_, true>(field, block, roots, first));
        }
    }
}
