//! Prints π by binary splitting: `cargo run --release --example pi -- [DIGITS]`, ten million digits by default.
//!
//! The Chudnovskys' series gains 14 digits a term, and each term is the one before times a small fraction. Summing the
//! halves of a range as exact fractions keeps the factors of each product equally long: O(M(n) log² n) in all.

use std::{env, error::Error, io::Write, time::Instant};

use sunder_bigint::{Context, Integer, Natural, Result};

/// Digits beyond those asked for, which take up the rounding errors.
pub const GUARD_DIGITS: u64 = 30;
/// The terms from which the halves of a range go to different threads.
const PARALLEL_TERMS: u64 = 256;

/// The terms that `digits` digits need.
pub fn terms_for(digits: u64) -> u64 {
    digits / 14 + 2
}

/// Enough bits for `digits` digits.
pub fn bits_for(digits: u64) -> u64 {
    digits * 10 / 3 + 64
}

/// A range of terms: p / q is the product of their ratios, and t / q is their sum over the term before them.
struct Sum {
    p: Integer,
    q: Integer,
    t: Integer,
}

/// The terms from `start` up to `end`. The `last` range has no use for p.
fn split(start: u64, end: u64, last: bool, cx: &Context) -> Result<Sum> {
    if end - start == 1 {
        let k = i128::from(start);
        let p = Integer::new(-(6 * k - 5) * (2 * k - 1) * (6 * k - 1));
        let q = Integer::new(k * k * k) * (640_320u64.pow(3) / 24);
        return Ok(Sum { t: &p * (13_591_409 + 545_140_134 * k), p, q });
    }
    let (middle, parallel) = (start.midpoint(end), end - start >= PARALLEL_TERMS);
    let (left, right) = cx.join_if(parallel, || split(start, middle, false, cx), || split(middle, end, last, cx));
    let (left, right) = (left?, right?);
    Ok(Sum {
        p: if last { Integer::new(0) } else { left.p.mul_with(&right.p, cx)? },
        q: left.q.mul_with(&right.q, cx)?,
        t: left.t.mul_with(&right.q, cx)? + left.p.mul_with(&right.t, cx)?,
    })
}

/// The digit 3 and `digits` more, from π = 426880 √10005 / (13591409 + t / q).
pub fn pi(digits: u64, cx: &Context) -> Result<String> {
    let precision = digits + GUARD_DIGITS;
    let root = || (Natural::new(100).pow_with(precision, cx)? * 10_005u64).sqrt_rem_with(cx);
    let (sum, root) = cx.join(|| split(1, terms_for(precision), true, cx), root);
    let (Sum { q, t, .. }, (root, _)) = (sum?, root?);

    // The fraction has more bits than the result needs.
    let surplus = q.bits().saturating_sub(bits_for(precision));
    let denominator = (&q * 13_591_409u64 + t).into_magnitude() >> surplus;
    let numerator = ((q.into_magnitude() >> surplus) * 426_880u64).mul_with(&root, cx)?;
    let mut text = numerator.div_rem_with(&denominator, cx)?.0.to_str_radix_with(10, cx)?;
    text.truncate(digits as usize + 1);
    Ok(text)
}

fn main() -> Result<(), Box<dyn Error>> {
    let digits: u32 = env::args().nth(1).map_or(Ok(10_000_000), |text| text.parse())?;
    let start = Instant::now();
    let text = pi(digits.into(), Context::global())?;
    eprintln!("{digits} digits in {:.2?}", start.elapsed());
    Ok(writeln!(std::io::stdout(), "3.{}", &text[1..])?)
}

#[test]
fn the_digits_are_those_of_a_spigot() {
    // Rabinowitz and Wagon's spigot, four digits at a time.
    const DIGITS: usize = 5000;
    let (mut remainders, mut held, mut groups) = (vec![2000; DIGITS / 4 * 14 + 14], 0, Vec::new());
    for _ in 0..DIGITS / 4 {
        let mut carry = 0;
        for (i, remainder) in (0..remainders.len() as u64).rev().zip(&mut remainders) {
            let sum = carry * (i + 1) + *remainder * 10_000;
            (*remainder, carry) = (sum % (2 * i + 1), sum / (2 * i + 1));
        }
        groups.push(held + carry / 10_000);
        held = carry % 10_000;
    }
    for i in (1..groups.len()).rev() {
        (groups[i - 1], groups[i]) = (groups[i - 1] + groups[i] / 10_000, groups[i] % 10_000);
    }
    let text = String::from_iter(groups.iter().map(|group| format!("{group:04}")));
    assert_eq!(pi(DIGITS as u64 - 11, Context::global()).unwrap(), text[..DIGITS - 10]);
}
