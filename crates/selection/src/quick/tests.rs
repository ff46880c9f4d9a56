//! The worst case of the vector recursion, shown by counting the keys that its partitions compare.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use sunder_core::Context;

use crate::{
    engine::Engine,
    leaf::{COUNTED, Cut, Ends, Filter, Leaves, Order, Room},
    wanted::{End, Wanted, sample_position},
    word::{Coding, Kind},
};

/// Real leaves, but each partition leaves the least keys of its high side just where the next sample will look.
struct Adversary<'a> {
    real: &'a dyn Leaves<i32>,
    wanted: Wanted<'a>,
    compared: AtomicUsize,
}

impl Adversary<'_> {
    fn defeat_sample(&self, keys: &mut [i32]) {
        let sample_len = match self.wanted.sample_len(keys.len() / self.lanes()) {
            ..=8 => 7,
            many => many,
        };
        keys.sort_unstable();
        if keys.len() >= sample_len {
            (0..sample_len).rev().for_each(|i| keys.swap(i, sample_position(i, keys.len() / sample_len)));
        }
    }
}

impl Leaves<i32> for Adversary<'_> {
    fn partition_into<'a>(&self, keys: &[i32], room: Room<'a, i32>, cut: &Cut<i32>) -> (&'a mut [i32], usize) {
        self.compared.fetch_add(keys.len(), Relaxed);
        let (moved, lows) = self.real.partition_into(keys, room, cut);
        self.defeat_sample(&mut moved[lows..]);
        (moved, lows)
    }

    fn lanes(&self) -> usize {
        self.real.lanes()
    }

    fn sort(&self, keys: &mut [i32], target: Option<Room<i32>>, coding: Coding<i32>) {
        self.real.sort(keys, target, coding);
    }

    fn extreme(&self, keys: &[i32], end: End, coding: Coding<i32>) -> i32 {
        self.real.extreme(keys, end, coding)
    }

    fn find(&self, keys: &[i32], side: End, cut: &Cut<i32>) -> usize {
        self.real.find(keys, side, cut)
    }

    fn ascending_run(&self, keys: &[i32], order: Order<i32>) -> usize {
        self.real.ascending_run(keys, order)
    }

    fn occurrences(&self, keys: &[i32], values: [i32; COUNTED]) -> [usize; COUNTED] {
        self.real.occurrences(keys, values)
    }

    fn fill(&self, keys: &mut [i32], value: i32) {
        self.real.fill(keys, value);
    }

    fn swap_mirrored(&self, front: &mut [i32], back: &mut [i32]) {
        self.real.swap_mirrored(front, back);
    }

    fn sieve(&self, keys: &mut [i32], from: usize, to: usize, aside: &mut [i32], order: Order<i32>) -> usize {
        self.real.sieve(keys, from, to, aside, order)
    }

    fn merge_down(&self, keys: &mut [i32], kept: usize, padded: &[i32], coding: Coding<i32>) -> (usize, usize) {
        self.real.merge_down(keys, kept, padded, coding)
    }

    unsafe fn partition_blocks(&self, _: &mut Ends<i32>, _: usize, _: &Cut<i32>) {
        unreachable!("all parts fit the buffer")
    }

    fn sift<'a>(&self, _: &[i32], _: Filter<i32>, _: &mut [usize], _: Room<'a, i32>) -> (usize, &'a mut [i32]) {
        unreachable!("no quantile is wanted")
    }
}

/// The keys that partitions compare, per key of the input. The median of medians between them is linear by itself.
fn passes(len: usize, wanted: Wanted, cx: &Context) -> usize {
    let engine = Engine::<i32>::new(Kind::Signed, cx);
    let adversary = Adversary { real: engine.leaves, wanted, compared: AtomicUsize::new(0) };
    let mut keys: Vec<i32> = (0..len as i32).collect();
    adversary.defeat_sample(&mut keys);
    let mut buffer = keys.clone();
    let part = super::Part { spare: Some(Room::of(&mut buffer)), ..super::Part::whole(&mut keys, wanted) };
    Engine { leaves: &adversary, ..engine }.refine(part, 0);
    let settled = if let Wanted::Ranks { ranks, .. } = wanted { ranks.to_vec() } else { (0..len).collect() };
    assert!(settled.into_iter().all(|rank| keys[rank] == rank as i32));
    adversary.compared.into_inner() / len
}

#[test]
fn bad_pivots_leave_selection_linear_and_sorting_linearithmic() {
    sunder_harness::contexts::each_isa(|cx| {
        for len in [4000usize, 64_000] {
            // Three wasted passes and a halving give at most 6 n; without the halving it would be hundreds.
            let selecting = passes(len, Wanted::among(&[len * 3 / 5], len), cx);
            assert!((2..=8).contains(&selecting), "{selecting} passes to select from {len}");
            let sorting = passes(len, Wanted::All, cx);
            assert!((3..=4 * len.ilog2() as usize).contains(&sorting), "{sorting} passes to sort {len}");
        }
    });
}
