//! The two precisions. Whatever is costly to compile is reached through them, so that it is compiled only here.

use std::fmt::Debug;

use num_complex::Complex;
use num_traits::NumAssign;
use sunder_core::{Context, Result};
use sunder_simd::{Arch, Real};

use crate::{
    Algorithm, Direction, Spec,
    algorithm::{Node, RealNode},
    by_name,
    leaf::{self, LeafSet},
    planner::{self, Planned},
};

/// `f32` or `f64`.
pub trait Float: num_traits::Float + NumAssign + Debug + Default + Send + Sync + Sealed {}

#[doc(hidden)]
pub trait Sealed: Real + 'static {
    /// By direction.
    const QUARTER_TURNS: &'static [Complex<Self>; 2];

    fn of(value: f64) -> Self;
    fn leaves(arch: Arch) -> Vec<LeafSet<Self>>;
    fn plan_complex(spec: &Spec, cx: &Context) -> Result<Planned<Node<Self>, Self>>;
    fn plan_real(spec: &Spec, cx: &Context) -> Result<Planned<RealNode<Self>, Self>>;
    fn transform_by(algorithm: Algorithm, direction: Direction, data: &mut [Complex<Self>], cx: &Context)
    -> Result<()>;
}

macro_rules! precision {
    ($scalar:ty, $leaves:path) => {
        impl Float for $scalar {}

        impl Sealed for $scalar {
            const QUARTER_TURNS: &'static [Complex<Self>; 2] = &[Complex::new(1.0, -1.0), Complex::new(-1.0, 1.0)];

            #[inline(always)]
            fn of(value: f64) -> Self {
                value as Self
            }

            fn leaves(arch: Arch) -> Vec<LeafSet<Self>> {
                $leaves(arch)
            }

            fn plan_complex(spec: &Spec, cx: &Context) -> Result<Planned<Node<Self>, Self>> {
                planner::plan_complex(spec, cx)
            }

            fn plan_real(spec: &Spec, cx: &Context) -> Result<Planned<RealNode<Self>, Self>> {
                planner::plan_real(spec, cx)
            }

            fn transform_by(
                by: Algorithm,
                direction: Direction,
                data: &mut [Complex<Self>],
                cx: &Context,
            ) -> Result<()> {
                by_name::transform(by, direction, data, cx)
            }
        }
    };
}

precision!(f32, leaf::leaves_f32);
precision!(f64, leaf::leaves_f64);
