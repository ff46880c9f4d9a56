//! The tests of `sunder-modular`, a module a topic.

mod modulus;
mod ntt;
