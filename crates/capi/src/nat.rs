//! Natural numbers as arrays of limbs.

use std::{
    ffi::{c_char, c_int, c_uint},
    slice::{from_raw_parts, from_raw_parts_mut},
};

use kernels::{Error, ErrorKind, bigint::limbs};

use crate::{
    buffer::{Buffer, pair, slices},
    glance::{are_apart, are_small, are_usual},
    settings::existing_context,
    status::{Status, boundary},
};

/// In the text functions, the only fault of shape is a buffer that is too short.
fn short_buffer(error: Error) -> Status {
    if error.kind() == ErrorKind::Shape { Status::SunderCapacity.because(error) } else { error.into() }
}

/// r = a b, in an + bn limbs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sunder_nat_mul(r: *mut u64, a: *const u64, an: usize, b: *const u64, bn: usize) -> c_int {
    // SAFETY: the caller vouches for the documented lengths.
    unsafe {
        // With the lengths known, the checks take half the instructions, which counts beside the shortest products.
        match (an, bn) {
            (2, 2) => mul_at_a_glance(r, a, 2, b, 2),
            (3, 3) => mul_at_a_glance(r, a, 3, b, 3),
            (1, 1) => mul_at_a_glance(r, a, 1, b, 1),
            _ => mul_any(r, a, an, b, bn),
        }
    }
}

/// Out of line, so that the shortest products need not save its registers.
///
/// # Safety
/// As for [`mul`].
#[inline(never)]
unsafe extern "C" fn mul_any(r: *mut u64, a: *const u64, an: usize, b: *const u64, bn: usize) -> c_int {
    // SAFETY: the caller keeps the same contract.
    unsafe { mul_at_a_glance(r, a, an, b, bn) }
}

/// # Safety
/// As for [`sunder_nat_mul`].
#[inline(always)]
unsafe fn mul_at_a_glance(r: *mut u64, a: *const u64, an: usize, b: *const u64, bn: usize) -> c_int {
    if are_small([an, bn])
        && are_usual([r.cast_const(), a, b])
        && are_apart((r, an + bn), (a, an))
        && are_apart((r, an + bn), (b, bn))
        && let Some(cx) = existing_context()
    {
        // SAFETY: no pointer is null or misaligned, r meets neither factor, and the caller vouches for the lengths.
        let (r, a, b) = unsafe { (from_raw_parts_mut(r, an + bn), from_raw_parts(a, an), from_raw_parts(b, bn)) };
        if limbs::mul_short(r, a, b, cx) {
            return Status::SunderOk as c_int;
        }
    }
    // SAFETY: the caller vouches for the documented lengths.
    unsafe { mul(r, a, an, b, bn) }
}

/// # Safety
/// As for [`sunder_nat_mul`], whose convention it shares so that the call is a jump.
#[inline(never)]
unsafe extern "C" fn mul(r: *mut u64, a: *const u64, an: usize, b: *const u64, bn: usize) -> c_int {
    boundary(|cx| {
        // SAFETY: the caller vouches for the documented lengths.
        let (r, a, b) = unsafe { slices(("r", r, an.wrapping_add(bn)), ("a", a, an), ("b", b, bn)) }?;
        Ok(limbs::mul_with(r, a, b, cx)?)
    })
}

/// a = q b + r, with q in an - bn + 1 limbs and r in bn. It needs an >= bn, and a top limb of b that is not 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sunder_nat_divrem(
    q: *mut u64,
    r: *mut u64,
    a: *const u64,
    an: usize,
    b: *const u64,
    bn: usize,
) -> c_int {
    boundary(|cx| {
        let (a, b) = (Buffer::new("a", a, an)?, Buffer::new("b", b, bn)?);
        if an < bn {
            return Err(Status::SunderInvalidArgument.because(format_args!("an = {an} is less than bn = {bn}")));
        }
        let (q, r) = (Buffer::new("q", q, an - bn + 1)?, Buffer::new("r", r, bn)?);
        // SAFETY: the caller vouches for the documented lengths, and each output is checked against all else.
        let (q, r, a, b) = unsafe {
            (q.output([r.extent(), a.extent(), b.extent()])?, r.output([a.extent(), b.extent()])?, a.input(), b.input())
        };
        Ok(limbs::div_rem_with(q, r, a, b, cx)?)
    })
}

