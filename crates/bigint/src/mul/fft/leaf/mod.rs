//! The vector code: loops over the butterflies, and the conversions at both ends.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod butterflies;
mod digits;
mod last_steps;

use butterflies::{Complex, Strided, butterfly};
pub(super) use digits::{Joiner, unpack};
pub(super) use last_steps::finish;
use sunder_simd::{Arch, Simd, Vector, dispatch};

use super::{
    roots::{Layer, Twiddles},
    transform::Points,
};

/// Takes the step of `layer`, or undoes it, on the whole nodes in `points`, which begin at point `start`.
pub(super) fn step<const INVERSE: bool>(arch: Arch, points: Points, start: usize, layer: &Layer) {
    // Only the top node is no power of two.
    let (len, log) = (layer.len, layer.len.ilog2());
    let nodes = &layer.nodes[start >> log..][..points[0].len() >> log];
    match layer.radix {
        4 => dispatch!(arch, |simd| steps::<_, 4, INVERSE>(simd, points, len, nodes)),
        2 => dispatch!(arch, |simd| steps::<_, 2, INVERSE>(simd, points, len, nodes)),
        3 => dispatch!(arch, |simd| steps::<_, 3, INVERSE>(simd, points, len, nodes)),
        5 => dispatch!(arch, |simd| steps::<_, 5, INVERSE>(simd, points, len, nodes)),
        _ => dispatch!(arch, |simd| steps::<_, 7, INVERSE>(simd, points, len, nodes)),
    }
}

#[inline(always)]
fn steps<S: Simd, const RADIX: usize, const INVERSE: bool>(simd: S, points: Points, len: usize, nodes: &[Twiddles]) {
    let (values, stride) = (Strided::new(points, nodes.len() * len), len / RADIX);
    for (i, twiddles) in nodes.iter().enumerate() {
        let twiddles = Complex::splat_each(simd, twiddles);
        for column in 0..stride / S::F64::LANES {
            let at = i * len + column * S::F64::LANES;
            // SAFETY: the vectors lie in node i, and `values` has all the nodes.
            unsafe {
                let mut x = values.load::<S::F64, RADIX>(simd, at, stride);
                butterfly::<_, RADIX, INVERSE>(simd, &mut x, &twiddles);
                values.store(at, stride, x);
            }
        }
    }
}
