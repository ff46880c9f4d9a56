//! The algorithms on a comparator, against std.

use std::cmp::Ordering;

use proptest::{prelude::*, sample};
use sunder_harness::{
    Rng,
    contexts::each_context,
    guarded::{Edge, Guarded},
    keys::Pattern,
    property::{any_context, config},
};
use sunder_selection::{Context, generic::*};

pub const SORTS: [SortAlgorithm; 3] = [SortAlgorithm::Adaptive, SortAlgorithm::TopDown, SortAlgorithm::BottomUp];
pub const SELECTS: [SelectAlgorithm; 3] =
    [SelectAlgorithm::Sampled, SelectAlgorithm::Quickselect, SelectAlgorithm::MedianOfMedians];

/// A key, and a tag that the comparator ignores.
type Record = [u32; 2];

fn by_key(a: &Record, b: &Record) -> Ordering {
    a[0].cmp(&b[0])
}

fn everything(pattern: Pattern, len: usize, rng: &mut Rng, cx: &Context) {
    let records: Vec<Record> = pattern.keys(len, rng).into_iter().zip(0..).map(Record::from).collect();
    let mut sorted = records.clone();
    sorted.sort_by(by_key);
    let mut items = Guarded::new(&records, rng.pick(&Edge::BOTH));
    // Checks that no record was lost, and restores the input.
    let reset = |items: &mut [Record]| {
        items.sort_unstable_by_key(|record| record[1]);
        assert!(*items == records, "{len} {pattern:?}");
    };
    let settled = |items: &[Record], rank: usize| {
        let (before, after) = (&items[..=rank], &items[rank..]);
        before.iter().all(|item| item[0] <= sorted[rank][0]) && after.iter().all(|item| item[0] >= sorted[rank][0])
    };

    for algorithm in SORTS {
        sort_using(algorithm, &mut items, by_key, cx).unwrap();
        assert!(*items == sorted, "{len} {pattern:?} {algorithm:?}");
        reset(&mut items);
    }
    sort_unstable_with(&mut items, by_key, cx);
    assert!(items.is_sorted_by_key(|record| record[0]), "{len} {pattern:?}");
    reset(&mut items);

    let (middle, mut merged) = (rng.within(0..=len), vec![[0; 2]; len]);
    items[..middle].sort_by(by_key);
    items[middle..].sort_by(by_key);
    merge_with(&mut merged, &items[..middle], &items[middle..], by_key, cx).unwrap();
    merge_runs_with(&mut items, middle, by_key, cx).unwrap();
    assert!(merged == sorted && *items == sorted, "{len} {pattern:?}");
    reset(&mut items);

    let least = bottom_k_with(&mut items, middle, by_key, cx).unwrap();
    assert!(least.iter().map(|record| record[0]).eq(sorted[..middle].iter().map(|record| record[0])));
    reset(&mut items);

    let Some(last) = len.checked_sub(1) else { return };
    let ranks = [len / 2, rng.log_uniform(0..=last), last - rng.log_uniform(0..=last)];
    for (algorithm, rank) in SELECTS.into_iter().flat_map(|algorithm| ranks.map(|rank| (algorithm, rank))) {
        select_using(algorithm, &mut items, rank, by_key, cx).unwrap();
        assert!(settled(&items, rank), "{rank} of {len} {pattern:?} {algorithm:?}");
        reset(&mut items);
    }
    select_many_with(&mut items, &ranks, by_key, cx).unwrap();
    assert!(ranks.iter().all(|&rank| settled(&items, rank)));
    reset(&mut items);
    assert_eq!(argmin_with(&items, by_key, cx), Ok(sorted[0][1] as usize));

    let side = |item: &Record| by_key(item, &records[last]);
    let equals = sorted.partition_point(|item| side(item).is_lt())..sorted.partition_point(|item| side(item).is_le());
    assert_eq!((partition_with(&mut items, side, cx), equal_range_by(&sorted, side)), (equals.clone(), equals.clone()));
    assert!(items.is_sorted_by_key(side));
    let (mut lower, mut upper) = (vec![0; len], vec![0; len]);
    lower_bounds_with(&mut lower, &sorted, &records, by_key, cx).unwrap();
    upper_bounds_with(&mut upper, &sorted, &records, by_key, cx).unwrap();
    assert_eq!(lower[last]..upper[last], equals);
}

#[test]
fn every_short_length() {
    let mut rng = Rng::new(1);
    for len in 0..80 {
        Pattern::ALL.into_iter().for_each(|pattern| everything(pattern, len, &mut rng, Context::global()));
    }
}

#[test]
fn every_pattern_in_every_context() {
    let mut rng = Rng::new(2);
    each_context(|cx| {
        Pattern::ALL.into_iter().for_each(|pattern| everything(pattern, rng.within(100..=700), &mut rng, cx))
    });
}

#[test]
fn large_and_empty_items() {
    let mut large: Vec<[u64; 40]> = (0..100).map(|i| [i * 37 % 100; 40]).collect();
    assert_eq!(select_by_key(&mut large, 70, |item| item[0]).map(|item| item[39]), Ok(70));
    sort(&mut large);
    assert!(large.iter().map(|item| item[39]).eq(0..100));
    assert_eq!(merge(&[(); 50], &[(); 50]).len(), 100);
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn soak_comparators(pattern in sample::select(&Pattern::ALL), stream: u64, cx in any_context()) {
        let rng = &mut Rng::new(stream);
        everything(pattern, rng.log_uniform(0..=20_000), rng, &cx);
    }
}
