//! A stable sort of a few items.
//!
//! It merge-sorts pointers without a branch on any comparison, and moves the items once, at the end. So a comparator
//! always sees the items themselves, and one that panics finds nothing half moved.

use std::{hint::select_unpredictable, mem::MaybeUninit};

/// The most items that [`sort`] takes.
pub const MOST: usize = 32;
/// Larger items would take too much of the stack, and are sorted by insertion.
const LARGEST_ITEM_BYTES: usize = 256;

/// Sorts at most [`MOST`] items.
#[inline]
pub fn sort<T>(items: &mut [T], less: &impl Fn(&T, &T) -> bool) {
    if size_of::<T>() > LARGEST_ITEM_BYTES { insertion_sort(items, less) } else { sort_by_pointers(items, less) }
}

pub fn insertion_sort<T>(items: &mut [T], less: &impl Fn(&T, &T) -> bool) {
    for next in 1..items.len() {
        let place = (0..next).rev().take_while(|&i| less(&items[next], &items[i])).last().unwrap_or(next);
        items[place..=next].rotate_right(1);
    }
}

#[inline(never)]
fn sort_by_pointers<T>(items: &mut [T], less: &impl Fn(&T, &T) -> bool) {
    let len = items.len();
    assert!(len <= MOST);
    let (mut order, mut spare) = (MaybeUninit::<[*const T; MOST]>::uninit(), MaybeUninit::<[*const T; MOST]>::uninit());
    let mut moved = MaybeUninit::<[T; MOST]>::uninit();
    let (items, order, moved) = (items.as_mut_ptr(), order.as_mut_ptr().cast(), moved.as_mut_ptr().cast::<T>());
    // SAFETY: the three arrays have room for `len`. If the pointers are a permutation, each item is copied out once and
    // back once, and no code of the caller runs in between.
    unsafe {
        if len > 1 && sort_pointers(items, len, order, spare.as_mut_ptr().cast(), less) {
            for i in 0..len {
                moved.add(i).copy_from_nonoverlapping(*order.add(i), 1);
            }
            items.copy_from_nonoverlapping(moved, len);
        }
    }
}

/// Writes pointers to the `len` items to `out`, and tells whether they are a permutation, as they are unless the
/// comparator contradicts itself.
///
/// # Safety
/// `len` must be 2 or more, with that many items, and room for that many pointers at `out` and at `spare`.
#[inline(always)]
unsafe fn sort_pointers<T>(
    items: *const T,
    len: usize,
    out: *mut *const T,
    spare: *mut *const T,
    less: &impl Fn(&T, &T) -> bool,
) -> bool {
    // SAFETY: the contract is passed on.
    unsafe {
        match len {
            2 => exchange::<T, 2>(items, out, &[0], less),
            3 => exchange::<T, 3>(items, out, &[0, 1, 0], less),
            4 => exchange::<T, 4>(items, out, &[0, 2, 1, 0, 2, 1], less),
            _ => return sort_halves(items, len, out, spare, less),
        }
    }
    true
}

/// A sorting network that orders each of `lefts` with the next position. Swapping only neighbours keeps it stable.
///
/// # Safety
/// There must be `N` items, and room for as many pointers.
#[inline(always)]
unsafe fn exchange<T, const N: usize>(
    items: *const T,
    out: *mut *const T,
    lefts: &[usize],
    less: &impl Fn(&T, &T) -> bool,
) {
    // SAFETY: the caller vouches for the items and the room.
    unsafe {
        let mut order: [*const T; N] = std::array::from_fn(|i| items.add(i));
        for &left in lefts {
            let (a, b) = (order[left], order[left + 1]);
            let swapped = less(&*b, &*a);
            (order[left], order[left + 1]) = (select_unpredictable(swapped, b, a), select_unpredictable(swapped, a, b));
        }
        out.cast::<[*const T; N]>().write(order);
    }
}

/// [`sort_pointers`] for more than four items.
///
/// The merge works from both ends. With halves this equal, neither end can run off the array before the two meet.
unsafe fn sort_halves<T>(
    items: *const T,
    len: usize,
    out: *mut *const T,
    spare: *mut *const T,
    less: &impl Fn(&T, &T) -> bool,
) -> bool {
    let half = len / 2;
    // SAFETY: the halves are inside the arrays. Each cursor is read after fewer than `half` moves of one place, or for
    // the odd item after `half`, and so stays among the `len` initialised pointers.
    unsafe {
        if !sort_pointers(items, half, spare, out, less)
            || !sort_pointers(items.add(half), len - half, spare.add(half), out, less)
        {
            return false;
        }
        let (mut left, mut right) = (spare, spare.add(half));
        let (mut left_end, mut right_end) = (right, spare.add(len));
        for i in 0..half {
            let (a, b) = (*left, *right);
            let right_first = less(&*b, &*a);
            out.add(i).write(select_unpredictable(right_first, b, a));
            (left, right) = (left.add(usize::from(!right_first)), right.add(usize::from(right_first)));

            let (a, b) = (*left_end.sub(1), *right_end.sub(1));
            let left_last = less(&*b, &*a);
            out.add(len - 1 - i).write(select_unpredictable(left_last, a, b));
            (left_end, right_end) = (left_end.sub(usize::from(left_last)), right_end.sub(usize::from(!left_last)));
        }
        // An odd item goes in the middle. For an even length this writes again what is there, without a branch.
        let odd_left = left < left_end;
        let middle = select_unpredictable(odd_left, left, right);
        out.add(half).write(*select_unpredictable(len % 2 == 1, middle, out.add(half)));
        left.add(usize::from(odd_left) & len) == left_end
    }
}
