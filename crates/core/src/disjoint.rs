//! A slice that parallel tasks write in parts which the borrow checker cannot tell apart.

use std::{marker::PhantomData, ops::Range};

/// A mutable slice shared between tasks, each of which touches its own elements.
pub struct Disjoint<'a, T> {
    start: *mut T,
    len: usize,
    borrow: PhantomData<&'a mut [T]>,
}

// SAFETY: it stands for a `&mut [T]`, which may move to another thread if `T` may.
unsafe impl<T: Send> Send for Disjoint<'_, T> {}
// SAFETY: elements are reached only by unsafe code, whose contract gives each to one thread at a time.
unsafe impl<T: Send> Sync for Disjoint<'_, T> {}

impl<'a, T> Disjoint<'a, T> {
    /// Shares `items`.
    #[inline]
    pub fn new(items: &'a mut [T]) -> Self {
        Self { start: items.as_mut_ptr(), len: items.len(), borrow: PhantomData }
    }

    /// The address of the first element.
    #[inline]
    pub fn as_mut_ptr(&self) -> *mut T {
        self.start
    }

    /// The elements in `range`. Panics if it leaves the slice.
    ///
    /// # Safety
    /// Nothing else may touch these elements while the result lives.
    #[inline]
    pub unsafe fn slice(&self, range: Range<usize>) -> &'a mut [T] {
        assert!(range.start <= range.end && range.end <= self.len, "{range:?} leaves a slice of {}", self.len);
        // SAFETY: the range is inside the borrowed slice, and the caller vouches for exclusive use.
        unsafe { std::slice::from_raw_parts_mut(self.start.add(range.start), range.len()) }
    }
}
