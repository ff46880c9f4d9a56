//! The tests of `sunder-modular`, a module a topic.

mod fft;
mod modulus;
mod ntt;
