//! The 512-bit vectors of AVX-512.

use super::*;
use crate::{
    Avx512, Vector,
    vector::{lanewise, layout, register, transpose_by_interleaving},
};

/// The constant permutation whose lane `$i` is `$source`.
macro_rules! indices {
    ([$index:ty; $lanes:expr], |$i:ident| $source:expr) => {
        const {
            let mut lanes: [$index; $lanes] = [0; $lanes];
            let mut $i: $index = 0;
            while $i < $lanes {
                lanes[$i as usize] = $source;
                $i += 1;
            }
            bytemuck::must_cast::<[$index; $lanes], __m512i>(lanes)
        }
    };
}

/// Implements the methods that differ between the two precisions only in their intrinsics' names.
macro_rules! masks_and_permutes {
    ([$scalar:ty; $lanes:expr], $index:ty, $load:ident, $store:ident, $permute:ident, $permute_two:ident) => {
        #[inline(always)]
        unsafe fn load_partial(_: Avx512, from: *const $scalar, count: usize) -> Self {
            // SAFETY: the token proves AVX-512; the mask covers only the values that the caller vouches for.
            Self(unsafe { $load(((1u32 << count) - 1) as _, from) })
        }

        #[inline(always)]
        unsafe fn store_partial(self, to: *mut $scalar, count: usize) {
            // SAFETY: `self` proves AVX-512; the mask covers only the values that the caller vouches for.
            unsafe { $store(to, ((1u32 << count) - 1) as _, self.0) }
        }

        lanewise!(reverse = |a| $permute(indices!([$index; $lanes], |i| $lanes - 1 - i), a));
        lanewise!(interleave -> pair = |a, b| (
            $permute_two(a, indices!([$index; $lanes], |i| i / 2 + i % 2 * $lanes), b),
            $permute_two(a, indices!([$index; $lanes], |i| ($lanes + i) / 2 + i % 2 * $lanes), b),
        ));
        lanewise!(deinterleave -> pair = |a, b| (
            $permute_two(a, indices!([$index; $lanes], |i| 2 * i), b),
            $permute_two(a, indices!([$index; $lanes], |i| 2 * i + 1), b),
        ));

        #[inline(always)]
        fn transpose(rows: &mut [Self]) {
            transpose_by_interleaving::<Self, $lanes>(rows);
        }
    };
}

register! {
    /// Sixteen `f32` in an AVX-512 register.
    F32x16(__m512), Avx512, _mm512_add_ps, _mm512_sub_ps, _mm512_mul_ps, |a| _mm512_xor_ps(a, _mm512_set1_ps(-0.0))
}

impl Vector for F32x16 {
    layout!([f32; 16], Avx512, _mm512_set1_ps, _mm512_loadu_ps, _mm512_storeu_ps);
    masks_and_permutes! {
        [f32; 16], u32, _mm512_maskz_loadu_ps, _mm512_mask_storeu_ps, _mm512_permutexvar_ps, _mm512_permutex2var_ps
    }
    lanewise!(mul_add(b, c) = _mm512_fmadd_ps);
    lanewise!(mul_sub(b, c) = _mm512_fmsub_ps);
    lanewise!(neg_mul_add(b, c) = _mm512_fnmadd_ps);
    lanewise!(mul_add_sub(b, c) = _mm512_fmaddsub_ps);
    lanewise!(swap_pairs = |a| _mm512_permute_ps::<0b10_11_00_01>(a));
    lanewise!(dup_even() = _mm512_moveldup_ps);
    lanewise!(dup_odd() = _mm512_movehdup_ps);
}

register! {
    /// Eight `f64` in an AVX-512 register.
    F64x8(__m512d), Avx512, _mm512_add_pd, _mm512_sub_pd, _mm512_mul_pd, |a| _mm512_xor_pd(a, _mm512_set1_pd(-0.0))
}

impl Vector for F64x8 {
    layout!([f64; 8], Avx512, _mm512_set1_pd, _mm512_loadu_pd, _mm512_storeu_pd);
    masks_and_permutes! {
        [f64; 8], u64, _mm512_maskz_loadu_pd, _mm512_mask_storeu_pd, _mm512_permutexvar_pd, _mm512_permutex2var_pd
    }
    lanewise!(mul_add(b, c) = _mm512_fmadd_pd);
    lanewise!(mul_sub(b, c) = _mm512_fmsub_pd);
    lanewise!(neg_mul_add(b, c) = _mm512_fnmadd_pd);
    lanewise!(mul_add_sub(b, c) = _mm512_fmaddsub_pd);
    lanewise!(swap_pairs = |a| _mm512_permute_pd::<0b0101_0101>(a));
    lanewise!(dup_even() = _mm512_movedup_pd);
    lanewise!(dup_odd = |a| _mm512_permute_pd::<0b1111_1111>(a));
}
