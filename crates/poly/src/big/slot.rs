//! Signed digits of several limbs, in two's complement.

use sunder_bigint::{Integer, Natural};

pub(super) fn is_negative(digit: &[u64]) -> bool {
    digit.last().is_some_and(|&top| top >> 63 == 1)
}

fn invert(digit: &mut [u64]) {
    digit.iter_mut().for_each(|limb| *limb = !*limb);
}

/// Adds 1 or -1.
fn step(digit: &mut [u64], by: i64) {
    for limb in digit {
        let carries;
        (*limb, carries) = limb.overflowing_add_signed(by);
        if !carries {
            break;
        }
    }
}

/// Writes the number with this `magnitude` and sign, less 1 if it `lends`.
pub(super) fn write(digit: &mut [u64], magnitude: &[u64], negative: bool, lends: bool) {
    digit[..magnitude.len()].copy_from_slice(magnitude);
    digit[magnitude.len()..].fill(0);
    // The inverse of m is -m - 1.
    if negative {
        invert(digit);
    }
    if negative != lends {
        step(digit, if negative { 1 } else { -1 });
    }
}

/// Undoes [`write`], and uses up the digit.
pub(super) fn read(digit: &mut [u64], lends: bool) -> Integer {
    let negative = is_negative(digit);
    if negative {
        invert(digit);
    }
    if negative != lends {
        step(digit, 1);
    }
    Integer::signed(negative, Natural::from_limbs(&*digit))
}
