//! Shifts by fewer than 64 bits, in loops without a carried value so that the compiler vectorises them.

/// The bits that a left shift moves out of a limb, at the bottom of the next. Two steps allow a count of 0.
#[inline(always)]
fn spill_up(limb: u64, bits: u32) -> u64 {
    limb >> 1 >> (63 - bits)
}

/// The bits that a right shift moves out of a limb, at the top of the next.
#[inline(always)]
fn spill_down(limb: u64, bits: u32) -> u64 {
    limb << 1 << (63 - bits)
}

/// Sets `r`, which is as long as `a`, to a·2^bits. Returns the bits shifted out, at the bottom of a limb.
pub fn shl(r: &mut [u64], a: &[u64], bits: u32) -> u64 {
    assert!(r.len() == a.len() && bits < 64);
    let Some(&top) = a.last() else { return 0 };
    r[0] = a[0] << bits;
    for ((r, &high), &low) in r[1..].iter_mut().zip(&a[1..]).zip(a) {
        *r = high << bits | spill_up(low, bits);
    }
    spill_up(top, bits)
}

/// Sets `r`, which is as long as `a`, to ⌊a / 2^bits⌋. Returns the bits shifted out, at the top of a limb.
pub fn shr(r: &mut [u64], a: &[u64], bits: u32) -> u64 {
    assert!(r.len() == a.len() && bits < 64);
    let Some(&top) = a.last() else { return 0 };
    for ((r, &low), &high) in r.iter_mut().zip(a).zip(&a[1..]) {
        *r = low >> bits | spill_down(high, bits);
    }
    r[a.len() - 1] = top >> bits;
    spill_down(a[0], bits)
}

/// [`shr`] in place.
pub fn shr_assign(r: &mut [u64], bits: u32) -> u64 {
    assert!(bits < 64);
    let Some(&bottom) = r.first() else { return 0 };
    let last = r.len() - 1;
    for i in 0..last {
        r[i] = r[i] >> bits | spill_down(r[i + 1], bits);
    }
    r[last] >>= bits;
    spill_down(bottom, bits)
}
