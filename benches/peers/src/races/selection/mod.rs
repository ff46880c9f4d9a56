//! Selection, sorting and searching against the peers.

mod numpy;
mod peers;

use sunder_harness::keys::{Pattern, Sample};
use sunder_lab::catalogue::selection::{BATCH, InPlace, Quantiles, Search};
use sunder_selection::{
    Key,
    generic::{SelectAlgorithm, SortAlgorithm},
};

use crate::row::{Case, Row};

const PATTERNS: [(&str, Pattern); 5] = [
    ("random", Pattern::Random),
    ("few distinct", Pattern::FewDistinct),
    ("ascending", Pattern::Sorted),
    ("descending", Pattern::Reversed),
    ("nearly sorted", Pattern::NearlySorted),
];

/// Longer inputs take so long that only one type of each width is raced.
const LONGEST_FOR_ALL_TYPES: usize = 1 << 20;

/// The cases that `$cases::<T>(len)` gives for each type of key.
macro_rules! for_each_type {
    ($cases:ident) => {
        |len| {
            let others = (len <= LONGEST_FOR_ALL_TYPES).then(|| [$cases::<f32>(len), $cases::<i64>(len)]);
            [$cases::<u32>(len), $cases::<f64>(len)].into_iter().chain(others.into_iter().flatten()).flatten().collect()
        }
    };
}

pub fn rows() -> Vec<Row> {
    let lengths = [1000, 8192, 100_000, 1 << 20, 10_000_000, 100_000_000];
    vec![
        Row::new("vector sort", &lengths, for_each_type!(sorts)),
        Row::new("vector select", &lengths, for_each_type!(selects)),
        Row::new("quantiles", &[1_000_000, 1 << 22, 10_000_000, 100_000_000], for_each_type!(quantiles)),
        Row::new("batch search", &[10_000, 1 << 16, 1_000_000, 1 << 23, 100_000_000], for_each_type!(searches)),
        Row::new("generic stable sort", &lengths[..5], generic_sorts),
        Row::new("generic select", &lengths[..5], generic_selects),
    ]
}

/// The middle rank, one near the low end, and the very last.
fn ranks(len: usize) -> [(&'static str, usize); 3] {
    [("middle", len / 2), ("1%", len / 100), ("last", len - 1)]
}

fn sorts<T: Sample + Key>(len: usize) -> Vec<Case> {
    let case = |(name, pattern)| {
        Case::new(format!("{len} {} {name}", T::NAME), move |settings| {
            let mut heat = peers::sorting(InPlace::<T>::sort(pattern, len), peers::sorts(settings.threads));
            crate::c_library::order(&mut heat, None);
            heat.run(settings)
        })
    };
    PATTERNS.map(case).into()
}

fn selects<T: Sample + Key>(len: usize) -> Vec<Case> {
    let case = |(name, rank)| {
        Case::new(format!("{len} {} {name}", T::NAME), move |settings| {
            let mut heat = peers::selecting(InPlace::<T>::select(Pattern::Random, len, rank), rank, peers::selects());
            crate::c_library::order(&mut heat, Some(rank));
            heat.run(settings)
        })
    };
    ranks(len).map(case).into()
}

fn quantiles<T: Sample + Key>(len: usize) -> Vec<Case> {
    let case = |count| {
        Case::new(format!("{len} {} q={count}", T::NAME), move |settings| {
            peers::quantiles(Quantiles::<T>::new(len, count)).run(settings)
        })
    };
    [1, 3, 9].map(case).into()
}

fn searches<T: Sample + Key>(len: usize) -> Vec<Case> {
    vec![Case::new(format!("{len} {}", T::NAME), move |settings| {
        peers::searching(Search::<T>::new(len, BATCH)).run(settings)
    })]
}

fn generic_sorts(len: usize) -> Vec<Case> {
    let case = |(name, pattern)| {
        Case::new(format!("{len} {name}"), move |settings| {
            let problem = InPlace::sort_using(SortAlgorithm::Adaptive, pattern, len);
            peers::sorting(problem, peers::stable_sorts(settings.threads)).run(settings)
        })
    };
    PATTERNS.map(case).into()
}

fn generic_selects(len: usize) -> Vec<Case> {
    let case = |(name, pattern, rank)| {
        Case::new(format!("{len} {name}"), move |settings| {
            let problem = InPlace::select_using(SelectAlgorithm::Sampled, pattern, len, rank);
            peers::selecting(problem, rank, peers::select_of_std()).run(settings)
        })
    };
    let random = ranks(len).map(|(name, rank)| (name, Pattern::Random, rank));
    random
        .into_iter()
        .chain([PATTERNS[1], PATTERNS[4]].map(|(name, pattern)| (name, pattern, len / 2)))
        .map(case)
        .collect()
}
