//! Transforms that need nothing but their data: no scratch, no threads and no checks.

use num_complex::Complex;

use crate::Direction;

pub trait Kernel<T>: Send + Sync {
    /// Transforms as many slices, one after another, as fit `len` values.
    ///
    /// # Safety
    /// `to` and `from` hold `len` values, and are the same or apart.
    unsafe fn run(&self, to: *mut Complex<T>, from: *const Complex<T>, len: usize, direction: Direction, scale: T);
}

pub trait RealKernel<T>: Send + Sync {
    /// Transforms `count` signals, one after another.
    ///
    /// # Safety
    /// `spectrum` and `signal` hold that many, and are apart.
    unsafe fn forward(&self, spectrum: *mut Complex<T>, signal: *const T, count: usize, scale: T);

    /// # Safety
    /// As for [`RealKernel::forward`].
    unsafe fn inverse(&self, signal: *mut T, spectrum: *const Complex<T>, count: usize, scale: T);
}
