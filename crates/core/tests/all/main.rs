//! The tests of the base that all kernels share.

mod context;
mod fork_join;
mod profile;
mod scratch;
