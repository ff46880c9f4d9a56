//! The cutoffs of matrix products.

cutoffs! {
    group 3;
}
