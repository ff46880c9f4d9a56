//! Products of 32-bit and 64-bit words, modulo 2^32 and 2^64. Signed words have the same bits.

use bytemuck::Pod;
use num_traits::{WrappingAdd, WrappingMul, WrappingSub, Zero};
use sunder_core::{Context, Result, Scratch, cutoffs::matrix::STRASSEN_INTEGER};
use sunder_simd::{Simd, Vector, dispatch};

use super::fill;
use crate::{
    Algorithm,
    gemm::{
        blocking::Workspace,
        leaf::{Kernels, MAX_TILE_WIDTH, MAX_VECTORS, Wide, tiling},
        packed::{self, Factor, Strip},
        scalar::Entry,
    },
    recursion::{Algebra, Method, Operands, Sign, Update},
};

/// The rows that share each load of B. Only additions form a chain, so a few sums keep the multiplier busy.
const ROWS: usize = 2;

pub(super) trait Word: Pod + Zero + WrappingAdd + WrappingSub + WrappingMul + Send + Sync {
    /// The float of the same size, as which the words are packed.
    type Float: Entry;

    fn multiply(by_name: Option<Algorithm>, operands: Operands<'_, Self>, cx: &Context) -> Result<()>;
}

macro_rules! words {
    ($($word:ty: $float:ty),*) => {$(
        impl Word for $word {
            type Float = $float;

            fn multiply(by_name: Option<Algorithm>, operands: Operands<'_, Self>, cx: &Context) -> Result<()> {
                multiply(by_name, operands, cx)
            }
        }
    )*};
}

words!(u32: f32, u64: f64);

fn multiply<W: Word>(by_name: Option<Algorithm>, operands: Operands<'_, W>, cx: &Context) -> Result<()> {
    let sides = operands.sides();
    if sides.shortest() == 0 {
        fill(operands.c, W::zero());
        return Ok(());
    }
    let method = Method::choose(by_name, sides, cx.cutoff(&STRASSEN_INTEGER));
    let mut words = Words(Workspace::new(Kernels::<W::Float>::of(cx.arch()).tiling, method.leaf(sides), true, cx)?);
    method.run(&mut words, operands, &mut Scratch::try_new(method.scratch_len(sides, 0))?, cx);
    Ok(())
}

struct Words(Workspace);

impl<W: Word> Algebra<W> for Words {
    fn sum(&self, to: &mut [W], x: &[W], sign: Sign, y: &[W]) {
        sign.sum(to, x, y, W::wrapping_add, W::wrapping_sub);
    }

    fn accumulate(&self, to: &mut [W], sign: Sign, x: &[W]) {
        sign.accumulate(to, x, |to, x| *to = to.wrapping_add(x), |to, x| *to = to.wrapping_sub(x));
    }

    fn dot(&self, entry: &mut W, update: Update, pairs: &mut dyn Iterator<Item = (&W, &W)>) {
        let start = if update == Update::Add { *entry } else { W::zero() };
        *entry = pairs.fold(start, |sum, (a, b)| sum.wrapping_add(&a.wrapping_mul(b)));
    }

    fn classical(&mut self, operands: Operands<'_, W>, cx: &Context) {
        let Operands { c, a, b, update } = operands.with_row_major_output().bits::<W::Float>();
        let width = Kernels::<W::Float>::of(cx.arch()).tiling.cols;
        packed::for_each_strip(c, (Factor::new(a, None), Factor::new(b, None)), &mut self.0, cx, &|strip| {
            let overwrite = strip.first_pass && update == Update::Overwrite;
            strip
                .for_each_tile(width, |tile| dispatch!(cx.arch(), |simd| multiply_tile::<W, _>(simd, tile, overwrite)));
        });
    }
}

/// The words travel in vectors of floats, which keeps the compiler from vectorising along the steps instead.
#[inline(always)]
fn multiply_tile<W: Word, S: Simd>(simd: S, tile: &mut Strip<'_, W::Float>, overwrite: bool) {
    let (width, lanes) = (const { tiling::<W::Float, S>().cols }, <Wide<W::Float, S>>::LANES);
    let (a, b, c) = (tile.a.grid(), tile.b.as_ptr(), tile.c.grid().cast::<W>());
    assert!(tile.b.len() >= a.cols * width && c.cols <= width && a.rows == c.rows);
    for top in (0..c.rows).step_by(ROWS) {
        let mut sums = [[<Wide<W::Float, S>>::zero(simd); MAX_VECTORS]; ROWS];
        for step in 0..a.cols {
            for (row, sums) in sums.iter_mut().enumerate() {
                // SAFETY: a row past the last repeats it, so the position is inside `a`.
                let factor = unsafe { *a.at((top + row).min(c.rows - 1), step).cast::<W>() };
                for (at, sum) in sums[..width / lanes].iter_mut().enumerate() {
                    // SAFETY: the vector is inside `b`, by the assertion.
                    let b = unsafe { Vector::load(simd, b.add(step * width + at * lanes).cast()) };
                    *sum = add_multiple(simd, *sum, factor, b);
                }
            }
        }
        // The copy is what is indexed at run time, so that the sums can stay in registers.
        let mut copy = [[W::zero(); MAX_TILE_WIDTH / size_of::<u32>()]; ROWS];
        for (copy, sums) in copy.iter_mut().zip(&sums) {
            for (at, sum) in sums[..width / lanes].iter().enumerate() {
                sum.write_to(bytemuck::cast_slice_mut(&mut copy[at * lanes..]));
            }
        }
        for (row, sums) in (top..c.rows).zip(&copy) {
            for (col, sum) in sums[..c.cols].iter().enumerate() {
                // SAFETY: the position is inside the tile, which is borrowed exclusively.
                let entry = unsafe { &mut *c.at(row, col) };
                *entry = if overwrite { *sum } else { entry.wrapping_add(sum) };
            }
        }
    }
}

/// `sum + factor b`, on the bits of each lane. The compiler turns the loop into the instruction set's multiplication.
#[inline(always)]
fn add_multiple<W: Word, V: Vector>(simd: V::Token, sum: V, factor: W, b: V) -> V {
    let (mut sum, b) = (sum.to_array(), b.to_array());
    for lane in 0..V::LANES {
        let [old, b]: [W; 2] = [bytemuck::cast(sum[lane]), bytemuck::cast(b[lane])];
        sum[lane] = bytemuck::cast(old.wrapping_add(&factor.wrapping_mul(&b)));
    }
    V::from_slice(simd, &sum)
}
