//! The complex product from three real ones (Gauss's trick, or 3M).
//!
//! With P = re(A) re(B), Q = im(A) im(B) and R = (re(A) + im(A)) (re(B) + im(B)),
//! AB = (P - Q) + i (R - P - Q): 6mnk real operations for the classical 8mnk. The real part keeps the classical error
//! bound. That of the imaginary part is relative to (|re(A)| + |im(A)|) (|re(B)| + |im(B)|).

use num_complex::Complex;
use sunder_core::{Context, Result, Scratch, cutoffs::matrix::THREE_M};

use super::{Options, Product, gemm_with, scalar::Entry};
use crate::{
    Algorithm, MatrixView, MatrixViewMut,
    cuts::{for_bands, threads_for_pass},
    view::Sides,
};

#[derive(Clone, Copy)]
enum Part {
    Real,
    Imaginary,
    Both,
}

#[inline]
pub(super) fn applies<T: Entry>(product: &Product<'_, T>, options: Options, cx: &Context) -> bool {
    let named = options.by_name == Some(Algorithm::ThreeM);
    (named || options.three_m)
        && product.sides().shortest() >= if named { 1 } else { cx.cutoff(&THREE_M) }
        && !product.scaling.alpha.is_zero()
}

pub(super) fn multiply<R: Entry>(product: &mut Product<'_, Complex<R>>, options: Options, cx: &Context) -> Result<()>
where
    Complex<R>: Entry,
{
    if !product.c.grid().is_row_major() {
        product.transpose();
    }
    let Sides { m, n, k } = product.sides();
    let mut a = Scratch::try_new(m.saturating_mul(k))?;
    let mut b = Scratch::try_new(k.saturating_mul(n))?;
    let mut products = Scratch::<R>::try_new(3 * m * n)?;
    for (part, c) in [Part::Real, Part::Imaginary, Part::Both].into_iter().zip(products.chunks_mut(m * n)) {
        let a = extract(&mut a, product.a, part, product.conjugate[0], cx)?;
        let b = extract(&mut b, product.b, part, product.conjugate[1], cx)?;
        let options = Options::new().allow_strassen(options.strassen);
        gemm_with(MatrixViewMut::row_major(c, m, n)?, R::one(), a, b, R::zero(), options, cx)?;
    }
    let (scaling, products) = (product.scaling, &*products);
    for_bands(product.c.view_mut(), (threads_for_pass((m, n), cx), 1), cx, &|rows, mut band| {
        for (row, in_whole) in rows.enumerate() {
            let [p, q, r] = [0, 1, 2].map(|index| &products[(index * m + in_whole) * n..][..n]);
            for col in 0..n {
                scaling.apply(&mut band[(row, col)], Complex::new(p[col] - q[col], r[col] - p[col] - q[col]));
            }
        }
    });
    Ok(())
}

/// Writes one real part of `from` to `buffer`, in the same order as `from` has it.
fn extract<'a, R: Entry>(
    buffer: &'a mut [R],
    from: MatrixView<'_, Complex<R>>,
    part: Part,
    conjugate: bool,
    cx: &Context,
) -> Result<MatrixView<'a, R>> {
    let by_columns = !from.grid().is_row_major();
    let from = if by_columns { from.transposed() } else { from };
    let pick = |&Complex { re, im }: &Complex<R>| match (part, if conjugate { -im } else { im }) {
        (Part::Real, _) => re,
        (Part::Imaginary, im) => im,
        (Part::Both, im) => re + im,
    };
    let to = MatrixViewMut::row_major(buffer, from.rows(), from.cols())?;
    for_bands(to, (threads_for_pass(from.shape(), cx), 1), cx, &|rows, mut band| {
        for (row, in_whole) in rows.enumerate() {
            let to = band.row_slice(row).unwrap_or_default().iter_mut();
            match from.row_slice(in_whole) {
                Some(from) => to.zip(from).for_each(|(to, from)| *to = pick(from)),
                None => to.enumerate().for_each(|(col, to)| *to = pick(&from[(in_whole, col)])),
            }
        }
    });
    let view = MatrixView::row_major(buffer, from.rows(), from.cols())?;
    Ok(if by_columns { view.transposed() } else { view })
}
