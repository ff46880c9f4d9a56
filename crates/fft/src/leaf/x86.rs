//! The moves of whole complex values on AVX2 and AVX-512.

use bytemuck::must_cast;
use num_complex::Complex;
use sunder_simd::{Avx2, Avx512, F32x8, F32x16, F64x4, F64x8, x86::*};

use super::packed::{MAX_WIDTH, Packed, Planes, Squares};

/// Implements the two methods that are one instruction each.
macro_rules! shared {
    ($token:ty, $scalar:ty, $mul_sub_add:ident, |$value:ident| $splat:expr) => {
        #[inline(always)]
        fn splat_complex(simd: $token, $value: &Complex<$scalar>) -> Self {
            // SAFETY: the token proves the instruction set.
            Self::from_raw(simd, unsafe { $splat })
        }

        #[inline(always)]
        fn mul_sub_add(self, b: Self, c: Self) -> Self {
            // SAFETY: `self` proves the instruction set.
            self.with_raw(unsafe { $mul_sub_add(self.raw(), b.raw(), c.raw()) })
        }
    };
}

/// Implements `zip` and `unzip` by the intrinsics for their first and second results.
macro_rules! zips {
    ($($method:ident = $first:expr, $second:expr);*) => {$(
        #[inline(always)]
        fn $method(self, b: Self) -> (Self, Self) {
            // SAFETY: `self` proves the instruction set.
            unsafe { (self.with_raw($first(self.raw(), b.raw())), self.with_raw($second(self.raw(), b.raw()))) }
        }
    )*};
}

/// The immediates that pick the even and the odd ones of four lanes from each of two registers.
const EVEN: i32 = 0b10_00_10_00;
const ODD: i32 = 0b11_01_11_01;

/// The low halves of two registers, and their high halves.
///
/// An insert, an extract and a blend are cheap everywhere, but `vperm2f128` is microcoded on some processors.
///
/// # Safety
/// The processor must have AVX2.
#[inline(always)]
unsafe fn transpose_halves(a: __m256d, b: __m256d) -> [__m256d; 2] {
    // SAFETY: the caller vouches for AVX2, and the assembly, which only hides the extract from the optimiser, is empty.
    unsafe {
        let mut high = _mm256_extractf128_pd::<1>(a);
        std::arch::asm!("/* {0} */", inout(xmm_reg) high, options(pure, nomem, nostack, preserves_flags));
        [_mm256_insertf128_pd::<1>(a, _mm256_castpd256_pd128(b)), _mm256_insertf128_pd::<0>(b, high)]
    }
}

/// A point that needs `register`, and that no access to memory crosses.
#[target_feature(enable = "avx")]
#[inline]
fn fence(mut register: __m256d) -> __m256d {
    // SAFETY: the assembly is empty.
    unsafe { std::arch::asm!("/* {0} */", inout(ymm_reg) register, options(nostack, preserves_flags)) };
    register
}

/// Implements [`Packed::finished`] on AVX2.
macro_rules! finished {
    () => {
        #[inline(always)]
        fn finished(self) -> Self {
            // SAFETY: `self` proves AVX2.
            self.with_raw(must_cast(unsafe { fence(must_cast(self.raw())) }))
        }
    };
}

/// Writes the low half of `register` at `low` and its high half at `high`, which takes no shuffle across halves.
///
/// # Safety
/// The processor must have AVX2, and both addresses must be writable for 16 bytes.
#[inline(always)]
unsafe fn write_halves<T>(register: __m256d, low: *mut T, high: *mut T) {
    // SAFETY: the caller vouches for the instruction set and the memory.
    unsafe {
        _mm_storeu_pd(low.cast(), _mm256_castpd256_pd128(register));
        _mm_storeu_pd(high.cast(), _mm256_extractf128_pd::<1>(register));
    }
}

impl Packed for F64x4 {
    finished!();
    shared!(Avx2, f64, _mm256_fmsubadd_pd, |value| _mm256_setr_pd(value.re, value.im, value.re, value.im));
    zips!(zip = _mm256_unpacklo_pd, _mm256_unpackhi_pd; unzip = _mm256_unpacklo_pd, _mm256_unpackhi_pd);

