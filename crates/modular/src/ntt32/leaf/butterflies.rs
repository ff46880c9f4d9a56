//! Layers of butterflies. A block has one twiddle, and those of block 0 that are 1 cost no product.

use bytemuck::cast_slice_mut;

use super::{Factor, Field, Lanes, Twiddles};

/// One layer on the two halves of a block, whose twiddle is w.
#[derive(Clone, Copy)]
pub(in crate::ntt32) enum Step {
    /// (x, y) to (x + wy, x - wy).
    Split,
    /// (u, v) to (u + v, (u - v) / w): twice the inverse of `Split`.
    Merge,
    /// (u, 2y) to (2x, v).
    Exchange,
    /// (2x, 2y) to (u, 2y).
    Fold,
    /// (u, 2y) to (2x, 2y).
    Unfold,
}

/// The block whose twiddle is -1/w of a `block` other than 0: its octave read backwards.
#[inline(always)]
fn mirror(block: usize) -> usize {
    block ^ ((1 << block.ilog2()) - 1)
}

/// `None` stands for the twiddle 1.
type Twiddle<S> = Option<Factor<<S as Lanes>::Words>>;

impl<S: Lanes> Field<'_, S> {
    /// `N` butterflies, a stage at a time so that their products overlap.
    #[inline(always)]
    fn butterflies<const DOWN: bool, const N: usize>(
        self,
        mut pairs: [[S::Words; 2]; N],
        twiddles: [Twiddle<S>; N],
    ) -> [[S::Words; 2]; N] {
        let (simd, mut estimates) = (self.simd, [self.p; N]);
        for (([x, y], w), estimate) in pairs.iter_mut().zip(twiddles).zip(&mut estimates) {
            if !DOWN {
                // A mirrored twiddle has the opposite sign.
                (*x, *y) = (self.add(*x, *y), if w.is_some() { self.sub(*y, *x) } else { self.sub(*x, *y) });
            }
            if let Some(w) = w {
                *estimate = simd.mul_high(*y, w.quotient);
            }
        }
        for ([x, y], w) in pairs.iter_mut().zip(twiddles) {
            *y = if let Some(w) = w { simd.mul_low(*y, w.value) } else { self.shrink(*y) };
            *x = self.shrink(*x);
        }
        for estimate in &mut estimates {
            *estimate = simd.mul_low(*estimate, self.p);
        }
        for (([x, y], w), multiple) in pairs.iter_mut().zip(twiddles).zip(estimates) {
            if w.is_some() {
                *y = simd.sub(*y, multiple);
            }
            if DOWN {
                (*x, *y) = (self.add(*x, *y), self.sub(*x, *y));
            }
        }
        pairs
    }

    #[inline(always)]
    fn two_by<const DOWN: bool>(self, [low, high]: [&mut [S::Words]; 2], w: Twiddle<S>) {
        for (x, y) in low.iter_mut().zip(high) {
            [[*x, *y]] = self.butterflies::<DOWN, 1>([[*x, *y]], [w]);
        }
    }

    #[inline(always)]
    fn two<const DOWN: bool>(self, halves: [&mut [S::Words]; 2], block: usize) {
        match block {
            0 => self.two_by::<DOWN>(halves, None),
            _ => self.two_by::<DOWN>(halves, Some(self.twiddle(if DOWN { block } else { mirror(block) }))),
        }
    }

    #[inline(always)]
    fn four_by<const DOWN: bool>(self, [a, b, c, d]: [&mut [S::Words]; 4], [outer, left, right]: [Twiddle<S>; 3]) {
        for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
            if DOWN {
                let [[e, g], [f, h]] = self.butterflies::<DOWN, 2>([[*a, *c], [*b, *d]], [outer; 2]);
                [[*a, *b], [*c, *d]] = self.butterflies::<DOWN, 2>([[e, f], [g, h]], [left, right]);
            } else {
                let [[e, f], [g, h]] = self.butterflies::<DOWN, 2>([[*a, *b], [*c, *d]], [left, right]);
                [[*a, *c], [*b, *d]] = self.butterflies::<DOWN, 2>([[e, g], [f, h]], [outer; 2]);
            }
        }
    }

    #[inline(always)]
    fn four<const DOWN: bool>(self, quarters: [&mut [S::Words]; 4], block: usize) {
        if block == 0 {
            return self.four_by::<DOWN>(quarters, [None, None, Some(self.twiddle(1))]);
        }
        let outer = if DOWN { block } else { mirror(block) };
        let (odd, even) = (Some(self.twiddle(2 * outer + 1)), Some(self.twiddle(2 * outer)));
        let (left, right) = if DOWN { (even, odd) } else { (odd, even) };
        self.four_by::<DOWN>(quarters, [Some(self.twiddle(outer)), left, right]);
    }

    /// Two layers on each run of `size` registers in `data`, the first of which is `first_block`.
    #[inline(always)]
    fn layers<const DOWN: bool>(self, mut data: &mut [S::Words], size: usize, first_block: usize) {
        let mut block = first_block;
        while let Some((run, rest)) = data.split_at_mut_checked(size) {
            self.four::<DOWN>(quarters(run), block);
            (data, block) = (rest, block + 1);
        }
    }
}

