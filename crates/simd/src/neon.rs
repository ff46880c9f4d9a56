//! The 128-bit vectors of 64-bit Arm.

use std::arch::aarch64::*;

use crate::{
    Isa, Simd, Vector,
    vector::{lanewise, layout, register, transpose_by_interleaving},
};

/// The proof that the processor has NEON.
#[derive(Clone, Copy, Debug)]
pub struct Neon(());

impl Neon {
    /// The token, if the target has NEON. All but bare-metal ones do, so it is settled at compile time.
    pub fn detect() -> Option<Self> {
        cfg!(target_feature = "neon").then_some(Self(()))
    }
}

impl Simd for Neon {
    const ISA: Isa = Isa::Neon;
    const REGISTERS: usize = 32;
    type F32 = F32x4;
    type F64 = F64x2;

    #[inline(never)]
    fn vectorize<R>(self, leaf: impl FnOnce() -> R) -> R {
        leaf()
    }
}

register! {
    /// Four `f32` in a NEON register.
    F32x4(float32x4_t), Neon, vaddq_f32, vsubq_f32, vmulq_f32, |a| vnegq_f32(a)
}

impl Vector for F32x4 {
    layout!([f32; 4], Neon, vdupq_n_f32, vld1q_f32, vst1q_f32);
    lanewise!(mul_add = |a, b, c| vfmaq_f32(c, a, b));
    lanewise!(mul_sub = |a, b, c| vfmaq_f32(vnegq_f32(c), a, b));
    lanewise!(neg_mul_add = |a, b, c| vfmsq_f32(c, a, b));
    lanewise!(mul_add_sub = |a, b, c| vfmaq_f32(vmulq_f32(c, vld1q_f32([-1.0, 1.0, -1.0, 1.0].as_ptr())), a, b));
    lanewise!(swap_pairs() = vrev64q_f32);
    lanewise!(dup_even = |a| vtrn1q_f32(a, a));
    lanewise!(dup_odd = |a| vtrn2q_f32(a, a));
    lanewise!(reverse = |a| vrev64q_f32(vextq_f32::<2>(a, a)));
    lanewise!(interleave -> pair = |a, b| (vzip1q_f32(a, b), vzip2q_f32(a, b)));
    lanewise!(deinterleave -> pair = |a, b| (vuzp1q_f32(a, b), vuzp2q_f32(a, b)));

    #[inline(always)]
    fn transpose(rows: &mut [Self]) {
        transpose_by_interleaving::<Self, 4>(rows);
    }
}

register! {
    /// Two `f64` in a NEON register.
    F64x2(float64x2_t), Neon, vaddq_f64, vsubq_f64, vmulq_f64, |a| vnegq_f64(a)
}

impl Vector for F64x2 {
    layout!([f64; 2], Neon, vdupq_n_f64, vld1q_f64, vst1q_f64);
    lanewise!(mul_add = |a, b, c| vfmaq_f64(c, a, b));
    lanewise!(mul_sub = |a, b, c| vfmaq_f64(vnegq_f64(c), a, b));
    lanewise!(neg_mul_add = |a, b, c| vfmsq_f64(c, a, b));
    lanewise!(mul_add_sub = |a, b, c| vfmaq_f64(vmulq_f64(c, vld1q_f64([-1.0, 1.0].as_ptr())), a, b));
    lanewise!(swap_pairs = |a| vextq_f64::<1>(a, a));
    lanewise!(dup_even = |a| vzip1q_f64(a, a));
    lanewise!(dup_odd = |a| vzip2q_f64(a, a));
    lanewise!(reverse = |a| vextq_f64::<1>(a, a));
    lanewise!(interleave -> pair = |a, b| (vzip1q_f64(a, b), vzip2q_f64(a, b)));
    lanewise!(deinterleave -> pair = |a, b| (vuzp1q_f64(a, b), vuzp2q_f64(a, b)));

    #[inline(always)]
    fn transpose(rows: &mut [Self]) {
        transpose_by_interleaving::<Self, 2>(rows);
    }
}
