//! Allocation that reports failure instead of aborting.
#![doc(hidden)]

use std::alloc::{Layout, alloc_zeroed};

use bytemuck::Zeroable;

use crate::{Error, ErrorKind, Result};

/// An allocation of at least two of these asks the system to back it with them, from the first aligned one.
pub const HUGE_PAGE: usize = 2 << 20;

#[cold]
pub(crate) fn refused<T>(len: usize) -> Error {
    Error::new(ErrorKind::OutOfMemory, format!("cannot allocate {} bytes", len as u128 * size_of::<T>() as u128))
}

/// A vector of `len` zeros. Large ones come as untouched pages, at no cost until they are used.
#[inline]
pub fn zeroed_vec<T: Zeroable>(len: usize) -> Result<Vec<T>> {
    let layout = Layout::array::<T>(len).map_err(|_| refused::<T>(len))?;
    if layout.size() == 0 {
        return Ok((0..len).map(|_| T::zeroed()).collect());
    }
    // SAFETY: the layout is not empty.
    let start = unsafe { alloc_zeroed(layout) };
    if start.is_null() {
        return Err(refused::<T>(len));
    }
    prefer_huge_pages(start, layout.size());
    // SAFETY: the global allocator gave this block for `len` values, and all-zero bytes are a valid `T`.
    Ok(unsafe { Vec::from_raw_parts(start.cast(), len, len) })
}

/// An empty vector with room for `capacity` values.
#[inline]
pub fn vec_with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut values = Vec::<T>::new();
    values.try_reserve_exact(capacity).map_err(|_| refused::<T>(capacity))?;
    prefer_huge_pages(values.as_mut_ptr().cast(), capacity * size_of::<T>());
    Ok(values)
}

/// Huge pages make first touch cheaper and spare strided passes their TLB misses.
#[inline]
fn prefer_huge_pages(start: *mut u8, bytes: usize) {
    if bytes >= 2 * HUGE_PAGE {
        let skipped = start.align_offset(HUGE_PAGE);
        let (_start, _bytes) = (start.wrapping_add(skipped), (bytes - skipped) / HUGE_PAGE * HUGE_PAGE);
        #[cfg(target_os = "linux")]
        // SAFETY: the range lies inside the caller's allocation, and the advice does not change its contents.
        unsafe {
            libc::madvise(_start.cast(), _bytes, libc::MADV_HUGEPAGE);
        }
    }
}
