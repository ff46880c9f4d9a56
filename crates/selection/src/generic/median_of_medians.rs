//! Selection in linear time for every input (Blum, Floyd, Pratt, Rivest and Tarjan).
//!
//! The median of the medians of groups of five is at or above 3/10 of the items, and at or below as many. So
//! T(n) ≤ T(n/5) + T(7n/10) + O(n), which is O(n) because 1/5 + 7/10 < 1.

use std::cmp::Ordering;

use super::{partition::three_way, small::insertion_sort};

const GROUP: usize = 5;

pub fn select<T>(mut items: &mut [T], mut rank: usize, compare: &impl Fn(&T, &T) -> Ordering) {
    let less = |a: &T, b: &T| compare(a, b).is_lt();
    while items.len() > GROUP {
        let (len, groups) = (items.len(), items.len() / GROUP);
        for group in 0..groups {
            insertion_sort(&mut items[GROUP * group..][..GROUP], &less);
            items.swap(group, GROUP * group + GROUP / 2);
        }
        select(&mut items[..groups], groups / 2, compare);
        let equals = three_way(items, groups / 2, compare);
        (items, rank) = match rank {
            _ if rank < equals.start => (&mut items[..equals.start], rank),
            _ if rank < equals.end => return,
            _ => (&mut items[equals.end..], rank - equals.end),
        };
        if items.len() > len - 3 * groups.div_ceil(2) {
            // Only a comparator that contradicts itself gets here, and going on could take very long.
            return;
        }
    }
    insertion_sort(items, &less);
}
