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

    #[inline(always)]
    fn apart_from(&self, (other_name, other): Extent) -> Result<(), Status> {
        let (name, own) = self.extent();
        if own.start < other.end && other.start < own.end { Err(overlap(name, other_name)) } else { Ok(()) }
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
        others.into_iter().try_for_each(|other| self.apart_from(other))?;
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

/// An argument's name, pointer and length.
type Input<T> = (&'static str, *const T, usize);
type Output<T> = (&'static str, *mut T, usize);

/// Whether an output and an input plainly pass every check, by a test with few branches: at the smallest sizes, the
/// checks one by one take longer than the kernel. Empty and enormous arguments are left to those.
#[inline(always)]
fn plainly_fine<R, A>((_, r, r_len): Output<R>, (_, a, a_len): Input<A>) -> bool {
    const { assert!(size_of::<R>() <= 16 && size_of::<A>() <= 16) };
    let (r, a) = (r.addr(), a.addr());
    // Zero wraps around to a large number. Small ones can be scaled to bytes and added without overflow.
    let magnitudes = r.wrapping_sub(1) | a.wrapping_sub(1) | r_len.wrapping_sub(1) | a_len.wrapping_sub(1);
    let faults = (magnitudes >> (usize::BITS - 6)) | (r % align_of::<R>()) | (a % align_of::<A>());
    faults == 0 && a.wrapping_sub(r) >= r_len * size_of::<R>() && r.wrapping_sub(a) >= a_len * size_of::<A>()
}

/// The slices of a function with one output and one input.
///
/// # Safety
/// Each pointer must be valid for its length during `'a`, if it passes the checks of [`Buffer`].
#[inline(always)]
pub(crate) unsafe fn pair<'a, R, A>(r: Output<R>, a: Input<A>) -> Result<(&'a mut [R], &'a [A]), Status> {
    if !plainly_fine(r, a) {
        check_in_full(r, a)?;
    }
    // SAFETY: both passed the checks, overlap included, and the caller vouches for the memory.
    unsafe { Ok((&mut *items(r.1, r.2), &*items(a.1.cast_mut(), a.2))) }
}

/// [`pair`] for two inputs.
///
/// # Safety
/// As for [`pair`].
#[inline(always)]
#[allow(clippy::type_complexity)]
pub(crate) unsafe fn slices<'a, R, A, B>(
    r: Output<R>,
    a: Input<A>,
    b: Input<B>,
) -> Result<(&'a mut [R], &'a [A], &'a [B]), Status> {
    if !(plainly_fine(r, a) && plainly_fine(r, b)) {
        check_in_full(r, a)?;
        check_in_full(r, b)?;
    }
    // SAFETY: all passed the checks, overlap included, and the caller vouches for the memory.
    unsafe { Ok((&mut *items(r.1, r.2), &*items(a.1.cast_mut(), a.2), &*items(b.1.cast_mut(), b.2))) }
}

#[cold]
fn check_in_full<R, A>(r: Output<R>, a: Input<A>) -> Result<(), Status> {
    let (a, r) = (Buffer::new(a.0, a.1, a.2)?, Buffer::new(r.0, r.1, r.2)?);
    r.apart_from(a.extent())
}

/// An empty argument may have any pointer, which a slice may not.
#[inline(always)]
fn items<T>(start: *mut T, len: usize) -> *mut [T] {
    std::ptr::slice_from_raw_parts_mut(if len == 0 { std::ptr::dangling_mut() } else { start }, len)
}
