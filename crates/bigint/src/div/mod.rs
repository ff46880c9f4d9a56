//! Division with remainder: the entry points and the choice of algorithm.

mod divisor;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod limb;
mod newton;
mod reciprocal;
mod recursive;
mod rows;
mod schoolbook;
mod shifted;
mod short;
mod strips;

pub(crate) use divisor::Divisor;
pub(crate) use limb::LimbDivisor;
use schoolbook::Head;
use sunder_core::{
    Context, Error, ErrorKind, OrPanic, Result, Scratch,
    cutoffs::bigint::{DIV_NEWTON, DIV_NEWTON_LONG, DIV_RECURSIVE},
};

use crate::{
    arith::trimmed,
    passes::{copy_padded, shl},
};

/// Scratch of up to this many limbs is on the stack.
const STACK_LIMBS: usize = 32;
/// Quotients this many times as long as the divisor make the cost of its reciprocal negligible.
const LONG: usize = 4;

/// A method of division. Called by name it takes the top level, and the context chooses for the parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DivAlgorithm {
    /// Long division: Θ(n²).
    Schoolbook,
    /// Burnikel and Ziegler's recursion on the halves of the quotient: O(M(n) log n).
    DivideAndConquer,
    /// Products with a reciprocal from Newton's iteration: Θ(M(n)).
    Newton,
}

impl DivAlgorithm {
    /// Every algorithm.
    pub const ALL: &[Self] = &[Self::Schoolbook, Self::DivideAndConquer, Self::Newton];

    /// The best for quotients of `len` limbs each and `total` limbs in all, by one divisor of `n`.
    #[inline]
    fn choose(len: usize, total: usize, n: usize, cx: &Context) -> Self {
        let cutoff = if total / LONG >= n { &DIV_NEWTON_LONG } else { &DIV_NEWTON };
        if len.min(n) >= cx.cutoff(cutoff) { Self::Newton } else { Self::without_reciprocal(len, n, cx) }
    }

    #[inline]
    fn without_reciprocal(len: usize, n: usize, cx: &Context) -> Self {
        if n.min(2 * len) >= cx.cutoff(&DIV_RECURSIVE) { Self::DivideAndConquer } else { Self::Schoolbook }
    }
}

/// Sets `q` to ⌊u / d⌋ and the low limbs of `u` to the remainder, and spoils the rest of `u`.
///
/// `d` is normalized: its top bit is set. `u` is as long as `q` and `d` together, and below d·B^q.len().
fn divide_normalized(algorithm: DivAlgorithm, q: &mut [u64], u: &mut [u64], d: &[u64], cx: &Context) -> Result<()> {
    match (algorithm, d) {
        (DivAlgorithm::Newton, _) => {
            newton::Reciprocal::new(d, newton::block_len(q.len(), q.len(), d.len()), cx)?.divide(q, u, cx)?;
        }
        (_, &[d]) => {
            let remainder = LimbDivisor::new(d).div_rem(u);
            q.copy_from_slice(&u[..q.len()]);
            u[0] = remainder;
        }
        (DivAlgorithm::Schoolbook, _) => Head::of(d, q.len(), cx).divide(q, u, d, cx)?,
        (DivAlgorithm::DivideAndConquer, _) => recursive::divide(q, u, d, &Head::of(d, q.len(), cx), cx)?,
    }
    Ok(())
}

/// [`divide_normalized`] by the best algorithm.
pub(crate) fn divide_in_place(q: &mut [u64], u: &mut [u64], d: &[u64], cx: &Context) -> Result<()> {
    divide_normalized(DivAlgorithm::choose(q.len(), q.len(), d.len(), cx), q, u, d, cx)
}

/// Sets `q` to ⌊a / b⌋ and `r` to the remainder.
///
/// ```
/// let (mut q, mut r) = ([0; 2], [0; 1]);
/// sunder_bigint::limbs::div_rem(&mut q, &mut r, &[7, 1], &[2]);
/// assert_eq!((q, r), ([(1 << 63) + 3, 0], [1]));
/// ```
///
/// # Panics
/// Where [`div_rem_with`] gives an error.
#[track_caller]
pub fn div_rem(q: &mut [u64], r: &mut [u64], a: &[u64], b: &[u64]) {
    div_rem_with(q, r, a, b, Context::global()).or_panic();
}

