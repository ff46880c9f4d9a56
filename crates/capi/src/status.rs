//! Statuses, their messages, and the boundary that no panic crosses.

use std::{
    cell::RefCell,
    ffi::{CString, c_char, c_int},
    fmt::Display,
    panic::{AssertUnwindSafe, catch_unwind},
};

use kernels::{Context, Error, ErrorKind};

use crate::settings;

/// What a function returns. Later versions may add statuses.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(clippy::enum_variant_names, reason = "C enumerators share one namespace")]
pub enum Status {
    SunderOk = 0,
    SunderNullPointer = 1,
    SunderMisaligned = 2,
    SunderTooLarge = 3,
    SunderOverlap = 4,
    SunderCapacity = 5,
    SunderInvalidArgument = 6,
    SunderDivisionByZero = 7,
    SunderNotInvertible = 8,
    SunderParse = 9,
    SunderOutOfMemory = 10,
    SunderConfig = 11,
    SunderIo = 12,
    SunderInternalError = 13,
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

impl Status {
    /// Keeps `cause` for `sunder_last_error`.
    #[cold]
    pub(crate) fn because(self, cause: impl Display) -> Self {
        let text = CString::new(cause.to_string().replace('\0', "\\0")).unwrap_or_default();
        // A thread that is ending has nowhere to keep it.
        let _ = LAST_ERROR.try_with(|last| last.replace(text));
        self
    }
}

impl From<Error> for Status {
    #[cold]
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::DivisionByZero => Status::SunderDivisionByZero,
            ErrorKind::NotInvertible => Status::SunderNotInvertible,
            ErrorKind::Parse => Status::SunderParse,
            ErrorKind::Overflow | ErrorKind::TooLarge => Status::SunderTooLarge,
            ErrorKind::OutOfMemory => Status::SunderOutOfMemory,
            ErrorKind::Config => Status::SunderConfig,
            ErrorKind::Io => Status::SunderIo,
            _ => Status::SunderInvalidArgument,
        };
        status.because(error)
    }
}

/// Runs the body of a C function under the library's context.
#[inline(always)]
pub(crate) fn boundary(body: impl FnOnce(&'static Context) -> Result<(), Status>) -> c_int {
    match catch_unwind(AssertUnwindSafe(|| body(settings::context()))) {
        Ok(Ok(())) => Status::SunderOk as c_int,
        Ok(Err(status)) => status as c_int,
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
            Status::SunderInternalError.because(text.unwrap_or("a panic")) as c_int
        }
    }
}

/// A fixed text for a status.
#[unsafe(no_mangle)]
pub extern "C" fn sunder_status_message(status: c_int) -> *const c_char {
    let messages = [
        c"success",
        c"a pointer is null",
        c"a pointer is not aligned for its type",
        c"a size overflows or is above the limit",
        c"an output overlaps itself or another argument",
        c"the output's capacity is too small",
        c"an argument is outside the function's domain",
        c"division by zero",
        c"an element has no inverse",
        c"the text is malformed",
        c"out of memory",
        c"a setting or a profile is invalid",
        c"a file cannot be read",
        c"a fault inside sunder",
    ];
    usize::try_from(status).ok().and_then(|status| messages.get(status)).unwrap_or(&c"unknown status").as_ptr()
}

/// The cause of this thread's latest error, or "". The text lasts until the thread's next error.
#[unsafe(no_mangle)]
pub extern "C" fn sunder_last_error() -> *const c_char {
    LAST_ERROR.try_with(|last| last.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status() {
        assert_eq!(boundary(|_| panic!("broken")), Status::SunderInternalError as c_int);
        assert_eq!(LAST_ERROR.take().to_str(), Ok("broken"));
    }
}
