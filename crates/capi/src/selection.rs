//! Sorting, selection, searching and quantiles.

use std::ffi::c_int;

use kernels::selection::{self, QuantileOptions};

use crate::{
    buffer::{Buffer, pair, slices},
    status::boundary,
};

macro_rules! for_keys {
    ($key:ty, $sort:ident, $argsort:ident, $select:ident, $search_sorted:ident) => {
        /// Sorts the n keys of v. NaNs go last, and -0.0 equals 0.0.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $sort(v: *mut $key, n: usize) -> c_int {
            boundary(|cx| {
                // SAFETY: the caller vouches for the documented length.
                selection::sort_with(unsafe { Buffer::new("v", v, n)?.output([]) }?, cx);
                Ok(())
            })
        }

        /// order = the n positions that sort v, equal keys in their first order.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $argsort(v: *const $key, n: usize, order: *mut usize) -> c_int {
            boundary(|cx| {
                // SAFETY: the caller vouches for the documented lengths.
                let (order, v) = unsafe { pair(("order", order, n), ("v", v, n)) }?;
                Ok(selection::argsort_with(order, v, cx)?)
            })
        }

        /// Partitions the n keys of v about rank k, counted from 0.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $select(v: *mut $key, n: usize, k: usize) -> c_int {
            boundary(|cx| {
                // SAFETY: the caller vouches for the documented length.
                selection::select_with(unsafe { Buffer::new("v", v, n)?.output([]) }?, k, cx)?;
                Ok(())
            })
        }

        /// lower_bounds = for each of the m keys, how many of the n sorted keys of v are less.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $search_sorted(
            v: *const $key,
            n: usize,
            keys: *const $key,
            m: usize,
            lower_bounds: *mut usize,
        ) -> c_int {
            boundary(|cx| {
                let out = ("lower_bounds", lower_bounds, m);
                // SAFETY: the caller vouches for the documented lengths.
                let (out, v, keys) = unsafe { slices(out, ("v", v, n), ("keys", keys, m)) }?;
                Ok(selection::lower_bounds_with(out, v, keys, cx)?)
            })
        }
    };
}

for_keys!(f32, sunder_sort_f32, sunder_argsort_f32, sunder_select_f32, sunder_search_sorted_f32);
for_keys!(f64, sunder_sort_f64, sunder_argsort_f64, sunder_select_f64, sunder_search_sorted_f64);
for_keys!(i32, sunder_sort_i32, sunder_argsort_i32, sunder_select_i32, sunder_search_sorted_i32);
for_keys!(u32, sunder_sort_u32, sunder_argsort_u32, sunder_select_u32, sunder_search_sorted_u32);
for_keys!(i64, sunder_sort_i64, sunder_argsort_i64, sunder_select_i64, sunder_search_sorted_i64);
for_keys!(u64, sunder_sort_u64, sunder_argsort_u64, sunder_select_u64, sunder_search_sorted_u64);

/// out = the m quantiles q, each from 0 to 1, of the n values of v, by linear interpolation. A NaN makes them all NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sunder_quantiles_f64(
    v: *const f64,
    n: usize,
    q: *const f64,
    m: usize,
    out: *mut f64,
) -> c_int {
    boundary(|cx| {
        // SAFETY: the caller vouches for the documented lengths.
        let (out, v, q) = unsafe { slices(("out", out, m), ("v", v, n), ("q", q, m)) }?;
        Ok(selection::quantiles_with(out, v, q, QuantileOptions::default(), cx)?)
    })
}
