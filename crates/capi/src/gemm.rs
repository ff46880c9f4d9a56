//! Matrix products.

use std::ffi::{c_int, c_uint};

use kernels::matrix::{Complex, MatrixView, MatrixViewMut, Options, Scalar, gemm_with};

use crate::{
    buffer::overlap,
    glance::{are_apart, are_small, are_usual, reach},
    status::{Status, boundary},
    strided::Footprint,
};

/// The flags of gemm.
#[repr(C)]
pub enum Flag {
    /// Large products may use Strassen's method, whose error bound is only normwise.
    SunderAllowStrassen = 1,
}

/// Laid out as float _Complex and std::complex<float>.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct C32 {
    re: f32,
    im: f32,
}

/// Laid out as double _Complex and std::complex<double>.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct C64 {
    re: f64,
    im: f64,
}

/// m, n and k.
type Sides = (usize, usize, usize);

/// A pointer to the first entry, and the strides from row to row and from column to column.
type Strided<P> = (P, (isize, isize));

#[inline(always)]
fn are_plainly_apart<T>((m, n, k): Sides, a: Strided<*const T>, b: Strided<*const T>, c: Strided<*mut T>) -> bool {
    let strides = [a.1.0, a.1.1, b.1.0, b.1.1, c.1.0, c.1.1].map(isize::cast_unsigned);
    are_small([m, n, k].map(|side| side.wrapping_sub(1)))
        && are_small(strides)
        && are_usual([a.0, b.0, c.0])
        && are_apart((c.0, reach((m, n), c.1)), (a.0, reach((m, k), a.1)))
        && are_apart((c.0, reach((m, n), c.1)), (b.0, reach((k, n), b.1)))
}

#[cold]
fn check_matrices<T>(
    (m, n, k): Sides,
    a: Strided<*const T>,
    b: Strided<*const T>,
    c: Strided<*mut T>,
) -> Result<(), Status> {
    let written = Footprint::new("c", c.0, (m, n), c.1)?;
    for (name, (start, strides), shape) in [("a", a, (m, k)), ("b", b, (k, n))] {
        if written.overlaps(&Footprint::new(name, start, shape, strides)?) {
            return Err(overlap("c", name));
        }
    }
    Ok(())
}

/// # Safety
/// Each matrix must be valid for its shape and strides, if they pass the checks of [`Footprint`].
#[inline(always)]
unsafe fn gemm<T: Scalar>(
    (m, n, k): Sides,
    (alpha, beta): (T, T),
    a: Strided<*const T>,
    b: Strided<*const T>,
    c: Strided<*mut T>,
    flags: c_uint,
) -> c_int {
    boundary(|cx| {
        if flags > Flag::SunderAllowStrassen as c_uint {
            return Err(Status::SunderInvalidArgument.because(format_args!("unknown flags {flags:#x}")));
        }
        if !are_plainly_apart((m, n, k), a, b, c) {
            check_matrices((m, n, k), a, b, c)?;
        }
        // SAFETY: the caller vouches for the memory, and no entry of c is one of a or b.
        let (a, b, c) = unsafe {
            let c = MatrixViewMut::from_raw_parts(c.0, (m, n), c.1)
                .map_err(|error| Status::SunderOverlap.because(error))?;
            (MatrixView::from_raw_parts(a.0, (m, k), a.1), MatrixView::from_raw_parts(b.0, (k, n), b.1), c)
        };
        Ok(gemm_with(c, alpha, a, b, beta, Options::new().allow_strassen(flags != 0), cx)?)
    })
}

macro_rules! gemm_for {
    ($name:ident, $scalar:ty, |$x:ident| $converted:expr) => {
        /// C = alpha A B + beta C, where C is m x n and A is m x k. With beta = 0, C is not read. Strides count
        /// elements and may be negative, or 0 for A and B.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $name(
            m: usize,
            n: usize,
            k: usize,
            alpha: $scalar,
            a: *const $scalar,
            a_row_stride: isize,
            a_col_stride: isize,
            b: *const $scalar,
            b_row_stride: isize,
            b_col_stride: isize,
            beta: $scalar,
            c: *mut $scalar,
            c_row_stride: isize,
            c_col_stride: isize,
            flags: c_uint,
        ) -> c_int {
            let convert = |$x: $scalar| $converted;
            let (a, b) = ((a.cast(), (a_row_stride, a_col_stride)), (b.cast(), (b_row_stride, b_col_stride)));
            let c = (c.cast(), (c_row_stride, c_col_stride));
            // SAFETY: the caller vouches for the matrices, and the converted type has the same layout.
            unsafe { gemm((m, n, k), (convert(alpha), convert(beta)), a, b, c, flags) }
        }
    };
}

gemm_for!(sunder_gemm_f32, f32, |x| x);
gemm_for!(sunder_gemm_f64, f64, |x| x);
gemm_for!(sunder_gemm_c32, C32, |x| Complex::new(x.re, x.im));
gemm_for!(sunder_gemm_c64, C64, |x| Complex::new(x.re, x.im));
