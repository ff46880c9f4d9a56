//! One instance of a workload: inputs, room for the answer, and a way to judge it.

use sunder_core::Context;

/// An instance that can be solved again and again, and checked.
pub trait Problem {
    /// Computes the answer. This alone is timed.
    fn solve(&mut self, cx: &Context);

    /// Judges the latest answer by a method that shares no code with [`Problem::solve`].
    ///
    /// # Errors
    /// Says what is wrong with it.
    fn check(&self) -> Result<(), String>;

    /// Makes the stored answer wrong, so that a solver which does nothing fails the check.
    fn spoil(&mut self);

    /// How many solves in a row find fresh input. An in-place problem holds this many inputs and takes them in turn.
    fn solves_per_rearm(&self) -> usize {
        usize::MAX
    }

    /// Restores the inputs that solving used up. Not timed.
    fn rearm(&mut self) {}

    /// What one solve must do at the least.
    fn cost(&self) -> Cost {
        Cost::default()
    }
}

/// The nominal work of one solve, for rates and shares of the machine's limits. Zero stands for "does not apply".
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Cost {
    /// Floating-point operations by the usual count: 2mnk for a product, 5 n log2 n for a transform.
    pub flops: f64,
    /// Whether they are on `f32`, whose peak is twice that of `f64`.
    pub single_precision: bool,
    /// The bytes of the inputs and the outputs.
    pub bytes: f64,
}

impl Cost {
    /// The cost of moving `bytes` of inputs and outputs.
    pub fn bytes(bytes: usize) -> Self {
        Self { bytes: bytes as f64, ..Self::default() }
    }

    /// Adds `flops` operations on the real type `T`.
    #[must_use]
    pub fn with_flops<T>(self, flops: f64) -> Self {
        Self { flops, single_precision: size_of::<T>() == size_of::<f32>(), ..self }
    }
}
