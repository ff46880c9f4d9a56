//! How the layers of one transform are spread over caches and threads.

use sunder_core::{Context, cutoffs::poly};
use sunder_simd::{Arch, dispatch};

use super::{
    lanes::{self, Factor, MAX_LANES},
    leaf::{
        butterflies::{self, Step, quarters},
        convert,
    },
    twiddles::Twiddles,
};

#[derive(Clone, Copy)]
pub(super) struct Schedule<'a> {
    pub(super) twiddles: &'a Twiddles,
    pub(super) arch: Arch,
    pub(super) cx: &'a Context,
}

impl Schedule<'_> {
    pub(super) fn is_in_cache(self, len: usize) -> bool {
        len <= self.cx.cutoff(&poly::NTT_BLOCK)
    }

    /// Runs the two branches of work on `len` words.
    #[inline]
    pub(super) fn fork(self, len: usize, a: impl FnOnce() + Send, b: impl FnOnce() + Send) {
        self.cx.join_if(len >= self.cx.cutoff(&poly::THREADS), a, b);
    }

    /// Runs `task` on each quarter of `block`, with that quarter's number.
    pub(super) fn each_quarter(self, data: &mut [u32], block: usize, task: &(dyn Fn(&mut [u32], usize) + Sync)) {
        let len = data.len();
        let [a, b, c, d] = quarters(data);
        let pair = |x, y, first| self.fork(len / 2, || task(x, first), || task(y, first + 1));
        self.fork(len, || pair(a, b, 4 * block), || pair(c, d, 4 * block + 2));
    }

    /// Runs `task` on matching parts of rows of one length, with the position at which the parts start.
    fn sweep<T: Send, const ROWS: usize>(
        self,
        mut rows: [&mut [T]; ROWS],
        start: usize,
        task: &(dyn Fn([&mut [T]; ROWS], usize) + Sync),
    ) {
        // A sweep does one layer's work, a small part of what a transform of that length does.
        let middle = rows[0].len() / 2 / MAX_LANES * MAX_LANES;
        if ROWS * middle < self.cx.cutoff(&poly::THREADS) {
            return task(rows, start);
        }
        let later = rows.each_mut().map(|row| row.split_off_mut(middle..).expect("rows have one length"));
        self.cx.join(|| self.sweep(rows, start, task), || self.sweep(later, start + middle, task));
    }

    pub(super) fn step(self, step: Step, rows: [&mut [u32]; 2], block: usize) {
        self.sweep(rows, 0, &|rows, _| {
            dispatch!(self.arch, |simd| butterflies::step(simd, self.twiddles, step, rows, block));
        });
    }

    pub(super) fn double_step<const DOWN: bool>(self, data: &mut [u32], block: usize) {
        self.sweep(quarters(data), 0, &|rows, _| {
            dispatch!(self.arch, |simd| butterflies::double_step::<_, DOWN>(simd, self.twiddles, rows, block));
        });
    }

    /// Fills `data` with the coefficients `a`, and then zeros.
    pub(super) fn load(self, data: &mut [u32], a: &[u64]) {
        self.sweep([data], 0, &|[part], start| {
            let a = &a[start.min(a.len())..(start + part.len()).min(a.len())];
            dispatch!(self.arch, |_simd| lanes::narrow(part, a));
        });
    }

    /// Fills `r` with the first words of `data` times `scale`.
    pub(super) fn store(self, r: &mut [u64], data: &[u32], scale: Factor<u32>) {
        self.sweep([r], 0, &|[part], start| {
            let words = &data[start..start + part.len()];
            dispatch!(self.arch, |simd| convert::store(simd, self.twiddles, part, words, scale));
        });
    }
}
