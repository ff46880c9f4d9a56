//! A vector of x86 as two halves with addresses of their own.
//!
//! Two halves that overlap take the place of a mask, and gathering halves that of a shuffle across them. Both masks and
//! such shuffles are microcode on some of AMD's processors.

#[cfg(target_arch = "x86_64")]
use std::mem::transmute_copy;

#[cfg(target_arch = "x86_64")]
use sunder_simd::x86::*;
use sunder_simd::{Isa, Simd, Vector};

/// Whether `S` has [`load`].
pub(super) const fn can_gather<S: Simd>() -> bool {
    matches!(S::ISA, Isa::Avx2 | Isa::Avx512)
}

/// Whether `S` also has [`store`] and [`transpose`].
pub(super) const fn exist<S: Simd>() -> bool {
    matches!(S::ISA, Isa::Avx2)
}

/// # Safety
/// Half a vector must be readable at each place.
#[inline(always)]
pub(super) unsafe fn load<V: Vector>(_: V::Token, places: [*const V::Scalar; 2]) -> V {
    #[cfg(target_arch = "x86_64")]
    if const { exist::<V::Token>() } {
        // SAFETY: the token proves AVX2, where a vector is one register, and the caller vouches for the places.
        return unsafe { transmute_copy(&_mm256_loadu2_m128(places[1].cast(), places[0].cast())) };
    }
    #[cfg(target_arch = "x86_64")]
    if const { matches!(V::Token::ISA, Isa::Avx512) } {
        // SAFETY: the token proves AVX-512, where a vector is one register, and the caller vouches for the places.
        return unsafe {
            let low = _mm512_castpd256_pd512(_mm256_loadu_pd(places[0].cast()));
            transmute_copy(&_mm512_insertf64x4::<1>(low, _mm256_loadu_pd(places[1].cast())))
        };
    }
    unreachable!("no halves to load from {places:?}")
}

/// # Safety
/// Half a vector must be writable at each place.
#[inline(always)]
pub(super) unsafe fn store<V: Vector>(vector: V, places: [*mut V::Scalar; 2]) {
    #[cfg(target_arch = "x86_64")]
    if const { exist::<V::Token>() } {
        // SAFETY: the vector proves AVX2, where it is one register, and the caller vouches for the places.
        return unsafe { _mm256_storeu2_m128(places[1].cast(), places[0].cast(), transmute_copy(&vector)) };
    }
    unreachable!("no halves of {vector:?} to store at {places:?}")
}

/// Transposes the two squares that the halves of `LANES / 2` vectors form.
#[inline(always)]
pub(super) fn transpose<V: Vector>(rows: &mut [V]) {
    #[cfg(target_arch = "x86_64")]
    if const { exist::<V::Token>() } {
        // SAFETY: the vectors prove AVX2, where each is one register of `f64` if it has four lanes, and else of `f32`.
        unsafe {
            if const { V::LANES == 4 } {
                let (a, b) = (transmute_copy(&rows[0]), transmute_copy(&rows[1]));
                rows[0] = transmute_copy(&_mm256_unpacklo_pd(a, b));
                rows[1] = transmute_copy(&_mm256_unpackhi_pd(a, b));
            } else {
                let (a, b) = (transmute_copy(&rows[0]), transmute_copy(&rows[1]));
                let (c, d) = (transmute_copy(&rows[2]), transmute_copy(&rows[3]));
                let (ab_low, ab_high) = (_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b));
                let (cd_low, cd_high) = (_mm256_unpacklo_ps(c, d), _mm256_unpackhi_ps(c, d));
                rows[0] = transmute_copy(&_mm256_shuffle_ps::<0b01_00_01_00>(ab_low, cd_low));
                rows[1] = transmute_copy(&_mm256_shuffle_ps::<0b11_10_11_10>(ab_low, cd_low));
                rows[2] = transmute_copy(&_mm256_shuffle_ps::<0b01_00_01_00>(ab_high, cd_high));
                rows[3] = transmute_copy(&_mm256_shuffle_ps::<0b11_10_11_10>(ab_high, cd_high));
            }
        }
        return;
    }
    unreachable!("no halves of {rows:?} to transpose")
}

/// Gathers the first quarter of each half of two vectors of AVX-512 in the first, and the other quarters in the second.
#[inline(always)]
pub(super) fn deinterleave_quarters<V: Vector>(rows: &mut [V]) {
    #[cfg(target_arch = "x86_64")]
    if const { matches!(V::Token::ISA, Isa::Avx512) } {
        // SAFETY: the vectors prove AVX-512, where each is one register.
        unsafe {
            let (a, b) = (transmute_copy(&rows[0]), transmute_copy(&rows[1]));
            rows[0] = transmute_copy(&_mm512_shuffle_f64x2::<0b10_00_10_00>(a, b));
            rows[1] = transmute_copy(&_mm512_shuffle_f64x2::<0b11_01_11_01>(a, b));
        }
        return;
    }
    unreachable!("no quarters of {rows:?} to move")
}
