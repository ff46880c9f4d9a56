//! What every algorithm on residues carries along, and the checks of its entry points.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use sunder_core::{Context, Error, ErrorKind, Result, Scratch, cutoffs::poly};
use sunder_modular::Modulus;
use sunder_simd::dispatch;

/// One term of a transform costs about as much as this many products in a sum, or a quarter as many reduced ones.
pub(crate) const PRODUCTS_PER_TERM: usize = 16;

type PieceTask<'a> = dyn Fn(&mut [u64], usize) -> Result<()> + Sync + 'a;

/// A modulus and a context. Its methods take reduced coefficients and fitting lengths on trust.
#[derive(Clone, Copy)]
pub(crate) struct Ring<'a> {
    pub(crate) modulus: Modulus,
    pub(crate) cx: &'a Context,
}

impl<'a> Ring<'a> {
    #[inline]
    pub(crate) fn new(modulus: Modulus, cx: &'a Context) -> Self {
        Self { modulus, cx }
    }

    /// Whether work on `terms` coefficients is shared between threads.
    #[inline]
    pub(crate) fn is_large(self, terms: usize) -> bool {
        terms >= self.cx.cutoff(&poly::THREADS)
    }

    /// Runs the two fallible branches of work on `terms` coefficients.
    #[inline]
    pub(crate) fn fork(
        self,
        terms: usize,
        a: impl FnOnce() -> Result<()> + Send,
        b: impl FnOnce() -> Result<()> + Send,
    ) -> Result<()> {
        let (a, b) = self.cx.join_if(self.is_large(terms), a, b);
        a.and(b)
    }

    /// Runs `task`, inside the pool if it will fork, so that its series of forks pays for one hand-over.
    #[inline]
    pub(crate) fn enter(self, terms: usize, task: impl FnOnce() -> Result<()> + Send) -> Result<()> {
        self.fork(terms, task, || Ok(()))
    }

    /// Runs `task` on the parts of `r`, each with the position at which it starts.
    #[inline]
    pub(crate) fn in_parts(self, r: &mut [u64], task: &(dyn Fn(&mut [u64], usize) + Sync)) {
        let grain = self.cx.cutoff(&poly::THREADS);
        if r.len() < 2 * grain { task(r, 0) } else { self.cx.for_each_chunk(r, grain, |i, part| task(part, i * grain)) }
    }

    /// Runs the fallible `task` on each piece of `len` values of `r`, with the position at which it starts.
    pub(crate) fn in_pieces(self, r: &mut [u64], len: usize, task: &PieceTask) -> Result<()> {
        self.pieces_from(0, r, len, task)
    }

    fn pieces_from(self, start: usize, r: &mut [u64], len: usize, task: &PieceTask) -> Result<()> {
        let (terms, middle) = (r.len(), r.len().div_ceil(len) / 2 * len);
        if middle == 0 {
            return task(r, start);
        }
        let (low, high) = r.split_at_mut(middle);
        self.fork(
            terms,
            || self.pieces_from(start, low, len, task),
            || self.pieces_from(start + middle, high, len, task),
        )
    }

    /// Sets `r[i]` to `value(i)`.
    #[inline]
    pub(crate) fn tabulate(self, r: &mut [u64], value: impl Fn(usize) -> u64 + Sync) {
        self.in_parts(r, &|part, start| part.iter_mut().zip(start..).for_each(|(entry, i)| *entry = value(i)));
    }

    /// A buffer of `value(i)` for each `i` below `len`.
    #[inline]
    pub(crate) fn table(self, len: usize, value: impl Fn(usize) -> u64 + Sync) -> Result<Scratch<u64>> {
        let mut table = Scratch::try_new(len)?;
        self.tabulate(&mut table, value);
        Ok(table)
    }

    /// Fills `r` with `a`, which is no longer, and then zeros.
    pub(crate) fn copy(self, r: &mut [u64], a: &[u64]) {
        self.in_parts(r, &|part, start| {
            let a = clip(a, start, part.len());
            part[..a.len()].copy_from_slice(a);
            part[a.len()..].fill(0);
        });
    }

    /// The last `len` coefficients of `a`, from the top down.
    pub(crate) fn reversed(self, a: &[u64], len: usize) -> Result<Scratch<u64>> {
        self.table(len.min(a.len()), |i| a[a.len() - 1 - i])
    }

    /// Names the first of `values` that is not reduced, as a `role` such as "point".
    pub(crate) fn check(self, role: &str, values: &[u64]) -> Result<()> {
        let (bound, grain) = (self.modulus.value(), self.cx.cutoff(&poly::THREADS));
        let is_bad = |part: &[u64]| dispatch!(self.cx.arch(), |_simd| reaches(part, bound));
        let found = if values.len() < 4 * grain {
            is_bad(values)
        } else {
            let found = AtomicBool::new(false);
            self.cx.for_each(values.len().div_ceil(grain), |i| {
                if is_bad(clip(values, i * grain, grain)) {
                    found.store(true, Relaxed);
                }
            });
            found.into_inner()
        };
        let Some(at) = found.then(|| values.iter().position(|&value| value >= bound)).flatten() else { return Ok(()) };
        let message = format!("the {role} is not below the modulus {bound}: {}", values[at]);
        Err(Error::new(ErrorKind::InvalidArgument, message).at(at))
    }
}

/// Collects the borrows of `bound - 1 - value` in the top bit, which vectorises better than comparisons do.
#[inline(always)]
fn reaches(values: &[u64], bound: u64) -> bool {
    let largest = bound - 1;
    let borrows = if largest >> 63 == 0 {
        values.iter().fold(0, |borrows, &value| borrows | value | largest.wrapping_sub(value))
    } else {
        values.iter().fold(0, |borrows, &value| borrows | value & largest.wrapping_sub(value))
    };
    borrows >> 63 == 1
}

/// What `a` holds of the `len` positions from `start`.
#[inline]
pub(crate) fn clip(a: &[u64], start: usize, len: usize) -> &[u64] {
    &a[start.min(a.len())..(start + len).min(a.len())]
}

/// `a` without its leading zeros.
pub(crate) fn trimmed(a: &[u64]) -> &[u64] {
    &a[..a.iter().rposition(|&coefficient| coefficient != 0).map_or(0, |degree| degree + 1)]
}
