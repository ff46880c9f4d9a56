//! From a C pointer and a length to a slice, with every check that can be made.

use std::{ops::Range, ptr::NonNull};

use crate::status::Status;

/// An argument that is not null, is aligned, and whose size fits the address space.
pub(crate) struct Buffer<T> {
    name: &'static str,
    items: NonNull<[T]>,
}

/// The addresses of a named argument.
pub(crate) type Extent = (&'static str, Range<usize>);

impl<T> Buffer<T> {
    /// Checks the argument called `name`. With a length of 0 any pointer will do.
    #[inline(always)]
    pub fn new(name: &'static str, start: *const T, len: usize) -> Result<Self, Status> {
        let start = if len == 0 { NonNull::dangling() } else { checked_pointer(name, start)? };
        if len > isize::MAX as usize / size_of::<T>() {
            return Err(too_large(name));
        }
        Ok(Self { name, items: NonNull::slice_from_raw_parts(start, len) })
    }

    #[inline(always)]
    pub fn extent(&self) -> Extent {
        let start = self.items.addr().get();
        (self.name, start..start.wrapping_add(self.items.len() * size_of::<T>()))
    }

    /// # Safety
    /// The memory must be readable, and unchanged, during `'a`.
    #[inline(always)]
    pub unsafe fn input<'a>(&self) -> &'a [T] {
        // SAFETY: `new` checked the pointer and the size, and the caller vouches for the memory.
        unsafe { self.items.as_ref() }
    }

    /// The slice to write, unless it overlaps one of `others`.
    ///
    /// # Safety
    /// The memory must be writable during `'a`, and `others` must list whatever else the call reads or writes.
    #[inline(always)]
    pub unsafe fn output<'a, const N: usize>(&self, others: [Extent; N]) -> Result<&'a mut [T], Status> {
        let (name, own) = self.extent();
        for (other_name, other) in others {
            if own.start < other.end && other.start < own.end {
                return Err(overlap(name, other_name));
            }
        }
        // SAFETY: as in `input`, and nothing else in the call touches this memory.
        Ok(unsafe { &mut *self.items.as_ptr() })
    }
}

#[inline(always)]
pub(crate) fn checked_pointer<T>(name: &'static str, pointer: *const T) -> Result<NonNull<T>, Status> {
    NonNull::new(pointer.cast_mut())
        .filter(|pointer| pointer.is_aligned())
        .ok_or_else(|| bad_pointer(name, pointer.addr()))
}

#[cold]
fn bad_pointer(name: &str, address: usize) -> Status {
    match address {
        0 => Status::SunderNullPointer.because(format_args!("{name} is null")),
        _ => Status::SunderMisaligned.because(format_args!("{name} is not aligned for its type")),
    }
}

#[cold]
pub(crate) fn too_large(name: &str) -> Status {
    Status::SunderTooLarge.because(format_args!("the size of {name} overflows"))
}

#[cold]
pub(crate) fn overlap(output: &str, other: &str) -> Status {
    Status::SunderOverlap.because(format_args!("{output} overlaps {other}"))
}

/// The slices of a function with one output and one input, each given as a name, a pointer and a length.
///
/// # Safety
/// Each pointer must be valid for its length during `'a`, if it passes the checks of [`Buffer`].
#[inline(always)]
pub(crate) unsafe fn pair<'a, R, A>(
    r: (&'static str, *mut R, usize),
    a: (&'static str, *const A, usize),
) -> Result<(&'a mut [R], &'a [A]), Status> {
    let (a, r) = (Buffer::new(a.0, a.1, a.2)?, Buffer::new(r.0, r.1, r.2)?);
    // SAFETY: the caller vouches for the memory, and `output` refuses an overlap.
    unsafe { Ok((r.output([a.extent()])?, a.input())) }
}

/// [`pair`] for two inputs.
///
/// # Safety
/// As for [`pair`].
#[inline(always)]
#[allow(clippy::type_complexity)]
pub(crate) unsafe fn slices<'a, R, A, B>(
    r: (&'static str, *mut R, usize),
    a: (&'static str, *const A, usize),
    b: (&'static str, *const B, usize),
) -> Result<(&'a mut [R], &'a [A], &'a [B]), Status> {
    let (a, b) = (Buffer::new(a.0, a.1, a.2)?, Buffer::new(b.0, b.1, b.2)?);
    let r = Buffer::new(r.0, r.1, r.2)?;
    // SAFETY: the caller vouches for the memory, and `output` refuses an overlap.
    unsafe { Ok((r.output([a.extent(), b.extent()])?, a.input(), b.input())) }
}
