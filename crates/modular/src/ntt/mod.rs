//! Exact convolution by number-theoretic transforms modulo one to four primes of about 45 bits.
//!
//! A product is known from its residues modulo x^n - w and x^n + w, so T(2n) = 2 T(n) + Θ(n) = Θ(n log n). It is
//! computed modulo as many primes as its coefficients need, and the Chinese remainder theorem recovers them.
//!
//! | Module | Job |
//! |---|---|
//! | `prime`, `roots` | The primes, the bound that makes them exact in doubles, and their roots of unity |
//! | `operand` | Words cut into coefficients |
//! | `transform`, `truncated` | The recursion on a power of two, and its use for any other length |
//! | `plan`, `windows` | Products over all primes, and lopsided ones |
//! | `crt` | From residues back to integers |
//! | `polynomial` | Products modulo a word, and of signed words |
//! | `leaf` | The vector code |

mod crt;
mod leaf;
mod operand;
mod plan;
mod polynomial;
mod prime;
mod roots;
mod shape;
mod transform;
mod truncated;
mod windows;
mod workers;

pub use crt::{DigitReader, Residues};
pub use operand::{Format, GROUP, UNIT};
pub use plan::{Plan, Spectrum, Term};
pub use polynomial::{ModPlan, TYPICAL_SHARE, mul_i64, mul_mod, primes_needed};
pub use prime::Primes;
pub use shape::Shape;
pub use windows::Windows;
