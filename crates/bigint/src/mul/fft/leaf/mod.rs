//! The vector code: loops over the butterflies, and the conversions at both ends.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod children;
mod digits;
mod last_steps;
mod strided;

pub(super) use children::children;
pub(super) use digits::{Joiner, unpack};
pub(super) use last_steps::finish;
use strided::Strided;
use sunder_core::Context;
use sunder_modular::fft::complex::{Complex, butterfly};
use sunder_simd::{Arch, Simd, Vector, dispatch};

use super::{
    roots::{Layer, Twiddles},
    transform::Points,
};

/// Takes the step of `layer`, or undoes it, on the whole nodes in `points`, which begin at point `start`.
///
/// The butterflies of a node are cut into so many `tasks`.
pub(super) fn step<const INVERSE: bool>(
    arch: Arch,
    points: Points,
    start: usize,
    layer: &Layer,
    tasks: usize,
    cx: &Context,
) {
    // Only the top node is no power of two.
    let (len, log) = (layer.len, layer.len.ilog2());
    let nodes = &layer.nodes[start >> log..][..points[0].len() >> log];
    let values = Strided::new(points, nodes.len() * len);
    let run = |task| {
        let part = Part { values, len, nodes, task, log_tasks: tasks.ilog2() };
        match layer.radix {
            4 => dispatch!(arch, |simd| part.steps::<_, 4, INVERSE>(simd)),
            2 => dispatch!(arch, |simd| part.steps::<_, 2, INVERSE>(simd)),
            3 => dispatch!(arch, |simd| part.steps::<_, 3, INVERSE>(simd)),
            5 => dispatch!(arch, |simd| part.steps::<_, 5, INVERSE>(simd)),
            _ => dispatch!(arch, |simd| part.steps::<_, 7, INVERSE>(simd)),
        }
    };
    if tasks == 1 { run(0) } else { cx.for_each(1 << tasks.ilog2(), run) }
}

/// One task's share of the butterflies of some nodes. No other task has the same number.
#[derive(Clone, Copy)]
struct Part<'a> {
    /// Writable, with `len` points for each node.
    values: Strided<'a>,
    len: usize,
    nodes: &'a [Twiddles],
    task: usize,
    log_tasks: u32,
}

impl Part<'_> {
    #[inline(always)]
    fn steps<S: Simd, const RADIX: usize, const INVERSE: bool>(self, simd: S) {
        let Self { values, len, nodes, task, log_tasks } = self;
        let (stride, lanes) = (len / RADIX, S::F64::LANES);
        let [first, end] = [task, task + 1].map(|task| (task * (stride / lanes)) >> log_tasks);
        for (i, twiddles) in nodes.iter().enumerate() {
            let twiddles = Complex::splat_each(simd, twiddles);
            for column in first..end {
                let at = i * len + column * lanes;
                // SAFETY: the vectors lie in node i, in columns that no other task has.
                unsafe {
                    let mut x = values.load::<S::F64, RADIX>(simd, at, stride);
                    butterfly::<_, RADIX, INVERSE>(simd, &mut x, &twiddles);
                    values.store(at, stride, x);
                }
            }
        }
    }
}
