//! The tests of the transforms, against their definitions.

mod arrays;
mod bad_input;
mod complex;
mod convolution;
mod helpers;
mod large;
mod plans;
mod real;
mod soak;
mod support;
