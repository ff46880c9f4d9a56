//! Moves of parts of a vector of AVX-512, each `len` reals long, where `len` is a constant.
//!
//! Masks act on a register no longer than the part. A whole one would cross a cache line nearly every time, however few of its lanes are in use.

use sunder_simd::Vector;
#[cfg(target_arch = "x86_64")]
use sunder_simd::x86::*;

/// A bit for each four bytes of `count` reals.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn mask<R>(count: usize) -> u16 {
    ((1u32 << (count * size_of::<R>() / 4)) - 1) as u16
}

/// Writes `count` reals from `from`, and then zeros, to the `len` at `to`.
///
/// # Safety
/// The processor must have AVX-512, `count` be at most `len`, and so many reals be valid at each place.
#[inline(always)]
pub(super) unsafe fn read<R>(from: *const R, to: *mut R, len: usize, count: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: the caller vouches for the instruction set and the places, and the mask covers `count` reals.
    unsafe {
        let (from, to, mask) = (from.cast(), to.cast(), mask::<R>(count));
        match len * size_of::<R>() {
            16 => return _mm_storeu_ps(to, _mm_maskz_loadu_ps(mask as u8, from)),
            32 => return _mm256_storeu_ps(to, _mm256_maskz_loadu_ps(mask as u8, from)),
            64 => return _mm512_storeu_ps(to, _mm512_maskz_loadu_ps(mask, from)),
            _ => {}
        }
    }
    unreachable!("no register moves {count} of {len} reals from {from:?} to {to:?}")
}

/// Writes the first `count` of the `len` reals at `from` to `to`.
///
/// # Safety
/// As for [`read`].
#[inline(always)]
pub(super) unsafe fn write<R>(from: *const R, to: *mut R, len: usize, count: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: the caller vouches for the instruction set and the places, and the mask covers `count` reals.
    unsafe {
        let (from, to, mask) = (from.cast(), to.cast(), mask::<R>(count));
        match len * size_of::<R>() {
            16 => return _mm_mask_storeu_ps(to, mask as u8, _mm_loadu_ps(from)),
            32 => return _mm256_mask_storeu_ps(to, mask as u8, _mm256_loadu_ps(from)),
            64 => return _mm512_mask_storeu_ps(to, mask, _mm512_loadu_ps(from)),
            _ => {}
        }
    }
    unreachable!("no register moves {count} of {len} reals from {from:?} to {to:?}")
}

/// The `len` reals at `from`, over and over.
///
/// # Safety
/// `V` must be a vector of AVX-512, and the reals readable.
#[inline(always)]
pub(super) unsafe fn repeat<V: Vector>(_: V::Token, from: *const V::Scalar, len: usize) -> V {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: the token proves AVX-512, where a vector is one register, and the caller vouches for the place.
    unsafe {
        use std::mem::transmute_copy;
        match len * size_of::<V::Scalar>() {
            8 => return transmute_copy(&_mm512_set1_pd(from.cast::<f64>().read_unaligned())),
            16 => return transmute_copy(&_mm512_broadcast_f64x2(_mm_loadu_pd(from.cast()))),
            32 => return transmute_copy(&_mm512_broadcast_f64x4(_mm256_loadu_pd(from.cast()))),
            _ => {}
        }
    }
    unreachable!("no broadcast repeats {len} reals from {from:?}")
}