    #[inline(always)]
    fn transpose_complex(rows: &mut [Self; MAX_WIDTH]) {
        // SAFETY: the rows prove AVX2.
        let [low, high] = unsafe { transpose_halves(rows[0].raw(), rows[1].raw()) };
        (rows[0], rows[1]) = (rows[0].with_raw(low), rows[1].with_raw(high));
    }

    #[inline(always)]
    unsafe fn write_transposed(rows: [Self; MAX_WIDTH], to: &[*mut Complex<f64>; MAX_WIDTH], offset: usize) {
        // SAFETY: the rows prove AVX2, and the caller vouches for two values at each address.
        unsafe { unroll!([2] i < 2, write_halves(rows[i].raw(), to[0].add(offset + i), to[1].add(offset + i))) }
    }

    #[inline(always)]
    unsafe fn write_planes(squares: Squares<Self>, planes: Planes<f64>, offsets: &[usize; MAX_WIDTH]) {
        unroll!([2] k < 2, {
            let parts = <[Self; 2]>::from(squares[0][k].unzip(squares[1][k]));
            // SAFETY: the squares prove AVX2, and the caller vouches for two values at each address.
            unsafe {
                unroll!([2] i < 2, write_halves(parts[i].raw(), planes[i].add(offsets[0] + k), planes[i].add(offsets[1] + k)));
            }
        });
    }
}

/// Transposes the 2x2 blocks of complex values within the halves of two registers.
#[inline(always)]
fn transpose_within_halves(a: F32x8, b: F32x8) -> [__m256d; 2] {
    // SAFETY: the registers prove AVX2.
    unsafe {
        let (a, b) = (_mm256_castps_pd(a.raw()), _mm256_castps_pd(b.raw()));
        [_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b)]
    }
}

impl Packed for F32x8 {
    finished!();
    shared!(Avx2, f32, _mm256_fmsubadd_ps, |value| _mm256_castpd_ps(_mm256_set1_pd(must_cast(*value))));
    zips!(zip = _mm256_unpacklo_ps, _mm256_unpackhi_ps; unzip = _mm256_shuffle_ps::<EVEN>, _mm256_shuffle_ps::<ODD>);

    #[inline(always)]
    fn transpose_pairs(self, b: Self) -> (Self, Self) {
        let (low, high) = self.zip(b);
        let [even, odd] = transpose_within_halves(low, high);
        (self.with_raw(must_cast(even)), self.with_raw(must_cast(odd)))
    }

    #[inline(always)]
    fn transpose_complex(rows: &mut [Self; MAX_WIDTH]) {
        let (top, bottom) = (transpose_within_halves(rows[0], rows[1]), transpose_within_halves(rows[2], rows[3]));
        // SAFETY: the rows prove AVX2.
        unsafe {
            unroll!([2] i < 2, {
                let [low, high] = transpose_halves(top[i], bottom[i]);
                rows[i] = rows[i].with_raw(_mm256_castpd_ps(low));
                rows[i + 2] = rows[i].with_raw(_mm256_castpd_ps(high));
            });
        }
    }

    #[inline(always)]
    unsafe fn write_transposed(rows: [Self; MAX_WIDTH], to: &[*mut Complex<f32>; MAX_WIDTH], offset: usize) {
        let (top, bottom) = (transpose_within_halves(rows[0], rows[1]), transpose_within_halves(rows[2], rows[3]));
        // SAFETY: the rows prove AVX2, and the caller vouches for four values at each address.
        unsafe {
            unroll!([2] i < 2, {
                write_halves(top[i], to[i].add(offset), to[i + 2].add(offset));
                write_halves(bottom[i], to[i].add(offset + 2), to[i + 2].add(offset + 2));
            });
        }
    }

    #[inline(always)]
    unsafe fn write_planes([a, b]: Squares<Self>, planes: Planes<f32>, offsets: &[usize; MAX_WIDTH]) {
        // SAFETY: the squares prove AVX2, and the caller vouches for four values at each address.
        unsafe {
            unroll!([2] half < 2, {
                let k = 2 * half;
                let (first, second) = (transpose_within_halves(a[k], a[k + 1]), transpose_within_halves(b[k], b[k + 1]));
                unroll!([2] row < 2, {
                    let (first, second) = (_mm256_castpd_ps(first[row]), _mm256_castpd_ps(second[row]));
                    let parts = <[Self; 2]>::from(a[0].with_raw(first).unzip(a[0].with_raw(second)));
                    let (low, high) = (offsets[row] + k, offsets[row + 2] + k);
                    unroll!([2] i < 2, write_halves(_mm256_castps_pd(parts[i].raw()), planes[i].add(low), planes[i].add(high)));
                });
            });
        }
    }
}

