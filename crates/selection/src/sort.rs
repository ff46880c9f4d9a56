//! Sorting keys in place.

use sunder_core::Context;

use crate::{
    Key,
    key::{KeysMut, erase_mut, with_engine},
};

/// Sorts keys in place by vector quicksort. Floats order as [`Key`] says, and keep their bits.
///
/// It takes O(n log n) in the worst case, O(n log d) for d distinct keys, and O(n) for sorted or reversed ones. It
/// allocates nothing, but that nearly sorted keys borrow scratch of a quarter of their size if it is to be had.
///
/// ```
/// let mut keys = [2.5, f64::NAN, -1.0, f64::INFINITY];
/// sunder_selection::sort(&mut keys);
/// assert_eq!(keys[..3], [-1.0, 2.5, f64::INFINITY]);
/// assert!(keys[3].is_nan());
/// ```
pub fn sort<T: Key>(keys: &mut [T]) {
    sort_with(keys, Context::global());
}

/// [`sort`] under a context. It cannot fail.
pub fn sort_with<T: Key>(keys: &mut [T], cx: &Context) {
    sort_erased(erase_mut(keys), cx);
}

fn sort_erased(keys: KeysMut, cx: &Context) {
    with_engine!(keys, cx, |engine, words| engine.sort(words));
}
