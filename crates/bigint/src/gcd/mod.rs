//! Greatest common divisors and modular inverses: the entry points, and Euclid's loop over Lehmer steps or half-gcds.

mod half;
mod matrix;
mod pair;
mod spectra;
mod words;

use matrix::Row;
use pair::Pair;
use sunder_core::{Context, Error, ErrorKind, OrPanic, Result, Scratch, cutoffs::bigint::GCD_RECURSIVE};

use crate::{
    arith::{add_assign, compare, copy_padded, sub, sub_assign, sub_from, trimmed},
    div::{divide, zero_divisor},
    mul::mul_with,
};

#[derive(Clone, Copy, PartialEq)]
enum Sign {
    Plus,
    Minus,
}

/// A method for the greatest common divisor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GcdAlgorithm {
    /// Euclid's algorithm with the quotients taken from the top limbs, a limb's worth at a time: Θ(n²).
    Lehmer,
    /// The quotients taken from the top part by recursion: O(M(n) log n). The context chooses for the parts.
    HalfGcd,
}

impl GcdAlgorithm {
    /// Every algorithm.
    pub const ALL: &[Self] = &[Self::Lehmer, Self::HalfGcd];
}

/// Sets `g` to the greatest common divisor, and returns its length without leading zero limbs.
///
/// ```
/// let mut g = [0; 2];
/// assert_eq!(sunder_bigint::limbs::gcd(&mut g, &[0, 3], &[36]), 1);
/// assert_eq!(g, [12, 0]);
/// ```
///
/// # Panics
/// Where [`gcd_with`] gives an error.
#[track_caller]
pub fn gcd(g: &mut [u64], a: &[u64], b: &[u64]) -> usize {
    gcd_with(g, a, b, Context::global()).or_panic()
}

/// Sets `g` to the greatest common divisor, and returns its length without leading zero limbs. O(M(n) log n).
///
/// `g` is as long as the longer operand. The gcd of 0 and 0 is 0.
///
/// # Errors
/// If the length of `g` is wrong, or memory runs out.
pub fn gcd_with(g: &mut [u64], a: &[u64], b: &[u64], cx: &Context) -> Result<usize> {
    gcd_from(cx.cutoff(&GCD_RECURSIVE), g, a, b, cx)
}

/// [`gcd_with`] by the named algorithm.
///
/// # Errors
/// As [`gcd_with`].
pub fn gcd_by(algorithm: GcdAlgorithm, g: &mut [u64], a: &[u64], b: &[u64], cx: &Context) -> Result<usize> {
    let cutoff = match algorithm {
        GcdAlgorithm::Lehmer => usize::MAX,
        GcdAlgorithm::HalfGcd => cx.cutoff(&GCD_RECURSIVE).min(trimmed(a).len()).min(trimmed(b).len()),
    };
    gcd_from(cutoff, g, a, b, cx)
}

fn gcd_from(cutoff: usize, g: &mut [u64], a: &[u64], b: &[u64], cx: &Context) -> Result<usize> {
    check_lengths(&[g], a, b)?;
    let mut store = |value: &[u64]| {
        copy_padded(g, value);
        value.len()
    };
    match (trimmed(a), trimmed(b)) {
        (&[word], long) | (long, &[word]) => Ok(store(&[words::gcd(word, crate::div::rem_limb(long, word)?)])),
        (a, b) => Ok(store(trimmed(Euclid::run(a, b, &mut [], cutoff, cx)?.gcd()))),
    }
}

/// Sets `g` to the greatest common divisor and `x` and `y` to its cofactors. Returns whether `x` is the negative one.
///
/// ```
/// let (mut g, mut x, mut y) = ([0], [0], [0]);
/// assert!(sunder_bigint::limbs::extended_gcd(&mut g, &mut x, &mut y, &[240], &[46]));
/// assert_eq!((g, x, y), ([46 * 47 - 240 * 9], [9], [47]));
/// ```
///
/// # Panics
/// Where [`extended_gcd_with`] gives an error.
#[track_caller]
pub fn extended_gcd(g: &mut [u64], x: &mut [u64], y: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    extended_gcd_with(g, x, y, a, b, Context::global()).or_panic()
}

/// Sets `g` to the greatest common divisor, so that g = b·y - a·x if it returns true, and g = a·x - b·y if not.
///
/// All three are as long as the longer operand. `x` is the least possible, at most b / 2g; if b is 0, it is 1.
/// O(M(n) log n).
///
/// # Errors
/// If a length is wrong, or memory runs out.
pub fn extended_gcd_with(
    g: &mut [u64],
    x: &mut [u64],
    y: &mut [u64],
    a: &[u64],
    b: &[u64],
    cx: &Context,
) -> Result<bool> {
    check_lengths(&[g, x, y], a, b)?;
    let (a, b) = (trimmed(a), trimmed(b));
    if b.is_empty() {
        copy_padded(g, a);
        copy_padded(x, &[1][..x.len().min(1)]);
        y.fill(0);
        return Ok(false);
    }
    let (euclid, cofactor, sign) = Euclid::with_cofactor(a, b, cx)?;
    let (gcd, cofactor) = (trimmed(euclid.gcd()), trimmed(&cofactor));
    // b·y = a·x ∓ g.
    let mut scratch = Scratch::try_new(a.len() + 2 * b.len() + 1)?;
    let (remainder, multiple) = scratch.split_at_mut(b.len());
    let (product, above) = multiple.split_at_mut(a.len() + cofactor.len());
    mul_with(product, a, cofactor, cx)?;
    above.fill(0);
    let accumulate = if sign == Sign::Minus { add_assign } else { sub_assign };
    accumulate(multiple, gcd);
    divide(None, Some(y), remainder, multiple, b, cx)?;
    copy_padded(g, gcd);
    copy_padded(x, cofactor);
    Ok(sign == Sign::Minus)
}

