//! The sorts, selections and searches of std and rayon behind C functions, for the race.
//!
//! Each is exported as `peer_OPERATION_TYPE`, and needs pointers that are valid for their lengths.

use std::{
    cmp::Ordering,
    slice::{from_raw_parts, from_raw_parts_mut},
};

use rayon::prelude::*;

/// The race has no NaNs, so floats get their quickest comparison.
#[inline(always)]
fn floats<T: PartialOrd>(a: &T, b: &T) -> Ordering {
    if a < b {
        Ordering::Less
    } else if b < a {
        Ordering::Greater
    } else {
        Ordering::Equal
    }
}

macro_rules! export {
    ($operation:ident, $key:ident, |$keys:ident $(, $argument:ident: $type:ty)*| $body:expr) => {
        #[unsafe(export_name = concat!("peer_", stringify!($operation), "_", stringify!($key)))]
        unsafe extern "C" fn $operation(keys: *mut $key, len: usize $(, $argument: $type)*) {
            // SAFETY: the caller vouches for the pointer.
            let $keys = unsafe { from_raw_parts_mut(keys, len) };
            $body;
        }
    };
}

macro_rules! peers {
    ($($key:ident: $compare:expr;)*) => {$(
        const _: () = {
            export!(sort, $key, |keys| keys.sort_by($compare));
            export!(sort_unstable, $key, |keys| keys.sort_unstable_by($compare));
            export!(par_sort, $key, |keys| keys.par_sort_by($compare));
            export!(par_sort_unstable, $key, |keys| keys.par_sort_unstable_by($compare));
            export!(select, $key, |keys, rank: usize| keys.select_nth_unstable_by(rank, $compare));

            #[unsafe(export_name = concat!("peer_search_", stringify!($key)))]
            unsafe extern "C" fn search(
                out: *mut usize,
                sorted: *const $key,
                len: usize,
                queries: *const $key,
                count: usize,
            ) {
                // SAFETY: the caller vouches for the pointers.
                let (out, sorted, queries) = unsafe {
                    (from_raw_parts_mut(out, count), from_raw_parts(sorted, len), from_raw_parts(queries, count))
                };
                let find = |(bound, query): (&mut usize, &$key)| *bound = sorted.partition_point(|key| key < query);
                if rayon::current_num_threads() > 1 {
                    out.par_iter_mut().zip(queries).for_each(find);
                } else {
                    out.iter_mut().zip(queries).for_each(find);
                }
            }
        };
    )*};
}

peers! {
    u32: Ord::cmp;
    f32: floats;
    i64: Ord::cmp;
    u64: Ord::cmp;
    f64: floats;
}
