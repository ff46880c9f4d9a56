//! The steps within a node of four vectors, and the pointwise products between them and their inverses.
//!
//! The first step leaves a residue in each vector. Shuffles then give each lane a butterfly of its own: of radix 4 if
//! there are four lanes or more, and of radix 2 if there are two or eight.

use sunder_modular::fft::complex::{Complex, butterfly};
use sunder_simd::{Arch, Simd, Vector, dispatch};

use super::strided::Strided;
use crate::mul::fft::{
    Spectrum,
    roots::{Roots, Twiddles, per_node},
    transform::{Job, Points},
};

type Node<V> = [Complex<V>; 4];

/// Does the part of `job` that lies below the other layers, on whole nodes that begin at point `start`.
pub(in crate::mul::fft) fn finish(arch: Arch, [re, im]: Points, start: usize, roots: &Roots, job: Job) {
    let len = re.len();
    let read = |spectrum| Strided::reading(Spectrum::parts(spectrum), start - spectrum.start, len);
    let own = Strided::new([re, im], len);
    let nodes = Nodes { own, start, len, roots };
    if !matches!(job, Job::Sum { .. }) {
        dispatch!(arch, |simd| nodes.forward(simd));
    }
    let product = match job {
        Job::Forward => return,
        Job::Square => [own, own],
        Job::Times(factor) => [own, read(factor)],
        Job::Sum { terms: [factors], .. } => factors.map(read),
        Job::Sum { terms, subtracts } => {
            let products = [terms[0].map(read), terms[1].map(read)];
            return dispatch!(arch, |simd| nodes.inverse(simd, products, if subtracts { -1.0 } else { 1.0 }));
        }
    };
    dispatch!(arch, |simd| nodes.inverse(simd, [product], 1.0));
}

#[derive(Clone, Copy)]
struct Nodes<'a> {
    /// Writable, with `len` points.
    own: Strided<'a>,
    start: usize,
    len: usize,
    roots: &'a Roots,
}

impl<'a> Nodes<'a> {
    /// The first point of each node, with its roots.
    #[inline(always)]
    fn each(self, lanes: usize) -> impl Iterator<Item = (usize, (&'a Twiddles, &'a [f64]))> {
        let (first, count) = (self.start / (4 * lanes), self.len / (4 * lanes));
        let across = &self.roots.layers[self.roots.layers.len() - 1].nodes[first..][..count];
        let within = self.roots.in_lanes()[first * per_node(lanes)..].chunks_exact(per_node(lanes));
        across.iter().zip(within).enumerate().map(move |(i, roots)| (4 * lanes * i, roots))
    }

    #[inline(always)]
    fn forward<S: Simd>(self, simd: S) {
        let lanes = S::F64::LANES;
        for (at, (across, within)) in self.each(lanes) {
            // SAFETY: the node lies within `len`.
            let mut x = unsafe { self.own.load::<S::F64, 4>(simd, at, lanes) };
            butterfly::<_, 4, false>(simd, &mut x, &Complex::splat_each(simd, across));
            if lanes >= 4 {
                gather_quarters::<_, false>(&mut x);
                butterfly::<_, 4, false>(
                    simd,
                    &mut x,
                    &[root(simd, within, 0), root(simd, within, 1), root(simd, within, 2)],
                );
            }
            if lanes != 4 {
                halve::<_, false>(simd, &mut x, within);
            }
            // SAFETY: as above, and these points are writable.
            unsafe { self.own.store(at, lanes, x) };
        }
    }

    /// Starts from the first product plus `sign` times the others. Each factor has `len` points.
    #[inline(always)]
    fn inverse<S: Simd, const TERMS: usize>(self, simd: S, products: [[Strided; 2]; TERMS], sign: f64) {
        let (lanes, sign) = (S::F64::LANES, S::F64::splat(simd, sign));
        for (at, (across, within)) in self.each(lanes) {
            let mut x = [Complex { re: sign, im: sign }; 4];
            for (j, x) in x.iter_mut().enumerate() {
                for (term, [a, b]) in products.iter().enumerate() {
                    // SAFETY: the node lies within `len`.
                    let ([a], [b]) = unsafe { (a.load(simd, at + j * lanes, 0), b.load(simd, at + j * lanes, 0)) };
                    *x = if term == 0 { a.times::<false>(b) } else { x.plus_times(a.times::<false>(b), sign) };
                }
            }
            if lanes != 4 {
                halve::<_, true>(simd, &mut x, within);
            }
            if lanes >= 4 {
                butterfly::<_, 4, true>(
                    simd,
                    &mut x,
                    &[root(simd, within, 0), root(simd, within, 1), root(simd, within, 2)],
                );
                gather_quarters::<_, true>(&mut x);
            }
            butterfly::<_, 4, true>(simd, &mut x, &Complex::splat_each(simd, across));
            // SAFETY: as above, and these points are writable.
            unsafe { self.own.store(at, lanes, x) };
        }
    }
}

#[inline(always)]
fn root<V: Vector<Scalar = f64>>(simd: V::Token, roots: &[f64], index: usize) -> Complex<V> {
    let roots = &roots[2 * index * V::LANES..];
    Complex { re: V::from_slice(simd, roots), im: V::from_slice(simd, &roots[V::LANES..]) }
}

/// Interleaves the lanes of `x[i]` and `x[j]`, or undoes that.
#[inline(always)]
fn shuffle<V: Vector, const INVERSE: bool>(x: &mut [Complex<V>], i: usize, j: usize) {
    (x[i].re, x[j].re) = if INVERSE { x[i].re.deinterleave(x[j].re) } else { x[i].re.interleave(x[j].re) };
    (x[i].im, x[j].im) = if INVERSE { x[i].im.deinterleave(x[j].im) } else { x[i].im.interleave(x[j].im) };
}

/// Gives vector j quarter j of all four, with what was in vector k in the lanes that are k modulo 4; or undoes that.
#[inline(always)]
fn gather_quarters<V: Vector, const INVERSE: bool>(x: &mut Node<V>) {
    if V::LANES == 4 {
        let (mut re, mut im) = ([x[0].re, x[1].re, x[2].re, x[3].re], [x[0].im, x[1].im, x[2].im, x[3].im]);
        V::transpose(&mut re);
        V::transpose(&mut im);
        for j in 0..4 {
            x[j] = Complex { re: re[j], im: im[j] };
        }
    } else {
        for distance in if INVERSE { [1, 2] } else { [2, 1] } {
            shuffle::<V, INVERSE>(x, 0, distance);
            shuffle::<V, INVERSE>(x, 3 - distance, 3);
        }
    }
}

/// The step of radix 2 on vectors whose halves are the two coefficients of residues.
#[inline(always)]
fn halve<V: Vector<Scalar = f64>, const INVERSE: bool>(simd: V::Token, x: &mut Node<V>, roots: &[f64]) {
    let w = root::<V>(simd, roots, roots.len() / (2 * V::LANES) - 1);
    // The moduli of the last two vectors are opposite to those of the first two.
    for (turns, pair) in x.as_chunks_mut::<2>().0.iter_mut().enumerate() {
        if !INVERSE {
            shuffle::<V, false>(pair, 0, 1);
        }
        butterfly::<V, 2, INVERSE>(simd, pair, &[w.turned(turns)]);
        if INVERSE {
            shuffle::<V, true>(pair, 0, 1);
        }
    }
}
