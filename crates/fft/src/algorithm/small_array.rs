//! An array so small that finding scratch and cutting strips would take longer than its transform.
//!
//! One call transforms all its slices into a buffer on the stack, and one sweep transforms the columns from there. That
//! is a kernel again, and so can be the slice of a larger array.

use std::{mem::MaybeUninit, sync::Arc};

use num_complex::Complex;

use super::{
    buffered::{Buffered, Stack},
    columns::{Columns, Sweep},
    short::ShortReal,
};
use crate::{
    Direction, Float,
    leaf::{Kernel, RealKernel, Strip},
    table::whole_lines,
};

/// The most bytes of such an array, or of its spectrum. The stack has room for it and for the buffer of its columns.
pub const SMALL_ARRAY_BYTES: usize = size_of::<Stack>() / 4;

pub struct SmallArray<K, T: 'static> {
    slices: K,
    columns: Columns<T>,
    height: usize,
    width: usize,
}

impl<K, T: Float> SmallArray<K, T> {
    /// Joins the kernel of slices that have `width` complex values to `columns` of that width.
    pub fn new(slices: K, columns: Columns<T>, width: usize) -> Self {
        let array = Self { slices, height: columns.rows.len(), columns, width };
        assert!(width >= array.columns.leaves.traits().width);
        assert!(array.buffer_len() * size_of::<Complex<T>>() <= size_of::<Stack>());
        array
    }

    /// The array, and then the buffer of its columns.
    fn buffer_len(&self) -> usize {
        whole_lines::<T>(self.height * self.width) + self.columns.buffer_len
    }

    /// # Safety
    /// The `ends`, output first, hold the array and are apart. Only the array's part of `buffer` may be one of them.
    #[inline(always)]
    unsafe fn transform_columns(
        &self,
        ends: [*mut Complex<T>; 2],
        buffer: *mut Complex<T>,
        direction: Direction,
        scale: T,
    ) {
        let Self { height, width, .. } = *self;
        let strip = |start| Some(Strip { start, stride: width, width, ahead: 0 });
        let (sink, source) = (strip(ends[0]), strip(ends[1]));
        // SAFETY: the caller vouches for the memory, and `new` has checked the width.
        unsafe {
            let buffer = buffer.add(whole_lines::<T>(height * width));
            self.columns.run(buffer, &Sweep { width, source, sink, direction, scale });
        }
    }
}

impl<T: Float> Buffered<T> for SmallArray<Arc<dyn Kernel<T>>, T> {
    fn lens(&self) -> (usize, usize) {
        (self.height * self.width, self.buffer_len())
    }

    #[inline]
    unsafe fn transform(
        &self,
        [to, from]: [*mut Complex<T>; 2],
        buffer: *mut Complex<T>,
        direction: Direction,
        scale: T,
    ) {
        // SAFETY: the caller vouches for the ends and for the buffer, which starts with room for the array.
        unsafe {
            self.slices.run(buffer, from, self.height * self.width, direction, T::one());
            self.transform_columns([to, buffer], buffer, direction, scale);
        }
    }
}

impl<T: Float> SmallArray<ShortReal<T>, T> {
    pub fn into_short(self) -> ShortReal<T> {
        assert_eq!(self.width, self.slices.bins);
        ShortReal { len: self.height * self.slices.len, bins: self.height * self.width, kernel: Arc::new(self) }
    }
}

impl<T: Float> RealKernel<T> for SmallArray<ShortReal<T>, T> {
    unsafe fn forward(&self, spectrum: *mut Complex<T>, signal: *const T, count: usize, scale: T) {
        let (Self { slices, height, .. }, mut stack) = (self, MaybeUninit::<Stack>::uninit());
        let buffer = stack.as_mut_ptr().cast();
        for first in (0..count).map(|i| i * height) {
            // SAFETY: the caller vouches for `count` arrays, and `new` has checked that the buffer fits.
            unsafe {
                slices.kernel.forward(buffer, signal.add(first * slices.len), *height, T::one());
                self.transform_columns([spectrum.add(first * slices.bins), buffer], buffer, Direction::Forward, scale);
            }
        }
    }

    unsafe fn inverse(&self, signal: *mut T, spectrum: *const Complex<T>, count: usize, scale: T) {
        let (Self { slices, height, .. }, mut stack) = (self, MaybeUninit::<Stack>::uninit());
        let buffer = stack.as_mut_ptr().cast();
        for first in (0..count).map(|i| i * height) {
            // SAFETY: the caller vouches for `count` arrays, and `new` has checked that the buffer fits.
            unsafe {
                let spectrum = spectrum.add(first * slices.bins).cast_mut();
                self.transform_columns([buffer, spectrum], buffer, Direction::Inverse, T::one());
                slices.kernel.inverse(signal.add(first * slices.len), buffer, *height, scale);
            }
        }
    }
}