/// Sets `q` to ⌊a / b⌋ and `r` to the remainder, in the time of a few products.
///
/// The top limb of `b` is not zero. `r` is as long as `b`, and `q` has `a.len() + 1 - b.len()` limbs, or none if `a` is
/// the shorter.
///
/// # Errors
/// If `b` is zero, or its top limb is, or a length is wrong, or memory runs out.
pub fn div_rem_with(q: &mut [u64], r: &mut [u64], a: &[u64], b: &[u64], cx: &Context) -> Result<()> {
    check(Some(q), r, a, b)?;
    if let ([d], Some(_)) = (b, q.first()) {
        q.copy_from_slice(a);
        r[0] = LimbDivisor::new(*d).div_rem(q);
        return Ok(());
    }
    if short::applies(a.len(), b.len(), cx) {
        short::div_rem(q, r, a, b, cx);
        return Ok(());
    }
    divide(None, Some(q), r, a, b, cx)
}

/// [`div_rem_with`] by the named algorithm.
///
/// # Errors
/// As [`div_rem_with`].
pub fn div_rem_by(
    algorithm: DivAlgorithm,
    q: &mut [u64],
    r: &mut [u64],
    a: &[u64],
    b: &[u64],
    cx: &Context,
) -> Result<()> {
    check(Some(q), r, a, b)?;
    divide(Some(algorithm), Some(q), r, a, b, cx)
}

/// Sets `r` to a mod b.
///
/// # Panics
/// Where [`rem_with`] gives an error.
#[track_caller]
pub fn rem(r: &mut [u64], a: &[u64], b: &[u64]) {
    rem_with(r, a, b, Context::global()).or_panic();
}

/// Sets `r`, which is as long as `b`, to a mod b.
///
/// # Errors
/// As [`div_rem_with`].
pub fn rem_with(r: &mut [u64], a: &[u64], b: &[u64], cx: &Context) -> Result<()> {
    check(None, r, a, b)?;
    if let [d] = b {
        r[0] = LimbDivisor::new(*d).rem(a);
        return Ok(());
    }
    if short::applies(a.len(), b.len(), cx) {
        short::div_rem(&mut [0; short::LONGEST][..=a.len() - b.len()], r, a, b, cx);
        return Ok(());
    }
    divide(None, None, r, a, b, cx)
}

/// Replaces `a` by ⌊a / d⌋ and returns the remainder, in linear time.
///
/// # Errors
/// If `d` is zero.
pub fn div_rem_limb(a: &mut [u64], d: u64) -> Result<u64> {
    if d == 0 { Err(zero_divisor()) } else { Ok(LimbDivisor::new(d).div_rem(a)) }
}

/// a mod d, in linear time.
///
/// # Errors
/// If `d` is zero.
pub fn rem_limb(a: &[u64], d: u64) -> Result<u64> {
    if d == 0 { Err(zero_divisor()) } else { Ok(LimbDivisor::new(d).rem(a)) }
}

pub(crate) fn zero_divisor() -> Error {
    Error::new(ErrorKind::DivisionByZero, "division by zero")
}

#[inline]
fn check(q: Option<&[u64]>, r: &[u64], a: &[u64], b: &[u64]) -> Result<()> {
    let fault = match trimmed(b).len() {
        0 => return Err(zero_divisor()),
        n if n != b.len() => "the top limb of a divisor must not be zero",
        n if n != r.len() => "a remainder needs as many limbs as the divisor",
        n if q.is_some_and(|q| q.len() != (a.len() + 1).saturating_sub(n)) => {
            "a quotient needs one limb more than the dividend is longer than the divisor"
        }
        _ => return Ok(()),
    };
    Err(Error::new(ErrorKind::Shape, fault))
}

/// Divides by `b`, whose top limb is not zero. `q` and `r` may have any lengths that hold their values.
pub(crate) fn divide(
    algorithm: Option<DivAlgorithm>,
    q: Option<&mut [u64]>,
    r: &mut [u64],
    a: &[u64],
    b: &[u64],
    cx: &Context,
) -> Result<()> {
    let (len, shift) = (b.len() + shifted::scratch_len(a.len(), b.len()), b[b.len() - 1].leading_zeros());
    let (mut stack, mut heap);
    let scratch = if len <= STACK_LIMBS {
        stack = [0; STACK_LIMBS];
        &mut stack[..]
    } else {
        heap = Scratch::try_new(len)?;
        &mut heap[..]
    };
    let (normalized, scratch) = scratch.split_at_mut(b.len());
    if shift != 0 {
        shl(normalized, b, shift, cx);
    }
    let d = if shift == 0 { b } else { normalized };
    let (quotient, remainder) = shifted::div_rem(scratch, a, d, shift, cx, |q, u| match algorithm {
        Some(algorithm) => divide_normalized(algorithm, q, u, d, cx),
        None => divide_in_place(q, u, d, cx),
    })?;
    if let Some(q) = q {
        copy_padded(q, quotient, cx);
    }
    copy_padded(r, remainder, cx);
    Ok(())
}
