//! 256-bit vectors. A split is one permutation from a table.

use bytemuck::must_cast;
use sunder_simd::{Avx2, x86::*};

use super::{Lanes, intrinsics, split_row, split_table};

static SPLITS_OF_8: [__m256i; 256] = permutations();
static SPLITS_OF_4: [__m256i; 16] = permutations();

/// The split table with 32-bit indices, which spares the shuffle unit a widening for each vector.
const fn permutations<const SETS: usize>() -> [__m256i; SETS] {
    let narrow = split_table::<SETS, 8>();
    let mut wide = [[0u32; 8]; SETS];
    let mut i = 0;
    while i < 8 * SETS {
        wide[i / 8][i % 8] = narrow[i / 8][i % 8] as u32;
        i += 1;
    }
    must_cast(wide)
}

impl Lanes<i32> for Avx2 {
    type Vector = __m256i;
    type Mask = __m256i;

    intrinsics! {
        fn splat(word: i32) -> __m256i { _mm256_set1_epi32(word) }
        fn add(a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi32(a, b) }
        fn flip_negative(a: __m256i, bits: __m256i) -> __m256i {
            _mm256_xor_si256(a, _mm256_and_si256(_mm256_srai_epi32::<31>(a), bits))
        }
        fn equal(a: __m256i, b: __m256i) -> __m256i { _mm256_cmpeq_epi32(a, b) }
        fn greater(a: __m256i, b: __m256i) -> __m256i { _mm256_cmpgt_epi32(a, b) }
        fn greater_as_floats(a: __m256i, b: __m256i) -> __m256i {
            must_cast(_mm256_cmp_ps::<_CMP_NLE_UQ>(must_cast(a), must_cast(b)))
        }
        fn without(a: __m256i, b: __m256i) -> __m256i { _mm256_andnot_si256(b, a) }
        fn set_of(mask: __m256i) -> u32 { _mm256_movemask_ps(must_cast(mask)) as u32 }
        fn select(mask: __m256i, chosen: __m256i, otherwise: __m256i) -> __m256i {
            must_cast(_mm256_blendv_ps(must_cast(otherwise), must_cast(chosen), must_cast(mask)))
        }
        fn count(counts: __m256i, mask: __m256i, _ones: __m256i) -> __m256i { _mm256_sub_epi32(counts, mask) }
        fn sort_pair(a: __m256i, b: __m256i) -> (__m256i, __m256i) { (_mm256_min_epi32(a, b), _mm256_max_epi32(a, b)) }
        fn mirror<const GROUP>(a: __m256i) -> __m256i {
            match GROUP {
                2 => _mm256_shuffle_epi32::<0b10_11_00_01>(a),
                4 => _mm256_shuffle_epi32::<0b00_01_10_11>(a),
                _ => _mm256_permutevar8x32_epi32(a, must_cast([7, 6, 5, 4, 3, 2, 1, 0])),
            }
        }
        fn trade<const GROUP>(a: __m256i, b: __m256i) -> (__m256i, __m256i) {
            match GROUP {
                1 => (
                    _mm256_blend_epi32::<0b1010_1010>(a, _mm256_shuffle_epi32::<0b10_10_00_00>(b)),
                    _mm256_blend_epi32::<0b1010_1010>(_mm256_shuffle_epi32::<0b11_11_01_01>(a), b),
                ),
                2 => (_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)),
                _ => (_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b)),
            }
        }
        fn split(a: __m256i, highs: u32, skipped: usize) -> __m256i {
            _mm256_permutevar8x32_epi32(a, split_row(&SPLITS_OF_8, highs, skipped))
        }
    }
}

impl Lanes<i64> for Avx2 {
    type Vector = __m256i;
    type Mask = __m256i;

    intrinsics! {
        fn splat(word: i64) -> __m256i { _mm256_set1_epi64x(word) }
        fn add(a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi64(a, b) }
        fn flip_negative(a: __m256i, bits: __m256i) -> __m256i {
            _mm256_xor_si256(a, _mm256_and_si256(_mm256_cmpgt_epi64(_mm256_setzero_si256(), a), bits))
        }
        fn equal(a: __m256i, b: __m256i) -> __m256i { _mm256_cmpeq_epi64(a, b) }
        fn greater(a: __m256i, b: __m256i) -> __m256i { _mm256_cmpgt_epi64(a, b) }
        fn greater_as_floats(a: __m256i, b: __m256i) -> __m256i {
            must_cast(_mm256_cmp_pd::<_CMP_NLE_UQ>(must_cast(a), must_cast(b)))
        }
        fn without(a: __m256i, b: __m256i) -> __m256i { _mm256_andnot_si256(b, a) }
        fn set_of(mask: __m256i) -> u32 { _mm256_movemask_pd(must_cast(mask)) as u32 }
        fn select(mask: __m256i, chosen: __m256i, otherwise: __m256i) -> __m256i {
            must_cast(_mm256_blendv_pd(must_cast(otherwise), must_cast(chosen), must_cast(mask)))
        }
        fn count(counts: __m256i, mask: __m256i, _ones: __m256i) -> __m256i { _mm256_sub_epi64(counts, mask) }
        fn sort_pair(a: __m256i, b: __m256i) -> (__m256i, __m256i) {
            let (swapped, a, b) = (must_cast(_mm256_cmpgt_epi64(a, b)), must_cast(a), must_cast(b));
            (must_cast(_mm256_blendv_pd(a, b, swapped)), must_cast(_mm256_blendv_pd(b, a, swapped)))
        }
        fn mirror<const GROUP>(a: __m256i) -> __m256i {
            match GROUP {
                2 => _mm256_shuffle_epi32::<0b01_00_11_10>(a),
                _ => _mm256_permute4x64_epi64::<0b00_01_10_11>(a),
            }
        }
        fn trade<const GROUP>(a: __m256i, b: __m256i) -> (__m256i, __m256i) {
            match GROUP {
                1 => (_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)),
                _ => (_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b)),
            }
        }
        fn split(a: __m256i, highs: u32, skipped: usize) -> __m256i {
            _mm256_permutevar8x32_epi32(a, split_row(&SPLITS_OF_4, highs, skipped))
        }
    }
}
