//! The product over any ring, which hands the types with vector kernels over to those.

use std::{
    any::TypeId,
    mem,
    num::Wrapping,
    ops::{Neg, Sub},
};

use num_complex::Complex;
use num_traits::{One, Zero};
use sunder_core::{
    Context, OrPanic, Result,
    cutoffs::matrix::{RING_THREADS, STRASSEN_RING},
    memory,
};

use super::{fill, wrapping::Word};
use crate::{
    Algorithm, Matrix, MatrixView, MatrixViewMut, Options,
    cuts::for_bands,
    gemm_with,
    recursion::{Algebra, Method, Operands, Sign, Update},
    view::Sides,
};

/// A type with 0, 1, `+`, binary and unary `-`, and a `*` that need not commute: signed big integers, rationals, signed
/// primitives or `Wrapping<u64>`.
pub trait Ring: Clone + Zero + One + Sub<Output = Self> + Neg<Output = Self> + Send + Sync + 'static {}

impl<T: Clone + Zero + One + Sub<Output = T> + Neg<Output = T> + Send + Sync + 'static> Ring for T {}

/// The product `a b`.
///
/// Floats and their complex types take the classical [`gemm`](crate::gemm). `i32` and `i64` wrap around on overflow;
/// [`checked_mul`](crate::checked_mul) reports it. Those and all other types take Strassen's algorithm when they are
/// large, in Θ(n^2.81) operations, so their arithmetic should be exact and have room for sums of entries.
///
/// ```
/// use sunder_matrix::{Matrix, mul};
///
/// let a = Matrix::from([[1i128, 2, 3], [4, 5, 6]]);
/// assert_eq!(mul(a.view(), a.view().transposed()), Matrix::from([[14, 32], [32, 77]]));
/// ```
///
/// # Panics
/// If the shapes do not fit, or memory cannot be allocated.
#[track_caller]
pub fn mul<T: Ring>(a: MatrixView<'_, T>, b: MatrixView<'_, T>) -> Matrix<T> {
    Matrix::product(a, b, |c| mul_with(c, a, b, Context::global())).or_panic()
}

/// [`mul`] into `c`, under a context.
///
/// # Errors
/// If the shapes do not fit, or scratch memory cannot be allocated. `c` is then untouched.
pub fn mul_with<T: Ring>(
    c: MatrixViewMut<'_, T>,
    a: MatrixView<'_, T>,
    b: MatrixView<'_, T>,
    cx: &Context,
) -> Result<()> {
    multiply(None, Operands::new(c, a, b)?, cx)
}

/// [`mul_with`] by a named algorithm.
///
/// # Errors
/// As for [`mul_with`].
pub fn mul_by<T: Ring>(
    algorithm: Algorithm,
    c: MatrixViewMut<'_, T>,
    a: MatrixView<'_, T>,
    b: MatrixView<'_, T>,
    cx: &Context,
) -> Result<()> {
    multiply(Some(algorithm), Operands::new(c, a, b)?, cx)
}

fn multiply<T: Ring>(by_name: Option<Algorithm>, operands: Operands<'_, T>, cx: &Context) -> Result<()> {
    macro_rules! with_kernels {
        ($($($type:ty)|+ => $kernel:expr,)*) => {$(
            if [$(TypeId::of::<$type>()),+].contains(&TypeId::of::<T>()) {
                // SAFETY: `T` is the kernel's type, or an integer of its size, or a transparent wrapper of one.
                return $kernel(by_name, unsafe { operands.cast() }, cx);
            }
        )*};
    }
    with_kernels! {
        f32 => floats::<f32>,
        f64 => floats::<f64>,
        Complex<f32> => floats::<Complex<f32>>,
        Complex<f64> => floats::<Complex<f64>>,
        i32 | Wrapping<i32> | Wrapping<u32> => u32::multiply,
        i64 | Wrapping<i64> | Wrapping<u64> => u64::multiply,
    }
    let sides = operands.sides();
    if sides.shortest() == 0 {
        fill(operands.c, T::zero());
        return Ok(());
    }
    let method = Method::choose(by_name, sides, cx.cutoff(&STRASSEN_RING));
    let mut scratch = memory::vec_with_capacity(method.scratch_len(sides, 0))?;
    scratch.resize(method.scratch_len(sides, 0), T::zero());
    method.run(&mut AnyRing, operands, &mut scratch, cx);
    Ok(())
}

fn floats<T: crate::Scalar>(by_name: Option<Algorithm>, operands: Operands<'_, T>, cx: &Context) -> Result<()> {
    gemm_with(operands.c, T::one(), operands.a, operands.b, T::zero(), Options::by_name(by_name), cx)
}

struct AnyRing;

fn threads_for(operations: usize, cx: &Context) -> usize {
    if operations < cx.cutoff(&RING_THREADS) { 1 } else { cx.threads() }
}

fn take<T: Zero>(entry: &mut T) -> T {
    mem::replace(entry, T::zero())
}

fn dot<'a, 'b, T: Ring>(entry: &mut T, update: Update, pairs: impl Iterator<Item = (&'a T, &'b T)>) {
    let start = if update == Update::Add { take(entry) } else { T::zero() };
    *entry = pairs.fold(start, |sum, (a, b)| sum + a.clone() * b.clone());
}

impl<T: Ring> Algebra<T> for AnyRing {
    fn sum(&self, to: &mut [T], x: &[T], sign: Sign, y: &[T]) {
        sign.sum(to, x, y, |x, y| x.clone() + y.clone(), |x, y| x.clone() - y.clone());
    }

    fn accumulate(&self, to: &mut [T], sign: Sign, x: &[T]) {
        sign.accumulate(to, x, |to, x| *to = take(to) + x.clone(), |to, x| *to = take(to) - x.clone());
    }

    fn dot(&self, entry: &mut T, update: Update, pairs: &mut dyn Iterator<Item = (&T, &T)>) {
        dot(entry, update, pairs);
    }

    fn classical(&mut self, operands: Operands<'_, T>, cx: &Context) {
        let (sides @ Sides { m, n, k }, Operands { c, a, b, update }) = (operands.sides(), operands);
        // Bands run across the longer side. The factors keep their order, for rings that do not commute.
        let c = if m < n { c.transposed() } else { c };
        for_bands(c, (threads_for(sides.volume(), cx), 1), cx, &|lines, mut band| {
            for (index, line) in lines.enumerate() {
                for across in 0..band.cols() {
                    let (i, j) = if m < n { (across, line) } else { (line, across) };
                    dot(&mut band[(index, across)], update, (0..k).map(|p| (&a[(i, p)], &b[(p, j)])));
                }
            }
        });
    }

    fn threads_for_pass(&self, (rows, cols): (usize, usize), cx: &Context) -> usize {
        threads_for(rows * cols, cx)
    }
}
