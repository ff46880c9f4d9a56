//! Loops over butterflies. Children lie in the order of their bits reversed, as two steps of radix 2 would leave them.

use std::slice::from_raw_parts_mut;

use sunder_simd::{Arch, Simd, Vector, dispatch, with_token};

use crate::{
    columns::Columns,
    fft::{
        complex::{Complex, butterfly},
        grid::Arrays,
        roots::{Node, PART, Roots},
    },
};

/// Neighbouring nodes, each in as many parts as the radix. A part is some runs of points, each a whole number of vectors.
#[derive(Clone, Copy)]
pub(in crate::fft) struct Tile {
    pub start: Arrays,
    pub nodes: usize,
    /// From one part to the next.
    pub part: usize,
    pub runs: usize,
    /// From one run to the next.
    pub pitch: usize,
    /// The points in a run: a power of two.
    pub width: usize,
}

impl Tile {
    /// The same nodes, whose parts have `part` points, in `count` arrays.
    #[inline]
    pub fn across(start: Arrays, count: usize, nodes: usize, part: usize) -> Self {
        Self { start, nodes, part, runs: count, pitch: 2 * start.plane, width: part }
    }
}

/// The points of the nodes that lie in the lanes of the last steps.
#[inline]
pub(in crate::fft) fn last_node(arch: Arch) -> usize {
    fn of<S: Simd>(_: S) -> usize {
        S::F64::LANES.max(4)
    }
    with_token!(arch, |simd| of(simd))
}

impl Roots {
    /// Panics unless the table has `nodes` nodes.
    #[inline(always)]
    fn check(&self, nodes: usize) {
        assert!(5 * PART + nodes <= self.table.len());
    }

    /// The powers of the root of `node` in all lanes, or of those from there on in one lane `EACH`.
    ///
    /// # Safety
    /// The table has been checked for these nodes.
    #[inline(always)]
    unsafe fn get<S: Simd, const EACH: bool>(&self, simd: S, node: usize) -> [Complex<S::F64>; 3] {
        let mut powers = [Complex::splat(simd, [0.0; 2]); 3];
        for (i, power) in powers.iter_mut().enumerate() {
            // SAFETY: the caller vouches for the nodes.
            *power = unsafe {
                let (re, im) = (self.table.as_ptr().add(2 * i * PART), self.table.as_ptr().add((2 * i + 1) * PART));
                match EACH {
                    true => Complex { re: S::F64::load(simd, re.add(node)), im: S::F64::load(simd, im.add(node)) },
                    false => Complex::splat(simd, [re.add(node).read(), im.add(node).read()]),
                }
            };
        }
        if let Some(factors) = &self.factors {
            for (power, &factor) in powers.iter_mut().zip(factors) {
                *power = power.times::<false>(Complex::splat(simd, factor));
            }
        }
        powers
    }
}

/// One butterfly, given the powers of the fourth root.
#[inline(always)]
fn split<S: Simd, const RADIX: usize, const INVERSE: bool>(
    simd: S,
    x: &mut [Complex<S::F64>; RADIX],
    powers: &[Complex<S::F64>; 3],
) {
    if RADIX == 4 && INVERSE {
        x.swap(1, 2);
    }
    butterfly::<_, RADIX, INVERSE>(simd, x, &powers[usize::from(RADIX == 2)..]);
    if RADIX == 4 && !INVERSE {
        x.swap(1, 2);
    }
}

/// # Safety
/// As for [`step`].
#[inline(always)]
unsafe fn steps<S: Simd, const RADIX: usize, const INVERSE: bool>(simd: S, tile: &Tile, roots: &Roots) {
    let (Tile { start, nodes, part, runs, pitch, width }, lanes) = (*tile, S::F64::LANES);
    let (mut parts, jump) = ([start; RADIX], pitch - width + lanes);
    for (j, start) in parts.iter_mut().enumerate() {
        *start = start.at(0, j * part);
    }
    roots.check(nodes);
    for node in 0..nodes {
        // SAFETY: the table was checked.
        let (powers, mut at) = (unsafe { roots.get::<S, false>(simd, node) }, node * RADIX * part);
        // One loop with one index serves all runs, however short they are.
        let mut left = runs * width;
        while left > 0 {
            let mut x = [powers[0]; RADIX];
            // SAFETY: `at` is within a run of this node.
            unsafe {
                for (x, part) in x.iter_mut().zip(parts) {
                    *x = part.load(simd, at);
                }
                split::<S, RADIX, INVERSE>(simd, &mut x, &powers);
                for (x, part) in x.into_iter().zip(parts) {
                    part.store(at, x);
                }
            }
            left -= lanes;
            at += std::hint::select_unpredictable(left & (width - 1) == 0, jump, lanes);
        }
    }
}

