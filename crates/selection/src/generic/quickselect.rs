//! Hoare's selection with a random pivot.
//!
//! Partition about a random item and go on in the side that holds the rank. Half of all pivots leave at most 3/4 of the
//! items, so the expected time on any input is T(n) ≤ T(3n/4) + O(n) = O(n).

use std::{
    cmp::Ordering,
    hash::{BuildHasher, RandomState},
};

use super::partition::three_way;

pub fn select<T>(mut items: &mut [T], mut rank: usize, compare: &impl Fn(&T, &T) -> Ordering) {
    let random = RandomState::new();
    loop {
        let pivot = random.hash_one(items.len()) as usize % items.len();
        let equals = three_way(items, pivot, compare);
        (items, rank) = match rank {
            _ if rank < equals.start => (&mut items[..equals.start], rank),
            _ if rank < equals.end => return,
            _ => (&mut items[equals.end..], rank - equals.end),
        };
    }
}
