//! Binary search without a branch: T(n) = T(n/2) + O(1) = O(log n).
//!
//! The steps of a search depend only on the length, so many searches can take them together. Their loads are
//! independent, and the processor waits for all the cache misses of a step at once.

use std::hint::select_unpredictable;

use sunder_core::{
    Context,
    cutoffs::selection::{PREFETCH, SEARCHES},
};
use sunder_simd::prefetch;

use crate::pieces::Pieces;

/// As many searches as can keep their positions in registers.
const IN_CACHE: usize = 8;
/// More searches than a core can have cache misses under way.
const IN_MEMORY: usize = 32;

/// The number of leading items for which `is_before` holds, given that it holds for no later one.
#[inline]
pub fn partition_point<T>(sorted: &[T], is_before: impl Fn(&T) -> bool) -> usize {
    together::<T, (), 1>(sorted, &[()], &|item, ()| is_before(item))[0]
}

/// The [`partition_point`] for each query.
pub fn partition_points<T: Sync, Q: Sync>(
    out: &mut [usize],
    sorted: &[T],
    queries: &[Q],
    is_before: &(impl Fn(&T, &Q) -> bool + Sync),
    cx: &Context,
) {
    let in_memory = size_of_val(sorted) >= cx.cutoff(&PREFETCH);
    Pieces::new(out.len(), &SEARCHES, cx).for_each(out, cx, |start, out| {
        let queries = &queries[start..][..out.len()];
        let mut done = if in_memory { in_groups::<T, Q, IN_MEMORY>(out, sorted, queries, is_before) } else { 0 };
        done += in_groups::<T, Q, IN_CACHE>(&mut out[done..], sorted, &queries[done..], is_before);
        in_groups::<T, Q, 1>(&mut out[done..], sorted, &queries[done..], is_before);
    });
}

/// Answers as many whole groups of `N` queries as there are, and returns the number of answers.
#[inline(never)]
fn in_groups<T, Q, const N: usize>(
    out: &mut [usize],
    sorted: &[T],
    queries: &[Q],
    is_before: &impl Fn(&T, &Q) -> bool,
) -> usize {
    for (out, queries) in out.as_chunks_mut::<N>().0.iter_mut().zip(queries.as_chunks().0) {
        *out = together(sorted, queries, is_before);
    }
    queries.len() / N * N
}

#[inline(always)]
fn together<T, Q, const N: usize>(sorted: &[T], queries: &[Q; N], is_before: &impl Fn(&T, &Q) -> bool) -> [usize; N] {
    let (mut starts, mut len) = ([0; N], sorted.len());
    while len > 0 {
        // Each answer lies from its start to `len` places later, and `start + len` never exceeds the slice.
        let step = len - len / 2;
        len /= 2;
        for (start, query) in starts.iter_mut().zip(queries) {
            // SAFETY: `step` is from 1 to the old `len`.
            let item = unsafe { sorted.get_unchecked(*start + step - 1) };
            *start = select_unpredictable(is_before(item, query), *start + step, *start);
            if N >= IN_MEMORY {
                prefetch(sorted.as_ptr().wrapping_add(*start + len / 2));
            }
        }
    }
    starts
}
