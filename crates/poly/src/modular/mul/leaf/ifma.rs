//! A modulus up to 2^62 on AVX-512 IFMA: eight coefficients at a time, at five 52-bit multiply-adds a product.
//!
//! Each factor is low + high · 2^51. Karatsuba's identity needs low · low, high · high, and the product of the two
//! sums low + high, which still fit 52 bits. The first and the last take two halves each; high · high has only one.

use bytemuck::{cast_slice, must_cast, pod_read_unaligned};
use sunder_core::{Result, Scratch};
use sunder_modular::Modulus;
use sunder_simd::{Avx512Ifma, x86::*};

const LANES: usize = 8;
const LOW_BITS: u32 = 51;
const LOW_MASK: u64 = (1 << LOW_BITS) - 1;

/// A remainder below four times the modulus must fit a word, and twice a sum of halves a signed one.
pub(super) fn serves(products: usize, modulus: Modulus) -> bool {
    modulus.value() <= 1 << 62 && products <= 1 << 10
}

pub(super) fn window(
    r: &mut [u64],
    skip: usize,
    a: &[u64],
    b: &[u64],
    modulus: Modulus,
    token: Avx512Ifma,
) -> Result<()> {
    let padded_len = a.len() + 2 * LANES;
    let mut planes = Scratch::try_new(2 * padded_len + 3 * b.len())?;
    let (a_planes, b_planes) = planes.split_at_mut(2 * padded_len);
    let (a_low, a_high) = a_planes.split_at_mut(padded_len);
    let (b_low, rest) = b_planes.split_at_mut(b.len());
    let (b_high, b_sum) = rest.split_at_mut(b.len());
    token.vectorize(
        #[inline(always)]
        || {
            for plane in [&mut *a_low, &mut *a_high] {
                plane[..LANES].fill(0);
                plane[LANES + a.len()..][..LANES].fill(0);
            }
            for ((low, high), &x) in a_low[LANES..].iter_mut().zip(&mut a_high[LANES..]).zip(a) {
                (*low, *high) = (x & LOW_MASK, x >> LOW_BITS);
            }
            for (((low, high), sum), &x) in b_low.iter_mut().zip(&mut *b_high).zip(&mut *b_sum).zip(b) {
                (*low, *high, *sum) = (x & LOW_MASK, x >> LOW_BITS, (x & LOW_MASK) + (x >> LOW_BITS));
            }
        },
    );
    let radices = Radices::new(modulus);
    token.vectorize(
        #[inline(always)]
        || {
            for (i, block) in r.chunks_mut(LANES).enumerate() {
                let k = skip + i * LANES;
                let (first, end) = ((k + 1).saturating_sub(a.len()), b.len().min(k + block.len()));
                let (reach, factors) = (LANES + k + 1 - end..2 * LANES + k - first, first..end);
                let windows = [&a_low[reach.clone()], &a_high[reach]];
                let digits = sums(token, windows, [&b_low[factors.clone()], &b_high[factors.clone()], &b_sum[factors]]);
                let coefficients: [u64; LANES] = must_cast(radices.reduce(token, digits));
                match block.first_chunk_mut() {
                    Some(whole) => *whole = coefficients,
                    None => block.copy_from_slice(&coefficients[..block.len()]),
                }
            }
        },
    );
    Ok(())
}

