//! Transposition between rows in memory and columns in registers, for the layers of a transform that lie within a vector.

use sunder_simd::{Portable, Simd, Vector};

pub(crate) trait Columns: Simd {
    /// The `N` columns of as many rows of `N` as there are lanes, which divide `N`.
    #[inline(always)]
    fn read_columns<const N: usize>(self, rows: &[f64]) -> [Self::F64; N] {
        let lanes = Self::F64::LANES;
        let mut columns = [Self::F64::zero(self); N];
        for square in 0..N / lanes {
            for row in 0..lanes {
                columns[square * lanes + row] = Self::F64::from_slice(self, &rows[N * row + square * lanes..]);
            }
            Self::F64::transpose(&mut columns[square * lanes..]);
        }
        columns
    }

    /// The inverse of [`Columns::read_columns`].
    #[inline(always)]
    fn write_columns<const N: usize>(self, rows: &mut [f64], mut columns: [Self::F64; N]) {
        let lanes = Self::F64::LANES;
        for square in 0..N / lanes {
            Self::F64::transpose(&mut columns[square * lanes..]);
            for row in 0..lanes {
                columns[square * lanes + row].write_to(&mut rows[N * row + square * lanes..]);
            }
        }
    }
}

impl Columns for Portable {}

#[cfg(target_arch = "aarch64")]
impl Columns for sunder_simd::Neon {}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use sunder_simd::{Avx2, Avx512, F64x4, Vector, x86::*};

    use super::Columns;

    impl Columns for Avx512 {}

    // Loads and stores of halves take the place of shuffles across halves, which are slow on several processors.
    impl Columns for Avx2 {
        #[inline(always)]
        fn read_columns<const N: usize>(self, rows: &[f64]) -> [F64x4; N] {
            let (rows, mut columns) = (rows[..4 * N].as_ptr(), [F64x4::zero(self); N]);
            for pair in 0..N / 2 {
                // SAFETY: the token proves AVX2, and the slicing checked for four rows.
                unsafe {
                    let even = _mm256_loadu2_m128d(rows.add(2 * N + 2 * pair), rows.add(2 * pair));
                    let odd = _mm256_loadu2_m128d(rows.add(3 * N + 2 * pair), rows.add(N + 2 * pair));
                    columns[2 * pair] = F64x4::from_raw(self, _mm256_unpacklo_pd(even, odd));
                    columns[2 * pair + 1] = F64x4::from_raw(self, _mm256_unpackhi_pd(even, odd));
                }
            }
            columns
        }

        #[inline(always)]
        fn write_columns<const N: usize>(self, rows: &mut [f64], columns: [F64x4; N]) {
            let rows = rows[..4 * N].as_mut_ptr();
            for pair in 0..N / 2 {
                let (left, right) = (columns[2 * pair].raw(), columns[2 * pair + 1].raw());
                // SAFETY: the token proves AVX2, and the slicing checked for four rows.
                unsafe {
                    let (even, odd) = (_mm256_unpacklo_pd(left, right), _mm256_unpackhi_pd(left, right));
                    _mm256_storeu2_m128d(rows.add(2 * N + 2 * pair), rows.add(2 * pair), even);
                    _mm256_storeu2_m128d(rows.add(3 * N + 2 * pair), rows.add(N + 2 * pair), odd);
                }
            }
        }
    }
}
