//! Selection, quantiles, sorting and searching, on vector instructions and threads.
//!
//! The functions here take 32- and 64-bit integers and floats ([`Key`]); those in [`generic`] take any type with an
//! order or a comparator. A plain form runs on the default context, and most have a `_with` form that takes a [`Context`].
//!
//! ```
//! use sunder_selection::{lower_bound, median, select, sort};
//!
//! let mut keys = [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8, 9];
//! assert_eq!(median(&keys)?, 5.0);
//! assert_eq!(select(&mut keys, 3)?, 3);
//! sort(&mut keys);
//! assert_eq!(lower_bound(&keys, 5), 6);
//! # Ok::<(), sunder_selection::Error>(())
//! ```

mod argsort;
mod check;
mod closest_pair;
mod engine;
mod extremes;
pub mod generic;
mod key;
mod leaf;
mod pieces;
mod quantile;
mod quick;
mod search;
mod select;
mod sort;
mod wanted;
mod word;

pub use argsort::{argselect, argselect_with, argsort, argsort_with, sort_pairs, sort_pairs_with};
pub use closest_pair::{Pair, closest_pair, closest_pair_with};
pub use extremes::{argmax, argmax_with, argmin, argmin_with, max, min};
pub use key::{Key, Number};
pub use quantile::{
    Method, Nan, QuantileOptions, lower_median, median, median_with, medians_with, quantile, quantile_neighbours_with,
    quantiles, quantiles_with, upper_median,
};
pub use search::{
    equal_range, equal_ranges, lower_bound, lower_bounds, lower_bounds_with, upper_bound, upper_bounds,
    upper_bounds_with,
};
pub use select::{
    bottom_k, bottom_k_with, partition, partition_with, select, select_many, select_many_with, select_with, top_k,
    top_k_with,
};
pub use sort::{sort, sort_with};
pub use sunder_core::{Context, Error, ErrorKind, Result};
