//! Checks at a glance, for calls that take only nanoseconds.
//!
//! They accept the usual small arguments in a few instructions, and build no error, so a function needs no stack frame
//! for them. Whatever they decline goes on to the full checks, which find the cause if there is one.

/// Products and sums of a few numbers below this cannot overflow.
const SMALL: usize = 1 << (usize::BITS / 2 - 5);

#[inline(always)]
pub(crate) fn are_small<const N: usize>(sizes: [usize; N]) -> bool {
    sizes.into_iter().fold(0, |all, size| all | size) < SMALL
}

/// Whether all are aligned, not null, and in the lower half of the addresses, where a program's lie.
#[inline(always)]
pub(crate) fn are_usual<T, const N: usize>(pointers: [*const T; N]) -> bool {
    // A step back takes null into the upper half.
    let bits = pointers.into_iter().fold(0, |all, pointer| all | pointer.addr().wrapping_sub(align_of::<T>()));
    bits & (isize::MIN.cast_unsigned() | (align_of::<T>() - 1)) == 0
}

/// Whether two arrays, at usual addresses and not empty, share no byte.
#[inline(always)]
pub(crate) fn are_apart<T>((a, a_len): (*const T, usize), (b, b_len): (*const T, usize)) -> bool {
    // They meet if the last byte of a lies from 0 to both sizes together, less 2, beyond the start of b.
    let last = (a_len * size_of::<T>()).wrapping_sub(1);
    a.addr().wrapping_add(last).wrapping_sub(b.addr()) >= last.wrapping_add(b_len * size_of::<T>())
}

/// The entries from the first of a matrix to its last, where its sides, less one, and its strides [`are_small`].
#[inline(always)]
pub(crate) fn reach((rows, cols): (usize, usize), strides: (isize, isize)) -> usize {
    (rows - 1) * strides.0.cast_unsigned() + (cols - 1) * strides.1.cast_unsigned() + 1
}

#[cfg(test)]
mod tests {
    use std::ptr::without_provenance;

    use super::{are_apart, are_usual};

    #[test]
    fn arrays_are_apart_exactly_when_they_share_no_byte() {
        let array = |start: usize, len| (without_provenance::<[u8; 2]>(start), len);
        for (start, len, other_len) in (1..40).flat_map(|start| (0..25).map(move |i| (start, 1 + i % 5, 1 + i / 5))) {
            let shares = (start..start + 2 * len).any(|byte| (20..20 + 2 * other_len).contains(&byte));
            assert_eq!(are_apart(array(start, len), array(20, other_len)), !shares);
        }
    }

    #[test]
    fn one_unusual_pointer_is_declined() {
        let beside_a_good_one = |address| are_usual([64, address].map(without_provenance::<u64>));
        assert_eq!([8, 0, 12, usize::MAX - 7].map(beside_a_good_one), [true, false, false, false]);
    }
}
