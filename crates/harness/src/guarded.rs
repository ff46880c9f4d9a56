//! Buffers that catch a kernel which reads or writes past its slice, or relies on an output's old contents.

use std::ops::{Deref, DerefMut};

use bytemuck::Pod;

/// A multiple of the page size on every supported system.
const PAGE: usize = 64 << 10;

/// `len` values with all bits set: NaN as floats, and the most carries as limbs.
pub fn poisoned<T: Pod>(len: usize) -> Vec<T> {
    let mut values = vec![T::zeroed(); len];
    bytemuck::cast_slice_mut::<T, u8>(&mut values).fill(0xff);
    values
}

/// The end of a [`Guarded`] buffer that touches an inaccessible page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    /// Reaching before the first value faults.
    Start,
    /// Reaching past the last value faults.
    End,
}

impl Edge {
    /// Both edges.
    pub const BOTH: [Edge; 2] = [Edge::Start, Edge::End];
}

/// A slice between two inaccessible pages.
pub struct Guarded<T> {
    mapping: *mut libc::c_void,
    mapped_bytes: usize,
    values: *mut [T],
}

impl<T: Pod> Guarded<T> {
    /// A copy of `values` that lies against the page at `edge`.
    pub fn new(values: &[T], edge: Edge) -> Self {
        // At least a page, since qemu refuses to open an empty range.
        let usable = size_of_val(values).max(1).next_multiple_of(PAGE);
        let mapped_bytes = usable + 2 * PAGE;
        let offset = PAGE + if edge == Edge::End { usable - size_of_val(values) } else { 0 };
        // SAFETY: the mapping is fresh and checked, and both the opened range and the copy lie between its guards.
        unsafe {
            let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
            let mapping = libc::mmap(std::ptr::null_mut(), mapped_bytes, libc::PROT_NONE, flags, -1, 0);
            assert_ne!(mapping, libc::MAP_FAILED, "cannot map a guarded buffer");
            assert_eq!(libc::mprotect(mapping.byte_add(PAGE), usable, libc::PROT_READ | libc::PROT_WRITE), 0);
            let start = mapping.byte_add(offset).cast::<T>();
            start.copy_from_nonoverlapping(values.as_ptr(), values.len());
            Self { mapping, mapped_bytes, values: std::ptr::slice_from_raw_parts_mut(start, values.len()) }
        }
    }

    /// `len` [`poisoned`] values against the page at `edge`.
    pub fn poisoned(len: usize, edge: Edge) -> Self {
        Self::new(&poisoned(len), edge)
    }
}

impl<T> Deref for Guarded<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        // SAFETY: `new` initialised the values, and they stay mapped until `drop`.
        unsafe { &*self.values }
    }
}

impl<T> DerefMut for Guarded<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `deref`, and `self` is the only owner.
        unsafe { &mut *self.values }
    }
}

impl<T> Drop for Guarded<T> {
    fn drop(&mut self) {
        // SAFETY: this is the mapping that `new` made, and no borrow of it outlives `self`.
        unsafe { libc::munmap(self.mapping, self.mapped_bytes) };
    }
}
