//! The stable merge, in parallel.
//!
//! One binary search finds how many of the first half of the output come from each run, which splits a merge into two
//! that are independent: O(n) work and O(log² n) span.

use std::{hint::select_unpredictable, marker::PhantomData, mem::MaybeUninit, ops::Range, ptr, slice};

use sunder_core::{Context, Disjoint, cutoffs::selection::GENERIC};

use crate::pieces::Pieces;

/// How many of the first `count` items of the merge come from `left`.
fn taken_from_left<T>(left: &[T], right: &[T], count: usize, less: &impl Fn(&T, &T) -> bool) -> usize {
    let mut candidates = count.saturating_sub(right.len())..count.min(left.len());
    while !candidates.is_empty() {
        let taken = candidates.start.midpoint(candidates.end);
        if less(&right[count - taken - 1], &left[taken]) {
            candidates.end = taken;
        } else {
            candidates.start = taken + 1;
        }
    }
    candidates.start
}

fn forks(len: usize, cx: &Context) -> bool {
    Pieces::new(len, &GENERIC, cx).count() > 1
}

/// Overwrites `out`, which is as long as both, with clones of the merged runs.
pub fn merge_clones<T: Clone + Send + Sync>(
    out: &mut [T],
    (left, right): (&[T], &[T]),
    less: &(impl Fn(&T, &T) -> bool + Sync),
    cx: &Context,
) {
    if forks(out.len(), cx) {
        let (first, second) = out.split_at_mut(out.len() / 2);
        let taken = taken_from_left(left, right, first.len(), less);
        let (lefts, rights) = (left.split_at(taken), right.split_at(first.len() - taken));
        cx.join(
            || merge_clones(first, (lefts.0, rights.0), less, cx),
            || merge_clones(second, (lefts.1, rights.1), less, cx),
        );
        return;
    }
    let (mut i, mut j) = (0, 0);
    while let (Some(a), Some(b)) = (left.get(i), right.get(j)) {
        let right_first = less(b, a);
        out[i + j].clone_from(select_unpredictable(right_first, b, a));
        (i, j) = (i + usize::from(!right_first), j + usize::from(right_first));
    }
    out[i + j..].clone_from_slice(if i < left.len() { &left[i..] } else { &right[j..] });
}

/// Merges the sorted `items[..middle]` and `items[middle..]`, by way of a buffer at least as long as both.
pub fn merge_halves<T: Send>(
    items: &mut [T],
    middle: usize,
    buffer: &mut [MaybeUninit<T>],
    less: &(impl Fn(&T, &T) -> bool + Sync),
    cx: &Context,
) {
    let len = items.len();
    if middle == 0 || middle == len || !less(&items[middle], &items[middle - 1]) {
        return;
    }
    let (buffer, shared) = (&mut buffer[..len], Disjoint::new(items));
    Pieces::new(len, &GENERIC, cx).for_each(buffer, cx, |start, piece| {
        // SAFETY: the piece lies within the length of `items`, which nothing writes meanwhile.
        unsafe { ptr::copy_nonoverlapping(shared.as_mut_ptr().add(start), piece.as_mut_ptr().cast(), piece.len()) };
    });
    let (runs, out) = (buffer.as_mut_ptr().cast::<T>(), shared.as_mut_ptr());
    // SAFETY: the buffer now owns the items, and `middle` is below `len`.
    let (left, right, out) = unsafe { (runs..runs.add(middle), runs.add(middle)..runs.add(len), out..out.add(len)) };
    Merge { left, right, out, items: PhantomData }.run(less, cx);
}

/// Two runs that own their items, and exactly enough vacant places for them.
///
/// Dropping it moves what is left, unmerged. That ends a merge when one run is used up, and loses nothing in a panic.
struct Merge<'a, T> {
    left: Range<*mut T>,
    right: Range<*mut T>,
    out: Range<*mut T>,
    items: PhantomData<&'a mut [T]>,
}

