//! Between limbs and num-bigint, which judges the algorithms above multiplication.

use num_bigint::BigUint;

pub fn big(limbs: &[u64]) -> BigUint {
    BigUint::from_bytes_le(&limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect::<Vec<_>>())
}

/// The limbs of `value`, filled up to `len` with zeros.
pub fn padded(value: &BigUint, len: usize) -> Vec<u64> {
    let mut limbs = value.to_u64_digits();
    assert!(limbs.len() <= len, "the oracle's value needs {} limbs, not {len}", limbs.len());
    limbs.resize(len, 0);
    limbs
}
