//! The node of a transform that runs on one thread, through one buffer.

use std::{mem::MaybeUninit, sync::Arc};

use num_complex::Complex;

use super::{Job, Node, Transform, addresses, short::Short};
use crate::{Direction, Float, leaf::Kernel};

/// A buffer this small costs less on the stack than from the pool.
#[repr(align(64))]
pub struct Stack(#[expect(dead_code, reason = "reached through its address")] [u8; 16 << 10]);

pub trait Buffered<T: Float>: Send + Sync + Sized + 'static {
    /// The values of the data, and those of the buffer.
    fn lens(&self) -> (usize, usize);

    /// # Safety
    /// The `ends`, output first, hold the data and are the same or apart, and the buffer lies elsewhere.
    unsafe fn transform(&self, ends: [*mut Complex<T>; 2], buffer: *mut Complex<T>, direction: Direction, scale: T);

    fn into_node(self) -> Node<T> {
        let (len, buffer_len) = self.lens();
        if buffer_len * size_of::<Complex<T>>() <= size_of::<Stack>() {
            Box::new(Short { len, kernel: Arc::new(OnStack(self)) })
        } else {
            Box::new(InScratch(self))
        }
    }
}

struct OnStack<B>(B);

impl<T: Float, B: Buffered<T>> Kernel<T> for OnStack<B> {
    unsafe fn run(&self, to: *mut Complex<T>, from: *const Complex<T>, len: usize, direction: Direction, scale: T) {
        let (mut stack, each, mut start) = (MaybeUninit::<Stack>::uninit(), self.0.lens().0, 0);
        while start + each <= len {
            // SAFETY: the caller vouches for the slices, and `into_node` has checked that the buffer fits.
            unsafe {
                self.0.transform(
                    [to.add(start), from.add(start).cast_mut()],
                    stack.as_mut_ptr().cast(),
                    direction,
                    scale,
                );
            }
            start += each;
        }
    }
}

struct InScratch<B>(B);

impl<T: Float, B: Buffered<T>> Transform<T> for InScratch<B> {
    fn scratch_len(&self, _: usize, _: bool) -> usize {
        self.0.lens().1
    }

    fn run(&self, output: &mut [Complex<T>], input: Option<&[Complex<T>]>, scratch: &mut [Complex<T>], job: &Job<T>) {
        let (len, buffer_len) = self.0.lens();
        let (ends, buffer) = (addresses(len, output, input).into(), scratch[..buffer_len].as_mut_ptr());
        // SAFETY: all three are checked above, and are different borrows unless the input is the output.
        unsafe { self.0.transform(ends, buffer, job.direction, job.scale) }
    }
}
