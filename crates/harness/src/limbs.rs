//! Carry-heavy limbs and oracles for big integers. Limbs come least significant first.

use std::ops::RangeInclusive;

use proptest::prelude::{Strategy, any as any_value};

use crate::Rng;

/// Primes just below 2^64 and 2^63, in which no power of 2^64 within reach is 1.
pub const PRIMES: [u64; 2] = [u64::MAX - 58, (1 << 63) - 25];

/// A kind of operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// Independent bits.
    Uniform,
    /// Long runs of ones and zeros, through which carries travel far.
    Runs,
    /// Every bit set: the largest sums.
    Ones,
    /// A few bits set, often none in the top limb.
    Sparse,
    /// Limbs from 0, 1, 2^63 and their complements.
    Extremes,
}

impl Pattern {
    /// Every pattern.
    pub const ALL: [Pattern; 5] = [Pattern::Uniform, Pattern::Runs, Pattern::Ones, Pattern::Sparse, Pattern::Extremes];

    /// `len` limbs of this pattern. The top ones may be zero.
    pub fn limbs(self, rng: &mut Rng, len: usize) -> Vec<u64> {
        match self {
            Pattern::Uniform => rng.words(len),
            Pattern::Runs => runs(rng, len),
            Pattern::Ones => vec![u64::MAX; len],
            Pattern::Sparse => {
                let mut limbs = vec![0; len];
                for _ in 0..rng.within(0..=3).min(len) {
                    limbs[rng.within(0..=len - 1)] |= 1 << rng.below(64);
                }
                limbs
            }
            Pattern::Extremes => (0..len).map(|_| rng.pick(&[0, 1, 1 << 63]) ^ rng.pick(&[0, u64::MAX])).collect(),
        }
    }
}

fn runs(rng: &mut Rng, len: usize) -> Vec<u64> {
    let longest = rng.log_uniform(16..=16 + 64 * len);
    let (mut fill, mut next_flip) = (rng.pick(&[0, u64::MAX]), rng.within(0..=longest));
    let limb_at = |i: usize| {
        let mut limb = fill;
        while next_flip < 64 * (i + 1) {
            limb ^= u64::MAX << (next_flip % 64);
            fill = !fill;
            next_flip += rng.within(1..=longest);
        }
        limb
    };
    (0..len).map(limb_at).collect()
}

/// `len` limbs of a random pattern. The top ones may be zero.
pub fn any(rng: &mut Rng, len: usize) -> Vec<u64> {
    use Pattern::{Extremes, Ones, Runs, Sparse, Uniform};
    rng.pick(&[Uniform, Uniform, Runs, Runs, Runs, Ones, Sparse, Extremes]).limbs(rng, len)
}

/// As [`any`], with a top limb that is not zero.
pub fn normalized(rng: &mut Rng, len: usize) -> Vec<u64> {
    let mut limbs = any(rng, len);
    if let Some(top @ 0) = limbs.last_mut() {
        *top = 1 << rng.below(64);
    }
    limbs
}

/// Limbs of any pattern, with each octave of `lens` as likely as the next.
pub fn strategy(lens: RangeInclusive<usize>) -> impl Strategy<Value = Vec<u64>> {
    any_value::<u64>().prop_map(move |stream| {
        let mut rng = Rng::new(stream);
        let len = rng.log_uniform(lens.clone());
        any(&mut rng, len)
    })
}

/// `a` without its leading zero limbs.
pub fn trimmed(a: &[u64]) -> &[u64] {
    &a[..a.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

/// The schoolbook product, in as many limbs as both factors together.
pub fn product(a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut r = vec![0; a.len() + b.len()];
    for (i, &x) in a.iter().enumerate() {
        let mut carry = 0;
        for (limb, &y) in r[i..].iter_mut().zip(b) {
            carry += u128::from(x) * u128::from(y) + u128::from(*limb);
            *limb = carry as u64;
            carry >>= 64;
        }
        r[i + b.len()] = carry as u64;
    }
    r
}

/// `a` modulo `divisor`, whose top bit is set, by long division with guesses that are never too large.
fn remainder(mut a: Vec<u64>, divisor: &[u64]) -> Vec<u64> {
    let len = divisor.len();
    a.resize(a.len().max(len) + 1, 0);
    for start in (0..a.len() - len).rev() {
        let window = &mut a[start..=start + len];
        while window[len] != 0 || window[..len].iter().rev().ge(divisor.iter().rev()) {
            let top = u128::from(window[len]) << 64 | u128::from(window[len - 1]);
            let (guess, mut borrow) = ((top / (u128::from(divisor[len - 1]) + 1)).max(1), 0);
            for (limb, &d) in window.iter_mut().zip(divisor.iter().chain(&[0])) {
                let taken = guess * u128::from(d) + borrow;
                borrow = (taken >> 64) + u128::from(*limb < taken as u64);
                *limb = limb.wrapping_sub(taken as u64);
            }
        }
    }
    a.truncate(len);
    a
}

/// base^exponent modulo a `modulus` above 0, in as many limbs as that, by plain squaring and long division.
pub fn power_mod(base: &[u64], exponent: &[u64], modulus: &[u64]) -> Vec<u64> {
    // The work is done modulo a multiple whose top bit is set.
    let shift = trimmed(modulus).last().expect("a modulus above 0").leading_zeros();
    let multiple = product(modulus, &[1 << shift]);
    let mul = |a: &[u64], b: &[u64]| remainder(product(a, b), trimmed(&multiple));
    let mut power = vec![1];
    for bit in (0..64 * exponent.len()).rev() {
        power = mul(&power, &power);
        if exponent[bit / 64] >> (bit % 64) & 1 == 1 {
            power = mul(&power, base);
        }
    }
    let mut scaled = mul(&power, &[1 << shift]);
    scaled.resize(modulus.len() + 1, 0);
    scaled.windows(2).map(|pair| ((u128::from(pair[1]) << 64 | u128::from(pair[0])) >> shift) as u64).collect()
}

/// `a` modulo `modulus`, in linear time.
pub fn residue(a: &[u64], modulus: u64) -> u64 {
    a.iter().rev().fold(0, |high, &limb| ((u128::from(high) << 64 | u128::from(limb)) % u128::from(modulus)) as u64)
}

/// Checks total = a·b + c modulo each of [`PRIMES`], in linear time.
///
/// # Errors
/// Names the prime that tells them apart.
pub fn check_product_plus(total: &[u64], a: &[u64], b: &[u64], c: &[u64]) -> Result<(), String> {
    PRIMES.into_iter().try_for_each(|prime| {
        let [total, a, b, c] = [total, a, b, c].map(|limbs| u128::from(residue(limbs, prime)));
        let expected = (a * b + c) % u128::from(prime);
        if total == expected { Ok(()) } else { Err(format!("modulo {prime} the result is {total}, not {expected}")) }
    })
}

/// Checks r = a·b modulo each of [`PRIMES`], in linear time.
///
/// # Errors
/// Names the prime that tells them apart.
pub fn check_product(r: &[u64], a: &[u64], b: &[u64]) -> Result<(), String> {
    check_product_plus(r, a, b, &[])
}
