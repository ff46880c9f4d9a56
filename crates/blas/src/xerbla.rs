//! Reports a bad argument to the program's handler, or to that of the system's BLAS.

use std::{
    ffi::{CString, c_char, c_int},
    io::Write,
};

use crate::call::transposed_size_position;

/// The symbols that the process may define; null where it does not.
#[repr(C)]
#[derive(Clone, Copy, Default)]
struct Handlers {
    xerbla: Option<unsafe extern "C" fn(*const u8, &c_int, usize)>,
    cblas_xerbla: Option<unsafe extern "C" fn(c_int, *const c_char, *const c_char, ...)>,
    /// While this global of the reference CBLAS is set, its handlers expect the places of the transposed call.
    row_major: Option<std::ptr::NonNull<c_int>>,
}

// Weak references, which stable Rust cannot spell. Unlike `dlsym`, they make the linker export a program's own handler.
#[cfg(target_os = "linux")]
std::arch::global_asm!(
    ".weak xerbla_, cblas_xerbla, RowMajorStrg",
    ".pushsection .data.rel.ro, \"aw\"",
    ".balign 8",
    ".globl sunder_blas_handlers",
    ".hidden sunder_blas_handlers",
    "sunder_blas_handlers: .dc.a xerbla_, cblas_xerbla, RowMajorStrg",
    ".popsection",
);

#[cfg(target_os = "linux")]
fn handlers() -> Handlers {
    unsafe extern "C" {
        static sunder_blas_handlers: Handlers;
    }
    // SAFETY: the assembly above lays out these three addresses, which never change once the library is loaded.
    unsafe { sunder_blas_handlers }
}

#[cfg(not(target_os = "linux"))]
fn handlers() -> Handlers {
    Handlers::default()
}

fn print(routine: &str, position: c_int) {
    // A closed standard error must not end the program.
    let _ = writeln!(std::io::stderr(), "sunder: argument {position} of {} has an illegal value", routine.trim_end());
}

#[cold]
pub fn fortran(routine: &str, position: c_int) {
    match handlers().xerbla {
        // SAFETY: Fortran takes a string as its bytes and, after the other arguments, its length.
        Some(xerbla) => unsafe { xerbla(routine.as_ptr(), &position, routine.len()) },
        None => print(routine, position),
    }
}

/// `position` counts as in the Fortran form, so the layout, which comes before those arguments, is 0.
#[cold]
pub fn cblas(routine: &str, position: c_int) {
    let Handlers { cblas_xerbla, row_major, .. } = handlers();
    let (Some(xerbla), Ok(name)) = (cblas_xerbla, CString::new(routine)) else { return print(routine, position + 1) };
    // SAFETY: the global is an int, both strings end in a zero byte, and the empty format takes no arguments.
    unsafe {
        let is_transposed = row_major.is_some_and(|flag| flag.read() != 0);
        let position = if is_transposed { transposed_size_position(position) } else { position };
        xerbla(position + 1, name.as_ptr(), c"".as_ptr());
    }
}
