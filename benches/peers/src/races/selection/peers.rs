//! Entering NumPy, vqsort, std and rayon in a heat.

use sunder_harness::keys::{Sample, order};
use sunder_lab::catalogue::selection::{InPlace, Quantiles, Search};
use sunder_selection::Key;

use super::numpy::{self, Select, Sort};
use crate::{heat::Heat, library};

/// The function `peer_OPERATION_TYPE` of the shim around std and rayon.
///
/// # Safety
/// `F` must be its type.
unsafe fn of_std<T: Sample, F: Copy>(operation: &str) -> Option<F> {
    // SAFETY: the caller vouches for the type.
    library::load("std", "lib/libpeer_std.so").map(|std| unsafe { std.get(&format!("peer_{operation}_{}", T::NAME)) })
}

fn sorts_of_std<T: Sample>(
    serial: (&'static str, &str),
    parallel: (&'static str, &str),
    threads: usize,
) -> Vec<(&'static str, Sort<T>)> {
    let sorts = [serial].into_iter().chain((threads > 1).then_some(parallel));
    // SAFETY: the shim's sorts take the keys and their number.
    sorts.filter_map(|(name, operation)| Some((name, unsafe { of_std::<T, _>(operation) }?))).collect()
}

pub fn stable_sorts<T: Sample>(threads: usize) -> Vec<(&'static str, Sort<T>)> {
    sorts_of_std(("std stable", "sort"), ("rayon stable", "par_sort"), threads)
}

pub fn sorts<T: Sample>(threads: usize) -> Vec<(&'static str, Sort<T>)> {
    let vqsort = library::load("vqsort", "lib/libpeer_vqsort.so");
    let mut sorts = numpy::sorts();
    // SAFETY: the shim's sorts take the keys and their number.
    sorts.extend(vqsort.map(|shim| ("vqsort", unsafe { shim.get::<Sort<T>>(&format!("peer_vqsort_{}", T::NAME)) })));
    sorts.extend(sorts_of_std(("std", "sort_unstable"), ("rayon", "par_sort_unstable"), threads));
    sorts.extend(stable_sorts(threads));
    sorts
}

pub fn select_of_std<T: Sample>() -> Vec<(&'static str, Select<T>)> {
    // SAFETY: the shim's selections take the keys, their number and the rank.
    Vec::from_iter(unsafe { of_std::<T, _>("select") }.map(|select| ("std", select)))
}

pub fn selects<T: Sample>() -> Vec<(&'static str, Select<T>)> {
    [numpy::selects(), select_of_std()].concat()
}

pub fn sorting<T: Sample>(problem: InPlace<T>, sorts: Vec<(&'static str, Sort<T>)>) -> Heat<InPlace<T>> {
    let mut heat = Heat::new(problem);
    for (name, sort) in sorts {
        heat.peer(name, move |problem| {
            let keys = problem.next_input();
            // SAFETY: the pointer and the length are those of a slice.
            unsafe { sort(keys.as_mut_ptr(), keys.len()) }
        });
    }
    heat
}

fn select_by_peer<T>(select: Select<T>, keys: &mut [T], rank: usize) {
    assert!(rank < keys.len());
    // SAFETY: the pointer and the length are those of a slice that has the rank.
    unsafe { select(keys.as_mut_ptr(), keys.len(), rank) }
}

pub fn selecting<T: Sample>(
    problem: InPlace<T>,
    rank: usize,
    selects: Vec<(&'static str, Select<T>)>,
) -> Heat<InPlace<T>> {
    let mut heat = Heat::new(problem);
    for (name, select) in selects {
        heat.peer(name, move |problem| select_by_peer(select, problem.next_input(), rank));
    }
    heat
}

/// Each peer copies the keys to a buffer that it keeps, and then selects the middle wanted rank and recurses.
///
/// That is several times faster than `numpy.quantile`, whose partition about several ranks is scalar.
pub fn quantiles<T: Sample + Key>(problem: Quantiles<T>) -> Heat<Quantiles<T>> {
    let mut heat = Heat::new(problem);
    for (name, select) in selects() {
        let mut copy = Vec::new();
        heat.peer(name, move |problem| {
            copy.clone_from(&problem.keys);
            let positions: Vec<_> = problem.fractions.iter().map(|q| q * (copy.len() - 1) as f64).collect();
            interpolate_all(select, (0, &mut copy), &positions, &mut problem.out);
        });
    }
    heat
}

/// Fills `out` with the values at the ascending `positions`, from `keys` that begin at rank `start`.
fn interpolate_all<T: Sample>(select: Select<T>, (start, keys): (usize, &mut [T]), positions: &[f64], out: &mut [f64]) {
    let middle = positions.len() / 2;
    let Some(&position) = positions.get(middle) else { return };
    let rank = position as usize - start;
    select_by_peer(select, keys, rank);
    let low = keys[rank].to_f64();
    interpolate_all(select, (start, &mut keys[..=rank]), &positions[..middle], &mut out[..middle]);
    interpolate_all(
        select,
        (start + rank + 1, &mut keys[rank + 1..]),
        &positions[middle + 1..],
        &mut out[middle + 1..],
    );
    // The next rank is the least key up to the next selected one.
    let end = positions.get(middle + 1).map_or(keys.len(), |&next| next as usize - start + 1);
    out[middle] = low + (least(&keys[rank + 1..end]).map_or(low, T::to_f64) - low) * position.fract();
}

/// The least key, in independent lanes that the compiler turns into vectors.
fn least<T: Sample>(keys: &[T]) -> Option<T> {
    let (chunks, rest) = keys.as_chunks::<16>();
    let mut lanes = [*keys.first()?; 16];
    for chunk in chunks {
        lanes = std::array::from_fn(|i| if chunk[i] < lanes[i] { chunk[i] } else { lanes[i] });
    }
    lanes.iter().chain(rest).copied().min_by(order)
}

pub fn searching<T: Sample + Key>(problem: Search<T>) -> Heat<Search<T>> {
    type Bounds<T> = unsafe extern "C" fn(*mut usize, *const T, usize, *const T, usize);
    let mut heat = Heat::new(problem);
    // SAFETY: that is the type of the shim's searches.
    if let Some(search) = unsafe { of_std::<T, Bounds<T>>("search") } {
        heat.peer("std", move |problem| {
            let (out, sorted, queries) = problem.next_batch();
            // SAFETY: the pointers and lengths are those of slices, and `out` is as long as `queries`.
            unsafe { search(out.as_mut_ptr(), sorted.as_ptr(), sorted.len(), queries.as_ptr(), queries.len()) }
        });
    }
    if let Some(numpy) = numpy::Api::start() {
        heat.peer("NumPy", move |problem| {
            let (out, sorted, queries) = problem.next_batch();
            numpy.search(out, sorted, queries);
        });
    }
    heat
}
