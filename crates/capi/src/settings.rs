//! The one context of the C library, and the functions that replace it.

use std::{
    ffi::{CStr, c_char, c_int},
    io::Write,
    ptr,
    sync::atomic::{AtomicPtr, Ordering},
};

use kernels::{Context, Profile, cutoffs, physical_cores, scratch};

use crate::{
    buffer::checked_pointer,
    status::{Status, boundary},
};

/// A context is never freed, since a call on another thread may still use it.
static CURRENT: AtomicPtr<Context> = AtomicPtr::new(ptr::null_mut());

/// The context, unless this is the library's first call.
#[inline(always)]
pub(crate) fn existing_context() -> Option<&'static Context> {
    // SAFETY: the pointer is null or comes from `Box::leak` in `update`.
    unsafe { CURRENT.load(Ordering::Acquire).as_ref() }
}

#[inline(always)]
pub(crate) fn context() -> &'static Context {
    existing_context().unwrap_or_else(|| update(Context::clone))
}

/// Replaces the context by a changed copy, without a lock that a fork could leave held.
#[cold]
fn update(change: impl Fn(&Context) -> Context) -> &'static Context {
    loop {
        let old = CURRENT.load(Ordering::Acquire);
        // SAFETY: as in `existing_context`.
        let changed = change(unsafe { old.as_ref() }.unwrap_or_else(|| Context::global())).with_own_threads();
        let new = Box::leak(Box::new(changed));
        if CURRENT.compare_exchange(old, new, Ordering::AcqRel, Ordering::Acquire).is_ok() {
            return new;
        }
    }
}

/// # Safety
/// `text` must be null or end in a zero byte.
unsafe fn string<'a>(name: &'static str, text: *const c_char) -> Result<&'a str, Status> {
    // SAFETY: the pointer is not null, and the caller vouches for the rest.
    let text = unsafe { CStr::from_ptr(checked_pointer(name, text)?.as_ptr()) };
    text.to_str().map_err(|_| Status::SunderInvalidArgument.because(format_args!("{name} is not UTF-8")))
}

/// The library's version, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn sunder_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Sets how many threads later calls may use, at most 4096; 0 stands for one for each physical core.
#[unsafe(no_mangle)]
pub extern "C" fn sunder_set_threads(threads: usize) -> c_int {
    boundary(|cx| {
        let (threads, most) = (if threads == 0 { physical_cores() } else { threads }, Context::MOST_THREADS);
        if threads > most {
            return Err(Status::SunderInvalidArgument.because(format_args!("{threads} threads are more than {most}")));
        }
        if threads != cx.threads() {
            update(|cx| cx.clone().with_threads(threads));
        }
        Ok(())
    })
}

/// How many threads a call may use.
#[unsafe(no_mangle)]
pub extern "C" fn sunder_threads() -> usize {
    context().threads()
}

/// Replaces the cutoffs in force by those of the profile at `path`. Warnings go to standard error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sunder_load_profile(path: *const c_char) -> c_int {
    boundary(|_| {
        // SAFETY: the caller passes a C string.
        let path = unsafe { string("path", path) }?;
        let profile = Profile::load(path)?;
        let cx = update(|cx| Context::new().with_isa(cx.isa()).with_threads(cx.threads()).with_profile(&profile));
        for warning in profile.warnings(cx) {
            // A closed standard error must not fail the call.
            let _ = writeln!(std::io::stderr(), "sunder: warning: {path}: {warning}");
        }
        Ok(())
    })
}

/// Stores the value in force of the cutoff called `name`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sunder_cutoff(name: *const c_char, value: *mut usize) -> c_int {
    boundary(|cx| {
        // SAFETY: the caller passes a C string and room for one value.
        unsafe { checked_pointer("value", value)?.write(cx.cutoff(cutoffs::find(string("name", name)?)?)) };
        Ok(())
    })
}

/// Frees the scratch memory that the library keeps between calls.
#[unsafe(no_mangle)]
pub extern "C" fn sunder_release_memory() -> c_int {
    boundary(|_| {
        scratch::release();
        Ok(())
    })
}
