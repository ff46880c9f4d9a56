//! The carry chains in plain Rust. A row runs over the shorter of its two slices.

use super::mul_add;

/// Declares r = a ± b on `len` limbs, which returns the carry or borrow.
macro_rules! chain {
    ($name:ident, $step:ident) => {
        /// # Safety
        /// Each pointer is valid for `len` limbs. `r` is either an operand or apart from it.
        #[cfg(any(test, not(any(target_arch = "x86_64", target_arch = "aarch64"))))]
        #[inline]
        pub(super) unsafe fn $name(r: *mut u64, a: *const u64, b: *const u64, len: usize) -> u64 {
            let mut carry = 0;
            for i in 0..len {
                // SAFETY: `i` is below `len`.
                unsafe {
                    let (partial, first) = (*a.add(i)).$step(*b.add(i));
                    let (limb, second) = partial.$step(carry);
                    *r.add(i) = limb;
                    carry = u64::from(first | second);
                }
            }
            carry
        }
    };
}
chain!(add_n, overflowing_add);
chain!(sub_n, overflowing_sub);

#[inline]
pub(crate) fn mul_1(r: &mut [u64], a: &[u64], factor: u64) -> u64 {
    let mut carry = 0;
    for (r, &a) in r.iter_mut().zip(a) {
        (*r, carry) = mul_add(a, factor, carry, 0);
    }
    carry
}

pub(super) fn mul_1_assign(r: &mut [u64], factor: u64, mut carry: u64) -> u64 {
    for r in r {
        (*r, carry) = mul_add(*r, factor, carry, 0);
    }
    carry
}

#[inline]
pub(crate) fn addmul_1(r: &mut [u64], a: &[u64], factor: u64) -> u64 {
    let mut carry = 0;
    for (r, &a) in r.iter_mut().zip(a) {
        (*r, carry) = mul_add(a, factor, *r, carry);
    }
    carry
}

pub(super) fn submul_1(r: &mut [u64], a: &[u64], factor: u64) -> u64 {
    // r - x is the complement of (the complement of r) + x, with the same carry.
    let mut carry = 0;
    for (r, &a) in r.iter_mut().zip(a) {
        let complement;
        (complement, carry) = mul_add(a, factor, !*r, carry);
        *r = !complement;
    }
    carry
}
