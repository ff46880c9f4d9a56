//! Multiplication: the entry points and the choice of algorithm.

mod fft;
mod four_products;
#[cfg(target_arch = "x86_64")]
pub(crate) mod ifma;
mod karatsuba;
pub(crate) mod leaf;
mod lopsided;
mod ntt;
pub(crate) mod pack;
pub(crate) mod plan;
mod recursion;
mod schoolbook;
mod toom3;
mod window;

use sunder_core::{
    Context, Error, ErrorKind, OrPanic, Result,
    cutoffs::mul::{FFT, FFT_LOPSIDED, FFT_SQUARE, KARATSUBA, KARATSUBA_SQUARE, NTT, TOOM3},
};

pub use leaf::mul_short;
use recursion::Recursion;
pub(crate) use window::mul_window;

/// A method of multiplication, for [`mul_by`]. Costs are for two factors of n limbs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MulAlgorithm {
    /// Every limb times every limb: Θ(n²).
    Schoolbook,
    /// Four products of half the length: still Θ(n²), the baseline for experiments.
    FourProducts,
    /// Three products of half the length: Θ(n^1.585).
    Karatsuba,
    /// Five products of a third of the length: Θ(n^1.465).
    Toom3,
    /// A convolution by complex transforms in doubles, with digits so narrow that it is exact: Θ(n log n). Factors
    /// beyond about 60,000 limbs are first split by Toom-3.
    Fft,
    /// A convolution by number-theoretic transforms: Θ(n log n).
    Ntt,
}

impl MulAlgorithm {
    /// Every algorithm, the slower growth last.
    pub const ALL: &[Self] =
        &[Self::Schoolbook, Self::FourProducts, Self::Karatsuba, Self::Toom3, Self::Fft, Self::Ntt];
}

/// Sets `r` to a·b.
///
/// # Panics
/// Where [`mul_with`] gives an error.
#[inline]
#[track_caller]
pub fn mul(r: &mut [u64], a: &[u64], b: &[u64]) {
    mul_with(r, a, b, Context::global()).or_panic();
}

/// Sets `r` to a·b, in O(n log n) time for n limbs. The same slice twice is a square, which is faster.
///
/// # Errors
/// If the length of `r` is not the sum of the other two, or is above the size limit; `r` is then untouched. If memory
/// runs out; `r` may then hold parts of the product.
#[inline]
pub fn mul_with(r: &mut [u64], a: &[u64], b: &[u64], cx: &Context) -> Result<()> {
    if mul_short(r, a, b, cx) { Ok(()) } else { mul_general(r, a, b, cx) }
}

fn mul_general(r: &mut [u64], a: &[u64], b: &[u64], cx: &Context) -> Result<()> {
    check_lengths(r, a, b)?;
    Recursion::new(MulAlgorithm::Ntt, cx).mul(r, a, b, &mut [])
}

/// Sets `r` to a·b by `algorithm`, whose smaller products use no later one of [`MulAlgorithm::ALL`].
///
/// Factors that are too short to split go to the schoolbook method.
///
/// # Errors
/// As [`mul_with`].
pub fn mul_by(algorithm: MulAlgorithm, r: &mut [u64], a: &[u64], b: &[u64], cx: &Context) -> Result<()> {
    check_lengths(r, a, b)?;
    let (a, b) = longer_first(a, b);
    Recursion::new(algorithm, cx).mul_by(algorithm, r, a, b, &mut [])
}

#[inline]
fn check_lengths(r: &[u64], a: &[u64], b: &[u64]) -> Result<()> {
    if r.len() != a.len() + b.len() {
        return Err(Error::new(ErrorKind::Shape, "a product needs as many limbs as both factors together"));
    }
    if r.len() > crate::MAX_LIMBS { Err(crate::too_large()) } else { Ok(()) }
}

/// The fastest algorithm for a·b, up to `ceiling`, where `b` is no longer than `a`.
#[inline(always)]
fn choose(a: &[u64], b: &[u64], ceiling: MulAlgorithm, cx: &Context) -> MulAlgorithm {
    use MulAlgorithm::{Fft, Karatsuba, Ntt, Schoolbook, Toom3};
    if b.len() < if is_square(a, b) { cx.cutoff(&KARATSUBA_SQUARE) } else { cx.cutoff(&KARATSUBA) } {
        return Schoolbook;
    }
    match ceiling {
        // The complex transform would cut a much longer factor into pieces of a few times the shorter.
        Ntt if uses_ntt((a.len() + b.len()).min(4 * b.len()), cx) => Ntt,
        Ntt | Fft if uses_fft(a, b, cx) => Fft,
        Ntt | Fft | Toom3 if b.len() >= cx.cutoff(&TOOM3) => Toom3,
        Ntt | Fft | Toom3 => Karatsuba,
        _ => ceiling,
    }
}

/// Whether the factors, the longer first, are long enough for the complex transform.
///
/// For m by n limbs its cost grows like m + n and that of the others like mn, so the border is a hyperbola through both cutoffs.
#[inline]
fn uses_fft(a: &[u64], b: &[u64], cx: &Context) -> bool {
    let (m, n, balanced) = (a.len(), b.len(), cx.cutoff(if is_square(a, b) { &FFT_SQUARE } else { &FFT }));
    let least = cx.cutoff(&FFT_LOPSIDED).min(balanced);
    n >= least && (m - least).saturating_mul(n - least) >= (balanced - least).pow(2)
}

/// Whether a transform that spans `limbs` limbs is left to the number-theoretic one.
#[inline]
fn uses_ntt(limbs: usize, cx: &Context) -> bool {
    limbs / 2 >= cx.cutoff(&NTT)
}

#[inline(always)]
fn longer_first<'a, T>(a: &'a [T], b: &'a [T]) -> (&'a [T], &'a [T]) {
    if a.len() >= b.len() { (a, b) } else { (b, a) }
}

/// A square is known by identical slices, which every algorithm hands down to its smaller products.
#[inline(always)]
fn is_square<T>(a: &[T], b: &[T]) -> bool {
    std::ptr::eq(a, b)
}
