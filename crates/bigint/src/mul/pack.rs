//! The last step of a product by transform: signed, overlapping digits become bytes.

use crate::arith::{add_1, sub_1};

/// Packs groups of eight digits of `BITS` bits into `BITS` bytes each, and returns the carry.
///
/// Each store also writes the bytes that are not yet final, for the next one to overwrite.
fn pack<const BITS: usize>(bytes: &mut [u8], digits: &[i64], mut carry: i64) -> i64 {
    for (g, digits) in digits.as_chunks::<8>().0.iter().enumerate() {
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

/// [`pack`] for digits of `bits` bits. With the width fixed, all shifts and offsets are immediates.
pub(super) fn packer(bits: u32) -> fn(&mut [u8], &[i64], i64) -> i64 {
    macro_rules! widths {
        ($($bits:literal)*) => {
            match bits {
                $($bits => pack::<$bits>,)*
                _ => unreachable!("no layout has such digits"),
            }
        };
    }
    widths!(26 28 29 30 31 32 34 36 37 38 39 40 41 42 43)
}

/// Adds a signed carry to `r`, and returns the carry out.
pub(crate) fn add_carry(r: &mut [u64], carry: i64) -> i64 {
    if carry >= 0 { add_1(r, carry as u64) as i64 } else { -(sub_1(r, carry.unsigned_abs()) as i64) }
}
