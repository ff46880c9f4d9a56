//! Coefficients and oracles for polynomials, from the constant term up. All reduction is by the `%` operator.

use std::collections::HashSet;

use crate::Rng;

/// Primes on both sides of each limit of a vector loop, with many roots of unity and with few.
pub const PRIMES: [u64; 12] = [
    2,
    641,
    65_537,
    998_244_353,
    1_000_000_007,
    // The last prime below 2^30 with roots of order 2^18.
    1_073_479_681,
    2_013_265_921,
    (1 << 31) - 1,
    (1 << 32) - 5,
    (1 << 61) - 1,
    0xffff_ffff_0000_0001,
    u64::MAX - 58,
];

/// Composites at those limits. 17 · 97 · 193 looks as if it had many roots of unity, and 1729 passes Fermat's test.
pub const COMPOSITES: [u64; 10] =
    [10, 1729, 17 * 97 * 193, 1 << 30, (1 << 30) + 1, 1 << 31, (1 << 31) + 1, 1 << 62, (1 << 62) + 1, u64::MAX];

/// [`PRIMES`] and [`COMPOSITES`].
pub fn moduli() -> impl Iterator<Item = u64> {
    PRIMES.into_iter().chain(COMPOSITES)
}

/// `len` uniform residues.
pub fn uniform(rng: &mut Rng, len: usize, modulus: u64) -> Vec<u64> {
    (0..len).map(|_| rng.below(modulus)).collect()
}

/// `len` residues: uniform, all the largest, mostly zero, or a mixture of the extremes.
pub fn any(rng: &mut Rng, len: usize, modulus: u64) -> Vec<u64> {
    match rng.below(5) {
        0 => vec![modulus - 1; len],
        1 => (0..len).map(|_| if rng.below(8) == 0 { rng.below(modulus) } else { 0 }).collect(),
        2 => (0..len).map(|_| rng.pick(&[0, 1, modulus / 2, modulus - 1])).collect(),
        _ => uniform(rng, len, modulus),
    }
}

/// `len` different residues in random order.
///
/// # Panics
/// If there are not as many.
pub fn distinct(rng: &mut Rng, len: usize, modulus: u64) -> Vec<u64> {
    assert!(len as u64 <= modulus, "there are no {len} different residues modulo {modulus}");
    let mut seen = HashSet::with_capacity(len);
    std::iter::repeat_with(|| rng.below(modulus)).filter(|&point| seen.insert(point)).take(len).collect()
}

/// a · b + c.
pub fn mul_add(a: u64, b: u64, c: u64, modulus: u64) -> u64 {
    ((u128::from(a) * u128::from(b) + u128::from(c)) % u128::from(modulus)) as u64
}

/// `base` to the power `exponent`, by its bits from the bottom.
pub fn power(mut base: u64, exponent: u64, modulus: u64) -> u64 {
    let mut power = 1;
    for bit in 0..u64::BITS - exponent.leading_zeros() {
        if exponent >> bit & 1 == 1 {
            power = mul_add(power, base, 0, modulus);
        }
        base = mul_add(base, base, 0, modulus);
    }
    power
}

/// The value of `a` at `x`.
pub fn value(a: &[u64], x: u64, modulus: u64) -> u64 {
    a.iter().rev().fold(0, |value, &coefficient| mul_add(value, x, coefficient, modulus))
}

/// The residue of the integer with this sign and these little-endian `limbs`.
pub fn residue(negative: bool, limbs: &[u64], modulus: u64) -> u64 {
    let magnitude = value(limbs, mul_add(1 << 32, 1 << 32, 0, modulus), modulus);
    if negative { (modulus - magnitude) % modulus } else { magnitude }
}

/// The values of `a` at `points`.
pub fn values(a: &[u64], points: &[u64], modulus: u64) -> Vec<u64> {
    points.iter().map(|&x| value(a, x, modulus)).collect()
}

/// Coefficient `k` of a · b.
pub fn coefficient(a: &[u64], b: &[u64], k: usize, modulus: u64) -> u64 {
    // Summed word by word, which cannot overflow and needs no division for each term.
    let (mut low, mut high) = (0u128, 0u128);
    for i in (k + 1).saturating_sub(b.len())..a.len().min(k + 1) {
        let product = u128::from(a[i]) * u128::from(b[k - i]);
        (low, high) = (low + u128::from(product as u64), high + (product >> 64));
    }
    let modulus = u128::from(modulus);
    (((high % modulus) << 64) % modulus + low % modulus).rem_euclid(modulus) as u64
}

/// The schoolbook product, which is empty if a factor is.
pub fn product(a: &[u64], b: &[u64], modulus: u64) -> Vec<u64> {
    let len = if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 };
    (0..len).map(|k| coefficient(a, b, k, modulus)).collect()
}

fn check_reduced(values: &[u64], modulus: u64) -> Result<(), String> {
    values.iter().position(|&value| value >= modulus).map_or(Ok(()), |at| Err(format!("entry {at} is not reduced")))
}

/// Checks in linear time that `total` = a · b + `rest`, by their values at 1 and at a random point.
///
/// # Errors
/// Says what differs. Modulo a prime p, a wrong answer of n terms passes with a chance below n / p.
pub fn check_product_plus(total: &[u64], a: &[u64], b: &[u64], rest: &[u64], modulus: u64) -> Result<(), String> {
    [total, a, b, rest].into_iter().try_for_each(|values| check_reduced(values, modulus))?;
    for x in [1, Rng::new(total.len() as u64).below(modulus)] {
        let at = |polynomial| value(polynomial, x, modulus);
        if at(total) != mul_add(at(a), at(b), at(rest), modulus) {
            return Err(format!("the product is wrong at x = {x}"));
        }
    }
    Ok(())
}

/// Checks that `a` has these `values` at the first and last of `points`, and at a few drawn at random.
///
/// # Errors
/// Names a point with another value.
pub fn check_values(values: &[u64], a: &[u64], points: &[u64], modulus: u64) -> Result<(), String> {
    check_reduced(values, modulus).and(check_reduced(a, modulus))?;
    let (mut rng, last) = (Rng::new(a.len() as u64), points.len() - 1);
    let drawn = (0..((1 << 18) / a.len().max(1)).clamp(2, 64)).map(|_| rng.within(0..=last));
    match [0, last].into_iter().chain(drawn).find(|&i| values[i] != value(a, points[i], modulus)) {
        Some(i) => Err(format!("the value at point {i} is wrong")),
        None => Ok(()),
    }
}
