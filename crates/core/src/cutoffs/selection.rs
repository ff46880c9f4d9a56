//! The cutoffs of selection, sorting and searching.

cutoffs! {
    group 5;
}
