//! The last step of a product by transform: signed, overlapping digits become bytes.

#[cfg(target_arch = "x86_64")]
mod avx512;

use sunder_simd::Arch;

use crate::arith::{add_1, sub_1};

/// Packs groups of eight `digits` of `bits` bits into `bits` bytes each, and returns the carry.
///
/// `bytes` has eight to spare, which may be overwritten.
pub(super) fn pack(_arch: Arch, bytes: &mut [u8], digits: &[i64], bits: usize, carry: i64) -> i64 {
    let groups = digits.as_chunks().0;
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = _arch.avx512() {
        return avx512::pack(avx512, bytes, groups, bits, carry);
    }
    macro_rules! widths {
        ($($bits:literal)*) => {
            match bits {
                $($bits => pack_in_turn::<$bits>(bytes, groups, carry),)*
                _ => unreachable!("no layout has such digits"),
            }
        };
    }
    widths!(26 28 29 30 31 32 34 36 37 38 39 40 41 42 43)
}

/// With the width fixed, all shifts and offsets are immediates. Each store also writes the bytes that are not yet
/// final, for the next one to overwrite.
fn pack_in_turn<const BITS: usize>(bytes: &mut [u8], groups: &[[i64; 8]], mut carry: i64) -> i64 {
    for (g, digits) in groups.iter().enumerate() {
        let bytes = &mut bytes[g * BITS..][..BITS + 8];
        for (i, digit) in digits.iter().enumerate() {
            let (start, end) = (i * BITS, (i + 1) * BITS);
            carry += digit << (start % 8);
            bytes[start / 8..][..8].copy_from_slice(&carry.to_le_bytes());
            carry >>= 8 * (end / 8 - start / 8);
        }
    }
    carry
}

/// Adds a signed carry to `r`, and returns the carry out.
pub(crate) fn add_carry(r: &mut [u64], carry: i64) -> i64 {
    if carry >= 0 { add_1(r, carry as u64) as i64 } else { -(sub_1(r, carry.unsigned_abs()) as i64) }
}

#[cfg(test)]
mod tests {
    use num_bigint::{BigInt, Sign};
    use sunder_harness::{Rng, contexts::each_isa};

    /// Runs of zeros and of full digits make carries ripple both ways.
    #[test]
    fn the_bytes_and_the_carry_add_up_to_the_digits() {
        let mut rng = Rng::new(1);
        each_isa(|cx| {
            for (bits, case) in [26, 29, 32, 37, 40, 43].into_iter().flat_map(|bits| (0..30).map(move |i| (bits, i))) {
                let (usual, carry) = ([0, (1 << bits) - 1, -1][case % 3], case as i64 - 15);
                let digit = |word: u64| if word as usize % 20 <= case / 3 { word as i64 >> 12 } else { usual };
                let digits: Vec<_> = rng.words(40).into_iter().map(digit).collect();
                let mut bytes = vec![0xa5; 5 * bits + 8];
                let top = super::pack(cx.arch(), &mut bytes, &digits, bits, carry);
                let packed = BigInt::from_bytes_le(Sign::Plus, &bytes[..5 * bits]) + (BigInt::from(top) << (40 * bits));
                let sum = digits.iter().rev().fold(BigInt::ZERO, |sum, &digit| (sum << bits) + digit);
                assert_eq!(packed, sum + carry, "{bits} bits");
            }
        });
    }
}