/// Takes the step of radix 2 to 5 on the nodes of `tile`, from `first` on, or undoes it.
///
/// # Safety
/// The tile's points must be writable, and touched by nothing else.
pub(in crate::fft) unsafe fn step<const INVERSE: bool>(arch: Arch, radix: usize, tile: Tile, first: Node) {
    let (tile, roots) = (&tile, &first.roots());
    // SAFETY: the caller vouches for the tile.
    unsafe {
        match radix {
            4 => dispatch!(arch, |simd| steps::<_, 4, INVERSE>(simd, tile, roots)),
            2 => dispatch!(arch, |simd| steps::<_, 2, INVERSE>(simd, tile, roots)),
            3 => dispatch!(arch, |simd| steps::<_, 3, INVERSE>(simd, tile, roots)),
            5 => dispatch!(arch, |simd| steps::<_, 5, INVERSE>(simd, tile, roots)),
            _ => unreachable!("no step has this radix"),
        }
    }
}

/// The steps within nodes of `N` points, a node in each lane. Between a step and its inverse, they stay transposed.
///
/// # Safety
/// As for [`last_steps`].
#[inline(always)]
unsafe fn in_lanes<S: Columns, const N: usize, const INVERSE: bool>(
    simd: S,
    (start, count): (Arrays, usize),
    nodes: usize,
    [own, children]: &[Roots; 2],
) {
    let lanes = S::F64::LANES;
    own.check(nodes);
    children.check(nodes * N / 4);
    for group in 0..nodes / lanes {
        // SAFETY: the table was checked.
        let powers = unsafe { own.get::<S, true>(simd, group * lanes) };
        let mut below = [powers; 2];
        if N == 8 {
            for (i, powers) in below.iter_mut().enumerate() {
                // SAFETY: the table was checked.
                *powers = unsafe { children.get::<S, true>(simd, (2 * group + i) * lanes) };
            }
            let [even, odd] = &mut below;
            for (even, odd) in even.iter_mut().zip(odd) {
                ((even.re, odd.re), (even.im, odd.im)) = (even.re.deinterleave(odd.re), even.im.deinterleave(odd.im));
            }
        }
        for array in 0..count {
            let (at, mut x) = (start.at(array, group * N * lanes), [powers[0]; N]);
            // SAFETY: these are the points of the group's nodes.
            let (re, im) = unsafe {
                (from_raw_parts_mut(at.start, N * lanes), from_raw_parts_mut(at.start.add(at.plane), N * lanes))
            };
            if INVERSE {
                for (j, x) in x.iter_mut().enumerate() {
                    x.re = S::F64::from_slice(simd, &re[j * lanes..]);
                    x.im = S::F64::from_slice(simd, &im[j * lanes..]);
                }
            } else {
                let (re, im) = (simd.read_columns::<N>(re), simd.read_columns::<N>(im));
                for j in 0..N {
                    x[j] = Complex { re: re[j], im: im[j] };
                }
                halve::<S, N, INVERSE>(simd, &mut x, &powers);
            }
            for (four, powers) in x.as_chunks_mut::<4>().0.iter_mut().zip(&below) {
                split::<S, 4, INVERSE>(simd, four, powers);
            }
            if INVERSE {
                halve::<S, N, INVERSE>(simd, &mut x, &powers);
                let mut columns = [[x[0].re; N]; 2];
                for (j, x) in x.into_iter().enumerate() {
                    (columns[0][j], columns[1][j]) = (x.re, x.im);
                }
                simd.write_columns(re, columns[0]);
                simd.write_columns(im, columns[1]);
            } else {
                for (j, x) in x.into_iter().enumerate() {
                    x.re.write_to(&mut re[j * lanes..]);
                    x.im.write_to(&mut im[j * lanes..]);
                }
            }
        }
    }
}

/// The step of radix 2 that nodes of eight points need.
#[inline(always)]
fn halve<S: Simd, const N: usize, const INVERSE: bool>(
    simd: S,
    x: &mut [Complex<S::F64>; N],
    powers: &[Complex<S::F64>; 3],
) {
    for j in 4..N {
        let mut pair = [x[j - 4], x[j]];
        split::<S, 2, INVERSE>(simd, &mut pair, powers);
        [x[j - 4], x[j]] = pair;
    }
}

/// Takes the steps within `nodes` nodes of [`last_node`] points, from `first` on, in `count` arrays; or undoes them.
///
/// # Safety
/// These points must be writable, and touched by nothing else.
pub(in crate::fft) unsafe fn last_steps<const INVERSE: bool>(
    arch: Arch,
    start: Arrays,
    count: usize,
    first: Node,
    nodes: usize,
) {
    /// # Safety
    /// As above.
    #[inline(always)]
    unsafe fn of<S: Columns, const INVERSE: bool>(simd: S, arrays: (Arrays, usize), nodes: usize, roots: &[Roots; 2]) {
        // SAFETY: the caller vouches for the points.
        unsafe {
            if const { S::F64::LANES == 8 } {
                in_lanes::<S, 8, INVERSE>(simd, arrays, nodes, roots);
            } else {
                in_lanes::<S, 4, INVERSE>(simd, arrays, nodes, roots);
            }
        }
    }
    let own = first.roots();
    let roots = &[own, if last_node(arch) == 8 { first.below(1, 0).roots() } else { own }];
    // SAFETY: the caller vouches for the points.
    dispatch!(arch, |simd| unsafe { of::<_, INVERSE>(simd, (start, count), nodes, roots) });
}
