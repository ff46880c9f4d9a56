//! The public forms: checks of arguments, and the choice of algorithm.

pub(super) mod search;
pub(super) mod select;
pub(super) mod sort;
