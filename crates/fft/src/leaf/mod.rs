//! The vector code, behind one trait that the algorithms call without knowing the instruction set.
//!
//! Registers hold interleaved complex values, except in [`planar`], and a butterfly works on whole registers: each lane belongs to another
//! transform. A row that is no multiple of the width ends with a vector that overlaps the one before it. Except in
//! a [`codelet`] or where it [`is_wide_enough`], a row narrower than a register is left to the leaves of a narrower instruction set.

/// Repeats the body for each index below a constant. A constant above the number in brackets fails the build, even in a
/// branch that never runs.
///
/// Unlike a loop it does not depend on the optimiser's thresholds. Copies that are not needed never reach the optimiser,
/// but the compiler's front end pays for each, so nested repetitions are better split into functions.
macro_rules! unroll {
    ([2] $($rest:tt)*) => { unroll!(@[0 1] $($rest)*) };
    ([3] $($rest:tt)*) => { unroll!(@[0 1 2] $($rest)*) };
    ([4] $($rest:tt)*) => { unroll!(@[0 1 2 3] $($rest)*) };
    ([5] $($rest:tt)*) => { unroll!(@[0 1 2 3 4] $($rest)*) };
    ([8] $($rest:tt)*) => { unroll!(@[0 1 2 3 4 5 6 7] $($rest)*) };
    ([16] $($rest:tt)*) => { unroll!(@[0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15] $($rest)*) };
    (@[$($index:literal)*] $i:ident < $count:expr, $body:expr) => {{
        const { assert!($count <= [$($index),*].len(), "more steps than `unroll!` has copies") };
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

/// As `leaf!`, for the shortest: the body uses only the six `arguments`, by the names between bars.
macro_rules! kernel {
    ($simd:expr, $arguments:expr, |$($name:pat_param),*| $body:expr) => {
        $simd.vectorize_with(
            $arguments,
            #[inline(always)]
            |$($name),*| $body,
        )
    };
}

mod butterfly;
mod codelet;
mod direct;
mod filter;
mod in_lanes;
mod kernel;
mod large_prime;
mod legs;
mod mirror;
#[cfg(target_arch = "aarch64")]
mod neon;
mod packed;
mod passes;
mod planar;
mod pointwise;
mod turn;
mod untangle;
mod vectors;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::sync::Arc;

pub use butterfly::RADICES;
pub use direct::{LONGEST_DIRECT, long_sweep, longest_sweep, summed_outputs};
pub use kernel::{Kernel, RealKernel};
pub use large_prime::{LARGEST_RADIX, OUTPUTS_AT_ONCE};
pub use mirror::{Mirror, MirrorRows};
use num_complex::Complex;
pub use passes::{FirstPass, LastPass, MiddlePass, Radix, Strip, is_wide_enough};
pub use planar::{Opening, PLANAR_RADICES, PlanarPass, Rows, value_in_lane};
use sunder_core::Isa;
pub use turn::Turn;
pub use untangle::Untangle;
pub use vectors::{leaves_f32, leaves_f64};

use crate::{Direction, table::Table};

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

impl Traits {
    /// Whether a planar transform can open with this radix. The portable path has none, to keep the build short.
    pub const fn opens(&self, radix: usize) -> bool {
        !matches!(self.isa, Isa::Portable) && planar::opens(radix, self.width, self.registers)
    }
}

pub type LeafSet<T> = &'static dyn Leaves<T>;

/// The leaves of one precision and instruction set.
pub trait Leaves<T>: Send + Sync {
    fn traits(&self) -> Traits;

    /// The rows and columns into which the codelet of this length splits it, if there is one.
    fn codelet_shape(&self, len: usize) -> Option<(usize, usize)>;

    /// That codelet.
    ///
    /// For each register of columns and each row but the first, a direction's `twiddles` hold a register of the factors'
    /// real parts and one of their imaginary parts.
    fn codelet(&self, len: usize, twiddles: [Table<T>; 2]) -> Arc<dyn Kernel<T>>;

    /// The transform by its sums, with `roots` as [`direct::Direct::new`] states.
    fn direct(&self, len: usize, roots: Table<T>) -> Arc<dyn Kernel<T>>;

    /// The same for real values.
    fn real_direct(&self, len: usize, roots: Table<T>) -> Arc<dyn RealKernel<T>>;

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

    /// # Safety
    /// As stated on [`Opening`].
    unsafe fn open(&self, opening: &Opening<T>);

    /// # Safety
    /// As stated on [`PlanarPass`].
    unsafe fn planar_pass(&self, pass: &PlanarPass<T>);

    /// Sets each planar block of `to` to that of `from` times one of `rotations`, which take turns.
    fn rotate(&self, to: &mut [Complex<T>], from: &[Complex<T>], rotations: &[Complex<T>]);

    /// # Safety
    /// As stated on [`Untangle`].
    unsafe fn untangle(&self, task: &Untangle<T>);

    /// # Safety
    /// As stated on [`MirrorRows`].
    unsafe fn mirror_rows(&self, mirror: &MirrorRows<T>);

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
