//! Sums and differences. A carry or a borrow is returned as a limb that is 0 or 1.

#[cfg(target_arch = "aarch64")]
use super::arm::{add_n, sub_n};
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
use super::portable::{add_n, sub_n};
#[cfg(target_arch = "x86_64")]
use super::x86::{add_n, sub_n};

/// Sets `r` to a + b, and returns the carry.
///
/// # Panics
/// Unless `r` is as long as `a`, and `b` is no longer.
#[inline]
pub fn add(r: &mut [u64], a: &[u64], b: &[u64]) -> u64 {
    let (low, high) = split_with_top_of(r, a, b.len());
    // SAFETY: `low` is as long as `b`, and `a` no shorter.
    add_1(high, unsafe { add_n(low.as_mut_ptr(), a.as_ptr(), b.as_ptr(), b.len()) })
}

/// Sets `r` to a - b modulo B^len, and returns the borrow.
///
/// # Panics
/// Unless `r` is as long as `a`, and `b` is no longer.
#[inline]
pub fn sub(r: &mut [u64], a: &[u64], b: &[u64]) -> u64 {
    let (low, high) = split_with_top_of(r, a, b.len());
    // SAFETY: `low` is as long as `b`, and `a` no shorter.
    sub_1(high, unsafe { sub_n(low.as_mut_ptr(), a.as_ptr(), b.as_ptr(), b.len()) })
}

/// Splits `r`, which is as long as `a`, and copies the upper part from `a`.
#[inline(always)]
fn split_with_top_of<'r>(r: &'r mut [u64], a: &[u64], at: usize) -> (&'r mut [u64], &'r mut [u64]) {
    assert!(r.len() == a.len(), "the result must be as long as the first operand");
    let (low, high) = r.split_at_mut(at);
    match high {
        [] => {}
        [top] => *top = a[at],
        _ => high.copy_from_slice(&a[at..]),
    }
    (low, high)
}

/// Adds `b` to `r`, and returns the carry.
///
/// # Panics
/// If `b` is longer than `r`.
#[inline]
pub fn add_assign(r: &mut [u64], b: &[u64]) -> u64 {
    let (low, high) = r.split_at_mut(b.len());
    let low = low.as_mut_ptr();
    // SAFETY: `low` is as long as `b`, and the result may be an operand.
    add_1(high, unsafe { add_n(low, low, b.as_ptr(), b.len()) })
}

/// Subtracts `b` from `r`, and returns the borrow.
///
/// # Panics
/// If `b` is longer than `r`.
#[inline]
pub fn sub_assign(r: &mut [u64], b: &[u64]) -> u64 {
    let (low, high) = r.split_at_mut(b.len());
    let low = low.as_mut_ptr();
    // SAFETY: `low` is as long as `b`, and the result may be an operand.
    sub_1(high, unsafe { sub_n(low, low, b.as_ptr(), b.len()) })
}

/// Sets `r` to a - r, where both have one length, and returns the borrow.
#[inline]
pub fn sub_from(r: &mut [u64], a: &[u64]) -> u64 {
    assert!(r.len() == a.len(), "the operands must have one length");
    let r = r.as_mut_ptr();
    // SAFETY: `r` is as long as `a`, and the result may be an operand.
    unsafe { sub_n(r, a.as_ptr(), r, a.len()) }
}

/// Adds one limb to `r`, and returns what is carried out: the limb itself if `r` is empty.
#[inline]
pub fn add_1(r: &mut [u64], mut carry: u64) -> u64 {
    for limb in r {
        let overflowed;
        (*limb, overflowed) = limb.overflowing_add(carry);
        if !overflowed {
            return 0;
        }
        carry = 1;
    }
    carry
}

/// Subtracts one limb from `r`, and returns what is borrowed: the limb itself if `r` is empty.
#[inline]
pub fn sub_1(r: &mut [u64], mut borrow: u64) -> u64 {
    for limb in r {
        let overflowed;
        (*limb, overflowed) = limb.overflowing_sub(borrow);
        if !overflowed {
            return 0;
        }
        borrow = 1;
    }
    borrow
}

/// Sets `r` to -r modulo B^len, and returns the borrow: 1 unless `r` is zero.
#[inline]
pub fn negate(r: &mut [u64]) -> u64 {
    let Some(lowest) = r.iter().position(|&limb| limb != 0) else { return 0 };
    r[lowest] = r[lowest].wrapping_neg();
    r[lowest + 1..].iter_mut().for_each(|limb| *limb = !*limb);
    1
}

/// Sets `r` to |a - b|, and returns whether a < b. `r` is as long as `a`, and `b` is no longer.
#[inline(always)]
pub fn abs_diff(r: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    assert!(r.len() == a.len(), "the result must be as long as the first operand");
    let ((low, high), (a_low, a_high)) = (r.split_at_mut(b.len()), a.split_at(b.len()));
    let mut from_top = a_low.iter().zip(b).rev();
    let negative = a_high.iter().all(|&limb| limb == 0) && from_top.find(|(a, b)| a != b).is_some_and(|(a, b)| a < b);
    // Chosen without a branch, which would be a coin toss.
    let (larger, smaller) = std::hint::select_unpredictable(negative, (b, a_low), (a_low, b));
    // SAFETY: all three are as long as `b`.
    let mut borrow = unsafe { sub_n(low.as_mut_ptr(), larger.as_ptr(), smaller.as_ptr(), b.len()) } != 0;
    for (r, &a) in high.iter_mut().zip(a_high) {
        (*r, borrow) = a.overflowing_sub(u64::from(borrow));
    }
    negative
}
