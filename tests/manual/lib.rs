//! Runs the Rust examples of the manual as doctests.

#[cfg(doctest)]
#[doc = include_str!("../../docs/bigint.md")]
mod bigint {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/bigint-algorithms.md")]
mod bigint_algorithms {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/fft.md")]
mod fft {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/matrix.md")]
mod matrix {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/ntt.md")]
mod ntt {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/poly.md")]
mod poly {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/rust.md")]
mod rust {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/scheme.md")]
mod scheme {}

#[cfg(doctest)]
#[doc = include_str!("../../docs/selection.md")]
mod selection {}
