//! Two algorithms on the general scheme: the maximum of an array, and merge sort.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use sunder_core::{
    Context, Cutoff, Result,
    cutoffs::Kind,
    scheme::{self, Scheme},
};

fn halves(keys: &[u64]) -> Vec<&[u64]> {
    let (left, right) = keys.split_at(keys.len() / 2);
    vec![left, right]
}

/// C(n) = 2 C(n/2) + 1 and C(1) = 0: n - 1 comparisons.
#[derive(Default)]
struct Maximum {
    comparisons: AtomicUsize,
}

impl<'a> Scheme<&'a [u64]> for Maximum {
    type Seam = ();
    type Solution = Option<u64>;

    fn size(&self, keys: &&[u64]) -> usize {
        keys.len()
    }

    fn is_easy(&self, keys: &&[u64], _: &Context) -> bool {
        keys.len() <= 1
    }

    fn solve_directly(&self, keys: &[u64], _: &Context) -> Option<u64> {
        keys.first().copied()
    }

    fn split(&self, keys: &'a [u64], _: &Context) -> (Vec<&'a [u64]>, ()) {
        (halves(keys), ())
    }

    fn combine(&self, maxima: Vec<Option<u64>>, (): (), _: &Context) -> Option<u64> {
        self.comparisons.fetch_add(1, Relaxed);
        maxima[0].max(maxima[1])
    }
}

/// The length from which merging replaces insertion.
const MERGE: Cutoff = Cutoff::new("example.merge", Kind::Crossover, "keys", 2..=1024, 24);

/// T(n) = 2 T(n/2) + Θ(n): Θ(n log n).
struct MergeSort;

impl<'a> Scheme<&'a [u64]> for MergeSort {
    type Seam = ();
    type Solution = Vec<u64>;

    fn size(&self, keys: &&[u64]) -> usize {
        keys.len()
    }

    fn is_easy(&self, keys: &&[u64], cx: &Context) -> bool {
        keys.len() < cx.cutoff(&MERGE)
    }

    fn solve_directly(&self, keys: &[u64], _: &Context) -> Vec<u64> {
        let mut sorted = Vec::with_capacity(keys.len());
        for &key in keys {
            sorted.insert(sorted.partition_point(|&earlier| earlier <= key), key);
        }
        sorted
    }

    fn split(&self, keys: &'a [u64], _: &Context) -> (Vec<&'a [u64]>, ()) {
        (halves(keys), ())
    }

    fn combine(&self, runs: Vec<Vec<u64>>, (): (), _: &Context) -> Vec<u64> {
        let (mut left, mut right) = (&runs[0][..], &runs[1][..]);
        let mut merged = Vec::with_capacity(left.len() + right.len());
        while !left.is_empty() && !right.is_empty() {
            let lower = if left[0] <= right[0] { &mut left } else { &mut right };
            merged.extend(lower.split_off_first());
        }
        merged.extend(left.iter().chain(right));
        merged
    }
}

fn main() -> Result<()> {
    let keys: Vec<u64> = (1..=100_000u64).map(|i| i.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32).collect();

    let maximum = Maximum::default();
    let largest = scheme::solve(&maximum, &keys[..]);
    let comparisons = maximum.comparisons.into_inner();
    assert_eq!((largest, comparisons), (keys.iter().copied().max(), keys.len() - 1));
    println!("the maximum of {} keys took {comparisons} comparisons", keys.len());

    let mut expected = keys.clone();
    expected.sort_unstable();
    for cutoff in [2, 24, 1024] {
        let cx = Context::new().with_threads(2).with_value(&MERGE, cutoff)?;
        assert_eq!(scheme::solve_with(&MergeSort, &keys[..], &cx), expected);
        println!("merge sort with insertion below {cutoff} keys agrees with the standard sort");
    }
    Ok(())
}

#[test]
fn the_example_runs() -> Result<()> {
    main()
}