/// Transposes the square of 128-bit quarters in four registers.
///
/// # Safety
/// The processor must have AVX-512.
#[inline(always)]
unsafe fn transpose_quarters([a, b, c, d]: [__m512d; 4]) -> [__m512d; 4] {
    // SAFETY: the caller vouches for AVX-512.
    unsafe {
        let (ab_even, ab_odd) = (_mm512_shuffle_f64x2::<EVEN>(a, b), _mm512_shuffle_f64x2::<ODD>(a, b));
        let (cd_even, cd_odd) = (_mm512_shuffle_f64x2::<EVEN>(c, d), _mm512_shuffle_f64x2::<ODD>(c, d));
        [
            _mm512_shuffle_f64x2::<EVEN>(ab_even, cd_even),
            _mm512_shuffle_f64x2::<EVEN>(ab_odd, cd_odd),
            _mm512_shuffle_f64x2::<ODD>(ab_even, cd_even),
            _mm512_shuffle_f64x2::<ODD>(ab_odd, cd_odd),
        ]
    }
}

impl Packed for F64x8 {
    shared!(Avx512, f64, _mm512_fmsubadd_pd, |value| _mm512_broadcast_f64x2(must_cast(*value)));
    zips!(zip = _mm512_unpacklo_pd, _mm512_unpackhi_pd; unzip = _mm512_unpacklo_pd, _mm512_unpackhi_pd);

    #[inline(always)]
    fn transpose_complex(rows: &mut [Self; MAX_WIDTH]) {
        // SAFETY: the rows prove AVX-512.
        let turned = unsafe { transpose_quarters([rows[0].raw(), rows[1].raw(), rows[2].raw(), rows[3].raw()]) };
        unroll!([8] i < 4, rows[i] = rows[i].with_raw(turned[i]));
    }
}

impl Packed for F32x16 {
    shared!(Avx512, f32, _mm512_fmsubadd_ps, |value| _mm512_castpd_ps(_mm512_set1_pd(must_cast(*value))));
    zips!(zip = _mm512_unpacklo_ps, _mm512_unpackhi_ps; unzip = _mm512_shuffle_ps::<EVEN>, _mm512_shuffle_ps::<ODD>);

    #[inline(always)]
    fn transpose_pairs(self, b: Self) -> (Self, Self) {
        let (low, high) = self.zip(b);
        // SAFETY: `self` proves AVX-512.
        unsafe {
            let (low, high) = (_mm512_castps_pd(low.raw()), _mm512_castps_pd(high.raw()));
            let (even, odd) = (_mm512_unpacklo_pd(low, high), _mm512_unpackhi_pd(low, high));
            (self.with_raw(_mm512_castpd_ps(even)), self.with_raw(_mm512_castpd_ps(odd)))
        }
    }

    #[inline(always)]
    fn transpose_complex(rows: &mut [Self; MAX_WIDTH]) {
        // SAFETY: the rows prove AVX-512.
        unsafe {
            let mut even = [_mm512_castps_pd(rows[0].raw()); 4];
            let mut odd = even;
            unroll!([8] i < 4, {
                let (a, b) = (_mm512_castps_pd(rows[2 * i].raw()), _mm512_castps_pd(rows[2 * i + 1].raw()));
                (even[i], odd[i]) = (_mm512_unpacklo_pd(a, b), _mm512_unpackhi_pd(a, b));
            });
            let (even, odd) = (transpose_quarters(even), transpose_quarters(odd));
            unroll!([8] i < 4, {
                rows[2 * i] = rows[0].with_raw(_mm512_castpd_ps(even[i]));
                rows[2 * i + 1] = rows[0].with_raw(_mm512_castpd_ps(odd[i]));
            });
        }
    }
}
