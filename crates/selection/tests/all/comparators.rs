//! Comparators that panic, contradict themselves, change their items, or steer towards the worst case.

use std::{
    cmp::Ordering,
    panic::{AssertUnwindSafe, catch_unwind, resume_unwind},
    sync::{
        Mutex,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use sunder_harness::{
    Rng,
    contexts::{THREADS, minimum_cutoffs},
    keys::Pattern,
};
use sunder_selection::{Context, generic::*};

use crate::generic::{SELECTS, SORTS};

struct Item {
    key: u32,
    id: usize,
    /// How often the comparator saw it. A comparison of a copy that is then dropped would go missing here.
    visits: AtomicUsize,
}

type Compare<'a> = &'a (dyn Fn(&Item, &Item) -> Ordering + Sync);

#[derive(Clone, Copy, Debug)]
enum Operation {
    Sort(SortAlgorithm),
    SortUnstable,
    Select(SelectAlgorithm),
    Merge,
}

impl Operation {
    fn all() -> impl Iterator<Item = Self> {
        SORTS.map(Self::Sort).into_iter().chain(SELECTS.map(Self::Select)).chain([Self::SortUnstable, Self::Merge])
    }

    fn run(self, items: &mut [Item], compare: Compare, cx: &Context) {
        let middle = items.len() / 2;
        match self {
            Self::Sort(algorithm) => sort_using(algorithm, items, compare, cx).unwrap(),
            Self::SortUnstable => sort_unstable_with(items, compare, cx),
            Self::Select(algorithm) => drop(select_using(algorithm, items, middle, compare, cx).unwrap()),
            Self::Merge => merge_runs_with(items, middle, compare, cx).unwrap(),
        }
    }
}

fn items(keys: Vec<u32>) -> Vec<Item> {
    keys.into_iter().enumerate().map(|(id, key)| Item { key, id, visits: AtomicUsize::new(0) }).collect()
}

/// Runs every operation with a comparator that is also told the number of the call and a random word.
fn nothing_is_lost(compare: impl Fn(&Item, &Item, usize, u64) -> Ordering + Sync) {
    let mut rng = Rng::new(1);
    let contexts = THREADS.map(|threads| minimum_cutoffs(Context::new()).with_threads(threads));
    for operation in Operation::all() {
        for _ in 0..60 {
            let (len, word, calls) = (rng.log_uniform(2..=1500), rng.word(), AtomicUsize::new(0));
            let mut items = items(rng.pick(&Pattern::ALL).keys(len, &mut rng));
            let counting = |a: &Item, b: &Item| {
                [a, b].iter().for_each(|item| _ = item.visits.fetch_add(1, Relaxed));
                compare(a, b, calls.fetch_add(1, Relaxed), word)
            };
            let outcome = catch_unwind(AssertUnwindSafe(|| operation.run(&mut items, &counting, &rng.pick(&contexts))));
            assert!(outcome.err().is_none_or(|payload| payload.is::<()>()), "{operation:?} panicked by itself");
            items.sort_unstable_by_key(|item| item.id);
            assert!(items.iter().map(|item| item.id).eq(0..len), "{operation:?} on {len}");
            let visits: usize = items.iter().map(|item| item.visits.load(Relaxed)).sum();
            assert_eq!(visits, 2 * calls.into_inner(), "{operation:?} on {len}");
        }
    }
}

#[test]
fn a_panic_loses_nothing() {
    nothing_is_lost(|a, b, call, word| {
        if call as u64 == word >> (51 + word % 10) { resume_unwind(Box::new(())) } else { a.key.cmp(&b.key) }
    });
}

#[test]
fn contradictions_lose_nothing() {
    nothing_is_lost(|a, b, call, word| {
        let noise = (call as u64 ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 58;
        match word % 4 {
            0 => Ordering::Less,
            1 if call < 5 => a.key.cmp(&b.key),
            1 => Ordering::Greater,
            2 => (noise % 3).cmp(&1),
            _ if noise == 0 => b.key.cmp(&a.key),
            _ => a.key.cmp(&b.key),
        }
    });
}

/// The comparisons for each item under McIlroy's adversary, which fixes values as late and pivots as low as it can.
fn comparisons_under_attack(operation: Operation, len: usize) -> usize {
    const OPEN: usize = usize::MAX;
    struct State {
        values: Vec<usize>,
        fixed: usize,
        suspect: usize,
        comparisons: usize,
    }
    // One early descent keeps the input from passing for a single run.
    let values = [1, 0].into_iter().chain(std::iter::repeat(OPEN)).take(len).collect();
    let state = Mutex::new(State { values, fixed: 2, suspect: 0, comparisons: 0 });
    let compare = |a: &Item, b: &Item| {
        let State { values, fixed, suspect, comparisons } = &mut *state.lock().unwrap();
        *comparisons += 1;
        if values[a.id] == OPEN && values[b.id] == OPEN {
            values[if a.id == *suspect { a.id } else { b.id }] = *fixed;
            *fixed += 1;
        }
        *suspect = [a.id, b.id].into_iter().find(|&id| values[id] == OPEN).unwrap_or(*suspect);
        values[a.id].cmp(&values[b.id])
    };
    let mut items = items(vec![0; len]);
    operation.run(&mut items, &compare, &Context::new().with_threads(1));
    let State { values, comparisons, .. } = state.into_inner().unwrap();
    let side = |item: &Item| values[item.id].cmp(&values[items[len / 2].id]);
    assert!(
        items[..len / 2].iter().all(|item| side(item).is_le())
            && items[len / 2..].iter().all(|item| side(item).is_ge())
    );
    comparisons / len
}

#[test]
fn an_adversary_cannot_break_the_bounds() {
    for len in [1000usize, 30_000] {
        for algorithm in [SelectAlgorithm::Sampled, SelectAlgorithm::MedianOfMedians] {
            let each = comparisons_under_attack(Operation::Select(algorithm), len);
            assert!(each <= 24, "{algorithm:?} compares each of {len} items {each} times");
        }
        for operation in SORTS.map(Operation::Sort).into_iter().chain([Operation::SortUnstable]) {
            let each = comparisons_under_attack(operation, len);
            assert!(each <= 12 * len.ilog2() as usize, "{operation:?} compares each of {len} items {each} times");
        }
    }
    // The same adversary does defeat a pivot rule without a fallback.
    assert!(comparisons_under_attack(Operation::Select(SelectAlgorithm::Quickselect), 1000) > 50);
}

#[test]
fn easy_inputs_take_few_comparisons() {
    let per_item = |operation: Operation, pattern: Pattern| {
        let (mut items, calls) = (items(pattern.keys(100_000, &mut Rng::new(2))), AtomicUsize::new(0));
        let counting = |a: &Item, b: &Item| {
            calls.fetch_add(1, Relaxed);
            a.key.cmp(&b.key)
        };
        operation.run(&mut items, &counting, &Context::new().with_threads(1));
        calls.into_inner() as f64 / 100_000.0
    };
    assert!(per_item(Operation::Select(SelectAlgorithm::Sampled), Pattern::Random) < 2.0);
    for operation in [Operation::Sort(SortAlgorithm::Adaptive), Operation::SortUnstable] {
        assert!(per_item(operation, Pattern::Sorted) <= 1.0 && per_item(operation, Pattern::Reversed) <= 1.0);
        assert!(per_item(operation, Pattern::FewDistinct) < 8.0);
    }
    assert!(SELECTS.iter().all(|&algorithm| per_item(Operation::Select(algorithm), Pattern::Equal) < 4.0));
}
