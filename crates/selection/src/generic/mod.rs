//! Selection, sorting, merging and searching for any type, by its order, a comparator or a key.
//!
//! The names are those of std: `_by` takes a comparator and `_by_key` a key function. `_with` takes a comparator and a
//! [`Context`](crate::Context), and `_using` an algorithm as well.
//!
//! A comparator may be called from several threads. If it panics or contradicts itself, the order is unspecified, but
//! every item stays in the slice exactly once.
//!
//! ```
//! use sunder_selection::generic;
//!
//! let mut words = ["pear", "fig", "plum", "apple"];
//! generic::sort_by_key(&mut words, |word| word.len());
//! assert_eq!(words, ["fig", "pear", "plum", "apple"]);
//! assert_eq!(*generic::select(&mut words, 0)?, "apple");
//! # Ok::<(), sunder_selection::Error>(())
//! ```

mod api;
pub(crate) mod median_of_medians;
pub(crate) mod merge;
mod merge_sort;
pub(crate) mod partition;
mod quick;
mod quickselect;
mod runs;
pub(crate) mod search;
pub(crate) mod small;
mod stable_quicksort;

pub use api::{search::*, select::*, sort::*};
