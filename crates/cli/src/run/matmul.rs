//! `sunder run matmul`.

use std::path::{Path, PathBuf};

use clap::Args;
use num_complex::Complex;
use sunder_core::{Context, Error, ErrorKind};
use sunder_matrix::{MatrixView, MatrixViewMut, Options, Scalar, checked_mul_with, gemm_with};

use crate::{
    Result,
    npy::{self, Array, Class, Dtype, Element, Npy, shape_text},
};

#[derive(Args)]
pub struct Matmul {
    /// The left factor: a matrix, a row vector, or a stack of matrices
    left: PathBuf,
    /// The right factor: a matrix, a column vector, or a stack of matrices
    right: PathBuf,
}

/// How two shapes multiply by NumPy's rules: a stack of m × k by k × n products.
struct Fit {
    stack: Vec<usize>,
    /// For each factor, how many of its matrices lie between neighbours along each axis of the stack.
    strides: [Vec<usize>; 2],
    m: usize,
    k: usize,
    n: usize,
    /// The result's shape, which lacks the axis that a vector was given.
    shape: Vec<usize>,
}

impl Fit {
    fn of(left: &[usize], right: &[usize]) -> Result<Self, String> {
        let scalar = || "a single number is no matrix".to_owned();
        let (left_stack, m, k) = match *left {
            [] => return Err(scalar()),
            [k] => (&[][..], None, k),
            [ref stack @ .., m, k] => (stack, Some(m), k),
        };
        let (right_stack, rows, n) = match *right {
            [] => return Err(scalar()),
            [rows] => (&[][..], rows, None),
            [ref stack @ .., rows, n] => (stack, rows, Some(n)),
        };
        if k != rows {
            return Err(format!("{k} columns do not match {rows} rows"));
        }
        let rank = left_stack.len().max(right_stack.len());
        let padded = [left_stack, right_stack].map(|stack| [&vec![1; rank - stack.len()], stack].concat());
        let broadcast = |(&a, &b): (&usize, &usize)| match (a, b) {
            (1, length) | (length, 1) => Ok(length),
            _ if a == b => Ok(a),
            _ => Err(format!("a stack of {a} does not match one of {b}")),
        };
        let stack = padded[0].iter().zip(&padded[1]).map(broadcast).collect::<Result<Vec<_>, _>>()?;
        let strides = padded.map(|own| {
            npy::strides(&own)
                .into_iter()
                .zip(own)
                .map(|(stride, length)| if length == 1 { 0 } else { stride })
                .collect()
        });
        let shape = stack.iter().copied().chain(m).chain(n).collect();
        Ok(Self { stack, strides, m: m.unwrap_or(1), k, n: n.unwrap_or(1), shape })
    }

    /// The result of `multiply` on each pair of matrices.
    fn product<T: Element>(
        &self,
        files: [Npy; 2],
        multiply: impl Fn(MatrixViewMut<T>, MatrixView<T>, MatrixView<T>) -> sunder_core::Result<()>,
    ) -> Result<Array<T>> {
        let ([a, b], &Self { m, k, n, .. }) = (files.map(Npy::read::<T>), self);
        let (a, b, mut c) = (a?, b?, Array::zeros(self.shape.clone())?);
        for (index, c) in c.data.chunks_mut((m * n).max(1)).enumerate() {
            let [i, j] = self.strides.each_ref().map(|strides| npy::offset(index, &self.stack, strides));
            let a = MatrixView::row_major(&a.data[i * m * k..][..m * k], m, k)?;
            let b = MatrixView::row_major(&b.data[j * k * n..][..k * n], k, n)?;
            multiply(MatrixViewMut::row_major(c, m, n)?, a, b)?;
        }
        Ok(c)
    }

    fn float_product<T: Element + Scalar>(&self, files: [Npy; 2], out: Option<&Path>, cx: &Context) -> Result<()> {
        let [zero, one] = [0, 1].map(|value| T::from_scalar(npy::Scalar::Integer(value)));
        self.product(files, |c, a, b| gemm_with(c, one, a, b, zero, Options::default(), cx))?.write(out)
    }

    /// The exact product, if `dtype` holds it. NumPy would let it wrap.
    fn integer_product(&self, files: [Npy; 2], dtype: Dtype, cx: &Context) -> Result<Array<i64>> {
        let product = self.product::<i64>(files, |c, a, b| {
            // A `u64` from 2^63 up has been read as a negative number.
            let has_negative =
                |x: MatrixView<i64>| (0..x.rows()).any(|i| (0..x.cols()).any(|j| x.get(i, j) < Some(&0)));
            if dtype.class == Class::Unsigned && (has_negative(a) || has_negative(b)) {
                return Err(Error::new(ErrorKind::Overflow, "an entry is 2^63 or more"));
            }
            checked_mul_with(c, a, b, cx)
        })?;
        match product.data.iter().find(|&&entry| !dtype.holds(entry.into())) {
            Some(entry) => {
                Err(format!("the entry {entry} does not fit {dtype}; save the factors in a wider type").into())
            }
            None => Ok(product),
        }
    }
}

impl Matmul {
    pub fn execute(self, out: Option<&Path>, cx: &Context) -> Result<()> {
        let files = [Npy::open(&self.left)?, Npy::open(&self.right)?];
        let [left, right] =
            files.each_ref().map(|file| format!("{} {}", file.path.display(), shape_text(file.shape())));
        let refused = |cause: &dyn std::fmt::Display| format!("{left} times {right}: {cause}");
        let fit = Fit::of(files[0].shape(), files[1].shape()).map_err(|cause| refused(&cause))?;
        let dtype = files[0].dtype().promote(files[1].dtype());
        match (dtype.class, dtype.part_bytes()) {
            (Class::Float, 4) => fit.float_product::<f32>(files, out, cx),
            (Class::Float, _) => fit.float_product::<f64>(files, out, cx),
            (Class::Complex, 4) => fit.float_product::<Complex<f32>>(files, out, cx),
            (Class::Complex, _) => fit.float_product::<Complex<f64>>(files, out, cx),
            _ => {
                let product = fit.integer_product(files, dtype, cx).map_err(|cause| refused(&cause))?;
                product.write_as(dtype, out)
            }
        }
    }
}
