//! The general product of float matrices, C = αAB + βC.

pub(crate) mod blocking;
mod classical;
mod direct;
mod dots;
mod floats;
mod fused;
pub(crate) mod leaf;
mod long;
mod options;
pub(crate) mod packed;
mod product;
pub(crate) mod scalar;
mod sharing;
mod sliver;
mod three_m;
pub(crate) mod tiles;
mod tiny;
mod turned;

pub use options::Options;
use product::Product;
pub(crate) use product::Scaling;
pub use scalar::Scalar;
use sunder_core::{Context, Error, ErrorKind, OrPanic, Result, cutoffs::matrix::STRASSEN};

use crate::{
    Algorithm, MatrixView, MatrixViewMut,
    cuts::{parts_for, threads_for},
    recursion::Method,
    view::Sides,
};

/// Sets `c` to `alpha * a * b + beta * c`, by the classical algorithm in 2mnk operations.
///
/// As in BLAS, a zero `beta` ignores what `c` held, NaN included, and a zero `alpha` leaves `a` and `b` unread.
/// Transpose an operand with [`MatrixView::transposed`].
///
/// ```
/// use sunder_matrix::{Matrix, gemm};
///
/// let a = Matrix::from([[1.0, 2.0], [3.0, 4.0]]);
/// let mut c = Matrix::identity(2);
/// gemm(c.view_mut(), 1.0, a.view().transposed(), a.view(), 100.0);
/// assert_eq!(c, Matrix::from([[110.0, 14.0], [14.0, 120.0]]));
/// ```
///
/// # Panics
/// If the shapes do not fit, or scratch memory cannot be allocated.
#[inline]
#[track_caller]
pub fn gemm<T: Scalar>(c: MatrixViewMut<'_, T>, alpha: T, a: MatrixView<'_, T>, b: MatrixView<'_, T>, beta: T) {
    gemm_with(c, alpha, a, b, beta, Options::new(), Context::global()).or_panic();
}

/// [`gemm`] with [`Options`], under a context.
///
/// # Errors
/// If the shapes do not fit, or scratch memory cannot be allocated. `c` is then untouched.
// Inlined, the views and the options reach a tiny product without a trip through memory.
#[inline(always)]
pub fn gemm_with<T: Scalar>(
    c: MatrixViewMut<'_, T>,
    alpha: T,
    a: MatrixView<'_, T>,
    b: MatrixView<'_, T>,
    beta: T,
    options: Options,
    cx: &Context,
) -> Result<()> {
    Sides::of(c.shape(), a.shape(), b.shape())?;
    let (scaling, [conjugate_a, conjugate_b]) = (Scaling { alpha, beta }, options.conjugate);
    // The tiles write rows. Turning the product over here, while it is in registers, is free.
    let product = match c.strides() {
        (1, across) if across != 1 => {
            let (c, a, b) = (c.transposed(), b.transposed(), a.transposed());
            Product { c, a, b, scaling, conjugate: [conjugate_b, conjugate_a] }
        }
        _ => Product { c, a, b, scaling, conjugate: options.conjugate },
    };
    if tiny::applies(&product) && options.by_name.is_none() {
        // SAFETY: it applies, and runs once.
        unsafe { T::run_tiny(&mut tiny::Tiny::new(product), cx) };
        return Ok(());
    }
    T::run(&mut { product }, options, cx)
}

/// [`gemm`] by a named algorithm, under a context.
///
/// # Errors
/// As for [`gemm_with`].
pub fn gemm_by<T: Scalar>(
    algorithm: Algorithm,
    c: MatrixViewMut<'_, T>,
    alpha: T,
    a: MatrixView<'_, T>,
    b: MatrixView<'_, T>,
    beta: T,
    cx: &Context,
) -> Result<()> {
    gemm_with(c, alpha, a, b, beta, Options::by_name(Some(algorithm)), cx)
}

