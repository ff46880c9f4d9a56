//! Numbers as digits in radix 2 to 36: the entry points. Text is measured in chunks, each a limb's worth of digits.

mod bits;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod leaf;
mod parse;
mod powers;
mod print;
mod radix;
mod scaled;

use leaf::Leaves;
use powers::Tree;
use radix::Radix;
use sunder_core::{
    Context, Error, ErrorKind, OrPanic, Result, Scratch,
    cutoffs::bigint::{PRINT_FRACTION, PRINT_RECURSIVE, PRINT_SCALED, TREE_THREADS},
};
use sunder_simd::dispatch;

use crate::{
    arith::{bit_len, trimmed},
    check_bits,
    passes::copy_padded,
};

/// Lifts an estimate above the rounding errors of a logarithm and a product.
const ROUNDED_UP: f64 = 1.0 + 8.0 * f64::EPSILON;

/// The number of digits of `a` in `radix`, or one more.
///
/// # Errors
/// If the radix is not from 2 to 36.
pub fn max_digits(a: &[u64], radix: u32) -> Result<usize> {
    let bits = bit_len(a).max(1);
    Ok(match Radix::of(radix)?.chunk_bits() {
        Some(_) => bits.div_ceil(u64::from(radix.ilog2())) as usize,
        None => (bits as f64 / f64::from(radix).log2() * ROUNDED_UP) as usize + 1,
    })
}

/// Enough limbs for any number of `digits` digits in `radix`.
///
/// # Errors
/// If the radix is not from 2 to 36, or such a number could be above the size limit.
pub fn max_limbs(digits: usize, radix: u32) -> Result<usize> {
    let bits = match Radix::of(radix)?.chunk_bits() {
        Some(_) => digits as u128 * u128::from(radix.ilog2()),
        None => u128::from((digits as f64 * f64::from(radix).log2() * ROUNDED_UP) as u64) + 1,
    };
    check_bits(bits)?;
    Ok(bits.div_ceil(64) as usize)
}

/// Whether `text` has nothing but digits of `radix`.
pub(crate) fn is_all_digits(text: &[u8], radix: u32) -> Result<bool> {
    Ok(Radix::of(radix)?.first_fault(text).is_none())
}

/// Writes the digits of `a` to the start of `text`, and returns their number.
///
/// ```
/// let mut text = [0; 20];
/// let len = sunder_bigint::limbs::to_digits(&mut text, &[0, 1], 10);
/// assert_eq!(&text[..len], b"18446744073709551616");
/// ```
///
/// # Panics
/// Where [`to_digits_with`] gives an error.
#[track_caller]
pub fn to_digits(text: &mut [u8], a: &[u64], radix: u32) -> usize {
    to_digits_with(text, a, radix, Context::global()).or_panic()
}

/// Writes the digits of `a` to the start of `text`, in lower-case ASCII, and returns their number.
///
/// Zero has one digit. It takes O(M(n) log n), or linear time if the radix is a power of two.
///
/// # Errors
/// If the radix is not from 2 to 36, or the digits do not fit (see [`max_digits`]), or memory runs out.
pub fn to_digits_with(text: &mut [u8], a: &[u64], radix: u32, cx: &Context) -> Result<usize> {
    let too_short = || Error::new(ErrorKind::Shape, "the buffer is too short for the digits");
    let (a, digits, radix) = (trimmed(a), max_digits(a, radix)?, Radix::of(radix)?);
    if text.len() + 1 < digits {
        return Err(too_short());
    }
    let count = digits.div_ceil(radix.digits);
    let leaves = Leaves::new(count, radix, cx);
    let (cells, width) = to_cells(a, count, leaves)?;
    let (lower, top) = cells.split_at(trimmed(&cells).len().saturating_sub(1) / width * width);

    let (mut stack, mut heap, cell_digits) = ([0; 64], None, width * radix.digits);
    let padded = match stack.get_mut(..cell_digits) {
        Some(padded) => padded,
        None => heap.insert(Scratch::try_new(cell_digits)?),
    };
    leaves.write(padded, &top[..width], width);
    let leading = &padded[padded.iter().take(cell_digits - 1).take_while(|&&digit| digit == b'0').count()..];
    let len = leading.len() + lower.len() * radix.digits;
    let (first, rest) = text.get_mut(..len).ok_or_else(too_short)?.split_at_mut(leading.len());
    first.copy_from_slice(leading);
    let grain = cx.cutoff(&TREE_THREADS).next_multiple_of(width);
    cx.for_each_chunk(rest, grain * radix.digits, |i, text| {
        let end = lower.len() - i * grain;
        leaves.write(text, &lower[end.saturating_sub(grain)..end], width);
    });
    Ok(len)
}

