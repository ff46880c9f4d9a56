//! The tests of the matrix crate.

mod accuracy;
mod case;
mod edges;
mod exact;
mod gemm;
mod large;
mod memory;
mod views;
