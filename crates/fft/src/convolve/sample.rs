//! The four types that can be convolved, and the transforms that suit each.

use std::{ops::Range, sync::Arc};

use bytemuck::Pod;
use num_complex::Complex;
use num_traits::Zero;
use sunder_core::{Context, Result};

use super::Method;
use crate::{Direction, Float, Plan, RealPlan, cache};

/// `f32`, `f64`, or a [`Complex`] of either.
pub trait Sample: Sealed {}

pub trait Sealed: Pod + Zero + Send + Sync {
    type Part: Float;
    type Plan: Transforms<Self, Self::Part>;
    /// How many real numbers a sample has.
    const PARTS: usize = size_of::<Self>() / size_of::<Self::Part>();

    fn conjugate_of(sample: &Self) -> Self;
    /// Not generic, so that it is compiled only here.
    fn convolve(by: Option<Method>, to: &mut [Self], ab: [&[Self]; 2], at: Range<usize>, cx: &Context) -> Result<()>;
}

macro_rules! sample {
    ($sample:ty, $part:ty, $plan:ident, $conjugate:path) => {
        impl Sample for $sample {}

        impl Sealed for $sample {
            type Part = $part;
            type Plan = $plan<$part>;

            #[inline]
            fn conjugate_of(sample: &Self) -> Self {
                $conjugate(sample)
            }

            fn convolve(
                by: Option<Method>,
                to: &mut [Self],
                ab: [&[Self]; 2],
                at: Range<usize>,
                cx: &Context,
            ) -> Result<()> {
                super::run(by, to, ab, at, cx)
            }
        }
    };
}

sample!(f32, f32, RealPlan, Clone::clone);
sample!(f64, f64, RealPlan, Clone::clone);
sample!(Complex<f32>, f32, Plan, Complex::conj);
sample!(Complex<f64>, f64, Plan, Complex::conj);

type Values<T> = [Complex<T>];

/// A plan between samples `S` and their spectrum.
pub trait Transforms<S, T>: Send + Sync {
    fn cached(len: usize, cx: &Context) -> Result<Arc<Self>>;
    /// The lengths of the spectrum and of the scratch.
    fn needs(&self, cx: &Context) -> (usize, usize);
    fn analyse(&self, to: &mut Values<T>, from: &[S], scratch: &mut Values<T>, cx: &Context) -> Result<()>;
    fn synthesise(&self, to: &mut [S], from: &Values<T>, scratch: &mut Values<T>, cx: &Context) -> Result<()>;
}

impl<T: Float> Transforms<T, T> for RealPlan<T> {
    fn cached(len: usize, cx: &Context) -> Result<Arc<Self>> {
        cache::real(len, cx)
    }

    fn needs(&self, cx: &Context) -> (usize, usize) {
        (self.spectrum_len(), self.scratch_len_with(cx))
    }

    fn analyse(&self, to: &mut Values<T>, from: &[T], scratch: &mut Values<T>, cx: &Context) -> Result<()> {
        self.forward_with(to, from, Some(scratch), cx)
    }

    fn synthesise(&self, to: &mut [T], from: &Values<T>, scratch: &mut Values<T>, cx: &Context) -> Result<()> {
        self.inverse_with(to, from, Some(scratch), cx)
    }
}

impl<T: Float> Transforms<Complex<T>, T> for Plan<T> {
    fn cached(len: usize, cx: &Context) -> Result<Arc<Self>> {
        cache::complex(len, cx)
    }

    fn needs(&self, cx: &Context) -> (usize, usize) {
        (self.len(), self.scratch_len_with(cx))
    }

    fn analyse(&self, to: &mut Values<T>, from: &Values<T>, scratch: &mut Values<T>, cx: &Context) -> Result<()> {
        self.transform_with(Direction::Forward, to, Some(from), Some(scratch), cx)
    }

    fn synthesise(&self, to: &mut Values<T>, from: &Values<T>, scratch: &mut Values<T>, cx: &Context) -> Result<()> {
        self.transform_with(Direction::Inverse, to, Some(from), Some(scratch), cx)
    }
}