#[inline(always)]
pub(in crate::ntt32) fn halves<T>(data: &mut [T]) -> [&mut [T]; 2] {
    data.split_at_mut(data.len() / 2).into()
}

#[inline(always)]
pub(in crate::ntt32) fn quarters<T>(data: &mut [T]) -> [&mut [T]; 4] {
    let quarter = data.len() / 4;
    let (a, rest) = data.split_at_mut(quarter);
    let (b, rest) = rest.split_at_mut(quarter);
    let (c, rest) = rest.split_at_mut(quarter);
    [a, b, c, &mut rest[..quarter]]
}

/// One `step` on matching parts of the halves of `block`.
#[inline(always)]
pub(in crate::ntt32) fn step<S: Lanes>(simd: S, twiddles: &Twiddles, step: Step, rows: [&mut [u32]; 2], block: usize) {
    let field = Field::new(simd, twiddles);
    let [low, high]: [&mut [S::Words]; 2] = rows.map(cast_slice_mut);
    let w = field.twiddle(block);
    match step {
        Step::Split => field.two::<true>([low, high], block),
        Step::Merge => field.two::<false>([low, high], block),
        Step::Exchange => {
            for (u, y) in low.iter_mut().zip(high) {
                let v = field.shrink(field.sub(*u, field.mul(*y, w)));
                (*u, *y) = (field.shrink(field.add(*u, v)), v);
            }
        }
        Step::Fold => {
            let half = simd.spread(twiddles.prime.factor(u64::from(twiddles.prime.value().div_ceil(2))));
            for (x, y) in low.iter_mut().zip(high) {
                *x = field.mul(field.add(*x, field.mul(*y, w)), half);
            }
        }
        Step::Unfold => {
            for (u, y) in low.iter_mut().zip(high) {
                *u = field.shrink(field.sub(field.shrink(field.add(*u, *u)), field.mul(*y, w)));
            }
        }
    }
}

/// Two layers, down or up, on matching parts of the quarters of `block`.
#[inline(always)]
pub(in crate::ntt32) fn double_step<S: Lanes, const DOWN: bool>(
    simd: S,
    twiddles: &Twiddles,
    [a, b, c, d]: [&mut [u32]; 4],
    block: usize,
) {
    let quarters = [cast_slice_mut(a), cast_slice_mut(b), cast_slice_mut(c), cast_slice_mut(d)];
    Field::new(simd, twiddles).four::<DOWN>(quarters, block);
}

/// Every layer from `block`, of at least four registers, down to single registers.
#[inline(always)]
pub(in crate::ntt32) fn descend<S: Lanes>(simd: S, twiddles: &Twiddles, data: &mut [u32], block: usize) {
    let (field, data) = (Field::new(simd, twiddles), cast_slice_mut::<_, S::Words>(data));
    let (mut size, mut first_block) = (data.len(), block);
    if size.ilog2() % 2 == 1 {
        field.two::<true>(halves(data), block);
        (size, first_block) = (size / 2, 2 * block);
    }
    while size > 4 {
        field.layers::<true>(data, size, first_block);
        (size, first_block) = (size / 4, 4 * first_block);
    }
    field.layers::<true>(data, 4, first_block);
}

/// Undoes [`descend`], but for a factor of the number of registers.
#[inline(always)]
pub(in crate::ntt32) fn ascend<S: Lanes>(simd: S, twiddles: &Twiddles, data: &mut [u32], block: usize) {
    let (field, data) = (Field::new(simd, twiddles), cast_slice_mut::<_, S::Words>(data));
    let (mut size, mut first_block) = (4, block * data.len() / 4);
    field.layers::<false>(data, 4, first_block);
    while 4 * size <= data.len() {
        (size, first_block) = (4 * size, first_block / 4);
        field.layers::<false>(data, size, first_block);
    }
    if size < data.len() {
        field.two::<false>(halves(data), block);
    }
}
