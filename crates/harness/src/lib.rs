//! The test harness of all sunder crates. It knows none of the kernels, so its oracles share no code with them.
//!
//! | Variable | Meaning |
//! |---|---|
//! | `SUNDER_TEST_SEED` | The seed of every generator; a failing test prints the one it used. |
//! | `SUNDER_TEST_ISAS` | The instruction sets to cover, with commas. The run fails if one is missing. |

pub mod allocator;
pub mod contexts;
pub mod guarded;
pub mod keys;
pub mod limbs;
pub mod matrices;
pub mod polynomials;
pub mod property;
mod rng;
pub mod signals;
pub mod tolerance;

pub use rng::{Rng, seed, with_variant};