/// Sets `r` to the inverse of `a` modulo `m`.
///
/// # Errors
/// As for [`mod_inverse_with`].
pub fn mod_inverse(r: &mut [u64], a: &[u64], m: &[u64]) -> Result<()> {
    mod_inverse_with(r, a, m, Context::global())
}

/// Sets `r`, which is as long as `m`, to the number below m with a·r ≡ 1 modulo m. O(M(n) log n), not constant-time.
///
/// # Errors
/// If `m` is zero or shares a factor with `a`, or the length of `r` is wrong, or memory runs out.
pub fn mod_inverse_with(r: &mut [u64], a: &[u64], m: &[u64], cx: &Context) -> Result<()> {
    if trimmed(m).is_empty() {
        return Err(zero_divisor());
    }
    if r.len() != m.len() {
        return Err(Error::new(ErrorKind::Shape, "an inverse needs as many limbs as the modulus"));
    }
    let (euclid, cofactor, sign) = Euclid::with_cofactor(trimmed(a), trimmed(m), cx)?;
    if trimmed(euclid.gcd()) != [1] {
        return Err(Error::new(ErrorKind::NotInvertible, "the number shares a factor with the modulus"));
    }
    copy_padded(r, trimmed(&cofactor));
    if sign == Sign::Minus && !trimmed(r).is_empty() {
        sub_from(r, m);
    }
    Ok(())
}

fn check_lengths(results: &[&[u64]], a: &[u64], b: &[u64]) -> Result<()> {
    if results.iter().any(|result| result.len() != a.len().max(b.len())) {
        return Err(Error::new(ErrorKind::Shape, "a gcd and its cofactors need as many limbs as the longer operand"));
    }
    Ok(())
}

/// The pair that Euclid's algorithm ends with: the gcd and 0, in either order.
struct Euclid(Scratch<u64>);

impl Euclid {
    /// Reduces a and b, by half-gcds from `cutoff` limbs up, and multiplies `rows` by the matrix of the steps.
    fn run(a: &[u64], b: &[u64], rows: &mut [Row], cutoff: usize, cx: &Context) -> Result<Self> {
        let n = a.len().max(b.len());
        let mut limbs = Scratch::try_new(2 * n)?;
        let (first, second) = limbs.split_at_mut(n);
        copy_padded(first, a);
        copy_padded(second, b);
        let mut pair = Pair::new(first, second);
        while pair.is_above(0) {
            if pair.len() >= cutoff {
                // The top third: a larger part costs more in its own matrix than it saves in passes over the rest.
                let low = 2 * pair.len() / 3;
                let lens = |len: usize| (len, low.div_ceil((low / len).isqrt().max(1)));
                let matrix = half::reduce_by_top(&mut pair, low, low / 4 + 1, lens, cx)?;
                if !matrix.is_identity() {
                    rows.iter_mut().try_for_each(|row| row.times(&matrix, cx))?;
                    continue;
                }
            }
            pair.step(None, rows, cx)?;
        }
        Ok(Self(limbs))
    }

    /// Runs on a and b, which is not zero, and finds the x of least magnitude with a·x ≡ g modulo b. 0 counts as negative.
    fn with_cofactor(a: &[u64], b: &[u64], cx: &Context) -> Result<(Self, Scratch<u64>, Sign)> {
        let mut rows = [Row::unit(1, b.len())?];
        let euclid = Self::run(a, b, &mut rows, cx.cutoff(&GCD_RECURSIVE), cx)?;
        // With the row (u, v), the pair is (a·v, -a·u) modulo b. The entry that goes with its 0 is b / g.
        let [u, v] = rows[0].entries();
        let ends_first = euclid.ends_first();
        let (found, period) = if ends_first { (v, u) } else { (u, v) };
        let mut other = Scratch::try_new(period.len())?;
        sub(&mut other, period, found);
        let (positive, negative) = if ends_first { (found, &other[..]) } else { (&other[..], found) };
        let is_positive = compare(positive, negative).is_le() && !trimmed(positive).is_empty();
        let least = if compare(positive, negative).is_le() { positive } else { negative };
        let mut cofactor = Scratch::try_new(least.len())?;
        cofactor.copy_from_slice(least);
        Ok((euclid, cofactor, if is_positive { Sign::Plus } else { Sign::Minus }))
    }

    fn ends_first(&self) -> bool {
        self.0[..self.0.len() / 2].iter().any(|&limb| limb != 0)
    }

    fn gcd(&self) -> &[u64] {
        let (first, second) = self.0.split_at(self.0.len() / 2);
        if self.ends_first() { first } else { second }
    }
}
