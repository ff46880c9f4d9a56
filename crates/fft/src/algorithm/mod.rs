//! The algorithms, each a node of the tree that a plan runs.

pub mod axes;
pub mod blocked;
pub mod bluestein;
pub mod buffered;
pub mod columns;
pub mod decimation;
pub mod direct;
pub mod four_step;
pub mod mixed_radix;
pub mod planar;
pub mod rader;
pub mod real;
pub mod real_array;
pub mod real_axes;
pub mod real_four_step;
mod share;
pub mod short;
pub mod small_array;
mod spectrum;
pub mod strips;
pub mod textbook;

use std::sync::Arc;

use num_complex::Complex;
use sunder_core::Context;

use self::short::ShortReal;
use crate::{Direction, Float, leaf::Kernel};

/// How to run a node.
#[derive(Clone, Copy)]
pub struct Job<'a, T> {
    pub direction: Direction,
    /// What the result is multiplied by.
    pub scale: T,
    /// How many threads the scratch has room for.
    pub threads: usize,
    pub cx: &'a Context,
}

impl<T: Float> Job<'_, T> {
    /// The same job for a step that leaves the scaling to another.
    fn unscaled(&self) -> Self {
        Self { scale: T::one(), ..*self }
    }

    /// The same job for a step whose direction and scale do not depend on the caller's.
    fn fixed(&self, direction: Direction) -> Self {
        Self { direction, ..self.unscaled() }
    }
}

/// A complex transform of a fixed size.
pub trait Transform<T>: Send + Sync {
    /// The scratch that [`Transform::run`] needs.
    fn scratch_len(&self, threads: usize, in_place: bool) -> usize;

    /// Transforms `input`, or else `output` itself, into `output`. Panics if a slice is too short.
    fn run(&self, output: &mut [Complex<T>], input: Option<&[Complex<T>]>, scratch: &mut [Complex<T>], job: &Job<T>);

    /// Runs on each slice of `len` values, which is the transform's size.
    fn run_each(
        &self,
        len: usize,
        output: &mut [Complex<T>],
        input: Option<&[Complex<T>]>,
        scratch: &mut [Complex<T>],
        job: &Job<T>,
    ) {
        let mut start = 0;
        while start < output.len() {
            self.run(&mut output[start..][..len], input.map(|input| &input[start..][..len]), scratch, job);
            start += len;
        }
    }

    /// The kernel that does all of it, if there is one, so that a plan can call that directly.
    fn kernel(&self) -> Option<Arc<dyn Kernel<T>>> {
        None
    }
}

pub type Node<T> = Box<dyn Transform<T>>;

/// A transform between real values and the half of their spectrum that determines the rest.
pub trait RealTransform<T>: Send + Sync {
    /// The scratch that the direction needs.
    fn scratch_len(&self, threads: usize, direction: Direction) -> usize;
    fn forward(&self, spectrum: &mut [Complex<T>], signal: &[T], scratch: &mut [Complex<T>], job: &Job<T>);
    fn inverse(&self, signal: &mut [T], spectrum: &[Complex<T>], scratch: &mut [Complex<T>], job: &Job<T>);

    /// The kernel that does all of it, if there is one, so that a plan can call that directly.
    fn short(&self) -> Option<ShortReal<T>> {
        None
    }
}

pub type RealNode<T> = Box<dyn RealTransform<T>>;

/// The addresses to write and to read, the same for a transform in place. Panics unless each has `len` values.
#[inline]
pub fn addresses<E>(len: usize, output: &mut [E], input: Option<&[E]>) -> (*mut E, *mut E) {
    let to = output[..len].as_mut_ptr();
    (to, input.map_or(to, |input| input[..len].as_ptr().cast_mut()))
}
