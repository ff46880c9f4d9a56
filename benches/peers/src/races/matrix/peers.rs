//! OpenBLAS, MKL, faer and FLINT as contenders.

use std::ffi::c_void;

use sunder_harness::matrices::Number;
use sunder_lab::catalogue::matrix::{Exact, Gemm, Operand};
use sunder_matrix::Scalar;

use crate::{heat::Heat, library};

type In<T> = *const T;
/// The Fortran interface, which has the least overhead.
type Blas<T> = unsafe extern "C" fn(
    In<u8>,
    In<u8>,
    In<i32>,
    In<i32>,
    In<i32>,
    In<T>,
    In<T>,
    In<i32>,
    In<T>,
    In<i32>,
    In<T>,
    *mut T,
    In<i32>,
);
type Faer<T> = unsafe extern "C" fn(&[usize; 3], In<T>, In<T>, *mut T, &[isize; 4], usize);

/// BLAS's transposition letter and leading dimension.
fn described<T>(factor: &Operand<T>) -> (u8, i32) {
    let (rows, cols) = factor.place().shape;
    if factor.place().strides == (1, rows as isize) { (b'N', rows as i32) } else { (b'T', cols as i32) }
}

pub fn enter_floats<T: Number + Scalar>(heat: &mut Heat<Gemm<T>>, threads: usize) {
    let letter = match T::NAME {
        "f32" => 's',
        "f64" => 'd',
        "c32" => 'c',
        _ => 'z',
    };
    let Gemm { a, b, .. } = &*heat.problem();
    let sides = [a.place().shape.0, b.place().shape.1, a.place().shape.1];
    let strides = [a.place().strides.0, a.place().strides.1, b.place().strides.0, b.place().strides.1];
    let ((op_a, lda), (op_b, ldb), [m, n, k]) = (described(a), described(b), sides.map(|side| side as i32));

    let openblas = library::load("OpenBLAS", "wheels/scipy_openblas32/lib/libscipy_openblas.so");
    // MKL looks for its threading library by name, so that must be loaded already.
    let mkl = library::load("MKL", "mkl/lib/libiomp5.so").and_then(|_| library::load("MKL", "mkl/lib/libmkl_rt.so"));
    for (name, library, prefix) in [("OpenBLAS", openblas, "scipy_"), ("MKL", mkl, "")] {
        let Some(library) = library else { continue };
        // SAFETY: this is the type of the Fortran gemm with 32-bit integers.
        let gemm = unsafe { library.get::<Blas<T>>(&format!("{prefix}{letter}gemm_")) };
        let (one, zero) = (T::one(), T::zero());
        heat.peer(name, move |Gemm { a, b, c, .. }| {
            let [a, b, c] = [a, b, c].map(Operand::as_mut_ptr);
            // SAFETY: the sides and leading dimensions are those of the problem's buffers.
            unsafe { gemm(&op_a, &op_b, &m, &n, &k, &one, a, &lda, b, &ldb, &zero, c, &m) }
        });
    }
    if let Some(library) = library::load("faer", "lib/libpeer_faer.so") {
        // SAFETY: this is the type that the shim declares.
        let gemm = unsafe { library.get::<Faer<T>>(&format!("peer_{letter}gemm")) };
        heat.peer("faer", move |Gemm { a, b, c, .. }| {
            // SAFETY: the sides and strides are those of the problem's buffers.
            unsafe { gemm(&sides, a.as_mut_ptr(), b.as_mut_ptr(), c.as_mut_ptr(), &strides, threads) }
        });
    }
}

/// FLINT's `nmod_mat_struct`.
#[repr(C)]
struct ModularMatrix {
    entries: *mut u64,
    rows: isize,
    cols: isize,
    stride: isize,
    modulus: [u64; 3],
}

pub fn enter_modular(heat: &mut Heat<Exact>, threads: usize) {
    let Some(flint) = library::flint(threads) else { return };
    let (side, modulus) = (heat.problem().c.place().shape.0 as isize, heat.problem().modulus() as u64);
    let mut empty = ModularMatrix { entries: std::ptr::null_mut(), rows: 0, cols: 0, stride: 0, modulus: [0; 3] };
    // SAFETY: these are the functions' types in nmod_mat.h. An empty matrix owns no memory, and only lends its modulus.
    let multiply = unsafe {
        flint.get::<unsafe extern "C" fn(&mut ModularMatrix, isize, isize, u64)>("nmod_mat_init")(
            &mut empty, 0, 0, modulus,
        );
        flint.get::<unsafe extern "C" fn(*mut c_void, *const c_void, *const c_void)>("nmod_mat_mul")
    };
    heat.peer("FLINT", move |Exact { a, b, c, .. }| {
        let [mut c, a, b] = [c, a, b].map(|matrix| ModularMatrix {
            entries: matrix.as_mut_ptr(),
            rows: side,
            cols: side,
            stride: side,
            modulus: empty.modulus,
        });
        // SAFETY: each is a window on a dense buffer of that many entries.
        unsafe { multiply((&raw mut c).cast(), (&raw const a).cast(), (&raw const b).cast()) }
    });
}
