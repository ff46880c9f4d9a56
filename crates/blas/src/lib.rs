//! sunder's gemm under its BLAS and CBLAS names, for `LD_PRELOAD` or the front of the link order.

mod call;
mod xerbla;

use std::ffi::{c_char, c_int};

use call::{Call, Factor, Operation};
use num_complex::Complex;

const ROW_MAJOR: c_int = 101;
const COLUMN_MAJOR: c_int = 102;

macro_rules! gemm_for {
    ($scalar:ty, $fortran:ident $label:literal, $cblas:ident, |$x:ident: $passed:ty| $value:expr) => {
        /// The Fortran form.
        ///
        /// # Safety
        /// The arguments must be as the reference BLAS asks.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $fortran(
            transa: &c_char,
            transb: &c_char,
            m: &c_int,
            n: &c_int,
            k: &c_int,
            alpha: *const $scalar,
            a: *const $scalar,
            lda: &c_int,
            b: *const $scalar,
            ldb: &c_int,
            beta: *const $scalar,
            c: *mut $scalar,
            ldc: &c_int,
        ) {
            let a = Factor { operation: Operation::from_letter(*transa), start: a, leading: *lda };
            let b = Factor { operation: Operation::from_letter(*transb), start: b, leading: *ldb };
            // SAFETY: the caller vouches for the scalars and the matrices.
            if let Err(position) = unsafe { Call { m: *m, n: *n, k: *k, a, b, c, ldc: *ldc }.run(*alpha, *beta) } {
                xerbla::fortran($label, position);
            }
        }

        /// The CBLAS form.
        ///
        /// # Safety
        /// The arguments must be as the reference CBLAS asks.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $cblas(
            layout: c_int,
            transa: c_int,
            transb: c_int,
            m: c_int,
            n: c_int,
            k: c_int,
            alpha: $passed,
            a: *const $scalar,
            lda: c_int,
            b: *const $scalar,
            ldb: c_int,
            beta: $passed,
            c: *mut $scalar,
            ldc: c_int,
        ) {
            let a = Factor { operation: Operation::from_code(transa), start: a, leading: lda };
            let b = Factor { operation: Operation::from_code(transb), start: b, leading: ldb };
            let call = Call { m, n, k, a, b, c, ldc };
            // SAFETY: the caller vouches for the scalars and the matrices.
            let outcome = unsafe {
                let value = |$x: $passed| $value;
                match layout {
                    COLUMN_MAJOR => call.run(value(alpha), value(beta)),
                    ROW_MAJOR => call.transposed().run(value(alpha), value(beta)).map_err(call::transposed_position),
                    _ => Err(0),
                }
            };
            if let Err(position) = outcome {
                xerbla::cblas(stringify!($cblas), position);
            }
        }
    };
}

gemm_for!(f32, sgemm_ "SGEMM ", cblas_sgemm, |x: f32| x);
gemm_for!(f64, dgemm_ "DGEMM ", cblas_dgemm, |x: f64| x);
gemm_for!(Complex<f32>, cgemm_ "CGEMM ", cblas_cgemm, |x: *const Complex<f32>| *x);
gemm_for!(Complex<f64>, zgemm_ "ZGEMM ", cblas_zgemm, |x: *const Complex<f64>| *x);
