//! The vector code, behind one trait that the algorithms call without knowing the instruction set.
//!
//! Registers hold interleaved complex values, and a butterfly works on whole registers: each lane belongs to another
//! transform. No leaf uses masks. A row that is no multiple of the width ends with a vector that overlaps the one
//! before it, and a row narrower than a register is left to the leaves of a narrower instruction set.

/// Repeats the body for each index below a constant of at most 16, or of at most 8 with `short`.
///
/// Unlike a loop it does not depend on the optimiser's thresholds, and the copies that are not needed cost it nothing.
macro_rules! unroll {
    ($i:ident < $count:expr, $body:expr) => {
        unroll!(@[0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15] $i, $count, $body)
    };
    (short $i:ident < $count:expr, $body:expr) => {
        unroll!(@[0 1 2 3 4 5 6 7] $i, $count, $body)
    };
    (@[$($index:literal)*] $i:ident, $count:expr, $body:expr) => {{
        $(if const { $crate::leaf::is_below($index, $count) } {
            let $i = $crate::leaf::index($index);
            $body;
        })*
    }};
}

/// Evaluates the body in a function of its own that is compiled for the instruction set.
macro_rules! leaf {
    ($simd:expr, $body:expr) => {
        $simd.vectorize(
            #[inline(always)]
            move || $body,
        )
    };
}

mod butterfly;
mod codelet;
mod direct;
mod filter;
mod large_prime;
mod legs;
#[cfg(target_arch = "aarch64")]
mod neon;
mod packed;
mod passes;
mod pointwise;
mod turn;
mod vectors;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use butterfly::RADICES;
pub use direct::{Direct, LONGEST_DIRECT};
pub use large_prime::{LARGEST_RADIX, OUTPUTS_AT_ONCE};
use num_complex::Complex;
pub use passes::{FirstPass, LastPass, MiddlePass, Radix, Strip};
pub use pointwise::Mirror;
use sunder_core::Isa;
pub use turn::Turn;
pub use vectors::{leaves_f32, leaves_f64};

use crate::{Direction, algorithm::Node, table::Table};

const fn is_below(index: usize, count: usize) -> bool {
    index < count
}

/// Hides a literal from the lints on constant indices, which would also judge the copies that never run.
#[inline(always)]
const fn index(literal: usize) -> usize {
    literal
}

/// What the planner knows of a set of leaves.
#[derive(Clone, Copy)]
pub struct Traits {
    pub isa: Isa,
    /// The complex values in a register.
    pub width: usize,
    pub registers: usize,

    /// The radices with a butterfly of their own.
    pub radices: &'static [usize],
}

/// The leaves of one precision and instruction set.
pub trait Leaves<T>: Send + Sync {
    fn traits(&self) -> Traits;

    /// The rows and columns into which the codelet of this length splits it, if there is one.
    fn codelet_shape(&self, len: usize) -> Option<(usize, usize)>;

    /// That codelet as a node, so that nothing stands between a plan and its leaf.
    ///
    /// For each register of columns and each row but the first, a direction's `twiddles` hold a register of the factors'
    /// real parts and one of their imaginary parts.
    fn codelet(&self, len: usize, twiddles: [Table<T>; 2]) -> Node<T>;

    /// # Safety
    /// As stated on [`Direct`].
    unsafe fn direct(&self, direct: &Direct<T>);

    /// # Safety
    /// As stated on [`FirstPass`].
    unsafe fn first_pass(&self, pass: &FirstPass<T>);

    /// # Safety
    /// As stated on [`MiddlePass`].
    unsafe fn middle_pass(&self, pass: &MiddlePass<T>);

    /// # Safety
    /// As stated on [`LastPass`].
    unsafe fn last_pass(&self, pass: &LastPass<T>);

    /// # Safety
    /// As stated on [`Turn`].
    unsafe fn turn(&self, turn: &Turn<T>);

    /// Sets `to` to `from`, or to itself, times `scale` and the `factors`, which the inverse conjugates.
    fn multiply(
        &self,
        to: &mut [Complex<T>],
        from: Option<&[Complex<T>]>,
        factors: &[Complex<T>],
        direction: Direction,
        scale: T,
    );

    /// # Safety
    /// As stated on [`Mirror`].
    unsafe fn mirror(&self, mirror: &Mirror<T>);

    /// Sets `out[i]` to the sum of `signal[i + j] * taps[j]`, over real values or over pairs read as complex ones.
    fn filter(&self, out: &mut [T], signal: &[T], taps: &[T], complex: bool);
}