/// g = gcd(a, b), in max(an, bn) limbs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sunder_nat_gcd(g: *mut u64, a: *const u64, an: usize, b: *const u64, bn: usize) -> c_int {
    boundary(|cx| {
        // SAFETY: the caller vouches for the documented lengths.
        let (g, a, b) = unsafe { slices(("g", g, an.max(bn)), ("a", a, an), ("b", b, bn)) }?;
        limbs::gcd_with(g, a, b, cx)?;
        Ok(())
    })
}

/// r = a^e mod m, in mn limbs. It is not constant-time: keep secrets away from it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sunder_nat_powmod(
    r: *mut u64,
    a: *const u64,
    an: usize,
    e: *const u64,
    en: usize,
    m: *const u64,
    mn: usize,
) -> c_int {
    boundary(|cx| {
        let (a, e, m) = (Buffer::new("a", a, an)?, Buffer::new("e", e, en)?, Buffer::new("m", m, mn)?);
        let r = Buffer::new("r", r, mn)?;
        // SAFETY: the caller vouches for the documented lengths, and the output is checked against all else.
        let (r, a, e, m) =
            unsafe { (r.output([a.extent(), e.extent(), m.extent()])?, a.input(), e.input(), m.input()) };
        Ok(limbs::pow_mod_with(r, a, e, m, cx)?)
    })
}

/// Stores a capacity that is enough for sunder_nat_to_str, and at most 1 too large.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sunder_nat_str_capacity(
    capacity: *mut usize,
    a: *const u64,
    an: usize,
    radix: c_uint,
) -> c_int {
    boundary(|_| {
        // SAFETY: the caller vouches for the documented lengths.
        let (capacity, a) = unsafe { pair(("capacity", capacity, 1), ("a", a, an)) }?;
        capacity[0] = limbs::max_digits(a, radix)? + 1;
        Ok(())
    })
}

/// Writes a in radix 2 to 36, in lower case and followed by a zero byte, and stores the number of digits in length.
/// The capacity must have room for the zero byte.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sunder_nat_to_str(
    text: *mut c_char,
    capacity: usize,
    length: *mut usize,
    a: *const u64,
    an: usize,
    radix: c_uint,
) -> c_int {
    boundary(|cx| {
        // SAFETY: the caller vouches for the documented lengths.
        let (text, length, a) =
            unsafe { counted(("text", text.cast::<u8>(), capacity), ("length", length), ("a", a, an)) }?;
        let digits =
            limbs::to_digits_with(&mut text[..capacity.saturating_sub(1)], a, radix, cx).map_err(short_buffer)?;
        (text[digits], *length) = (0, digits);
        Ok(())
    })
}

/// Reads length digits in radix 2 to 36, of either case and with no sign, prefix or space. It fills the capacity of r,
/// and stores in limbs how many are left without leading zeros. length / 12 + 1 limbs are enough in any radix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sunder_nat_from_str(
    r: *mut u64,
    capacity: usize,
    limbs: *mut usize,
    text: *const c_char,
    length: usize,
    radix: c_uint,
) -> c_int {
    boundary(|cx| {
        // SAFETY: the caller vouches for the documented lengths.
        let (r, used, text) = unsafe { counted(("r", r, capacity), ("limbs", limbs), ("text", text.cast(), length)) }?;
        *used = limbs::from_digits_with(r, text, radix, cx).map_err(short_buffer)?;
        Ok(())
    })
}

/// The arguments of a conversion: an output, the count of what it received, and an input.
///
/// # Safety
/// As for [`slices`].
unsafe fn counted<'a, R, A>(
    r: (&'static str, *mut R, usize),
    count: (&'static str, *mut usize),
    a: (&'static str, *const A, usize),
) -> Result<(&'a mut [R], &'a mut usize, &'a [A]), Status> {
    let (r, count, a) = (Buffer::new(r.0, r.1, r.2)?, Buffer::new(count.0, count.1, 1)?, Buffer::new(a.0, a.1, a.2)?);
    // SAFETY: the caller vouches for the memory, and each output is checked against all else.
    unsafe { Ok((r.output([count.extent(), a.extent()])?, &mut count.output([a.extent()])?[0], a.input())) }
}
