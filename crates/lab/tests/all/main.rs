//! The tests of the catalogue and of the tools that measure it.

mod catalogue;
#[cfg(feature = "tools")]
mod tools;
