//! Eight digits at a time. Two rounds of carries between the lanes almost always leave every digit in its range.

use bytemuck::must_cast;
use sunder_modular::ntt::Format;
use sunder_simd::{Avx512, Simd, x86::*};

const WIDEST: usize = Format::MAX_DIGIT_BITS as usize;

/// Where the digits of one width go. Neighbours share a pair of bytes, so even and odd digits move separately.
#[derive(Clone, Copy)]
struct Places {
    /// The place of each digit in its first pair of bytes.
    shifts: [u64; 8],
    /// For each pair of bytes in a group, the pair that it takes from an even digit and from an odd one.
    sources: [[u16; 32]; 2],
    /// The pairs that take any.
    masks: [u32; 2],
}

static PLACES: [Places; WIDEST + 1] = {
    let (mut all, mut i) = ([Places { shifts: [0; 8], sources: [[0; 32]; 2], masks: [0; 2] }; WIDEST + 1], 0);
    while i < 8 * all.len() {
        let (bits, digit) = (i / 8, i % 8);
        let (places, first) = (&mut all[bits], digit * bits / 16);
        places.shifts[digit] = (digit * bits % 16) as u64;
        let mut pair = first;
        while 16 * pair < (digit + 1) * bits {
            places.sources[digit % 2][pair] = (4 * digit + pair - first) as u16;
            places.masks[digit % 2] |= 1 << pair;
            pair += 1;
        }
        i += 1;
    }
    all
};

/// See [`super::pack`].
pub(super) fn pack(avx512: Avx512, bytes: &mut [u8], groups: &[[i64; 8]], bits: usize, carry: i64) -> i64 {
    let (Places { shifts, sources, masks }, bytes) = (&PLACES[bits], &mut bytes[..groups.len() * bits]);
    // SAFETY: the token proves AVX-512, and each store is masked to the bytes of its group.
    avx512.vectorize(
        #[inline(always)]
        move || unsafe {
            let (shifts, [even, odd], masks): (_, [_; 2], _) = (must_cast(*shifts), must_cast(*sources), *masks);
            let (width, digit_mask) = (_mm512_set1_epi64(bits as i64), _mm512_set1_epi64((1 << bits) - 1));
            let zero = _mm512_setzero_si512();
            // The top lanes hold what each round has carried out of the last group.
            let mut carried = [_mm512_set1_epi64(carry), zero];
            for (g, &digits) in groups.iter().enumerate() {
                let mut digits: __m512i = must_cast(digits);
                // Carries once, starting with the top lane of `below`.
                macro_rules! round {
                    ($below:expr) => {{
                        let (own, above) = (_mm512_and_si512(digits, digit_mask), _mm512_srav_epi64(digits, width));
                        digits = _mm512_add_epi64(own, _mm512_alignr_epi64::<7>(above, $below));
                        above
                    }};
                }
                carried = [round!(carried[0]), round!(carried[1])];
                while _mm512_cmpgt_epu64_mask(digits, digit_mask) != 0 {
                    carried[1] = _mm512_add_epi64(carried[1], round!(zero));
                }
                let placed = _mm512_sllv_epi64(digits, shifts);
                let packed = _mm512_or_si512(
                    _mm512_maskz_permutexvar_epi16(masks[0], even, placed),
                    _mm512_maskz_permutexvar_epi16(masks[1], odd, placed),
                );
                _mm512_mask_storeu_epi8(bytes.as_mut_ptr().add(g * bits).cast(), (1 << bits) - 1, packed);
            }
            must_cast::<_, [i64; 8]>(_mm512_add_epi64(carried[0], carried[1]))[7]
        },
    )
}
