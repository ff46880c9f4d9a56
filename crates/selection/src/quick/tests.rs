//! What no answer shows: the worst case of the recursion, the quality of pivots, and partitions on a wrong guess.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use sunder_core::Context;
use sunder_harness::{
    Rng,
    contexts::each_isa,
    keys::{Pattern, fingerprint},
};

use crate::{
    engine::Engine,
    leaf::{COUNTED, Cut, Ends, Filter, LEAST_COLUMNS, Leaves, Order, Room},
    wanted::{End, Wanted, sample_position},
    word::{Coding, Kind},
};

/// Real leaves, but each partition leaves the least keys of its high side just where the next sample will look,
/// and each estimate is the least key.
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

    fn estimate(&self, keys: &[i32], _: usize, _: Coding<i32>) -> Option<i32> {
        keys.iter().copied().min()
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

    fn gather(&self, _: &mut [i32], _: End, _: &Cut<i32>) -> usize {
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
    each_isa(|cx| {
        for len in [4000usize, 64_000] {
            // Three wasted passes and a halving give at most 6 n; without the halving it would be hundreds.
            let selecting = passes(len, Wanted::among(&[len * 3 / 5], len), cx);
            assert!((2..=8).contains(&selecting), "{selecting} passes to select from {len}");
            let sorting = passes(len, Wanted::All, cx);
            assert!((3..=4 * len.ilog2() as usize).contains(&sorting), "{sorting} passes to sort {len}");
        }
    });
}

#[test]
fn pivots_from_vectors_fall_just_beyond_the_rank() {
    const TRIALS: usize = 100;
    let (len, mut rng) = (500, Rng::new(1));
    each_isa(|cx| {
        let engine = Engine::<i32>::new(Kind::Signed, cx);
        if engine.lanes < LEAST_COLUMNS {
            return;
        }
        for (rank, expected) in [(25, 25..110), (150, 140..250), (250, 190..310), (475, 390..476)] {
            let is_near = |_: &usize| {
                let keys: Vec<i32> = Pattern::Random.keys(len, &mut rng);
                let choice = engine.choose_from_vectors(&keys, Wanted::among(&[rank], len)).unwrap();
                expected.contains(&keys.iter().filter(|&&key| key <= choice.limit).count())
            };
            let near = (0..TRIALS).filter(is_near).count();
            assert!(near > TRIALS * 3 / 5, "{near} cuts are near rank {rank}");
        }
        assert!(engine.choose_from_vectors(&vec![7; len], Wanted::among(&[len / 2], len)).is_none());
    });
}

#[test]
fn a_side_that_is_expected_to_be_rare_may_have_any_share() {
    let mut rng = Rng::new(2);
    each_isa(|cx| {
        let engine = Engine::<i32>::new(Kind::Signed, cx);
        for len in (0..1200).step_by(7) {
            let original: Vec<i32> = Pattern::Random.keys(len, &mut rng);
            for limit in [i32::MIN, i32::MIN / 10 * 9, 0, i32::MAX / 10 * 9, i32::MAX] {
                for guess in [0.0, 1.0] {
                    let mut keys = original.clone();
                    let lows = engine.partition(&mut keys, &engine.cut(limit), guess);
                    assert!(keys.iter().enumerate().all(|(at, &key)| (at < lows) == (key <= limit)) && lows <= len);
                    assert_eq!(fingerprint(&keys), fingerprint(&original));
                }
            }
        }
    });
}
