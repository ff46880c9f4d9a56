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
    #[inline(always)]
    fn split(self, x: S::Words, y: S::Words, w: Twiddle<S>) -> (S::Words, S::Words) {
        let (x, wy) = (self.shrink(x), if let Some(w) = w { self.mul(y, w) } else { self.shrink(y) });
        (self.add(x, wy), self.sub(x, wy))
    }

    #[inline(always)]
    fn merge(self, u: S::Words, v: S::Words, mirrored: Twiddle<S>) -> (S::Words, S::Words) {
        let y = if let Some(w) = mirrored { self.mul(self.sub(v, u), w) } else { self.shrink(self.sub(u, v)) };
        (self.shrink(self.add(u, v)), y)
    }

    #[inline(always)]
    fn two_by<const DOWN: bool>(self, [low, high]: [&mut [S::Words]; 2], w: Twiddle<S>) {
        for (x, y) in low.iter_mut().zip(high) {
            (*x, *y) = if DOWN { self.split(*x, *y, w) } else { self.merge(*x, *y, w) };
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
                let ((e, g), (f, h)) = (self.split(*a, *c, outer), self.split(*b, *d, outer));
                ((*a, *b), (*c, *d)) = (self.split(e, f, left), self.split(g, h, right));
            } else {
                let ((e, f), (g, h)) = (self.merge(*a, *b, left), self.merge(*c, *d, right));
                ((*a, *c), (*b, *d)) = (self.merge(e, g, outer), self.merge(f, h, outer));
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
    rows: [&mut [u32]; 4],
    block: usize,
) {
    Field::new(simd, twiddles).four::<DOWN>(rows.map(cast_slice_mut), block);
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