// SAFETY: it alone reaches its items and its places, like a `&mut [T]`.
unsafe impl<T: Send> Send for Merge<'_, T> {}

/// The items in a range of one allocation.
#[inline(always)]
fn count<T>(range: &Range<*mut T>) -> usize {
    (range.end.addr() - range.start.addr()) / size_of::<T>().max(1)
}

impl<T: Send> Merge<'_, T> {
    fn run(mut self, less: &(impl Fn(&T, &T) -> bool + Sync), cx: &Context) {
        if forks(count(&self.out), cx) {
            let first = self.split_off_half(less);
            cx.join(|| first.run(less, cx), || self.run(less, cx));
        } else {
            self.run_alone(less);
        }
    }

    fn split_off_half(&mut self, less: &impl Fn(&T, &T) -> bool) -> Self {
        let half = count(&self.out) / 2;
        // SAFETY: the runs are initialised and belong to `self`.
        let [left, right] =
            [&self.left, &self.right].map(|run| unsafe { slice::from_raw_parts(run.start, count(run)) });
        let taken = taken_from_left(left, right, half, less);
        let take = |range: &mut Range<*mut T>, count| {
            let end = range.start.wrapping_add(count);
            std::mem::replace(&mut range.start, end)..end
        };
        let (left, right) = (take(&mut self.left, taken), take(&mut self.right, half - taken));
        Self { left, right, out: take(&mut self.out, half), items: PhantomData }
    }

    /// Merges from both ends, whose comparisons do not wait for each other, while neither end can exhaust a run.
    #[inline(never)]
    fn run_alone(self, less: &impl Fn(&T, &T) -> bool) {
        // A local, unlike the argument, can live in registers.
        let mut merge =
            Self { left: self.left.clone(), right: self.right.clone(), out: self.out.clone(), items: PhantomData };
        std::mem::forget(self);
        // SAFETY: each call takes one item, and is made only while both runs have one.
        unsafe {
            while let rounds @ 1.. = count(&merge.left).min(count(&merge.right)) / 2 {
                for _ in 0..rounds {
                    merge.take_first(less);
                    merge.take_last(less);
                }
            }
            while !merge.left.is_empty() && !merge.right.is_empty() {
                merge.take_first(less);
            }
        }
    }

    /// # Safety
    /// Neither run may be empty.
    #[inline(always)]
    unsafe fn take_first(&mut self, less: &impl Fn(&T, &T) -> bool) {
        // SAFETY: both runs have an item, and so there is a place.
        unsafe {
            let (a, b) = (self.left.start, self.right.start);
            let right_first = less(&*b, &*a);
            self.out.start.copy_from_nonoverlapping(select_unpredictable(right_first, b, a), 1);
            self.out.start = self.out.start.add(1);
            (self.left.start, self.right.start) = (a.add(usize::from(!right_first)), b.add(usize::from(right_first)));
        }
    }

    /// # Safety
    /// Neither run may be empty.
    #[inline(always)]
    unsafe fn take_last(&mut self, less: &impl Fn(&T, &T) -> bool) {
        // SAFETY: both runs have an item, and so there is a place.
        unsafe {
            let (a, b) = (self.left.end.sub(1), self.right.end.sub(1));
            let left_last = less(&*b, &*a);
            self.out.end = self.out.end.sub(1);
            self.out.end.copy_from_nonoverlapping(select_unpredictable(left_last, a, b), 1);
            (self.left.end, self.right.end) = (a.add(usize::from(!left_last)), b.add(usize::from(left_last)));
        }
    }
}

impl<T> Drop for Merge<'_, T> {
    #[inline(always)]
    fn drop(&mut self) {
        let lefts = count(&self.left);
        // SAFETY: the places are exactly as many as the items of both runs, and lie in another allocation.
        unsafe {
            self.out.start.copy_from_nonoverlapping(self.left.start, lefts);
            self.out.start.add(lefts).copy_from_nonoverlapping(self.right.start, count(&self.right));
        }
    }
}
