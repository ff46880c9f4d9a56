//! Parsing and formatting: signs, separators and flags around the digits.

use std::{fmt, str::FromStr};

use sunder_core::{Context, Error, ErrorKind, OrPanic, Result, memory};

use crate::{Integer, Natural, limbs};

/// Parses the digits and underscores from `start` on. Malformed text is refused before anything is allocated.
fn parse_digits(text: &str, start: usize, radix: u32, cx: &Context) -> Result<Natural> {
    let body = &text.as_bytes()[start..];
    // Long text without separators is spared the look at each byte. Leading zeros may hide a value that needs no heap.
    if crate::text::is_all_digits(body, radix)? && body.len() > u128::BITS as usize && body[0] != b'0' {
        return Natural::build(limbs::max_limbs(body.len(), radix)?, |r| limbs::from_digits_with(r, body, radix, cx));
    }
    let refusal = |message, position| Err(Error::new(ErrorKind::Parse, message).at(start + position));
    let (mut digits, mut inline) = (0, Some(0u128));
    for (position, &byte) in body.iter().enumerate() {
        if let Some(digit) = char::from(byte).to_digit(radix) {
            digits += 1;
            inline = inline.and_then(|high| high.checked_mul(radix.into())?.checked_add(digit.into()));
        } else if byte != b'_' || position == 0 {
            return refusal("not a digit of the radix", position);
        }
    }
    if digits == 0 {
        return refusal("a digit is missing", 0);
    }
    if let Some(value) = inline {
        return Ok(Natural::new(value));
    }

    let len = limbs::max_limbs(digits, radix)?;
    let mut joined = Vec::new();
    if digits < body.len() {
        joined = memory::vec_with_capacity(digits)?;
        joined.extend(body.iter().filter(|&&byte| byte != b'_'));
    }
    Natural::build(len, |r| limbs::from_digits_with(r, if joined.is_empty() { body } else { &joined }, radix, cx))
}

fn digits_after(sign: &str, magnitude: &Natural, radix: u32, cx: &Context) -> Result<String> {
    let mut text = memory::zeroed_vec(sign.len() + limbs::max_digits(magnitude.limbs(), radix)?)?;
    text[..sign.len()].copy_from_slice(sign.as_bytes());
    let len = limbs::to_digits_with(&mut text[sign.len()..], magnitude.limbs(), radix, cx)?;
    text.truncate(sign.len() + len);
    Ok(String::from_utf8(text).expect("digits are ASCII"))
}

impl Natural {
    /// Parses an optional `+` and digits of either case, with any underscores after the first. O(n log² n).
    ///
    /// # Errors
    /// If the text is malformed, with the position of the first bad byte; if the radix is not from 2 to 36; if the
    /// number is above the size limit; or if memory runs out.
    pub fn from_str_radix_with(text: &str, radix: u32, cx: &Context) -> Result<Self> {
        parse_digits(text, usize::from(text.starts_with('+')), radix, cx)
    }

    /// The digits, in lower case. O(n log² n).
    ///
    /// # Errors
    /// If the radix is not from 2 to 36, or memory runs out.
    pub fn to_str_radix_with(&self, radix: u32, cx: &Context) -> Result<String> {
        digits_after("", self, radix, cx)
    }

    fn format(&self, negative: bool, style: Style, f: &mut fmt::Formatter) -> fmt::Result {
        let Style { radix, prefix, capitals } = style;
        // Enough for an inline value in binary.
        let (mut stack, mut heap) = ([0; 128], Vec::new());
        if self.inline().is_none() {
            heap = memory::zeroed_vec(limbs::max_digits(self.limbs(), radix).or_panic()).or_panic();
        }
        let room = if heap.is_empty() { &mut stack[..] } else { &mut heap };
        let len = limbs::to_digits(room, self.limbs(), radix);
        if capitals {
            room[..len].make_ascii_uppercase();
        }
        f.pad_integral(!negative, prefix, str::from_utf8(&room[..len]).expect("digits are ASCII"))
    }
}

impl Integer {
    /// As [`Natural::from_str_radix_with`], with an optional `-` in place of the `+`.
    ///
    /// # Errors
    /// As there.
    pub fn from_str_radix_with(text: &str, radix: u32, cx: &Context) -> Result<Self> {
        let magnitude = parse_digits(text, usize::from(text.starts_with(['+', '-'])), radix, cx)?;
        Ok(Self::signed(text.starts_with('-'), magnitude))
    }

    /// The digits, in lower case, after a `-` if the number is negative. O(n log² n).
    ///
    /// # Errors
    /// If the radix is not from 2 to 36, or memory runs out.
    pub fn to_str_radix_with(&self, radix: u32, cx: &Context) -> Result<String> {
        digits_after(if self.is_negative() { "-" } else { "" }, self.magnitude(), radix, cx)
    }
}

macro_rules! plain_forms {
    ($($type:ty),*) => {$(
        impl $type {
            /// [`Self::from_str_radix_with`] on the default context.
            ///
            /// # Errors
            /// As there.
            pub fn from_str_radix(text: &str, radix: u32) -> Result<Self> {
                Self::from_str_radix_with(text, radix, Context::global())
            }

            /// [`Self::to_str_radix_with`] on the default context.
            ///
            /// # Panics
            /// If the radix is not from 2 to 36.
            #[track_caller]
            pub fn to_str_radix(&self, radix: u32) -> String {
                self.to_str_radix_with(radix, Context::global()).or_panic()
            }
        }

        impl FromStr for $type {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self> {
                Self::from_str_radix(text, 10)
            }
        }
    )*};
}

plain_forms!(Natural, Integer);

#[derive(Clone, Copy)]
struct Style {
    radix: u32,
    prefix: &'static str,
    capitals: bool,
}

macro_rules! formats {
    ($($Format:ident: $radix:literal $prefix:literal $capitals:literal),*) => {$(
        impl fmt::$Format for Natural {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                self.format(false, Style { radix: $radix, prefix: $prefix, capitals: $capitals }, f)
            }
        }

        impl fmt::$Format for Integer {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                let style = Style { radix: $radix, prefix: $prefix, capitals: $capitals };
                self.magnitude().format(self.is_negative(), style, f)
            }
        }
    )*};
}

formats!(
    Display: 10 "" false, Debug: 10 "" false, Binary: 2 "0b" false, Octal: 8 "0o" false,
    LowerHex: 16 "0x" false, UpperHex: 16 "0x" true
);
