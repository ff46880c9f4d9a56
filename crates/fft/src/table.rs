//! Constant data that starts on a cache line, and the alignment of scratch.

use std::ops::{Deref, DerefMut};

use num_complex::Complex;
use sunder_core::{Result, memory};

use crate::Float;

pub const CACHE_LINE: usize = 64;

/// How many complex values fill a cache line.
pub const fn line<T>() -> usize {
    CACHE_LINE / size_of::<Complex<T>>()
}

/// `len` rounded up to whole cache lines, so that the next part of a scratch buffer is aligned too.
pub const fn whole_lines<T>(len: usize) -> usize {
    len.next_multiple_of(line::<T>())
}

/// How many values lie between `address` and the last boundary of `width` values before it.
#[inline(always)]
pub fn misalignment<T>(address: *const Complex<T>, width: usize) -> usize {
    address.addr() / size_of::<Complex<T>>() % width
}

/// The part of `values` from its first cache line on, which is shorter by a line at most.
pub fn aligned<T: Float>(values: &mut [Complex<T>]) -> &mut [Complex<T>] {
    let parts: &mut [T] = bytemuck::cast_slice_mut(values);
    let skipped = (parts.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<T>()).min(parts.len());
    let kept = (parts.len() - skipped) / 2 * 2;
    bytemuck::cast_slice_mut(&mut parts[skipped..][..kept])
}

/// Complex values that start on a cache line.
pub struct Table<T> {
    parts: Vec<T>,
    skipped: usize,
}

impl<T: Float> Table<T> {
    pub fn zeroed(len: usize) -> Result<Self> {
        let mut parts: Vec<T> = memory::zeroed_vec(len.saturating_add(line::<T>()).saturating_mul(2))?;
        let skipped = parts.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<T>();
        parts.truncate(skipped + 2 * len);
        Ok(Self { parts, skipped })
    }

    /// The address of the first value, without the checks of slicing.
    #[inline]
    pub fn start(&self) -> *const Complex<T> {
        self.parts.as_ptr().wrapping_add(self.skipped).cast()
    }
}

impl<T: Float> Deref for Table<T> {
    type Target = [Complex<T>];

    #[inline]
    fn deref(&self) -> &[Complex<T>] {
        bytemuck::cast_slice(&self.parts[self.skipped..])
    }
}

impl<T: Float> DerefMut for Table<T> {
    fn deref_mut(&mut self) -> &mut [Complex<T>] {
        bytemuck::cast_slice_mut(&mut self.parts[self.skipped..])
    }
}
