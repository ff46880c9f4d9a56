//! Checks at a glance, for calls that take only nanoseconds.
//!
//! They accept the usual small arguments in a few instructions, and build no error, so a function needs no stack frame
//! for them. Whatever they decline goes on to the full checks, which find the cause if there is one.

/// Products and sums of a few numbers below this cannot overflow.
const SMALL: usize = 1 << (usize::BITS / 2 - 5);

/// Bytes that start at an address which is neither null nor misaligned, and that do not wrap around.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    start: usize,
    bytes: usize,
}

#[inline(always)]
pub(crate) fn are_small<const N: usize>(sizes: [usize; N]) -> bool {
    sizes.into_iter().fold(0, |all, size| all | size) < SMALL
}

impl Span {
    /// `len` items from `start`, where their size in bytes fits an `isize`.
    #[inline(always)]
    pub fn of<T>(start: *const T, len: usize) -> Option<Self> {
        // A program's addresses lie in the lower half.
        let is_usual = start.addr().cast_signed() > 0 && start.is_aligned();
        is_usual.then_some(Self { start: start.addr(), bytes: len * size_of::<T>() })
    }

    /// A matrix whose sides, less one, and strides [`are_small`].
    #[inline(always)]
    pub fn of_matrix<T>(start: *const T, (rows, cols): (usize, usize), strides: (isize, isize)) -> Option<Self> {
        Self::of(start, (rows - 1) * strides.0.cast_unsigned() + (cols - 1) * strides.1.cast_unsigned() + 1)
    }

    #[inline(always)]
    pub fn is_apart_from(self, other: Self) -> bool {
        self.start.wrapping_sub(other.start) >= other.bytes && other.start.wrapping_sub(self.start) >= self.bytes
    }
}

#[cfg(test)]
mod tests {
    use std::ptr::without_provenance;

    use super::Span;

    #[test]
    fn spans_are_apart_exactly_when_they_share_no_item() {
        let span = |start: usize, len| Span::of(without_provenance::<u64>(8 * start), len).unwrap();
        for (start, len, other_len) in (1..20).flat_map(|start| (0..25).map(move |i| (start, 1 + i % 5, 1 + i / 5))) {
            let shares = (start..start + len).any(|item| (10..10 + other_len).contains(&item));
            assert_eq!(span(start, len).is_apart_from(span(10, other_len)), !shares);
        }
    }

    #[test]
    fn unusual_pointers_are_declined() {
        assert!([0, 12, usize::MAX - 7].iter().all(|&start| Span::of(without_provenance::<u64>(start), 1).is_none()));
    }
}