/// Cuts `a`, which has at most `count` chunks, into cells, and returns them with their width.
///
/// A cell has as many limbs as chunks. It is a whole leaf if those are vectors, and else one chunk.
fn to_cells(a: &[u64], count: usize, leaves: Leaves) -> Result<(Scratch<u64>, usize)> {
    if let Some(chunk_bits) = leaves.radix.chunk_bits() {
        let mut chunks = Scratch::try_new(count)?;
        bits::regroup(&mut chunks, chunk_bits, a, 64);
        return Ok((chunks, 1));
    }
    let is_scaled = count >= leaves.cx.cutoff(&PRINT_SCALED);
    let limit = if is_scaled { count.min(leaves.limit(&PRINT_FRACTION)) } else { leaves.limit(&PRINT_RECURSIVE) };
    let tree = Tree::new(count, limit);
    let mut cells = Scratch::try_new(tree.chunks())?;
    copy_padded(&mut cells, a, leaves.cx);
    let split_into_cells = if is_scaled { scaled::split_into_cells } else { print::split_into_cells };
    split_into_cells(&mut cells, tree, leaves)?;
    Ok((cells, if leaves.are_vectors { tree.leaf } else { 1 }))
}

/// Sets `r` to the number with the digits `text`, and returns its length without leading zero limbs.
///
/// ```
/// let mut r = [0; 2];
/// assert_eq!(sunder_bigint::limbs::from_digits(&mut r, b"18446744073709551617", 10), Ok(2));
/// assert_eq!(r, [1, 1]);
/// ```
///
/// # Errors
/// As for [`from_digits_with`].
pub fn from_digits(r: &mut [u64], text: &[u8], radix: u32) -> Result<usize> {
    from_digits_with(r, text, radix, Context::global())
}

/// Sets `r` to the number with the digits `text`, and returns its length without leading zero limbs.
///
/// The text is ASCII digits of either case and nothing else: no sign, prefix or separator. It takes O(M(n) log n), or
/// linear time if the radix is a power of two.
///
/// # Errors
/// If the text is empty or has a byte that is no digit, with its position; if the radix is not from 2 to 36; if the
/// number does not fit (see [`max_limbs`]) or is above the size limit; if memory runs out.
pub fn from_digits_with(r: &mut [u64], text: &[u8], radix: u32, cx: &Context) -> Result<usize> {
    let radix = Radix::of(radix)?;
    if text.is_empty() {
        return Err(Error::new(ErrorKind::Parse, "a number needs a digit").at(0));
    }
    if let Some(position) = dispatch!(cx.arch(), |_simd| radix.first_fault(text)) {
        return Err(Error::new(ErrorKind::Parse, "invalid digit").at(position));
    }
    let digits = &text[text.iter().take_while(|&&byte| byte == b'0').count()..];
    let count = digits.len().div_ceil(radix.digits);
    // A chunk fits a limb, so fewer chunks need no closer look.
    if count > crate::MAX_LIMBS {
        max_limbs(digits.len(), radix.value as u32)?;
    }
    let number = match radix.chunk_bits() {
        Some(chunk_bits) => {
            let (mut chunks, mut number) = (Scratch::try_new(count)?, Scratch::try_new(count)?);
            let grain = cx.cutoff(&TREE_THREADS);
            cx.for_each_chunk(&mut chunks, grain, |i, chunks| {
                radix.read(chunks, &digits[..digits.len() - i * grain * radix.digits]);
            });
            bits::regroup(&mut number, 64, &chunks, chunk_bits);
            number
        }
        None => parse::parse(digits, count, Leaves::new(count, radix, cx))?,
    };
    let number = trimmed(&number);
    if number.len() > r.len() {
        return Err(Error::new(ErrorKind::Shape, "the buffer is too short for the number"));
    }
    copy_padded(r, number, cx);
    Ok(number.len())
}