/// [`gemm`] on `c[i]`, `a[i]` and `b[i]` for each `i`. The shapes may differ, and threads share the batch.
///
/// ```
/// use sunder_matrix::{Matrix, gemm_batch};
///
/// let a = [Matrix::from([[1.0, 2.0]]), Matrix::from([[3.0, 4.0]])];
/// let (rows, mut c) = (a.each_ref().map(Matrix::view), [Matrix::zeros(1, 1), Matrix::zeros(1, 1)]);
/// gemm_batch(&mut c.each_mut().map(Matrix::view_mut), 1.0, &rows, &rows.map(|row| row.transposed()), 0.0);
/// assert_eq!(c, [Matrix::from([[5.0]]), Matrix::from([[25.0]])]);
/// ```
///
/// # Panics
/// Where [`gemm_batch_with`] returns an error.
#[track_caller]
pub fn gemm_batch<T: Scalar>(
    c: &mut [MatrixViewMut<'_, T>],
    alpha: T,
    a: &[MatrixView<'_, T>],
    b: &[MatrixView<'_, T>],
    beta: T,
) {
    gemm_batch_with(c, alpha, a, b, beta, Options::new(), Context::global()).or_panic();
}

/// [`gemm_batch`] with [`Options`], under a context.
///
/// # Errors
/// If the lists differ in length or the shapes of a product do not fit; no output is then touched, and the error's
/// position is the product's index. If a large product cannot allocate its scratch, only its own output is untouched.
pub fn gemm_batch_with<T: Scalar>(
    c: &mut [MatrixViewMut<'_, T>],
    alpha: T,
    a: &[MatrixView<'_, T>],
    b: &[MatrixView<'_, T>],
    beta: T,
    options: Options,
    cx: &Context,
) -> Result<()> {
    /// What a call costs besides its arithmetic, in multiply-adds.
    const CALL: usize = 256;
    if a.len() != c.len() || b.len() != c.len() {
        let text = format!("a batch of {} outputs has {} left and {} right factors", c.len(), a.len(), b.len());
        return Err(Error::new(ErrorKind::Shape, text));
    }
    let mut volume = 0usize;
    for (index, c) in c.iter().enumerate() {
        let sides = Sides::of(c.shape(), a[index].shape(), b[index].shape()).map_err(|error| error.at(index))?;
        volume = volume.saturating_add(sides.volume()).saturating_add(CALL);
    }
    let run = |index: usize, c: &mut MatrixViewMut<'_, T>| {
        gemm_with(c.view_mut(), alpha, a[index], b[index], beta, options, cx).map_err(|error| error.at(index))
    };
    let threads = threads_for(volume, size_of::<T>() / size_of::<f32>(), cx);
    run_batch(c, 0, parts_for(threads), &run, cx)
}

fn run_batch<C: Send>(
    outputs: &mut [C],
    first: usize,
    parts: usize,
    run: &(impl Fn(usize, &mut C) -> Result<()> + Sync),
    cx: &Context,
) -> Result<()> {
    if parts <= 1 || outputs.len() <= 1 {
        let outcomes = outputs.iter_mut().enumerate().map(|(index, c)| run(first + index, c));
        return outcomes.reduce(Result::and).unwrap_or(Ok(()));
    }
    let (middle, parts) = (outputs.len() / 2, parts.div_ceil(2));
    let (left, right) = outputs.split_at_mut(middle);
    let (left, right) =
        cx.join(|| run_batch(left, first, parts, run, cx), || run_batch(right, first + middle, parts, run, cx));
    left.and(right)
}

fn choose<T: scalar::Entry>(product: &mut Product<'_, T>, options: Options, cx: &Context) -> Result<()> {
    let sides = product.sides();
    if sides.shortest() == 0 || product.scaling.alpha.is_zero() {
        product::scale(product.c.view_mut(), product.scaling.beta, cx);
        return Ok(());
    }
    if options.strassen || options.by_name.is_some() {
        let method = Method::choose(options.by_name, sides, cx.cutoff(&STRASSEN));
        if method != Method::Classical {
            return floats::multiply(method, product, cx);
        }
    }
    classical::multiply(product, cx)
}
