//! Cooley and Tukey's decimation in time, for lengths that fit the cache and are a multiple of a register's lanes.
//!
//! With n = rm, the transforms of the r subsequences x(j + rq) are multiplied by twiddle factors and joined by
//! butterflies of radix r. So T(n) = r T(n/r) + Θ(n) = Θ(n log n). The opening pass does all the shortest transforms
//! and puts them in the order of their reversed digits; the others work in place, with real and imaginary parts apart.

use num_complex::Complex;
use sunder_core::{Result, cutoffs::fft::BLOCK};

use super::{buffered::Buffered, columns::offsets};
use crate::{
    Direction, Float,
    leaf::{LeafSet, Opening, PlanarPass, Rows, value_in_lane},
    planner::Planner,
    roots::Roots,
    table::Table,
};

pub struct Stage<T> {
    pub radix: usize,
    /// The length of the transforms that it joins.
    pub span: usize,
    pub twiddles: Table<T>,
}

impl<T: Float> Stage<T> {
    /// A stage with the twiddle factors of its first `butterflies`.
    pub fn new(planner: &mut Planner<T>, [radix, span]: [usize; 2], butterflies: usize, width: usize) -> Result<Self> {
        let (roots, lanes) = (Roots::new(radix * span), 2 * width);
        let values: Vec<_> = (0..lanes).map(|lane| value_in_lane::<T>(lane, width)).collect();
        let mut twiddles = planner.zeroed((radix - 1) * butterflies)?;
        let parts = bytemuck::cast_slice_mut::<_, T>(&mut twiddles);
        for (index, of_legs) in parts.chunks_exact_mut((radix - 1) * 2 * lanes).enumerate() {
            for (block, j) in of_legs.chunks_exact_mut(2 * lanes).zip(1..) {
                for (lane, value) in values.iter().enumerate() {
                    Complex { re: block[lane], im: block[lanes + lane] } = roots.twiddle(j * (index * lanes + value));
                }
            }
        }
        Ok(Self { radix, span, twiddles })
    }

    /// All its butterflies on the `len` values at `buffer`.
    #[inline]
    fn pass(&self, buffer: *mut Complex<T>, len: usize, output: Output<T>) -> PlanarPass<T> {
        let Self { radix, span, .. } = *self;
        let [from, to] = [buffer, output.map_or(buffer, |output| output.0)].map(|start| Rows { start, step: span });
        let (twiddles, direction) = (self.twiddles.start(), output.map(|output| output.1));
        PlanarPass { radix, run: span, len, from, to, twiddles, direction }
    }
}

/// Where the last pass writes.
pub type Output<T> = Option<(*mut Complex<T>, Direction)>;

pub struct Planar<T: 'static> {
    pub leaves: LeafSet<T>,
    pub len: usize,
    pub opening: usize,
    /// Where each butterfly of the opening goes.
    pub rows: Vec<usize>,
    pub stages: Vec<Stage<T>>,
    /// The longest transform that runs breadth first, in the first-level cache.
    cached: usize,
    /// The bytes of a register.
    alignment: usize,
}

impl<T: Float> Planar<T> {
    pub fn new(planner: &mut Planner<T>, leaves: LeafSet<T>, radices: &[usize]) -> Result<Self> {
        let (opening, width, mut stages) = (radices[0], leaves.traits().width, Vec::new());
        assert!(leaves.traits().opens(opening));
        let len = radices.iter().product();
        let mut span = len;
        // The longest table comes first, so that a length which cannot be planned is refused before any work.
        for &radix in radices[1..].iter().rev() {
            span /= radix;
            stages.insert(0, Stage::new(planner, [radix, span], span, width)?);
        }
        let rows = offsets(planner, len / opening, stages.iter().rev().map(|stage| (stage.radix, stage.span)))?;
        // A transform's twiddle factors take as much room as it does.
        let cached = planner.cx.cutoff(&BLOCK) / size_of::<Complex<T>>() / 2;
        Ok(Self { leaves, len, opening, rows, stages, cached, alignment: width * size_of::<Complex<T>>() })
    }

    /// Finishes the transform at `buffer` that the last of `stages` makes.
    ///
    /// # Safety
    /// The opening has filled that transform's part of the buffer, and `output` is as long.
    #[inline(always)]
    pub unsafe fn join(&self, stages: &[Stage<T>], buffer: *mut Complex<T>, output: Output<T>) {
        let Some((last, earlier)) = stages.split_last() else { return };
        let len = last.radix * last.span;
        // SAFETY: the transforms of each stage make up the caller's, and `new` made their tables.
        unsafe {
            if len <= self.cached {
                earlier.iter().for_each(|stage| self.leaves.planar_pass(&stage.pass(buffer, len, None)));
            } else {
                self.join_each(earlier, buffer, last);
            }
            self.leaves.planar_pass(&last.pass(buffer, len, output));
        }
    }

    /// Finishes, one by one, the transforms that `next` joins.
    ///
    /// # Safety
    /// As for [`Planar::join`] with `next` after the `stages`.
    #[inline(never)]
    unsafe fn join_each(&self, stages: &[Stage<T>], buffer: *mut Complex<T>, next: &Stage<T>) {
        // SAFETY: these transforms make up the caller's.
        (0..next.radix).for_each(|j| unsafe { self.join(stages, buffer.add(j * next.span), None) });
    }
}

impl<T: Float> Buffered<T> for Planar<T> {
    fn lens(&self) -> (usize, usize) {
        (self.len, self.len)
    }

    #[inline]
    unsafe fn transform(
        &self,
        [to, from]: [*mut Complex<T>; 2],
        spare: *mut Complex<T>,
        direction: Direction,
        scale: T,
    ) {
        // Working in the output saves room in the caches.
        let buffer = if to != from && to.addr() & (self.alignment - 1) == 0 { to } else { spare };
        let (radix, rows) = (self.opening, &self.rows[..]);
        // SAFETY: the caller vouches for the memory, the input lies elsewhere than the buffer, and the rows cover that.
        unsafe {
            self.leaves.open(&Opening { radix, step: rows.len(), from, buffer, rows, direction, scale });
            self.join(&self.stages, buffer, Some((to, direction)));
        }
    }
}
