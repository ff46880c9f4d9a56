//! The tests of `sunder-poly`, a module a topic.

mod bad_input;
#[cfg(feature = "bigint")]
mod big;
mod division;
mod exact;
#[cfg(feature = "fft")]
mod float;
mod large;
mod points;
mod products;
mod roots;
mod soak;
mod values;

use sunder_harness::guarded::poisoned;
use sunder_poly::{
    Modulus, Result,
    modular::{DivAlgorithm, EvalAlgorithm, InterpolateAlgorithm, MulAlgorithm},
};

const MULS: [MulAlgorithm; 4] =
    [MulAlgorithm::Schoolbook, MulAlgorithm::Karatsuba, MulAlgorithm::Fft, MulAlgorithm::Ntt];
const DIVS: [DivAlgorithm; 2] = [DivAlgorithm::Long, DivAlgorithm::Newton];
const EVALS: [EvalAlgorithm; 2] = [EvalAlgorithm::Horner, EvalAlgorithm::ProductTree];
const INTERPOLATIONS: [InterpolateAlgorithm; 2] = [InterpolateAlgorithm::Lagrange, InterpolateAlgorithm::ProductTree];

/// One prime for each kind of transform: direct, by several primes with vector leaves, and with scalar leaves.
const KINDS: [u64; 3] = [998_244_353, 1_000_000_007, u64::MAX - 58];

fn modulus(value: u64) -> Modulus {
    Modulus::new(value).unwrap()
}

/// What `operation` writes to a poisoned buffer of `len` values.
#[track_caller]
fn written(len: usize, operation: impl FnOnce(&mut [u64]) -> Result<()>) -> Vec<u64> {
    let mut output = poisoned(len);
    operation(&mut output).unwrap();
    output
}
