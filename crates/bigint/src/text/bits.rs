//! Between limbs and chunks when the radix is a power of two: both are fields of the same bits, so Θ(n).

/// Cuts the fields of `from_bits` bits in `from` into fields of `to_bits`, and fills `to` with them and zeros.
pub(super) fn regroup(to: &mut [u64], to_bits: u32, from: &[u64], from_bits: u32) {
    let (mut from, mut pending, mut count) = (from.iter(), 0u128, 0);
    for field in to {
        while count < to_bits {
            pending |= u128::from(from.next().copied().unwrap_or(0)) << count;
            count += from_bits;
        }
        *field = pending as u64 & u64::MAX >> (64 - to_bits);
        (pending, count) = (pending >> to_bits, count - to_bits);
    }
}
