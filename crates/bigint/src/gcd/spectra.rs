//! A matrix in the transform domain. Each number is transformed once, and each sum of two products comes back once:
//! a half-gcd's 16 products of a level take 24 transforms instead of 48, none of them longer than two entries.

use sunder_core::{Context, Result, Scratch, cutoffs::bigint::TREE_THREADS};

use super::{Sign, matrix::Row};
use crate::{
    arith::{add_assign, sub_1},
    mul::plan::{Plan, Spectrum},
};

/// The transforms of the four entries of a matrix.
pub(super) struct Spectra {
    plan: Plan,
    rows: [[Spectrum; 2]; 2],
    /// The most limbs of an entry.
    len: usize,
    /// The most limbs of the other factor of a product.
    piece: usize,
    parallel: bool,
}

/// The results of two tasks, or the first error.
fn both<R: Send>(
    parallel: bool,
    cx: &Context,
    first: impl FnOnce() -> Result<R> + Send,
    second: impl FnOnce() -> Result<R> + Send,
) -> Result<[R; 2]> {
    let (first, second) = cx.join_if(parallel, first, second);
    Ok([first?, second?])
}

fn transform_two(plan: Plan, [u, v]: [&[u64]; 2], parallel: bool, cx: &Context) -> Result<[Spectrum; 2]> {
    both(parallel, cx, || plan.transform(u, cx), || plan.transform(v, cx))
}

impl Spectra {
    pub(super) fn new(rows: [[&[u64]; 2]; 2], len: usize, piece: usize, cx: &Context) -> Result<Self> {
        let (plan, parallel) = (Plan::product(len, piece, 2, cx)?, len + piece >= cx.cutoff(&TREE_THREADS));
        let row = |i: usize| transform_two(plan, rows[i], parallel, cx);
        Ok(Self { plan, rows: both(parallel, cx, || row(0), || row(1))?, len, piece, parallel })
    }

    /// Sets `first` and `second` to u m00 ± v m10 and v m11 ± u m01, in two's complement.
    fn combine(
        &self,
        [first, second]: [&mut [u64]; 2],
        [u, v]: &[Spectrum; 2],
        sign: Sign,
        cx: &Context,
    ) -> Result<()> {
        let [[m00, m01], [m10, m11]] = &self.rows;
        let first = || self.plan.dot(first, [[u, m00], [v, m10]], sign == Sign::Minus, cx);
        let second = || self.plan.dot(second, [[v, m11], [u, m01]], sign == Sign::Minus, cx);
        both(self.parallel, cx, first, second).map(drop)
    }

    /// As [`super::matrix::Matrix::mix`], a piece at a time from the top, so that no sum reaches a piece still to come.
    pub(super) fn mix(&self, u: &mut [u64], v: &mut [u64], len: usize, sign: Sign, cx: &Context) -> Result<()> {
        let sum_len = self.len + self.piece + 1;
        let mut sums = Scratch::try_new(2 * sum_len)?;
        let (first, second) = sums.split_at_mut(sum_len);
        for start in (0..len).step_by(self.piece).rev() {
            let (u, v, piece) = (&mut u[start..], &mut v[start..], self.piece.min(len - start));
            let pieces = transform_two(self.plan, [&u[..piece], &v[..piece]], self.parallel, cx)?;
            let reach = sum_len.min(u.len());
            self.combine([&mut first[..reach], &mut second[..reach]], &pieces, sign, cx)?;
            for (target, sum) in [(u, &first[..reach]), (v, &second[..reach])] {
                target[..piece].fill(0);
                add_assign(target, sum);
                sub_1(&mut target[reach..], sum[reach - 1] >> 63);
            }
        }
        Ok(())
    }

    /// Sets `rows`, which these are the transforms of, to their product with `right`, at most `growth` limbs longer.
    pub(super) fn times(&self, right: &Self, rows: &mut [Row; 2], growth: usize, cx: &Context) -> Result<()> {
        let update =
            |row: &mut Row, i: usize| row.grow(growth, |u, v| right.combine([u, v], &self.rows[i], Sign::Plus, cx));
        let [top, bottom] = rows;
        both(self.parallel, cx, || update(top, 0), || update(bottom, 1)).map(drop)
    }
}
