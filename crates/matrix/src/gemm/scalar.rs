//! The four types that gemm works on.

use std::{
    fmt::Debug,
    ops::{Mul, Neg},
};

use bytemuck::Pod;
use num_complex::Complex;
use num_traits::NumAssign;
use sunder_core::{Context, Result};
use sunder_simd::{MAX_LANES, Real};

use super::{
    Options, Product, choose, three_m,
    tiny::{self, Tiny},
};

/// `f32`, `f64`, `Complex<f32>` or `Complex<f64>`.
pub trait Scalar: Pod + NumAssign + Neg<Output = Self> + Debug + Send + Sync + Sealed {}

/// Leads from generic callers to code that this crate has compiled.
pub trait Sealed: Sized {
    /// # Safety
    /// The product must not have run before.
    unsafe fn run_tiny(product: &mut Tiny<'_, Self>, cx: &Context);
    fn run(product: &mut Product<'_, Self>, options: Options, cx: &Context) -> Result<()>;
}

/// A scalar as the kernels see it: one real or two.
pub(crate) trait Entry: Scalar + Mul<Self::Real, Output = Self> {
    type Real: Real + Entry<Real = Self::Real>;
    const PARTS: usize;
    /// The time of a multiply-add, in halves of that of `f64`.
    const WEIGHT: usize = Self::PARTS * size_of::<Self>() / size_of::<f32>();

    /// 1 and -1 in turn, for more than a vector.
    const SIGNS: &[Self::Real];

    fn parts(self) -> [Self::Real; 2];
    fn from_parts(parts: [Self::Real; 2]) -> Self;

    #[inline]
    fn conjugate_if(self, conjugate: bool) -> Self {
        let [re, im] = self.parts();
        Self::from_parts([re, if conjugate { -im } else { im }])
    }
}

macro_rules! scalars {
    ($real:ty) => {
        impl Scalar for $real {}
        impl Scalar for Complex<$real> {}

        impl Sealed for $real {
            #[inline(never)]
            unsafe fn run_tiny(product: &mut Tiny<'_, Self>, cx: &Context) {
                // SAFETY: the contract is the caller's.
                unsafe { tiny::multiply(product, cx) }
            }

            fn run(product: &mut Product<'_, Self>, options: Options, cx: &Context) -> Result<()> {
                choose(product, options, cx)
            }
        }

        impl Sealed for Complex<$real> {
            #[inline(never)]
            unsafe fn run_tiny(product: &mut Tiny<'_, Self>, cx: &Context) {
                // SAFETY: the contract is the caller's.
                unsafe { tiny::multiply(product, cx) }
            }

            fn run(product: &mut Product<'_, Self>, options: Options, cx: &Context) -> Result<()> {
                if three_m::applies(product, options, cx) {
                    return three_m::multiply(product, options, cx);
                }
                choose(product, options, cx)
            }
        }

        impl Entry for $real {
            type Real = $real;
            const PARTS: usize = 1;
            const SIGNS: &[$real] = [[1.0, -1.0]; MAX_LANES].as_flattened();

            #[inline]
            fn parts(self) -> [$real; 2] {
                [self, 0.0]
            }

            #[inline]
            fn from_parts([re, _]: [$real; 2]) -> Self {
                re
            }
        }

        impl Entry for Complex<$real> {
            type Real = $real;
            const PARTS: usize = 2;
            const SIGNS: &[$real] = [[1.0, -1.0]; MAX_LANES].as_flattened();

            #[inline]
            fn parts(self) -> [$real; 2] {
                [self.re, self.im]
            }

            #[inline]
            fn from_parts([re, im]: [$real; 2]) -> Self {
                Self { re, im }
            }
        }
    };
}

scalars!(f32);
scalars!(f64);
