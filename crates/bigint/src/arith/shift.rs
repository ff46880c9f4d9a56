//! Shifts by fewer than 64 bits, in loops without a carried value so that the compiler vectorises them.

/// Sets `r`, which is as long as `a`, to a·2^bits. Returns the bits shifted out, at the bottom of a limb.
#[inline(always)]
pub fn shl(r: &mut [u64], a: &[u64], bits: u32) -> u64 {
    assert!(r.len() == a.len() && bits < 64);
    let (Some(&top), 1..) = (a.last(), bits) else { return copied(r, a) };
    r[0] = a[0] << bits;
    for ((r, &high), &low) in r[1..].iter_mut().zip(&a[1..]).zip(a) {
        *r = high << bits | low >> (64 - bits);
    }
    top >> (64 - bits)
}

/// Sets `r`, which is as long as `a`, to ⌊a / 2^bits⌋. Returns the bits shifted out, at the top of a limb.
pub fn shr(r: &mut [u64], a: &[u64], bits: u32) -> u64 {
    assert!(r.len() == a.len() && bits < 64);
    let (Some(&top), 1..) = (a.last(), bits) else { return copied(r, a) };
    for ((r, &low), &high) in r.iter_mut().zip(a).zip(&a[1..]) {
        *r = low >> bits | high << (64 - bits);
    }
    r[a.len() - 1] = top >> bits;
    a[0] << (64 - bits)
}

/// [`shr`] in place.
#[inline(always)]
pub fn shr_assign(r: &mut [u64], bits: u32) -> u64 {
    assert!(bits < 64);
    let (Some(&bottom), 1..) = (r.first(), bits) else { return 0 };
    let last = r.len() - 1;
    for i in 0..last {
        r[i] = r[i] >> bits | r[i + 1] << (64 - bits);
    }
    r[last] >>= bits;
    bottom << (64 - bits)
}

/// A shift that moves no bits.
fn copied(r: &mut [u64], a: &[u64]) -> u64 {
    r.copy_from_slice(a);
    0
}