/// The sums of the windows of `a` forwards times `b` backwards, as three digits in radix 2^51.
#[inline(always)]
fn sums(_: Avx512Ifma, [a_low, a_high]: [&[u64]; 2], [b_low, b_high, b_sum]: [&[u64]; 3]) -> [__m512i; 3] {
    let windows = a_low.windows(LANES).zip(a_high.windows(LANES));
    let factors = b_low.iter().zip(b_high).zip(b_sum).rev();
    // SAFETY: the token proves AVX-512 with IFMA.
    unsafe {
        let zero = _mm512_setzero_si512();
        let (mut lows, mut sums, mut highs) = ([zero; 2], [zero; 2], zero);
        for ((low, high), ((&b_low, &b_high), &b_sum)) in windows.zip(factors) {
            let (low, high) = (pod_read_unaligned(cast_slice(low)), pod_read_unaligned(cast_slice(high)));
            let sum = _mm512_add_epi64(low, high);
            let (b_low, b_sum) = (_mm512_set1_epi64(b_low as i64), _mm512_set1_epi64(b_sum as i64));
            lows = [_mm512_madd52lo_epu64(lows[0], low, b_low), _mm512_madd52hi_epu64(lows[1], low, b_low)];
            sums = [_mm512_madd52lo_epu64(sums[0], sum, b_sum), _mm512_madd52hi_epu64(sums[1], sum, b_sum)];
            highs = _mm512_madd52lo_epu64(highs, high, _mm512_set1_epi64(b_high as i64));
        }
        // The upper halves weigh 2^52, twice the radix. The middle digit may be negative until it has carried.
        let cross = [_mm512_sub_epi64(_mm512_sub_epi64(sums[0], lows[0]), highs), _mm512_sub_epi64(sums[1], lows[1])];
        let middle = _mm512_add_epi64(cross[0], _mm512_slli_epi64::<1>(lows[1]));
        let middle = _mm512_add_epi64(middle, _mm512_srli_epi64::<LOW_BITS>(lows[0]));
        let top = _mm512_add_epi64(highs, _mm512_slli_epi64::<1>(cross[1]));
        let top = _mm512_add_epi64(top, _mm512_srai_epi64::<LOW_BITS>(middle));
        let mask = _mm512_set1_epi64(LOW_MASK as i64);
        [_mm512_and_si512(lows[0], mask), _mm512_and_si512(middle, mask), top]
    }
}

/// The weights of the three digits: their residues, and those times 2^52 over the modulus.
struct Radices {
    modulus: u64,
    residues: [u64; 3],
    quotients: [u64; 3],
}

impl Radices {
    fn new(modulus: Modulus) -> Self {
        let radix = modulus.reduce(1 << LOW_BITS);
        let residues = [1, radix, modulus.mul(radix, radix)];
        let quotients = residues.map(|residue| ((u128::from(residue) << 52) / u128::from(modulus.value())) as u64);
        Self { modulus: modulus.value(), residues, quotients }
    }

    /// Each digit d gives its share of the quotient less than 1 + d / 2^52 too low. Two digits are below 2^51 and the top
    /// one is below 2^33, so the remainder is below 5 moduli. Above 2^52 the lowest digit's whole share is under 1/2, so
    /// there it is below 4 moduli, which fit a word.
    #[inline(always)]
    fn reduce(&self, _: Avx512Ifma, digits: [__m512i; 3]) -> __m512i {
        // SAFETY: the token proves AVX-512 with IFMA.
        unsafe {
            let (mut total, mut quotient) = (digits[0], _mm512_setzero_si512());
            for (digit, &factor) in digits.into_iter().zip(&self.quotients) {
                quotient = _mm512_madd52hi_epu64(quotient, digit, _mm512_set1_epi64(factor as i64));
            }
            for (&digit, &residue) in digits.iter().zip(&self.residues).skip(1) {
                total = _mm512_add_epi64(total, _mm512_mullo_epi64(digit, _mm512_set1_epi64(residue as i64)));
            }
            let modulus = _mm512_set1_epi64(self.modulus as i64);
            let mut rest = _mm512_sub_epi64(total, _mm512_mullo_epi64(quotient, modulus));
            for multiple in [_mm512_slli_epi64::<2>(modulus), _mm512_slli_epi64::<1>(modulus), modulus] {
                rest = _mm512_min_epu64(rest, _mm512_sub_epi64(rest, multiple));
            }
            rest
        }
    }
}
