//! The arithmetic and text of `Natural`, with the signatures of GMP's `mpz` functions.

use std::{
    ffi::{CStr, c_char, c_int},
    mem::MaybeUninit,
};

use malachite_base::num::{
    arithmetic::traits::{DivMod, Gcd, ModPow, Square},
    conversion::traits::{FromStringBase, ToStringBase},
};
use malachite_nz::natural::Natural;

// The room that the race gives an integer.
const _: () = assert!(size_of::<Natural>() <= 32 && align_of::<Natural>() <= 8);

#[unsafe(no_mangle)]
extern "C" fn natural_init(number: &mut MaybeUninit<Natural>) {
    number.write(Natural::default());
}

/// # Safety
/// The number is live, and is not used again.
#[unsafe(no_mangle)]
unsafe extern "C" fn natural_clear(number: *mut Natural) {
    // SAFETY: the caller gives the number up.
    unsafe { number.drop_in_place() }
}

#[unsafe(no_mangle)]
extern "C" fn natural_mul(r: &mut Natural, a: &Natural, b: &Natural) {
    *r = if std::ptr::eq(a, b) { a.square() } else { a * b };
}

#[unsafe(no_mangle)]
extern "C" fn natural_powm(r: &mut Natural, base: &Natural, exponent: &Natural, modulus: &Natural) {
    *r = base.mod_pow(exponent, modulus);
}

#[unsafe(no_mangle)]
extern "C" fn natural_tdiv_qr(q: &mut Natural, r: &mut Natural, a: &Natural, b: &Natural) {
    (*q, *r) = a.div_mod(b);
}

#[unsafe(no_mangle)]
extern "C" fn natural_gcd(g: &mut Natural, a: &Natural, b: &Natural) {
    *g = a.gcd(b);
}

/// # Safety
/// `text` has room for the digits and a zero byte.
#[unsafe(no_mangle)]
unsafe extern "C" fn natural_get_str(text: *mut c_char, radix: c_int, number: &Natural) -> *mut c_char {
    let digits = if radix == 10 { number.to_string() } else { number.to_string_base(radix as u8) };
    // SAFETY: the caller vouches for the room.
    unsafe {
        text.copy_from_nonoverlapping(digits.as_ptr().cast(), digits.len());
        text.add(digits.len()).write(0);
    }
    text
}

/// # Safety
/// `text` is ASCII, and ends in a zero byte.
#[unsafe(no_mangle)]
unsafe extern "C" fn natural_set_str(number: &mut Natural, text: *const c_char, radix: c_int) -> c_int {
    // SAFETY: the caller vouches for the end and the encoding.
    let text = unsafe { str::from_utf8_unchecked(CStr::from_ptr(text).to_bytes()) };
    let Some(value) = Natural::from_string_base(radix as u8, text) else { return -1 };
    *number = value;
    0
}
