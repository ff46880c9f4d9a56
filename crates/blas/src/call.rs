//! One column-major gemm: its checks, in the reference's order, and the product.

use std::{
    ffi::{c_char, c_int},
    io::Write,
};

use once_cell::race::OnceBox;
use sunder_matrix::{Context, MatrixView, MatrixViewMut, Options, Scalar, gemm_with};

// The places, from 1, of the Fortran form's arguments.
const TRANSA: c_int = 1;
const TRANSB: c_int = 2;
const M: c_int = 3;
const N: c_int = 4;
const K: c_int = 5;
const LDA: c_int = 8;
const LDB: c_int = 10;
const LDC: c_int = 13;

/// The place that an argument takes in the [transposed](Call::transposed) call.
pub fn transposed_position(position: c_int) -> c_int {
    if matches!(position, TRANSA | TRANSB) { TRANSA + TRANSB - position } else { transposed_size_position(position) }
}

/// [`transposed_position`] for the sizes and leading dimensions alone.
pub fn transposed_size_position(position: c_int) -> c_int {
    match position {
        M | N => M + N - position,
        LDA | LDB => LDA + LDB - position,
        _ => position,
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operation {
    Plain,
    Transpose,
    Adjoint,
}

impl Operation {
    pub fn from_letter(letter: c_char) -> Option<Self> {
        match (letter as u8).to_ascii_uppercase() {
            b'N' => Some(Self::Plain),
            b'T' => Some(Self::Transpose),
            b'C' => Some(Self::Adjoint),
            _ => None,
        }
    }

    pub fn from_code(code: c_int) -> Option<Self> {
        match code {
            111 => Some(Self::Plain),
            112 => Some(Self::Transpose),
            113 => Some(Self::Adjoint),
            _ => None,
        }
    }
}

pub struct Factor<T> {
    /// `None` if the caller's value names none.
    pub operation: Option<Operation>,
    pub start: *const T,
    pub leading: c_int,
}

pub struct Call<T> {
    pub m: c_int,
    pub n: c_int,
    pub k: c_int,
    pub a: Factor<T>,
    pub b: Factor<T>,
    pub c: *mut T,
    pub ldc: c_int,
}

/// The strides of a matrix of `shape` after `operation`, unless the leading dimension is too small.
fn strides(operation: Operation, (rows, cols): (usize, usize), leading: c_int) -> Option<(isize, isize)> {
    let leading = leading as isize;
    let (stored_rows, strides) =
        if operation == Operation::Plain { (rows, (1, leading)) } else { (cols, (leading, 1)) };
    (leading >= stored_rows.max(1) as isize).then_some(strides)
}

impl<T: Scalar> Call<T> {
    /// C = A B on row-major storage is C^T = B^T A^T on column-major.
    pub fn transposed(self) -> Self {
        Self { m: self.n, n: self.m, a: self.b, b: self.a, ..self }
    }

    /// Multiplies, or gives the place of the first bad argument.
    ///
    /// # Safety
    /// The matrices must be valid for their sizes, and no entry of C may be one of A or B.
    #[inline(always)]
    pub unsafe fn run(self, alpha: T, beta: T) -> Result<(), c_int> {
        static CONTEXT: OnceBox<Context> = OnceBox::new();

        let (on_a, on_b) = (self.a.operation.ok_or(TRANSA)?, self.b.operation.ok_or(TRANSB)?);
        let size = |value: c_int, position| usize::try_from(value).map_err(|_| position);
        let (m, n, k) = (size(self.m, M)?, size(self.n, N)?, size(self.k, K)?);
        let a_strides = strides(on_a, (m, k), self.a.leading).ok_or(LDA)?;
        let b_strides = strides(on_b, (k, n), self.b.leading).ok_or(LDB)?;
        let c_strides = strides(Operation::Plain, (m, n), self.ldc).ok_or(LDC)?;

        // SAFETY: the caller vouches for the matrices.
        let (a, b, c) = unsafe {
            let c = MatrixViewMut::from_raw_parts(self.c, (m, n), c_strides).map_err(|_| LDC)?;
            let a = MatrixView::from_raw_parts(self.a.start, (m, k), a_strides);
            (a, MatrixView::from_raw_parts(self.b.start, (k, n), b_strides), c)
        };
        let options = Options::new().conjugate_a(on_a == Operation::Adjoint).conjugate_b(on_b == Operation::Adjoint);
        let cx = CONTEXT.get_or_init(|| Box::new(Context::global().clone().with_own_threads()));
        if let Err(error) = gemm_with(c, alpha, a, b, beta, options, cx) {
            // BLAS cannot report this, and to return would pass off the old C as the product.
            let _ = writeln!(std::io::stderr(), "sunder: gemm: {error}");
            std::process::exit(1);
        }
        Ok(())
    }
}
