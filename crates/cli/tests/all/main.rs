//! The command, run as a user runs it.

// With only some kernels built, part of the shared code has no caller.
#![cfg_attr(
    not(all(feature = "bigint", feature = "matrix", feature = "fft", feature = "selection")),
    allow(dead_code, unused_imports)
)]

mod arrays;
#[cfg(feature = "bigint")]
mod integers;
#[cfg(feature = "bigint")]
mod measure;
mod settings;
mod shell;
