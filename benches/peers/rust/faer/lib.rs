//! faer behind C functions, for the race.

use faer::{Accum, MatMut, MatRef, Par, c32, c64, linalg::matmul::matmul};

macro_rules! products {
    ($($name:ident: $entry:ty = $one:expr;)*) => {$(
        /// `c = a b` for a dense column-major `c`.
        ///
        /// # Safety
        /// The pointers must be valid for matrices of these sides and strides.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $name(
            &[m, n, k]: &[usize; 3],
            a: *const $entry,
            b: *const $entry,
            c: *mut $entry,
            strides: &[isize; 4],
            threads: usize,
        ) {
            let threads = if threads == 1 { Par::Seq } else { Par::rayon(threads) };
            // SAFETY: the caller vouches for the matrices.
            unsafe {
                let a = MatRef::from_raw_parts(a, m, k, strides[0], strides[1]);
                let b = MatRef::from_raw_parts(b, k, n, strides[2], strides[3]);
                matmul(MatMut::from_raw_parts_mut(c, m, n, 1, m as isize), Accum::Replace, a, b, $one, threads);
            }
        }
    )*};
}

products! {
    peer_sgemm: f32 = 1.0;
    peer_dgemm: f64 = 1.0;
    peer_cgemm: c32 = c32::new(1.0, 0.0);
    peer_zgemm: c64 = c64::new(1.0, 0.0);
}
