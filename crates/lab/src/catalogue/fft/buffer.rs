//! Buffers at a chosen place in a cache line, so that timings do not depend on where the allocator puts them.

use std::ops::{Deref, DerefMut, Range};

use bytemuck::Pod;

const CACHE_LINE: usize = 64;

/// Values that start a given number of bytes into a cache line.
pub struct Buffer<E> {
    padded: Vec<E>,
    values: Range<usize>,
}

impl<E: Pod> Buffer<E> {
    /// A copy of `values`, as near to `offset` bytes into a line as whole values allow.
    pub fn new(values: &[E], offset: usize) -> Self {
        let mut padded = vec![E::zeroed(); values.len() + CACHE_LINE / size_of::<E>()];
        let start = offset.wrapping_sub(padded.as_ptr().addr()) % CACHE_LINE / size_of::<E>();
        padded[start..][..values.len()].copy_from_slice(values);
        Self { padded, values: start..start + values.len() }
    }
}

impl<E> Deref for Buffer<E> {
    type Target = [E];

    #[inline]
    fn deref(&self) -> &[E] {
        &self.padded[self.values.clone()]
    }
}

impl<E> DerefMut for Buffer<E> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [E] {
        &mut self.padded[self.values.clone()]
    }
}
