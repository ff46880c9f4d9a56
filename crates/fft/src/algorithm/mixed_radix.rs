//! Mixed-radix decimation in frequency, for lengths that fit the cache.
//!
//! With n = rm, the first pass has neighbouring butterflies in its lanes and transposes its outputs. That leaves r
//! transforms of length m as the columns of a matrix, whose result, read row by row, is in natural order. The caller's
//! memory is read once and written once, in a few sequential streams, so its alignment matters little.

use num_complex::Complex;
use sunder_core::Result;

use super::{
    buffered::Buffered,
    columns::{Columns, Sweep},
};
use crate::{
    Direction, Float,
    leaf::{FirstPass, LeafSet, Strip, is_wide_enough},
    planner::Planner,
    roots::Roots,
    table::Table,
};

pub struct MixedRadix<T: 'static> {
    radix: usize,
    span: usize,
    /// By direction.
    twiddles: [Table<T>; 2],
    columns: Columns<T>,
}

impl<T: Float> MixedRadix<T> {
    pub fn new(planner: &mut Planner<T>, leaves: LeafSet<T>, radices: &[usize]) -> Result<Self> {
        let (radix, span, width) = (radices[0], radices[1..].iter().product::<usize>(), leaves.traits().width);
        assert!(is_wide_enough(radix, width) && span >= width);
        let roots = Roots::new(radix * span);
        let mut forward = planner.zeroed(span.next_multiple_of(width) * (radix - 1))?;
        for (group, factors) in forward.chunks_exact_mut((radix - 1) * width).enumerate() {
            for (register, k) in factors.chunks_exact_mut(width).zip(1..) {
                let butterflies = (group * width).min(span - width)..;
                register.iter_mut().zip(butterflies).for_each(|(factor, p)| *factor = roots.twiddle(p * k));
            }
        }
        let twiddles = planner.with_conjugates(forward)?;
        Ok(Self { radix, span, twiddles, columns: Columns::new(planner, leaves, &radices[1..], radix)? })
    }
}

impl<T: Float> Buffered<T> for MixedRadix<T> {
    fn lens(&self) -> (usize, usize) {
        (self.radix * self.span, self.columns.buffer_len)
    }

    #[inline]
    unsafe fn transform(
        &self,
        [to, from]: [*mut Complex<T>; 2],
        buffer: *mut Complex<T>,
        direction: Direction,
        scale: T,
    ) {
        let &Self { radix, span, ref columns, .. } = self;
        let (rows, twiddles) = (columns.rows.as_ptr(), self.twiddles[direction as usize].start());
        let sink = Some(Strip { start: to, stride: radix, width: radix, ahead: 0 });
        // SAFETY: the caller vouches for the memory, and `new` made the tables for these radices. The first
        // pass fills every register of the buffer that the others read.
        unsafe {
            columns.leaves.first_pass(&FirstPass { radix, span, from, buffer, rows, twiddles, direction });
            columns.run(buffer, &Sweep { width: radix, source: None, sink, direction, scale });
        }
    }
}
